"""Commands for the second generation intact stability criteria."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.design.kg_domain import kg_domain
from stability_wb.formats.tables.scatter import read_scatter
from stability_wb.model.ship import Ship
from stability_wb.report.intact.sgisc import domain_sheet, sgisc_sheet, worst_entry
from stability_wb.report.sheet import Sheet
from stability_wb.rules.sgisc.assessment import MODES, sgisc


def _shared_options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("--level", type=int, choices=(1, 2), default=2, help="the last (default 2)")
    parser.add_argument("--modes", metavar="NAMES", help=f"from {', '.join(MODES)} (default all)")
    given = parser.add_argument_group("in place of the ship's own")
    given.add_argument("--speed", type=options.number, metavar="KN", help="service speed")
    given.add_argument(
        "--crew", type=options.point, action="append", metavar="X,Y,Z", help="may be repeated"
    )
    given.add_argument("--scatter", metavar="FILE", help="table of Hs by Tz (.csv, .xlsx)")


def _ship(arguments: Namespace) -> Ship:
    ship = options.ship_of(arguments)
    scatter = arguments.scatter and read_scatter(arguments.scatter)
    given = {"crew_positions": arguments.crew, "scatter": scatter}
    inputs = {**ship.inputs, **{key: value for key, value in given.items() if value}}
    speed = ship.service_speed_kn if arguments.speed is None else arguments.speed
    return replace(ship, inputs=inputs, service_speed_kn=speed)


def _sgisc_options(parser: ArgumentParser) -> None:
    _shared_options(parser)
    options.add_loading(parser)


def _sgisc(arguments: Namespace) -> Sheet:
    asked = {"level": arguments.level, "modes": arguments.modes, **options.loading_of(arguments)}
    result = sgisc(_ship(arguments), **asked)
    return sgisc_sheet(result, worst_entry(result) if arguments.plot else None)


def _domain_options(parser: ArgumentParser) -> None:
    _shared_options(parser)
    options.add_list(parser, "--drafts", "metres (default: eight in the range of service)")
    parser.add_argument("--condition", metavar="NAME", help="lends its deck cargo and windage")


def _domain(arguments: Namespace) -> Sheet:
    ship = _ship(arguments)
    asked = {key: getattr(arguments, key) for key in ("level", "modes", "condition")}
    return domain_sheet(ship, kg_domain(ship, arguments.drafts, **asked))


COMMANDS = (
    Command("sgisc", "the second generation intact stability criteria", _sgisc_options, _sgisc),
    Command("kg-domain", "the KGs that those criteria admit, by draught", _domain_options, _domain),
)
