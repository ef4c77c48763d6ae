"""Changing the hull's form: to given targets, or so that it passes."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from stability_wb.analyses.declaration import Analysis, Shown, declare
from stability_wb.analyses.declared.waves import WithModes
from stability_wb.analyses.options import Use, option
from stability_wb.analyses.shared import ModelFile, output_option, with_cautions
from stability_wb.analyses.values import number
from stability_wb.design.reshaping.carrying import WEIGHT_RULES
from stability_wb.design.reshaping.passing import Remedy, domains_of, make_it_pass
from stability_wb.design.reshaping.reshape import Reshaped, Reshaping, reshape
from stability_wb.errors import InputError, MissingPackageError
from stability_wb.formats.brep.reader import BREP_FORMATS
from stability_wb.formats.brep.source import BrepSource, brep_source
from stability_wb.formats.hull.reshaped_file import (
    require_surfaces,
    save_reshaped,
    saved_suffix,
    write_reshaped,
)
from stability_wb.formats.ship.writer import save_ship
from stability_wb.model.compartment import Cell
from stability_wb.model.ship import Ship
from stability_wb.report.hull.reshaping import remedy_sheet, reshaping_sheet
from stability_wb.report.sheet import Sheet

_LAWS = {"linear": "Linear, as published", "smooth": "Smooth"}
_Weights = tuple[tuple[str, str], ...]


def _zone(text: str) -> Cell:
    ends = [part.strip() for part in text.split(",")]
    if len(ends) != 4:
        raise InputError(f"'{text}' is not X1,X2,Z1,Z2 such as 210,,0,9")
    unlimited = -math.inf, math.inf, -math.inf, math.inf
    aft, forward, low, high = (
        number(end) if end else limit for end, limit in zip(ends, unlimited, strict=True)
    )
    return Cell(x=(aft, forward), z=(low, high))


def _weight_rule(text: str) -> tuple[str, str]:
    name, equals, rule = text.rpartition("=")
    if not equals:
        raise InputError(f"'{text}' is not NAME=RULE such as Machinery=fixed")
    return name.strip(), rule


@dataclass(frozen=True)
class ReshapingOptions:
    draft: float | None = option(
        None, "where the targets hold", "At draught", unit="m", usual="the design draught"
    )
    law: str = option("linear", "how the waterplanes move, for CVP", "Shift law", choices=_LAWS)
    protected: tuple[Cell, ...] = option(
        (),
        "a zone that keeps its shape; leave an end blank for no limit",
        unit="m",
        flag="--protect",
        metavar="X1,X2,Z1,Z2",
        parse=_zone,
        repeated=True,
    )
    weights: _Weights = option(
        (),
        "how a weight's height follows",
        flag="--weight",
        metavar="NAME=RULE",
        names=WEIGHT_RULES.keys,
        parse=_weight_rule,
        repeated=True,
    )
    output: str | None = output_option(
        "write the hull (.step, .iges, .brep, .stl, .obj) or the whole ship (.toml)"
    )

    def __post_init__(self) -> None:
        if self.output is not None:
            saved_suffix(self.output)


def _target(help: str, label: str, unit: str = "m") -> Any:
    return option(None, help, label, unit=unit, usual="unchanged")


@dataclass(frozen=True)
class TransformOptions(ReshapingOptions):
    cvp: float | None = _target("vertical prismatic coefficient, at constant volume", "CVP", "")
    cp: float | None = _target("prismatic coefficient", "CP", "")
    lcb: float | None = _target("x of the centre of buoyancy", "LCB at x")
    parallel_body: float = option(
        0.0, "to add to the parallel body", "More parallel body", unit="m", limits=(-1e7, 1e7, 1)
    )
    length: float | None = _target("scale to this length between perpendiculars", "Scale to length")
    breadth: float | None = _target("scale to this breadth", "Scale to breadth")
    new_draft: float | None = _target("scale to this draught", "Scale to draught")
    source: ModelFile | None = option(None, use=Use.WRITE)


def _write_hull(
    _ship: Ship, result: Reshaped, _sheet: Sheet, output: str, source: ModelFile
) -> Sheet:
    """The sheet is then of the hull as measured on the file."""
    return reshaping_sheet(save_reshaped(result, output, source.path, **dict(source.hull_options)))


declare(
    Analysis(
        key="transform",
        title="Transform hull",
        summary="the hull reshaped to another CVP, CP, LCB or size",
        group="Reshaping",
        options=TransformOptions,
        run=lambda ship, weights, **asked: reshape(ship, Reshaping(weights=dict(weights), **asked)),
        sheet=lambda _, result: reshaping_sheet(result),
        write=_write_hull,
        shown=Shown.COMMAND_LINE,
    )
)


@dataclass(frozen=True)
class SearchLimits(WithModes):
    cvp_change: float = option(
        0.07, "at most; negative to lower CVP", "Most change of CVP", limits=(-1, 1, 0.01)
    )
    kg_fall: float | None = option(None, "at most", "Most fall of KG", unit="m", usual="3 % of KG")
    domains: bool = option(False, "also compare the KG domains", use=Use.SHEET)


@dataclass(frozen=True)
class RemedyOptions(SearchLimits, ReshapingOptions):
    condition: str | None = option(None, "a condition of the ship", metavar="NAME")
    on_mesh: bool = option(False, "verify without making the B-rep")
    output: str | None = output_option(
        "write the hull or the whole ship (.toml), if it passes", use=Use.RUN | Use.WRITE
    )
    source: ModelFile | None = option(None)


class _Found(NamedTuple):
    remedy: Remedy
    surfaces: BrepSource | None


def _search(
    ship: Ship,
    draft: float | None,
    law: str,
    protected: tuple[Cell, ...],
    weights: _Weights,
    on_mesh: bool,
    output: str | None,
    source: ModelFile,
    **asked: Any,
) -> _Found:
    surfaces = None
    if output is not None and saved_suffix(output) in BREP_FORMATS:
        surfaces = brep_source(ship.hull, source.path, **dict(source.hull_options))
        require_surfaces(output, surfaces)
    elif not on_mesh:
        with suppress(MissingPackageError):  # the sheet says what it was verified on
            surfaces = brep_source(ship.hull, source.path, **dict(source.hull_options))
    solid = None if surfaces is None or on_mesh else surfaces.hull
    reshaping = Reshaping(draft=draft, law=law, protected=protected, weights=dict(weights))
    return _Found(make_it_pass(ship, reshaping=reshaping, solid=solid, **asked), surfaces)


def remedy_with_domains(remedy: Remedy, domains: bool) -> Sheet:
    return remedy_sheet(remedy, domains_of(remedy) if domains else None)


def _write_remedy(_ship: Ship, found: _Found, sheet: Sheet, output: str) -> Sheet:
    remedy = found.remedy
    if not (remedy.passed and remedy.chosen and remedy.ship):
        return with_cautions(sheet, f"{output} is not written.")
    if saved_suffix(output) == ".toml":
        save_ship(remedy.ship, output)
        written = remedy.chosen.reshaped.on(remedy.ship.hull)
    else:
        written = write_reshaped(remedy.chosen.reshaped, output, found.surfaces)
    measured = reshaping_sheet(written).data
    data = {**sheet.data, **{key: measured[key] for key in ("draft_m", "cvp", "volume_m3")}}
    more = [each for each in written.hull.warnings if each not in sheet.warnings]
    return with_cautions(replace(sheet, data=data), *more)


declare(
    Analysis(
        key="remedy",
        command="make-it-pass",
        title="Make it pass",
        summary="the least reshaping that passes",
        group="Reshaping",
        options=RemedyOptions,
        run=_search,
        sheet=lambda _, found, domains: remedy_with_domains(found.remedy, domains),
        write=_write_remedy,
        shown=Shown.COMMAND_LINE,
    )
)
