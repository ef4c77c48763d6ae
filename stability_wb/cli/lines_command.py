"""The command that draws the lines plan and writes offsets."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.design.lines_plan import lines_plan
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.report.lines.files import SUFFIXES, lines_suffix, write_lines
from stability_wb.report.lines.sheet import lines_sheet
from stability_wb.report.sheet import Sheet


def _options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument(
        "-o", "--output", metavar="FILE", action="append", default=[],
        help=f"{' '.join(SUFFIXES)}; may be repeated",
    )  # fmt: skip
    options.add_list(parser, "--stations", "x, metres (default: twenty spaces, halved at the ends)")
    options.add_list(parser, "--waterlines", "z, metres (default: round heights)")
    options.add_list(parser, "--buttocks", "y, metres (default: round distances)")
    parser.add_argument("--draft", type=options.number, help="in place of the design draught")
    parser.add_argument("--compare", metavar="MODEL", help="a hull to overlay, in ship axes")


def _lines(arguments: Namespace) -> Sheet:
    for path in arguments.output:
        lines_suffix(path)
    ship = options.ship_of(arguments)
    if arguments.draft is not None:
        ship = replace(ship, design_draft=arguments.draft)
    other = load_ship(arguments.compare) if arguments.compare else None
    plan = lines_plan(
        ship, arguments.stations, arguments.waterlines, arguments.buttocks, compare=other
    )
    doubts = [doubt for path in arguments.output for doubt in write_lines(plan, path)]
    sheet = lines_sheet(plan)
    written = tuple(f"Wrote {path}." for path in arguments.output)
    return replace(sheet, notes=sheet.notes + written, cautions=(*sheet.cautions, *doubts))


COMMANDS = (Command("lines", "the lines plan and the table of offsets", _options, _lines),)
