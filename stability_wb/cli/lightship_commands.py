"""The command for the limits of the lightship's centre of gravity."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.design.lightship_limits import lightship_limits
from stability_wb.design.lightship_limits.limits import STATIONS
from stability_wb.model.inputs import INPUTS
from stability_wb.report.intact.lightship import lightship_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.report.units import IMPERIAL, METRIC

_LENGTHS = ("max_trim_aft", "max_trim_forward", "least_ballast_draft", "least_draft_forward")


def _options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    options.add_rules(parser)
    parser.add_argument("--no-damage", action="store_true", help="trim and intact rules only")
    parser.add_argument(
        "--stations", type=int, default=STATIONS, metavar="N",
        help=f"LCGs along the top of the region (default {STATIONS}), or 0 for the limits alone",
    )  # fmt: skip
    given = parser.add_argument_group("in place of the ship's own")
    given.add_argument("--ship-type", type=str.lower, choices=INPUTS["ship_type"].choices)
    for key in _LENGTHS:
        flag, meaning = f"--{key.replace('_', '-')}", INPUTS[key].label.lower()
        given.add_argument(flag, type=options.number, metavar="M", help=meaning)


def _lightship(arguments: Namespace) -> Sheet:
    ship = options.ship_of(arguments)
    given = {k: v for k in ("ship_type", *_LENGTHS) if (v := getattr(arguments, k)) is not None}
    result = lightship_limits(
        replace(ship, inputs={**ship.inputs, **given}),
        rules=arguments.rules,
        damage=not arguments.no_damage,
        stations=arguments.stations,
    )
    return lightship_sheet(result, IMPERIAL if arguments.imperial else METRIC)


COMMANDS = (Command("lightship", "limits of the lightship's KG and LCG", _options, _lightship),)
