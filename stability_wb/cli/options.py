"""The options that several commands share, and how their values are read."""

import argparse
import math
from dataclasses import replace
from typing import Any

from stability_wb.errors import InputError
from stability_wb.formats.hull.any_file import HULL_OPTIONS
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.formats.tables.conditions import read_conditions
from stability_wb.formats.tables.lists import parse_list
from stability_wb.geometry.axes import METRES_PER_UNIT
from stability_wb.model.damage import Damage
from stability_wb.model.inputs import INPUTS
from stability_wb.model.ship import Ship, as_ship, with_conditions
from stability_wb.rules.sets import RULE_SETS


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"'{text}' is not a number such as 12.5")
    return value


def point(text: str) -> tuple[float, ...]:
    if text.count(",") != 2:
        raise argparse.ArgumentTypeError(f"'{text}' is not three numbers X,Y,Z such as 50,0,7.5")
    return tuple(map(number, text.split(",")))


def wave(text: str) -> tuple[float, ...]:
    if text.count(",") != 2:
        raise argparse.ArgumentTypeError(f"'{text}' is not LENGTH,HEIGHT,CREST_X such as 100,3,50")
    return point(text)


def number_list(text: str) -> list[float]:
    try:
        return parse_list(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_model(parser: argparse.ArgumentParser, required: bool = True) -> None:
    parser.add_argument(
        "model", metavar="MODEL", nargs=None if required else "?",
        help="hull file, ship file or FreeCAD document",
    )  # fmt: skip
    parser.add_argument("--conditions-file", metavar="FILE", help="more conditions (.csv, .xlsx)")
    parser.add_argument("--density", type=number, help="of the water, t/m³ (default 1.025)")
    parser.add_argument(
        "--deck",
        type=str.lower,
        choices=INPUTS["deck"].choices,
        help="whether the hull has a watertight deck, or water enters at its rim",
    )
    hull = parser.add_argument_group("bringing a hull file into ship axes, in this order")
    hull.add_argument(
        "--object", metavar="NAME", help="a ship or shape, a sheet, or GHS components"
    )
    hull.add_argument(
        "--unit", type=str.lower, choices=METRES_PER_UNIT, help="if the format has none (default m)"
    )
    hull.add_argument("--scale", type=number, metavar="F", help="multiply all lengths")
    hull.add_argument("--bow", metavar="±AXIS", help="the file's forward direction (default +x)")
    hull.add_argument("--up", metavar="±AXIS", help="the file's upward direction (default +z)")
    hull.add_argument("--origin", type=point, metavar="X,Y,Z", help="becomes the origin, metres")
    hull.add_argument(
        "--half", type=str.lower, choices=("auto", "yes", "no"), help="mirror a half hull"
    )
    table = parser.add_argument_group("what a table of offsets lacks, in the order of the table")
    add_list(table, "--table-stations", "x of the stations, metres")
    add_list(table, "--table-waterlines", "heights of the waterlines, metres")
    table.add_argument(
        "--table-size",
        type=number_list,
        metavar="L,B,T",
        help="for fractions of B/2: the stations then span L, and waterlines are fractions of T",
    )


def ship_of(arguments: argparse.Namespace) -> Ship:
    given = {key: value for key in HULL_OPTIONS if (value := getattr(arguments, key)) is not None}
    ship = as_ship(load_ship(arguments.model, **given), arguments.density)
    if arguments.deck:
        ship = replace(ship, inputs={**ship.inputs, "deck": arguments.deck})
    more = arguments.conditions_file
    return with_conditions(ship, read_conditions(more)) if more else ship


def add_rules(parser: argparse.ArgumentParser) -> None:
    meaning = f"from {', '.join(RULE_SETS)} (default: the ship's own, or is-code)"
    parser.add_argument("--rules", metavar="NAMES", help=meaning)


def add_loading(parser: argparse.ArgumentParser) -> None:
    loading = parser.add_argument_group("loading")
    loading.add_argument("--mass", type=number, help="tonnes")
    loading.add_argument("--cog", type=point, metavar="X,Y,Z", help="centre of gravity, metres")
    loading.add_argument("--condition", metavar="NAME", help="a condition of the ship")


def add_damage(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--damage", metavar="NAME", help="a damage of the ship")
    parser.add_argument("--flood", metavar="NAMES", help="or compartments to flood, as 'A + B'")


def damage_of(arguments: argparse.Namespace) -> Damage | str | None:
    if arguments.flood is None:
        return arguments.damage
    if arguments.damage is not None:
        raise InputError("Give --damage or --flood, not both.")
    return Damage(arguments.flood, tuple(name.strip() for name in arguments.flood.split(" + ")))


def loading_of(arguments: argparse.Namespace) -> dict[str, Any]:
    return {key: getattr(arguments, key) for key in ("mass", "cog", "condition")}


def add_list(parser: Any, option: str, meaning: str, default: Any = None) -> None:
    shown = f" (default {default})" if default else ""
    parser.add_argument(
        option, type=number_list, metavar="LIST", default=default, help=meaning + shown
    )


def add_trim(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--trim", type=number, default=0.0, help="metres by the stern (default 0)")


def add_output(parser: argparse.ArgumentParser) -> None:
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print one JSON object")
    output.add_argument("--csv", metavar="FILE", help="also write the tables (.csv, .xlsx)")
    output.add_argument("--plot", metavar="FILE", help="also write the plot (.png, .svg, .pdf)")
    output.add_argument("--imperial", action="store_true", help="tables and plots in ft and LT")
