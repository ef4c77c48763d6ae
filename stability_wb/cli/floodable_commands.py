"""Commands on the floodable length."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from typing import Any

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.design.floodable import floodable_length, propose_bulkheads
from stability_wb.design.floodable.curve import CRITERIA
from stability_wb.errors import InputError
from stability_wb.formats.ship.writer import save_ship
from stability_wb.report.damage.floodable import floodable_sheet, proposal_sheet
from stability_wb.report.sheet import Sheet


def _permeability(text: str) -> float | str:
    return text if text[:1].isalpha() else options.number(text)


def _shared_options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    options.add_loading(parser)
    parser.add_argument(
        "--permeability", type=_permeability, default=1.0,
        help="0 to 1, or 'compartments' for the ship's own (default 1)",
    )  # fmt: skip
    parser.add_argument(
        "--criterion", type=str.lower, choices=CRITERIA, default=CRITERIA[0],
        help="what limits the length (default margin-line)",
    )  # fmt: skip
    parser.add_argument(
        "--factor", type=options.number, default=1.0, help="of subdivision (default 1)"
    )


def _given(arguments: Namespace, *more: str) -> dict[str, Any]:
    keys = "permeability", "criterion", "factor", *more
    return options.loading_of(arguments) | {key: getattr(arguments, key) for key in keys}


def _floodable_options(parser: ArgumentParser) -> None:
    _shared_options(parser)
    options.add_list(parser, "--stations", "x, metres (default: 81 along the hull, or 21 for igc)")


def _floodable(arguments: Namespace) -> Sheet:
    ship = options.ship_of(arguments)
    return floodable_sheet(ship, floodable_length(ship, **_given(arguments, "stations")))


def _proposal_options(parser: ArgumentParser) -> None:
    _shared_options(parser)
    parser.add_argument(
        "--count", type=int, choices=(1, 2), default=1, help="compartments that flood (default 1)"
    )
    parser.add_argument(
        "--free", dest="equal", action="store_false", help="let the holds differ in length"
    )
    parser.add_argument(
        "--move-tanks",
        dest="keep_tanks",
        action="store_false",
        help="free the tanks' bulkheads too",
    )
    parser.add_argument(
        "--shortest", type=options.number, metavar="METRES",
        help="the least length of a hold (default: the rule's length of damage)",
    )  # fmt: skip
    parser.add_argument("-o", "--output", metavar="FILE", help="the ship with them (.toml)")


def _proposal(arguments: Namespace) -> Sheet:
    if arguments.output and not arguments.output.lower().endswith(".toml"):
        raise InputError(f"Cannot write the ship to {arguments.output}. End the name in .toml.")
    ship = options.ship_of(arguments)
    proposal = propose_bulkheads(
        ship, **_given(arguments, "count", "equal", "shortest", "keep_tanks")
    )
    sheet = proposal_sheet(proposal)
    if not arguments.output:
        return sheet
    save_ship(proposal.ship, arguments.output)
    return replace(sheet, notes=(*sheet.notes, f"Wrote {arguments.output}."))


COMMANDS = (
    Command("floodable", "floodable length along the ship", _floodable_options, _floodable),
    Command("propose-bulkheads", "the fewest bulkheads that pass", _proposal_options, _proposal),
)
