"""The commands that bring in a hull, make a ship of it, and show its hydrostatics."""

from functools import partial

from stability_wb.gui import files
from stability_wb.gui.commands.command import SELECTION, Command, Group, opens, shows
from stability_wb.gui.commands.concept import CONCEPT
from stability_wb.gui.commands.study import STUDY
from stability_wb.gui.panels import HullPanel, ShipPanel

_EXAMPLES = (
    (
        "OpenExample",
        "container_ship",
        "Open example: container ship",
        "Opens a container ship with its results.",
    ),
    (
        "OpenTanker",
        "tanker",
        "Open example: tanker",
        "Opens a double-hull tanker with 18 conditions.",
    ),
    (
        "OpenGasCarrier",
        "gas_carrier",
        "Open example: gas carrier",
        "Opens a type 2G propane carrier.",
    ),
    (
        "OpenBulkCarrier",
        "bulk_carrier",
        "Open example: bulk carrier",
        "Opens a bulk carrier with four holds.",
    ),
    (
        "OpenCarCarrier",
        "car_carrier",
        "Open example: car carrier",
        "Opens a car carrier with watertight decks.",
    ),
)


def _example(name: str, file: str, title: str, tip: str) -> Command:
    return Command(name, title, tip, partial(files.open_named_example, file))


COMMANDS: tuple[Command | Group, ...] = (
    Group(
        "Examples",
        "Open example",
        tuple(_example(*each) for each in _EXAMPLES),
    ),
    Group("ConceptTools", "Concept design", (CONCEPT, STUDY)),
    Command(
        "Import",
        "Import hull or ship",
        "Reads STEP, IGES, meshes, offsets or a ship file.",
        files.import_file,
    ),
    Command(
        "GenerateHull",
        "Generate hull",
        "Makes a fair hull from L, B, D, T, CB and LCB.",
        opens(HullPanel),
    ),
    Command(
        "CreateShip",
        "Create ship",
        "Makes a ship that follows the selected hull.",
        opens(ShipPanel),
        SELECTION,
    ),
    Group(
        "HullTables",
        "Hydrostatics",
        (
            shows("Hydrostatics", "hydrostatics"),
            shows("CrossCurves", "cross-curves"),
        ),
    ),
)
