"""The estimates for a concept as a sheet, with any direct results beside them."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from stability_wb.design.concept.direct import Direct
from stability_wb.design.concept.estimate import ConceptEstimate
from stability_wb.design.concept.metamodel import Metamodel
from stability_wb.design.concept.parameters import PARAMETERS
from stability_wb.design.concept.published import CREDIT
from stability_wb.model.ship import SEA_WATER
from stability_wb.report.intact.gz_plot import GZ_AXIS
from stability_wb.report.intact.stability import RECALLED, criterion_amount, criterion_record
from stability_wb.report.plotting.plot import BLUE, GREEN, GREY, ORANGE, RED, Plot, Series
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import VERDICT_TEXT, Amount, Cell, Column, Table, footnoted
from stability_wb.report.units import METRIC, Units
from stability_wb.rules.criterion import Criterion, Verdict

_SPAN = Column("aft_m", "From", "m", 1), Column("forward_m", "To", "m", 1)
_CLOSE = 0.1
_FLOODS = {1: "one compartment floods", 2: "two adjacent compartments flood"}
_CRITERIA = {"igc": "the IGC Code's residual stability", "margin-line": "the margin line"}


def concept_sheet(
    estimate: ConceptEstimate, direct: Direct | None = None, units: Units = METRIC
) -> Sheet:
    """It has no verdict of its own, since an estimate proves nothing. units: for the notes."""
    solved = direct.intact.criteria if direct else None
    tables = [_criteria_table("IS Code", estimate.criteria, solved)]
    plots = [_gz_plot(estimate, direct)] if estimate.heeling else []
    if estimate.responses:
        tables.append(_criteria_table("Responses", estimate.responses))
    if estimate.holds.spans:
        tables.append(_holds_table(estimate))
    if direct and direct.flooded:
        tables.append(_flooded_table(direct))
    if len(estimate.x):
        tables.append(_floodable_table(estimate, direct))
        plots.append(_floodable_plot(estimate, direct))
    return Sheet(
        direct.intact.stability.ship if direct else None,
        f"Estimates by '{estimate.model.name}'",
        (*tables, _design_table(estimate)),
        plots=tuple(plots),
        notes=(*_notes(estimate, units), *_direct_notes(direct), headline(estimate, units)),
        cautions=(_disagreements(estimate, direct) if direct else ()) + estimate.warnings,
        data=_data(estimate, direct),
    )


def headline(estimate: ConceptEstimate, units: Units = METRIC) -> str:
    parts = [f"IS Code {VERDICT_TEXT[estimate.verdict]}"]
    if failed := sum(each.verdict == Verdict.FAIL for each in estimate.responses):
        parts.append(f"Responses {VERDICT_TEXT[Verdict.FAIL]} ({failed})")
    if estimate.gm is not None:
        parts.append(f"GM {units.text(estimate.gm, 'm', 2)}")
    holds = estimate.holds
    parts.append(holds.reason or f"Least number of holds {holds.least}")
    return "Estimate: " + "  ·  ".join(parts)


def provenance(model: Metamodel) -> Iterator[str]:
    """Whose the model is, and which hulls it speaks for."""
    if model.credit:
        yield f"Source: {model.credit}"
    if model.credit == CREDIT:
        yield "Its hulls are stiff: a generated one of 200 m has about 2 m less GM."
    elif model.parent:
        yield f"It holds for hulls with lines like those of '{model.parent.name}'."


def _data(estimate: ConceptEstimate, direct: Direct | None) -> dict[str, Any]:
    design, holds = estimate.design, estimate.holds
    data = {
        "estimate": True,
        "model": estimate.model.name,
        "credit": estimate.model.credit,
        "parameters": design.values,
        "assumptions": vars(estimate.assumptions),
        **{f"{key}_m": getattr(design, key) for key in ("breadth", "draft", "depth", "kg")},
        "displacement_t": SEA_WATER * design.volume,
        "gm_m": estimate.gm,
        "area_0_30_m_rad": estimate.area(30),
        "area_0_40_m_rad": estimate.area(40),
        "max_gz_m": estimate.max_gz,
        "passed": estimate.verdict == Verdict.PASS,
        "verdict": estimate.verdict,
        "criteria": [criterion_record(each) for each in estimate.criteria],
        "responses": [criterion_record(each) for each in estimate.responses],
        "x_m": estimate.x.tolist(),
        "floodable_length_m": estimate.floodable.tolist(),
        "least_holds": holds.least,
        "spaces": [
            {"name": s.name, "aft_m": s.aft, "forward_m": s.forward, "permeability": s.permeability}
            for s in holds.spaces
        ],
    }
    if heeling := estimate.heeling:
        heel = np.arange(0, heeling.curve.last + 1e-9, 5.0).clip(max=heeling.curve.last)
        data |= {"heel_deg": heel.tolist(), "gz_m": heeling.curve(heel).tolist()}
    if direct:
        data["direct"] = {
            "criteria": [criterion_record(each) for each in direct.intact.criteria],
            "floodable_length_m": None if direct.floodable is None else direct.floodable.tolist(),
            "flooded": _flooded_table(direct).records(),
        }
    return data


def _criteria_table(
    title: str, criteria: Sequence[Criterion], direct: Sequence[Criterion] | None = None
) -> Table:
    columns = [Column("title", "Criterion"), Column("estimate", "Estimate")]
    columns += [Column("limit", "Limit"), Column("verdict", "Estimated")]
    if direct:
        columns += [Column("direct", "Direct"), Column("direct_verdict", "Verdict")]
    solved = {each.id: each for each in direct or ()}
    rows = []
    for each in criteria:
        row: list[Cell] = [footnoted(each.title, each.recalled), criterion_amount(each, each.value)]
        row.append(criterion_amount(each, each.limit, limit=True)._replace(bare=True))
        row.append(None if each.verdict == Verdict.NOT_APPLICABLE else each.verdict)
        if found := solved.get(each.id):
            row += [criterion_amount(found, found.value)._replace(bare=True), found.verdict]
        rows.append([*row, each.note])
    return Table.of_rows(title, [*columns, Column("note", "Note", detail=True)], rows)


def _holds_table(estimate: ConceptEstimate) -> Table:
    holds = estimate.holds
    rows = []
    for index, (span, mean) in enumerate(zip(holds.spans, holds.permeabilities, strict=True)):
        names = " + ".join(each.name for each in holds.spaces[index : index + span.count])
        rows.append((names, span.length, span.allowed, _verdict(span.passes), span.aft, mean))
    columns = (
        Column("spaces", "Flooded"),
        Column("length_m", "Length", "m", 1),
        Column("permissible_m", "Permissible", "m", 1),
        Column("verdict", "Estimated"),
        _SPAN[0],
        Column("permeability", "Perm.", "", 2),
    )
    return Table.of_rows("Holds", columns, rows)


def _flooded_table(direct: Direct) -> Table:
    columns = *_SPAN, Column("heel_deg", "Heel", "°", 1), Column("gm_m", "GM", "m", 2)
    return Table.of_rows(
        "Flooded",
        (*columns, Column("governing", "Nearest limit"), Column("verdict", "Direct")),
        [(c.aft, c.forward, c.heel, c.gm, c.governing, _verdict(c.passes)) for c in direct.flooded],
    )


def _floodable_table(estimate: ConceptEstimate, direct: Direct | None) -> Table:
    columns = [
        (Column("x_m", "x", "m", 2), estimate.x),
        (Column("estimate_m", "Estimate", "m", 2), estimate.floodable),
    ]
    if direct and (found := direct.floodable) is not None:
        error = 100 * (estimate.floodable / np.where(found > 0, found, np.nan) - 1)
        columns += [(Column("direct_m", "Direct", "m", 2), found)]
        columns += [(Column("error_percent", "Error", "%", 1), error)]
    return Table.of_columns("Floodable", columns)


def _design_table(estimate: ConceptEstimate) -> Table:
    design = estimate.design
    facts = [
        (PARAMETERS[key].symbol, Amount(value, PARAMETERS[key].unit))
        for key, value in design.values.items()
    ]
    sizes = {"B": design.breadth, "T": design.draft, "D": design.depth, "KG": design.kg}
    facts += [(symbol, Amount(size, "m")) for symbol, size in sizes.items()]
    return Table.of_facts(
        "Design", [*facts, ("Displacement", Amount(SEA_WATER * design.volume, "t", 1))]
    )


def _verdict(passes: bool) -> Verdict:
    return Verdict.PASS if passes else Verdict.FAIL


def _notes(estimate: ConceptEstimate, units: Units) -> Iterator[str]:
    model, assumed = estimate.model, estimate.assumptions
    yield "These are estimates by regression. They do not replace a direct calculation."
    yield from provenance(model)
    if heeling := estimate.heeling:
        area, lever = heeling.windage.area, heeling.windage.lever
        source = "as given" if assumed.wind_area else "the bare hull's side, L × (D − T)"
        floods = "no opening floods"
        if assumed.flooding_angle:
            floods = f"an opening floods at {assumed.flooding_angle:g}°"
        yield (
            f"Assumed: windage {units.text(area, 'm²', 0)} ({source}), lever "
            f"{units.text(lever, 'm', 2)}; a round bilge without keels; {floods}."
        )
        yield f"The model's GZ ends at {heeling.curve.last:g}°."
    if fitted := model.floodable:
        yield (
            f"Floodable length by {_CRITERIA[fitted.criterion]}, at a permeability of "
            f"{fitted.permeability:g}. It is 0 for a ship that is unstable when intact."
        )
        yield (
            f"Assumed: equal holds from {assumed.holds_from:g} to {assumed.holds_to:g} % of L, "
            f"with a permeability of {assumed.permeability:g}; "
            f"{_FLOODS[assumed.count]}. "
            "A triangle's height is its length, scaled from its own permeability to the curve's."
        )
    yield RECALLED


def _direct_notes(direct: Direct | None) -> Iterator[str]:
    if direct is None:
        return
    ship = direct.intact.stability.ship
    yield (
        f"Direct results are those of {ship.name} in condition '{direct.intact.condition}', with "
        "its own lines, windage, openings and bulkheads, and with GZ to 90°."
    )


def _disagreements(estimate: ConceptEstimate, direct: Direct) -> tuple[str, ...]:
    stability = direct.intact.stability
    cautions = []
    if not all(each.passes for each in direct.flooded):
        cautions.append("The ship's own bulkheads fail when it is flooded directly.")
    estimated = estimate.area(30)
    solved = stability.curve.area(0, 30)
    if estimated is not None and abs(estimated - solved) > _CLOSE * abs(solved):
        cautions.append(
            f"The estimated area to 30° is more than {100 * _CLOSE:g} % too "
            f"{'large' if estimated > solved else 'small'} for this hull. Trust the direct result."
        )
    if estimate.assumptions.flooding_angle and not stability.ship.openings:
        cautions.append("The estimates assume a flooding angle, but the ship has no openings.")
    return tuple(cautions)


def _gz_plot(estimate: ConceptEstimate, direct: Direct | None) -> Plot:
    assert estimate.heeling is not None
    curve = estimate.heeling.curve
    heel = np.linspace(0, curve.last, 101)
    last = min(90.0, curve.last + 10 if direct else curve.last)
    series = [
        Series([0, last], [0, 0], style="thin", colour=GREY),
        _estimated(heel, curve(heel), direct),
    ]
    if direct:
        heel = np.linspace(0, last, 121)
        series.append(Series(heel, direct.intact.stability.curve(heel), "Direct", colour=ORANGE))
    title = estimate.model.name if direct else ""
    return Plot(title, ("Heel", "°"), GZ_AXIS, series, x_range=(0, last), heel_side=1)


def _floodable_plot(estimate: ConceptEstimate, direct: Direct | None) -> Plot:
    fitted = estimate.model.floodable
    holds = estimate.holds
    series = []
    assert fitted is not None
    for span, mean in zip(holds.spans, holds.permeabilities, strict=True):
        along = span.aft, (span.aft + span.forward) / 2, span.forward
        heights = 0, span.length * mean / fitted.permeability, 0
        if span.passes:
            series.append(Series(along, heights, style="thin", colour=GREEN))
        else:
            label = "" if any(each.label for each in series) else "Too long"
            series.append(Series(along, heights, label, style="shape", colour=RED, hatch="xxx"))
    series.append(_estimated(estimate.x, estimate.floodable, direct))
    if direct and direct.floodable is not None:
        series.append(Series(estimate.x, direct.floodable, "Direct", colour=ORANGE))
    return Plot("", ("x", "m"), ("Floodable", "m"), series)


def _estimated(x: Any, y: Any, direct: Direct | None) -> Series:
    return Series(x, y, "Estimate", style="dashed" if direct else "line", colour=BLUE)
