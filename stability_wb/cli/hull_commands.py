"""Commands that need only the hull."""

from argparse import ArgumentParser, Namespace

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.errors import InputError
from stability_wb.report.hull.hydrostatics import (
    cross_curves_sheet,
    hydrostatics_sheet,
    sectional_areas_sheet,
)
from stability_wb.report.hull.particulars import particulars_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.solver.gz import cross_curves
from stability_wb.solver.hydrostatics import hydrostatics, sectional_areas


def _hydrostatics_options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    options.add_list(parser, "--drafts", "metres amidships (default: from keel to deck)")
    options.add_trim(parser)


def _hydrostatics(arguments: Namespace) -> Sheet:
    ship = options.ship_of(arguments)
    return hydrostatics_sheet(ship, hydrostatics(ship, arguments.drafts, trim=arguments.trim))


def _sections_options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("--draft", type=options.number, help="metres (default: the design draught)")
    options.add_trim(parser)
    options.add_list(parser, "--stations", "x values (default: 101 along the hull)")


def _sections(arguments: Namespace) -> Sheet:
    ship = options.ship_of(arguments)
    draft = ship.design_draft if arguments.draft is None else arguments.draft
    if draft is None:
        raise InputError(f"{ship.name} has no design draught. Give one with --draft.")
    areas = sectional_areas(ship, draft, trim=arguments.trim, stations=arguments.stations)
    return sectional_areas_sheet(ship, areas)


def _cross_curves_options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    amounts = parser.add_mutually_exclusive_group()
    options.add_list(amounts, "--masses", "displacements, tonnes")
    options.add_list(amounts, "--drafts", "displacements by draught (default: from keel to deck)")
    options.add_list(parser, "--heels", "degrees", "10:90:10")
    options.add_trim(parser)
    parser.add_argument("--fixed-trim", action="store_true", help="hold the trim while heeling")
    parser.add_argument("--kg", type=options.number, default=0.0, help="assumed while trimming")


def _cross_curves(arguments: Namespace) -> Sheet:
    ship = options.ship_of(arguments)
    masses = arguments.masses
    if masses is None:
        masses = hydrostatics(ship, arguments.drafts, trim=arguments.trim).displacement
    curves = cross_curves(
        ship, masses, arguments.heels,
        trim=arguments.trim, free_trim=not arguments.fixed_trim, kg=arguments.kg,
    )  # fmt: skip
    return cross_curves_sheet(ship, curves)


def _particulars(arguments: Namespace) -> Sheet:
    return particulars_sheet(options.ship_of(arguments))


COMMANDS = (
    Command("particulars", "the facts that the rules rest on", options.add_model, _particulars),
    Command("hydrostatics", "the hydrostatic table", _hydrostatics_options, _hydrostatics),
    Command("sections", "the sectional area curve", _sections_options, _sections),
    Command("cross-curves", "KN by displacement and heel", _cross_curves_options, _cross_curves),
)
