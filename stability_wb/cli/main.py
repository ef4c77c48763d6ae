"""`stability COMMAND MODEL [options]`."""

import argparse
import json
import re
import sys
from collections.abc import Sequence

from stability_wb import __version__
from stability_wb.analyses.common import (
    HullFileOptions,
    OutputOptions,
    ShipOptions,
    model_file,
)
from stability_wb.analyses.declaration import Analysis, Shown, Takes, analyses
from stability_wb.analyses.runner import as_asked, sheet_of
from stability_wb.analyses.shared import ModelFile
from stability_wb.cli.arguments import add_options, options_from
from stability_wb.cli.terminal import Terminal, spell_out_missing_symbols
from stability_wb.errors import StabilityError
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.formats.tables.conditions import read_conditions
from stability_wb.model.ship import Ship, with_conditions
from stability_wb.progress import watched
from stability_wb.report.sheet import Sheet, write_plots, write_tables
from stability_wb.report.units import IMPERIAL, METRIC
from stability_wb.rules.criterion import Verdict

DONE, RULE_NOT_MET, NO_RESULT, INTERRUPTED = 0, 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    spell_out_missing_symbols()
    terminal = Terminal()
    arguments = parser().parse_args(_joined_negatives(sys.argv[1:] if argv is None else argv))
    try:
        with watched(terminal.progress):
            sheet = _run(arguments.analysis, arguments)
        _show(sheet, options_from(arguments, OutputOptions), terminal)
    except StabilityError as error:
        terminal.say(f"error: {error}")
        return NO_RESULT
    except MemoryError:
        terminal.say("error: there is not enough memory. Use a coarser mesh or shorter lists.")
        return NO_RESULT
    except KeyboardInterrupt:
        terminal.clear_progress()
        return INTERRUPTED
    return RULE_NOT_MET if sheet.verdict in (Verdict.FAIL, Verdict.NOT_EVALUATED) else DONE


def _run(analysis: Analysis, arguments: argparse.Namespace) -> Sheet:
    source, output = None, options_from(arguments, OutputOptions)
    if analysis.takes != Takes.NO_SHIP and arguments.model is not None:
        on_ship = options_from(arguments, ShipOptions)
        source = model_file(arguments.model, options_from(arguments, HullFileOptions), on_ship)
    options = options_from(
        arguments,
        analysis.options,
        units=IMPERIAL if output.imperial else METRIC,
        source=source,
        plotted=bool(output.plot),
        as_json=output.json,
    )
    return sheet_of(analysis, _read_ship(source, on_ship) if source else None, options)


def _read_ship(source: ModelFile, options: ShipOptions) -> Ship:
    ship = as_asked(load_ship(source.path, **dict(source.hull_options)), options)
    more = source.conditions_file
    return with_conditions(ship, read_conditions(more)) if more else ship


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="stability",
        description="Ship hydrostatics and stability, in metres, tonnes and degrees.",
        epilog="A LIST is a,b,c or first:last:step. Exit status: 0 done, 1 a rule is not met, "
        "2 bad input or no solution.",
    )
    top.add_argument("--version", action="version", version=f"stability {__version__}")
    commands = top.add_subparsers(metavar="COMMAND", required=True)
    for analysis in analyses(Shown.COMMAND_LINE).values():
        summary = analysis.summary or analysis.title
        # No abbreviations: one that works today could be ambiguous in the next release.
        command = commands.add_parser(
            analysis.command_name,
            help=summary.replace("%", "%%"),
            description=summary,
            allow_abbrev=False,
        )
        command.set_defaults(analysis=analysis)
        add_options(command, analysis.options)
        if analysis.takes != Takes.NO_SHIP:
            _add_model(command, is_optional=analysis.takes == Takes.SHIP_OR_NONE)
        add_options(command.add_argument_group("output"), OutputOptions)
    return top


def _add_model(command: argparse.ArgumentParser, is_optional: bool) -> None:
    command.add_argument(
        "model",
        metavar="MODEL",
        nargs="?" if is_optional else None,
        help="hull file, ship file or FreeCAD document",
    )
    add_options(command.add_argument_group("the ship"), ShipOptions)
    hull = command.add_argument_group("bringing a hull file into ship axes, in this order")
    add_options(hull, HullFileOptions)


def _joined_negatives(words: Sequence[str]) -> list[str]:
    """Attach values such as -30:30:10 or -x to their option; argparse takes them for options."""
    joined: list[str] = []
    for word in words:
        follows_option = joined and re.fullmatch(r"--[\w-]+", joined[-1])
        if follows_option and re.match(r"-(\.?\d|[xyzXYZ]$)", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _show(sheet: Sheet, output: OutputOptions, terminal: Terminal) -> None:
    units = IMPERIAL if output.imperial else METRIC
    for warning in sheet.warnings:
        terminal.say(f"warning: {units.words(warning)}")
    for warning in write_plots(sheet, output.plot, units) if output.plot else ():
        terminal.say(f"warning: {warning}")
    if output.csv:
        write_tables(sheet.tables, output.csv, units)
    text = json.dumps(sheet.as_json(), allow_nan=False) if output.json else sheet.as_text(units)
    terminal.result(text)
