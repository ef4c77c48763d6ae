"""Commands for the probabilistic subdivision index."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.design.index_search import improve_index
from stability_wb.formats.ship.writer import save_ship
from stability_wb.model import checks
from stability_wb.model.ship import Ship
from stability_wb.model.solas import DRAFTS, EDITIONS, Solas
from stability_wb.report.damage.solas import improvement_sheet, solas_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.rules.solas.index import subdivision_index


def _shared_options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("--edition", choices=EDITIONS, help="default: the ship's own, or 2020")
    parser.add_argument(
        "--cases",
        type=int,
        default=20,
        metavar="N",
        help="how many to list; 0 for all (default 20)",
    )


def _ship(arguments: Namespace) -> Ship:
    checks.not_negative(arguments.cases, "--cases")
    ship = options.ship_of(arguments)
    if arguments.edition is None:
        return ship
    return replace(ship, solas=replace(ship.solas or Solas(), edition=arguments.edition))


def _solas_options(parser: ArgumentParser) -> None:
    _shared_options(parser)
    parser.add_argument("--at", choices=DRAFTS, help="list and plot the cases of one draught")


def _solas(arguments: Namespace) -> Sheet:
    return solas_sheet(subdivision_index(_ship(arguments)), arguments.cases or None, arguments.at)


def _move(text: str) -> tuple[str, tuple[float, float]]:
    name, _, limits = text.rpartition("=")
    if not name or limits.count(",") != 1:
        raise ArgumentTypeError(f"'{text}' is not NAME=FROM,TO such as 'Bulkhead 3=125,140'")
    low, high = map(options.number, limits.split(","))
    return name, (low, high)


def _improve_options(parser: ArgumentParser) -> None:
    _shared_options(parser)
    parser.add_argument(
        "--move", type=_move, action="append", metavar="NAME=FROM,TO",
        help="a bulkhead and its range; may be repeated (default: the free transverse ones)",
    )  # fmt: skip
    parser.add_argument("--trials", type=int, default=100, help="at most (default 100)")
    parser.add_argument("-o", "--output", metavar="FILE", help="write the new ship (.toml)")


def _improve(arguments: Namespace) -> Sheet:
    ranges = arguments.move and dict(arguments.move)
    result = improve_index(_ship(arguments), ranges, trials=arguments.trials)
    if arguments.output:
        save_ship(result.ship, arguments.output)
    return improvement_sheet(result, arguments.cases or None)


COMMANDS = (
    Command("solas", "the subdivision index of SOLAS II-1 Part B-1", _solas_options, _solas),
    Command("improve-index", "move bulkheads to raise that index", _improve_options, _improve),
)
