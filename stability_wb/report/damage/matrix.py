"""The matrix of conditions by damage cases, and one case in detail."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from stability_wb.model.ship import Ship
from stability_wb.report.grounds import failing_text, least_margin
from stability_wb.report.intact.gz_plot import GZ_AXIS, HEEL_AXIS
from stability_wb.report.intact.stability import RECALLED, criteria_table, criterion_record
from stability_wb.report.plotting.plot import BLUE, GREEN, GREY, ORANGE, RED, Plot, Series
from stability_wb.report.sheet import Mark, Sheet
from stability_wb.report.table import Column, Grade, Place, Table
from stability_wb.rules.criterion import Criterion, Verdict
from stability_wb.rules.damage.check import CaseCheck
from stability_wb.rules.damage.matrix import DamageMatrix
from stability_wb.rules.damage.survival import LEAST_GZ, SURVIVAL
from stability_wb.solver.fate import Fate

MATRIX, CASE, WORST = range(3)  # the tables of the sheet
NO_RULE = "Choose the damage rule that applies to this ship: MARPOL I/28, IBC, IGC or ICLL 27."
_PENDING, _NOT_ASKED = (Grade(text, Verdict.NOT_APPLICABLE) for text in "…–")
_IN_A_WORD = {
    Fate.FOUNDERS_BY_THE_HEAD: "founders",
    Fate.FOUNDERS_BY_THE_STERN: "founders",
    Fate.DOWNFLOODS: "floods",
}
_FAILING = {  # by the last word of a criterion's id
    "heel": "heel", "openings": "opening", "range": "range", "gz": "GZ", "area": "area", "gm": "GM",
}  # fmt: skip


def damage_sheet(
    ship: Ship, matrix: DamageMatrix, shown: CaseCheck | None = None, *, name_shown: bool = True
) -> Sheet:
    """shown: the case whose curve and criteria are given; by default the worst.

    name_shown: whether a note says which case that is.
    """
    ranked = sorted(matrix.cells.values(), key=lambda cell: cell.worst.severity)
    shown = shown or next(iter(ranked), None)
    conditions, cases = ranking(matrix)
    numbers = {name: number for number, name in enumerate(conditions, 1)}
    columns = [
        Column("case", "Damage case"),
        *(Column(name, f"C{numbers[name]}", name=name) for name in conditions),
    ]
    absent = _PENDING if matrix.pending else _NOT_ASKED
    grades = {key: _grade(cell) for key, cell in matrix.cells.items()}
    rows = [(case, *(grades.get((name, case), absent) for name in conditions)) for case in cases]
    worst_of = {cell.flooding.condition.name: cell for cell in reversed(ranked)}
    summary = Table.of_rows(
        "Conditions",
        [
            Column("number", "No.", place=Place.NOWHERE),
            Column("condition", "Condition"),
            Column("margin", "Least"),
            Column("case", "In case"),
            Column("title", "Criterion"),
        ],
        [
            (f"C{numbers[name]}", name, _grade(cell), cell.flooding.damage.name, cell.worst.title)
            for name in conditions
            if (cell := worst_of.get(name))
        ],
    )
    tables = (
        Table.of_rows("Matrix", columns, rows),
        criteria_table("Case", shown.criteria if shown else ()),
        summary,
    )
    data = {
        "passed": matrix.passed,
        "verdict": matrix.verdict,
        "rule": matrix.rule,
        "rules": matrix.rules,
        "rule_chosen": matrix.is_rule_chosen,
        "exempt": matrix.exempt,
        "cases": [_record(cell) for cell in ranked],
    }
    unknown = [*matrix.unjudged, *(c for cell in ranked for c in cell.criteria if c.passed is None)]
    cautions = [] if matrix.is_rule_chosen else [NO_RULE]
    cautions += dict.fromkeys(_unjudged_text(each) for each in unknown if each.clause)
    return Sheet(
        ship,
        "Damage stability",
        tables,
        plots=(damage_plot(shown),) if shown else (),
        notes=tuple(_notes(matrix, shown if name_shown else None)),
        cautions=tuple(cautions),
        verdict=matrix.verdict,
        data=data,
        grounds=matrix.grounds,
        headline=_headline(matrix),
        marks=_marks(shown, conditions, cases, summary) if shown else (),
    )


def _headline(matrix: DamageMatrix) -> tuple[str, ...]:
    """A case counts once in each condition."""
    if not matrix.cells:
        return ()
    failing = failing_text([cell.verdict for cell in matrix.cells.values()], "case")
    return (f"{failing} so far",) if matrix.pending else (failing, *least_margin(matrix.grounds))


def _marks(
    shown: CaseCheck, conditions: list[str], cases: list[str], summary: Table
) -> tuple[Mark, ...]:
    condition, case = shown.flooding.condition.name, shown.flooding.damage.name
    if condition not in conditions or case not in cases:
        return ()
    rows = (n for n, row in enumerate(summary.rows) if (row[1], row[3]) == (condition, case))
    cell = Mark(MATRIX, cases.index(case), 1 + conditions.index(condition))
    return cell, *(Mark(WORST, row) for row in rows)


def _unjudged_text(criterion: Criterion) -> str:
    if criterion.unsettled:
        return "Some cases fail on one reading of the ship alone. Their notes name the input."
    return f"The cases are not complete. {criterion.note}"


def ranking(matrix: DamageMatrix) -> tuple[list[str], list[str]]:
    """The names of the conditions and of the cases, worst first."""
    ranked = sorted(matrix.cells, key=lambda key: matrix.cells[key].worst.severity)
    conditions = dict.fromkeys([*(key[0] for key in ranked), *matrix.conditions])
    cases = dict.fromkeys([*(key[1] for key in ranked), *(case.name for case in matrix.cases)])
    return list(conditions), list(cases)


def damage_plot(result: CaseCheck) -> Plot:
    flooding = result.flooding
    stage = flooding.final
    title = f"{flooding.condition.name}; {flooding.damage.name}"
    if stage.is_lost:
        title += f"\nIt {stage.fate_text}."
    if stage.sweep is None:
        return Plot(title, HEEL_AXIS, GZ_AXIS, (), x_range=(0, 60))
    window = next((each.details for each in result.criteria if "to" in each.details), {})
    side = int(window.get("side", 1 if stage.sweep.curve(0) <= 0 else -1))
    curve = stage.sweep.curve if side > 0 else stage.sweep.curve.mirrored()
    heel = np.linspace(0, curve.last, 181)
    series = [
        Series([0, 60], [0, 0], style="thin", colour=GREY),
        Series(heel, curve(heel), "GZ", colour=BLUE),
    ]
    if window:
        part = np.linspace(window["from"], window["to"], 41)
        series += [
            Series(part, curve(part), "Residual area", "area", GREEN),
            Series(part[[0, -1]], [LEAST_GZ] * 2, "Least GZ", "dashed", ORANGE),
        ]
    for residual in (each for each in stage.sides if each.side == side):
        series.append(
            Series([residual.heel], [0], f"At rest {residual.heel:z.1f}°", "points", BLUE)
        )
        if residual.flooding:
            angle, reach = residual.flooding.heel, [0, max(LEAST_GZ, curve(heel).max())]
            series.append(Series([angle] * 2, reach, f"Flooding {angle:.1f}°", "thin", RED))
    axis = HEEL_AXIS if side > 0 else ("Heel to port", "°")
    return Plot(title, axis, GZ_AXIS, series, x_range=(0, 60), heel_side=side)


def _grade(cell: CaseCheck) -> Grade:
    """The least margin as a share of its limit. An opening's height counts against a metre."""
    worst = cell.worst
    if cell.verdict == Verdict.NOT_EVALUATED:
        return Grade("?", cell.verdict, why=worst)
    if worst.margin is None:
        fate = next(stage.fate for stage in cell.flooding.all_stages if stage.is_lost)
        return Grade(f"✗ {_IN_A_WORD.get(fate, fate.value)}", cell.verdict, why=worst)
    share = worst.severity[1]
    mark = "✓"
    if cell.verdict != Verdict.PASS:
        what = _FAILING.get(worst.id.partition("/")[2].removeprefix("stage-"), "")
        mark = f"✗ {what}".strip()
    return Grade(f"{mark} {share:+.0%}", cell.verdict, share, worst)


