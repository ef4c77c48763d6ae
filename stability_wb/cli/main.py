"""`stability COMMAND MODEL [options]`."""

import argparse
import json
import re
import sys
from collections.abc import Sequence

from stability_wb import __version__
from stability_wb.cli import (
    booklet_commands,
    concept_commands,
    floodable_commands,
    hull_commands,
    intact_commands,
    lightship_commands,
    lines_command,
    loading_commands,
    options,
    reshaping_commands,
    sgisc_commands,
    solas_commands,
    statutory_commands,
    study_commands,
)
from stability_wb.cli.terminal import Terminal, spell_out_missing_symbols
from stability_wb.errors import StabilityError
from stability_wb.progress import watched
from stability_wb.report.sheet import Sheet, write_plots, write_tables
from stability_wb.report.units import IMPERIAL, METRIC
from stability_wb.rules.criterion import Verdict

DONE, RULE_NOT_MET, NO_RESULT, INTERRUPTED = 0, 1, 2, 130
COMMANDS = (
    *hull_commands.COMMANDS,
    *intact_commands.COMMANDS,
    *loading_commands.COMMANDS,
    *floodable_commands.COMMANDS,
    *solas_commands.COMMANDS,
    *statutory_commands.COMMANDS,
    *lightship_commands.COMMANDS,
    *sgisc_commands.COMMANDS,
    *lines_command.COMMANDS,
    *reshaping_commands.COMMANDS,
    *concept_commands.COMMANDS,
    *study_commands.COMMANDS,
    *booklet_commands.COMMANDS,
)


def main(argv: Sequence[str] | None = None) -> int:
    spell_out_missing_symbols()
    terminal = Terminal()
    arguments = _parser().parse_args(_joined_negatives(sys.argv[1:] if argv is None else argv))
    try:
        with watched(terminal.progress):
            sheet = arguments.run(arguments)
        _show(sheet, arguments, terminal)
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


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="stability",
        description="Ship hydrostatics and stability, in metres, tonnes and degrees.",
        epilog="A LIST is a,b,c or first:last:step. Exit status: 0 done, 1 a rule is not met, "
        "2 bad input or no solution.",
    )
    parser.add_argument("--version", action="version", version=f"stability {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for command in COMMANDS:
        # No abbreviations: one that works today could be ambiguous in the next release.
        each = commands.add_parser(
            command.name, help=command.summary, description=command.summary, allow_abbrev=False
        )
        command.add_options(each)
        options.add_output(each)
        each.set_defaults(run=command.run)
    return parser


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


def _show(sheet: Sheet, arguments: argparse.Namespace, terminal: Terminal) -> None:
    units = IMPERIAL if arguments.imperial else METRIC
    for warning in sheet.warnings:
        terminal.say(f"warning: {units.words(warning)}")
    for warning in write_plots(sheet, arguments.plot, units) if arguments.plot else ():
        terminal.say(f"warning: {warning}")
    if arguments.csv:
        write_tables(sheet.tables, arguments.csv, units)
    text = json.dumps(sheet.as_json(), allow_nan=False) if arguments.json else sheet.as_text(units)
    terminal.result(text)
