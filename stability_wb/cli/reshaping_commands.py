"""Commands that change the hull's form."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from dataclasses import replace
from typing import Any

from stability_wb.cli import options
from stability_wb.cli.command import Command
from stability_wb.design.reshaping.carrying import WEIGHT_RULES
from stability_wb.design.reshaping.passing import domains_of, make_it_pass
from stability_wb.design.reshaping.reshape import LAWS, Reshaping, reshape
from stability_wb.errors import MissingPackageError
from stability_wb.formats.brep.reader import BREP_FORMATS
from stability_wb.formats.brep.source import brep_source
from stability_wb.formats.hull.any_file import HULL_OPTIONS
from stability_wb.formats.hull.reshaped_file import (
    require_surfaces,
    save_reshaped,
    saved_suffix,
    write_reshaped,
)
from stability_wb.formats.ship.writer import save_ship
from stability_wb.model.compartment import Cell
from stability_wb.report.hull.reshaping import remedy_sheet, reshaping_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.rules.sgisc.assessment import MODES

_TARGETS = {
    "cvp": "vertical prismatic coefficient, at constant volume",
    "cp": "prismatic coefficient",
    "lcb": "x of the centre of buoyancy, metres",
    "parallel_body": "metres to add to the parallel body",
    "length": "scale to this length between perpendiculars",
    "breadth": "scale to this breadth",
    "new_draft": "scale to this draught",
}


def _zone(text: str) -> tuple[float, ...]:
    ends = [part.strip() for part in text.split(",")]
    if len(ends) != 4:
        raise ArgumentTypeError(f"'{text}' is not X1,X2,Z1,Z2 such as 210,,0,9")
    return tuple(
        options.number(end) if end else math.inf * (-1, 1)[n % 2] for n, end in enumerate(ends)
    )


def _weight_rule(text: str) -> tuple[str, str]:
    name, equals, rule = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError(f"'{text}' is not NAME=RULE such as Machinery=fixed")
    return name.strip(), rule


def _shared_options(parser: ArgumentParser) -> None:
    options.add_model(parser)
    parser.add_argument("--draft", type=options.number, help="default: the design draught")
    parser.add_argument("--law", type=str.lower, choices=LAWS, default="linear", help="for CVP")
    parser.add_argument(
        "--protect", type=_zone, action="append", default=[], metavar="X1,X2,Z1,Z2",
        help="a zone that keeps its shape; leave an end blank for no limit; may be repeated",
    )  # fmt: skip
    parser.add_argument(
        "--weight", type=_weight_rule, action="append", default=[], metavar="NAME=RULE",
        help=f"how a weight's height follows: {', '.join(WEIGHT_RULES)}; may be repeated",
    )  # fmt: skip
    parser.add_argument(
        "-o", "--output", metavar="FILE",
        help="write the hull (.step, .iges, .brep, .stl, .obj) or the whole ship (.toml)",
    )  # fmt: skip


def _hull_options(arguments: Namespace) -> dict[str, Any]:
    return {key: value for key in HULL_OPTIONS if (value := getattr(arguments, key)) is not None}


def _output_suffix(arguments: Namespace) -> str:
    return "" if arguments.output is None else saved_suffix(arguments.output)


def _reshaping(arguments: Namespace) -> Reshaping:
    return Reshaping(
        draft=arguments.draft,
        law=arguments.law,
        protected=tuple(Cell(x=zone[:2], z=zone[2:]) for zone in arguments.protect),
        weights=dict(arguments.weight),
        **{key: value for key in _TARGETS if (value := getattr(arguments, key, None)) is not None},
    )


def _transform_options(parser: ArgumentParser) -> None:
    _shared_options(parser)
    for key, meaning in _TARGETS.items():
        parser.add_argument(f"--{key.replace('_', '-')}", type=options.number, help=meaning)


def _transform(arguments: Namespace) -> Sheet:
    suffix = _output_suffix(arguments)
    result = reshape(options.ship_of(arguments), _reshaping(arguments))
    if suffix:
        result = save_reshaped(
            result, arguments.output, arguments.model, **_hull_options(arguments)
        )
    return reshaping_sheet(result)


def _pass_options(parser: ArgumentParser) -> None:
    _shared_options(parser)
    parser.add_argument("--condition", metavar="NAME", help="a condition of the ship")
    parser.add_argument(
        "--cvp-change", type=options.number, default=0.07, help="most (default 0.07)"
    )
    parser.add_argument("--kg-fall", type=options.number, help="most, metres (default 3 %% of KG)")
    parser.add_argument("--level", type=int, choices=(1, 2), default=2, help="the last (default 2)")
    parser.add_argument("--modes", metavar="NAMES", help=f"from {', '.join(MODES)} (default all)")
    parser.add_argument("--domains", action="store_true", help="also compare the KG domains")
    parser.add_argument("--on-mesh", action="store_true", help="verify without making the B-rep")


def _make_it_pass(arguments: Namespace) -> Sheet:
    asked = {key: getattr(arguments, key) for key in ("cvp_change", "kg_fall", "level", "modes")}
    suffix, ship, source = _output_suffix(arguments), options.ship_of(arguments), None
    if suffix in BREP_FORMATS:
        source = brep_source(ship.hull, arguments.model, **_hull_options(arguments))
        require_surfaces(arguments.output, source)
    elif not arguments.on_mesh:
        with suppress(MissingPackageError):  # the sheet says what it was verified on
            source = brep_source(ship.hull, arguments.model, **_hull_options(arguments))
    asked["solid"] = None if source is None or arguments.on_mesh else source.hull
    remedy = make_it_pass(ship, arguments.condition, reshaping=_reshaping(arguments), **asked)
    sheet = remedy_sheet(remedy, domains_of(remedy) if arguments.domains else None)
    if not suffix:
        return sheet
    if not (remedy.passed and remedy.chosen and remedy.ship):
        return replace(sheet, cautions=(*sheet.cautions, f"{arguments.output} is not written."))
    if suffix == ".toml":
        save_ship(remedy.ship, arguments.output)
        written = remedy.chosen.reshaped.on(remedy.ship.hull)
    else:
        written = write_reshaped(remedy.chosen.reshaped, arguments.output, source)
    measured = reshaping_sheet(written).data
    data = {key: measured[key] for key in ("draft_m", "cvp", "volume_m3")}
    more = [each for each in written.hull.warnings if each not in sheet.warnings]
    return replace(sheet, data={**sheet.data, **data}, cautions=(*sheet.cautions, *more))


COMMANDS = (
    Command("transform", "reshape the hull", _transform_options, _transform),
    Command("make-it-pass", "find the least reshaping that passes", _pass_options, _make_it_pass),
)
