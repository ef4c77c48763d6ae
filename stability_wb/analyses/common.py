"""The options of every command: how to read the model, and what to write."""

from dataclasses import dataclass

from stability_wb.analyses.options import Numbers, labelled, option, options_in
from stability_wb.analyses.shared import ModelFile, input_option
from stability_wb.geometry.arrays import Point
from stability_wb.geometry.axes import METRES_PER_UNIT
from stability_wb.model.ship import as_ship


@dataclass(frozen=True)
class ShipOptions:
    conditions_file: str | None = option(None, "more conditions (.csv, .xlsx)", metavar="FILE")
    density: float | None = option(
        None, "of the water", unit="t/m³", usual="the ship's, or 1.025", on_ship=as_ship
    )
    deck: str | None = input_option(
        "deck", help="whether the hull has a watertight deck, or water enters at its rim"
    )


@dataclass(frozen=True)
class HullFileOptions:
    """Those of `load_hull`."""

    object: str | None = option(None, "a ship or shape, a sheet, or GHS components", metavar="NAME")
    unit: str | None = option(
        None, "if the format has none", usual="m", choices=labelled(METRES_PER_UNIT)
    )
    scale: float | None = option(None, "multiply all lengths")
    bow: str | None = option(None, "the file's forward direction", usual="+x", metavar="±AXIS")
    up: str | None = option(None, "the file's upward direction", usual="+z", metavar="±AXIS")
    origin: Point | None = option(None, "becomes the origin", unit="m")
    half: str | None = option(None, "mirror a half hull", choices=labelled(("auto", "yes", "no")))
    table_stations: Numbers | None = option(
        None, "x of the stations, if a table of offsets lacks them", unit="m"
    )
    table_waterlines: Numbers | None = option(None, "heights of its waterlines", unit="m")
    table_size: Numbers | None = option(
        None,
        "for a table in fractions of B/2: its stations span L, and waterlines are fractions of T",
        metavar="L,B,T",
    )


@dataclass(frozen=True)
class OutputOptions:
    json: bool = option(False, "print one JSON object")
    csv: str | None = option(None, "also write the tables (.csv, .xlsx)", metavar="FILE")
    plot: str | None = option(None, "also write the plot (.png, .svg, .pdf)", metavar="FILE")
    imperial: bool = option(False, "tables and plots in ft and LT")


def model_file(path: str, hull: HullFileOptions, ship: ShipOptions) -> ModelFile:
    given = tuple((key, value) for key, value in vars(hull).items() if value is not None)
    return ModelFile(path, given, ship.conditions_file)


COMMON_FLAGS = {
    flag
    for declared in (ShipOptions, HullFileOptions, OutputOptions)
    for each in options_in(declared).values()
    for flag in each.flags
}
