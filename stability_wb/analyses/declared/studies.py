"""Concept estimates before there is a hull, and the studies that their models are fitted to."""

import logging
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

from stability_wb.analyses.declaration import Analysis, Shown, Takes, declare
from stability_wb.analyses.options import Use, labelled, option
from stability_wb.analyses.shared import (
    InUnits,
    OneLoading,
    loaded,
    output_option,
    require_ending,
    with_cautions,
    with_written,
)
from stability_wb.design.concept import PARAMETERS, Assumptions, estimate_concept, published_model
from stability_wb.design.concept.building import concept_ship
from stability_wb.design.concept.direct import Direct, estimate_for, solve_directly
from stability_wb.design.concept.estimate import ConceptEstimate
from stability_wb.design.concept.metamodel import UNSTABLE, Metamodel
from stability_wb.design.study.fitting import StudyFit, fit_study
from stability_wb.design.study.plan import GZ_SCALES
from stability_wb.design.study.running import StudyResults
from stability_wb.errors import InputError
from stability_wb.formats.ship.writer import save_ship
from stability_wb.formats.study.metamodel_file import named_metamodel, save_metamodel
from stability_wb.formats.study.results import ChangedStudyError, read_results, run_study
from stability_wb.model.measured import Measured
from stability_wb.model.ship import Ship
from stability_wb.report.concept.estimate import concept_sheet
from stability_wb.report.concept.study import export_results, study_sheet
from stability_wb.report.concept.study_fit import fit_sheet
from stability_wb.report.sheet import Sheet
from stability_wb.report.units import METRIC, Units
from stability_wb.rules.check import Check
from stability_wb.rules.sets import GENERAL_AND_WEATHER

_ASSUMED = Assumptions()


def _parameter(key: str) -> Any:
    each = PARAMETERS[key]
    unit = "m" if each.unit == "m" else ""
    return option(None, each.title, unit=unit, usual="the middle of its range", metavar=each.symbol)


@dataclass(frozen=True)
class EstimateOptions(InUnits):
    model: str = option(
        "angle",
        "a published model for CNG ships, or your own",
        metavar="angle|polynomial|FILE.json",
    )
    length: float | None = _parameter("length")
    cb: float | None = _parameter("cb")
    lcb: float | None = _parameter("lcb")
    l_b: float | None = _parameter("l_b")
    b_t: float | None = _parameter("b_t")
    d_t: float | None = _parameter("d_t")
    kg_t: float | None = _parameter("kg_t")
    cvp: float | None = _parameter("cvp")
    wind_area: float | None = option(None, "windage", unit="m²", usual="the bare hull's side")
    wind_lever: float | None = option(
        None, "from the centre of the wet side to that of the windage", unit="m", usual="D/2"
    )
    flooding_angle: float | None = option(None, "of downflooding", unit="°", usual="nothing floods")
    holds_from: float = option(_ASSUMED.holds_from, "aft end of the holds, % of L")
    holds_to: float = option(_ASSUMED.holds_to, "their forward end")
    permeability: float = option(_ASSUMED.permeability, "of the holds")
    count: int = option(
        _ASSUMED.count, "adjacent compartments that flood", choices=labelled((1, 2))
    )
    direct: bool = option(False, "also solve a generated hull")
    output: str | None = output_option("write that hull as a ship (.toml)", use=Use.RUN | Use.WRITE)


class _Compared(NamedTuple):
    estimate: ConceptEstimate
    direct: Direct | None
    generated: Ship | None = None


def _estimate(_ship: None, model: str, direct: bool, output: str | None, **given: Any) -> _Compared:
    if model.lower().endswith((".toml", ".results")):
        raise InputError(
            f"{model} is not a model. Make one with: stability fit STUDY -o MODEL.json"
        )
    assumptions = Assumptions(**{each.name: given.pop(each.name) for each in fields(Assumptions)})
    estimate = estimate_concept(named_metamodel(model), assumptions, **given)
    if not direct and not output:
        return _Compared(estimate, None)
    ship = concept_ship(estimate)
    return _Compared(estimate, solve_directly(loaded(ship), estimate) if direct else None, ship)


def _estimate_sheet(_ship: Ship | None, found: _Compared, units: Units) -> Sheet:
    sheet = concept_sheet(found.estimate, found.direct, units)
    if found.generated and found.estimate.design.cvp:
        return with_cautions(sheet, "The generated hull has its own CVP.")
    return sheet


def _write_generated(_ship: None, found: _Compared, sheet: Sheet, output: str) -> Sheet:
    assert found.generated is not None
    save_ship(found.generated, output)
    return with_written(sheet, output)


declare(
    Analysis(
        key="estimate",
        command="concept",
        title="Concept design",
        summary="estimates from the main proportions",
        group="Hull",
        options=EstimateOptions,
        run=_estimate,
        sheet=_estimate_sheet,
        write=_write_generated,
        shown=Shown.COMMAND_LINE,
        takes=Takes.NO_SHIP,
    )
)