def _record(cell: CaseCheck) -> dict[str, Any]:
    flooding, sides = cell.flooding, cell.flooding.final.sides
    return {
        "condition": flooding.condition.name,
        "damage": flooding.damage.name,
        "flooded": [room.name for room in flooding.rooms],
        "inlets": flooding.inlets,
        "loss": flooding.final.loss or None,
        "heel_deg": sides[0].side * sides[0].heel if sides else None,
        "passed": cell.verdict == Verdict.PASS,
        "criteria": [criterion_record(each) for each in cell.criteria],
    }


def _notes(matrix: DamageMatrix, shown: CaseCheck | None) -> Iterator[str]:
    judged_by = [SURVIVAL[rule] for rule in matrix.judged_by]
    failures = sum(cell.verdict == Verdict.FAIL for cell in matrix.cells.values())
    yield (
        f"{', '.join(each.clause for each in judged_by)}: {len(matrix.conditions)} conditions by "
        f"{len(matrix.cases)} cases, of which {failures} fail."
    )
    yield "Lost buoyancy at free trim. A cell gives the least margin as a share of its limit."
    if shown:
        yield f"Shown: '{shown.flooding.damage.name}' in '{shown.flooding.condition.name}'."
    if matrix.exempt:
        yield f"Exempt, as they carry no cargo: {', '.join(matrix.exempt)}."
    if any(each.recalled for each in judged_by):
        yield RECALLED
