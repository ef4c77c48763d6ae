"""Commands on the loaded ship."""

from argparse import ArgumentParser, Namespace

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.model.damage import Damage
from stability_wb.model.ship import Ship
from stability_wb.report.damage.matrix import damage_sheet
from stability_wb.report.intact.stability import check_sheet, gz_sheet, position_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.rules.check import check
from stability_wb.rules.damage.matrix import case_named, damage_matrix
from stability_wb.rules.sets import damage_rules
from stability_wb.solver.damaged import stability_of
from stability_wb.solver.equilibrium import METHODS
from stability_wb.solver.gz import gz_curve
from stability_wb.solver.load import chosen_condition


def _loaded_options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    options.add_loading(parser)
    options.add_damage(parser)


def _case(ship: Ship, arguments: Namespace) -> Damage | None:
    """A name may be that of a case of the ship's own rule."""
    damage = options.damage_of(arguments)
    return case_named(ship, damage, damage_rules(None, ship)) if isinstance(damage, str) else damage


def _float(arguments: Namespace) -> Sheet:
    ship = options.ship_of(arguments)
    condition = chosen_condition(ship, **options.loading_of(arguments))
    return position_sheet(stability_of(ship, condition, _case(ship, arguments)))


def _gz_options(parser: ArgumentParser) -> None:
    _loaded_options(parser)
    options.add_list(parser, "--heels", "degrees to starboard, -180 to 180", "0:80:5")
    parser.add_argument("--trim", type=options.number, help="hold this trim (default: free trim)")
    parser.add_argument(
        "--wave", type=options.wave, metavar="LENGTH,HEIGHT,CREST_X", help="a wave along the ship"
    )
    parser.add_argument("--method", type=str.lower, choices=METHODS, default="newton")


def _gz(arguments: Namespace) -> Sheet:
    ship = options.ship_of(arguments)
    curve = gz_curve(
        ship, heels=arguments.heels, trim=arguments.trim, method=arguments.method,
        damage=_case(ship, arguments), wave=arguments.wave, **options.loading_of(arguments),
    )  # fmt: skip
    return gz_sheet(ship, curve)


def _check_options(parser: ArgumentParser) -> None:
    _loaded_options(parser)
    options.add_rules(parser)


def _check(arguments: Namespace) -> Sheet:
    ship = options.ship_of(arguments)
    asked = {"rules": arguments.rules, "damage": options.damage_of(arguments)}
    return check_sheet(ship, check(ship, **asked, **options.loading_of(arguments)))


def _damage_options(parser: ArgumentParser) -> None:
    _check_options(parser)
    parser.add_argument("--stages", type=int, help="intermediate ones (default: as the rule needs)")


def _damage(arguments: Namespace) -> Sheet:
    ship, loading = options.ship_of(arguments), options.loading_of(arguments)
    given = any(each is not None for each in loading.values()) or not ship.conditions
    damage = options.damage_of(arguments)
    matrix = damage_matrix(
        ship,
        rules=arguments.rules,
        conditions=[chosen_condition(ship, **loading)] if given else None,
        damages=None if damage is None else [damage],
        stages=arguments.stages,
    )
    return damage_sheet(ship, matrix)


COMMANDS = (
    Command("float", "the free floating position", _loaded_options, _float),
    Command("gz", "righting levers", _gz_options, _gz),
    Command("check", "the verdict of the rules on each condition", _check_options, _check),
    Command("damage", "every condition against every damage case", _damage_options, _damage),
)