@dataclass(frozen=True)
class ComparisonOptions(InUnits, OneLoading):
    model: Metamodel | None = option(None)
    assumptions: Assumptions = option(_ASSUMED)
    damage: bool = option(True)


def _compare(
    ship: Ship, model: Metamodel | None, assumptions: Assumptions, damage: bool, **loading: Any
) -> _Compared:
    stability = loaded(ship, **loading)
    estimate = estimate_for(stability, model or published_model(), assumptions)
    return _Compared(estimate, solve_directly(stability, estimate, damage=damage))


def _comparison_sheet(ship: Ship, found: _Compared, units: Units) -> Sheet:
    assert found.direct is not None
    sheet = _estimate_sheet(ship, found, units)
    intact, estimated = found.direct.intact, found.estimate.gm
    gm: str = Measured("GM {:z.2f m}", intact.stability.gm)
    if estimated is not None:
        gm = Measured("{}, estimated {:z.2f m}", gm, estimated)
    return replace(
        sheet,
        verdict=intact.verdict,
        scope="intact, solved directly",
        headline=(gm,),
        grounds=Check((GENERAL_AND_WEATHER,), (intact,)).grounds,
    )


declare(
    Analysis(
        key="concept",
        title="Concept: estimates and direct",
        summary="a metamodel's estimates beside the ship's own results",
        group="Hull",
        options=ComparisonOptions,
        run=_compare,
        sheet=_comparison_sheet,
        shown=Shown.DOCK,
    )
)


@dataclass(frozen=True)
class OfStudy:
    file: str = option("", "study file (.toml)", flag="file", metavar="FILE")
    results: str | None = option(None, "their store", usual="beside the study", metavar="FILE")


@dataclass(frozen=True)
class StudyOptions(OfStudy):
    output: str | None = output_option("write every result (.csv, .xlsx)", flag="--export")
    workers: int | None = option(None, "processes", usual="one a core", excludes="place")
    scheduler: str | None = option(
        None, "run on this Dask cluster", metavar="ADDRESS", excludes="place"
    )
    status: bool = option(False, "show what is stored; solve nothing", excludes="start")
    retry_failed: bool = option(False, "solve failed variants again", excludes="start")
    restart: bool = option(False, "set the stored results aside", excludes="start")
    units: Units = option(METRIC, use=Use.WRITE)
    as_json: bool = option(False, use=Use.SHEET)

    def __post_init__(self) -> None:
        require_ending(self.output, "export to", ".csv", ".xlsx")


def _study(_ship: None, file: str, results: str | None, status: bool, **how: Any) -> StudyResults:
    if how["scheduler"]:  # Dask logs a traceback for what the error message says anyway
        logging.getLogger("distributed.client").addFilter(lambda _: False)
    try:
        found = read_results(file, results) if status else run_study(file, results, **how)
    except ChangedStudyError as error:
        raise InputError(f"{error} To start it again, add --restart.") from None
    if not status and len(found.failed) == len(found.study.variants):
        raise InputError(f"Every variant failed, the first thus: {found.failed[0].failure}")
    return found


def _export_study(
    _ship: None, results: StudyResults, sheet: Sheet, output: str, units: Units
) -> Sheet:
    export_results(results, output, units)
    return with_written(sheet, output)


declare(
    Analysis(
        key="study",
        title="Study of variants",
        summary="a study of a hull's variants, run or resumed",
        group="Hull",
        options=StudyOptions,
        run=_study,
        sheet=lambda _, results, as_json: study_sheet(results, records=as_json),
        write=_export_study,
        shown=Shown.COMMAND_LINE,
        takes=Takes.NO_SHIP,
    )
)


def _fitting(help: str, **traits: Any) -> Any:
    return option(None, help, usual="the study's [fit]", **traits)


@dataclass(frozen=True)
class FitOptions(OfStudy):
    output: str | None = output_option("save the model (.json)")
    degree: int | None = _fitting("of the polynomials, 1 to 4")
    gm: bool | None = _fitting("GM as a further regressor")
    threshold: float | None = _fitting("the p-value that keeps a term")
    unstable: str | None = _fitting("their floodable length in the fit", choices=labelled(UNSTABLE))
    gz_scale: str | None = _fitting("GZ is divided by it", choices=labelled(GZ_SCALES))

    def __post_init__(self) -> None:
        require_ending(self.output, "save a model as", ".json")


def _fit(_ship: None, file: str, results: str | None, **fitting: Any) -> StudyFit:
    found = read_results(file, results)
    given = {key: value for key, value in fitting.items() if value is not None}
    return fit_study(found, replace(found.study.fitting, **given))


def _save_model(_ship: None, fit: StudyFit, sheet: Sheet, output: str) -> Sheet:
    save_metamodel(fit.model, output)
    return with_written(sheet, output)


declare(
    Analysis(
        key="fit",
        title="Fit of a metamodel",
        summary="a metamodel fitted to the results of a study",
        group="Hull",
        options=FitOptions,
        run=_fit,
        sheet=lambda _, fit: fit_sheet(fit),
        write=_save_model,
        shown=Shown.COMMAND_LINE,
        takes=Takes.NO_SHIP,
    )
)
