"""The command that estimates stability before there is a hull."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields, replace

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.design.concept import PARAMETERS, Assumptions, estimate_concept
from stability_wb.design.concept.building import concept_ship
from stability_wb.design.concept.direct import solve_directly
from stability_wb.errors import InputError
from stability_wb.formats.ship.writer import save_ship
from stability_wb.formats.study.metamodel_file import named_metamodel
from stability_wb.report.concept.estimate import concept_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.report.units import IMPERIAL, METRIC
from stability_wb.solver.loaded_ship import LoadedShip

_ASSUMED = {
    "wind_area": "m² (default: the bare hull's side)",
    "wind_lever": "metres, from the centre of the wet side to that of the windage (default D/2)",
    "flooding_angle": "degrees (default: nothing floods)",
    "holds_from": "aft end of the holds, %% of L (default %(default)g)",
    "holds_to": "their forward end (default %(default)g)",
    "permeability": "of the holds (default %(default)g)",
}


def _options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--model", default="angle", metavar="angle|polynomial|FILE.json",
        help="a published model for CNG ships, or your own (default angle)",
    )  # fmt: skip
    design = parser.add_argument_group("the design; by default the middle of the model's range")
    for key, each in PARAMETERS.items():
        meaning = each.title.replace("%", "%%") + ", metres" * (each.unit == "m")
        design.add_argument(_option(key), type=options.number, metavar=each.symbol, help=meaning)
    assumed, usual = parser.add_argument_group("assumptions"), Assumptions()
    for key, meaning in _ASSUMED.items():
        assumed.add_argument(
            _option(key),
            type=options.number,
            default=getattr(usual, key),
            metavar="N",
            help=meaning,
        )
    assumed.add_argument(
        "--count", type=int, choices=(1, 2), default=usual.count,
        help="adjacent compartments that flood (default %(default)s)",
    )  # fmt: skip
    parser.add_argument("--direct", action="store_true", help="also solve a generated hull")
    parser.add_argument("-o", "--output", metavar="FILE", help="that hull as a ship (.toml)")


def _option(key: str) -> str:
    return "--" + key.replace("_", "-")


def _concept(arguments: Namespace) -> Sheet:
    given = vars(arguments)
    if arguments.model.lower().endswith((".toml", ".results")):
        raise InputError(
            f"{arguments.model} is not a model. Make one with: stability fit STUDY -o MODEL.json"
        )
    estimate = estimate_concept(
        named_metamodel(arguments.model),
        Assumptions(**{each.name: given[each.name] for each in fields(Assumptions)}),
        **{key: given[key] for key in PARAMETERS},
    )
    ship = concept_ship(estimate) if arguments.direct or arguments.output else None
    if ship and arguments.output:
        save_ship(ship, arguments.output)
    direct = None
    if ship and arguments.direct:
        direct = solve_directly(LoadedShip(ship, ship.conditions[0]), estimate)
    sheet = concept_sheet(estimate, direct, IMPERIAL if arguments.imperial else METRIC)
    written = [f"Wrote {arguments.output}."] * bool(arguments.output)
    own_cvp = ["The generated hull has its own CVP."] * bool(ship and estimate.design.cvp)
    return replace(sheet, notes=(*sheet.notes, *written), cautions=(*sheet.cautions, *own_cvp))


COMMANDS = (Command("concept", "estimates from the main proportions", _options, _concept),)
