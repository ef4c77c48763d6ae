"""The command that writes the stability booklet."""

import os
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from dataclasses import replace

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.errors import InputError, StabilityError
from stability_wb.model.ship import Ship
from stability_wb.report.booklet.blocks import Listing
from stability_wb.report.booklet.outputs import SUFFIXES, booklet_suffix, write_booklet
from stability_wb.report.booklet.sections import SECTIONS, booklet, chosen_sections
from stability_wb.report.booklet.work import stage
from stability_wb.report.grounds import grounds_record
from stability_wb.report.sheet import Sheet
from stability_wb.rules.grounds import Grounds, together
from stability_wb.rules.sets import rule_sets
from stability_wb.rules.solas.loadings import with_loadings_typed
from stability_wb.solver.load import chosen_condition


def _options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument(
        "-o", "--output", metavar="FILE", action="append", required=True,
        help=f"{' '.join(SUFFIXES)}; may be repeated",
    )  # fmt: skip
    slow = ", ".join(key for key, section in SECTIONS.items() if section.slow)
    parser.add_argument(
        "--sections", metavar="NAMES",
        help=f"from {', '.join(SECTIONS)}, default and all (the default is all but {slow})",
    )  # fmt: skip
    options.add_rules(parser)
    options.add_loading(parser)


def _ship(arguments: Namespace) -> Ship:
    ship, loading = options.ship_of(arguments), options.loading_of(arguments)
    if arguments.rules is not None:
        ship = replace(ship, rules=tuple(each.name for each in rule_sets(arguments.rules, ship)))
    if any(each is not None for each in loading.values()):
        chosen = chosen_condition(ship, **loading)
        # The index rests on all the conditions, whichever is shown.
        with suppress(StabilityError):
            ship = with_loadings_typed(ship)
        ship = replace(ship, conditions=(chosen,))
    return ship


def _grounds(parts: list[Grounds]) -> Grounds:
    return together("; ".join(dict.fromkeys(each.rule for each in parts)), parts)


def _report(arguments: Namespace) -> Sheet:
    sections = chosen_sections(arguments.sections)
    inputs = [os.path.realpath(p) for p in (arguments.model, arguments.conditions_file) if p]
    if arguments.plot:
        raise InputError("The booklet holds its plots. Leave out --plot.")
    for path in arguments.output:
        booklet_suffix(path)
        if os.path.realpath(path) in inputs:
            raise InputError(f"{path} is an input. Write the booklet to another file.")
    ship = _ship(arguments)
    with stage(0, 0.75):
        made = booklet(ship, sections, imperial=arguments.imperial)
    with stage(0.75, 1):
        warnings = write_booklet(made, *arguments.output)
    data = {
        "files": arguments.output,
        "verdict": made.verdict,
        "checksum": made.checksum,
        "version": made.version,
        "sections": [
            {
                "key": each.key,
                "title": each.title,
                "status": each.verdict or each.status,
                "failures": each.failures,
                "not_evaluated": each.unjudged,
            }
            | grounds_record(each.verdict, _grounds(each.grounds))
            for each in made.sections
        ],
    }
    tables = tuple(block.table for block in made.front.blocks if isinstance(block, Listing))
    notes = (made.front.outcome, *(f"Wrote {path}." for path in arguments.output))
    # The sheet has no verdict of its own, because a booklet that is written is a job done.
    return Sheet(ship, "Stability booklet", tables, (), notes, warnings, data=data)


COMMANDS = (Command("report", "the stability booklet", _options, _report),)
