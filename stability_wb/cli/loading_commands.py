"""Commands on the arrangement, the conditions and their limits."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.design.limiting_kg import max_kg
from stability_wb.design.semis import semis, semis_beside
from stability_wb.design.standard_conditions import standard_conditions
from stability_wb.errors import InputError
from stability_wb.formats.ship.writer import save_ship
from stability_wb.formats.tables.conditions import write_conditions
from stability_wb.model.ship import with_conditions
from stability_wb.report.intact.limits import limits_sheet, semis_sheet
from stability_wb.report.intact.loading import compartments_sheet, conditions_sheet, sounding_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.solver.load import chosen_condition
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.tank_tables import sounding_table


def _soundings_options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("--tank", metavar="NAME", required=True)
    options.add_list(parser, "--soundings", "metres above the lowest point (default: 21 levels)")
    options.add_trim(parser)
    parser.add_argument("--heel", type=options.number, default=0.0, help="degrees to starboard")


def _soundings(arguments: Namespace) -> Sheet:
    ship = options.ship_of(arguments)
    table = sounding_table(
        ship, arguments.tank, arguments.soundings, trim=arguments.trim, heel=arguments.heel
    )
    return sounding_sheet(ship, table)


def _export_options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("--standard", action="store_true", help="add the four standard conditions")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="the whole ship (.toml), or its conditions (.csv, .xlsx)",
    )


def _export(arguments: Namespace) -> Sheet:
    if arguments.output and not arguments.output.lower().endswith((".toml", ".csv", ".xlsx")):
        raise InputError(f"Cannot export to {arguments.output}. End it in .toml, .csv or .xlsx.")
    ship = options.ship_of(arguments)
    if arguments.standard:
        ship = with_conditions(ship, standard_conditions(ship))
    sheet = conditions_sheet(ship)
    if arguments.output and arguments.output.lower().endswith(".toml"):
        save_ship(ship, arguments.output)
    elif arguments.output:
        write_conditions(ship.conditions, arguments.output)
    return replace(sheet, notes=(f"Wrote {arguments.output}.",) * bool(arguments.output))


def _max_kg_options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    options.add_list(parser, "--drafts", "metres amidships (default: those of service)")
    options.add_list(parser, "--trim", "metres by the stern, a curve for each", "0")
    options.add_rules(parser)
    parser.add_argument("--condition", metavar="NAME", help="lends its deck cargo and inputs")


def _max_kg(arguments: Namespace) -> Sheet:
    ship = options.ship_of(arguments)
    given = {"rules": arguments.rules, "condition": arguments.condition}
    return limits_sheet(
        ship, [max_kg(ship, arguments.drafts, trim=t, **given) for t in arguments.trim]
    )


def _semis_options(parser: ArgumentParser) -> None:
    options.add_model(parser, required=False)
    options.add_loading(parser)
    parser.add_argument("--gm", type=options.number, help="metres, in place of a model")
    parser.add_argument(
        "--steady-heel-limit", type=options.number, default=16.0, metavar="DEGREES",
        help="80 %% of the angle of deck-edge immersion, if that is under 16",
    )  # fmt: skip


def _semis(arguments: Namespace) -> Sheet:
    if (arguments.gm is None) == (arguments.model is None):
        raise InputError("Give either --gm, or a model and its loading.")
    if arguments.model is None:
        return semis_sheet(semis(arguments.gm, arguments.steady_heel_limit))
    ship = options.ship_of(arguments)
    condition = chosen_condition(ship, **options.loading_of(arguments))
    return semis_sheet(*semis_beside(LoadedShip(ship, condition)))


COMMANDS = (
    Command(
        "compartments", "capacities, overlaps and unassigned space", options.add_model,
        lambda arguments: compartments_sheet(options.ship_of(arguments)),
    ),
    Command("soundings", "the sounding table of a tank", _soundings_options, _soundings),
    Command("export", "list the conditions, and write them or the ship", _export_options, _export),
    Command("max-kg", "limiting KG and GM by draught", _max_kg_options, _max_kg),
    Command("semis", "the IS Code estimated from GM alone", _semis_options, _semis),
)  # fmt: skip
