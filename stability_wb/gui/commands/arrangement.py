"""The commands that subdivide the ship, and those that judge its geometry alone."""

from stability_wb.gui.arrangement.window import open_arrangement
from stability_wb.gui.commands.command import SHIP, Command, Group, opens, shows
from stability_wb.gui.panels import BulkheadPanel
from stability_wb.gui.panels.compartments import CompartmentsPanel
from stability_wb.gui.panels.load_line import LoadLinePanel
from stability_wb.gui.panels.openings import OpeningsPanel


def _bulkhead(name: str, title: str, tip: str, axis: str) -> Command:
    return Command(name, title, tip, opens(BulkheadPanel, axis=axis), SHIP)


COMMANDS: tuple[Command | Group, ...] = (
    Command(
        "Arrangement",
        "Arrangement view",
        "Opens the general arrangement, to draw, name and judge the subdivision on.",
        open_arrangement,
        SHIP,
        beside_panel=True,
    ),
    _bulkhead(
        "AddBulkhead",
        "Add bulkhead",
        "Adds a transverse bulkhead, or one along the selected surface.",
        "x",
    ),
    _bulkhead("AddDeck", "Add deck", "Adds a watertight deck or tank top.", "z"),
    _bulkhead(
        "AddLongitudinal", "Add longitudinal bulkhead", "Adds a bulkhead along the ship.", "y"
    ),
    Command(
        "Compartments",
        "Compartments",
        "Names and merges compartments, and sets their purpose.",
        opens(CompartmentsPanel),
        SHIP,
        analysis="compartments",
    ),
    Command(
        "Openings",
        "Openings",
        "Places vents, doors and air pipes by clicking.",
        opens(OpeningsPanel),
        SHIP,
    ),
    Group(
        "Statutory",
        "Statutory checks",
        (
            shows("Clearances", "clearances"),
            shows("OilOutflow", "outflow"),
            Command(
                "Freeboard",
                "Freeboard",
                "Works out the load line and the bow height, and takes their inputs.",
                opens(LoadLinePanel),
                SHIP,
                analysis="freeboard",
            ),
        ),
    ),
)
