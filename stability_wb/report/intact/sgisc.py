"""The second generation criteria as sheets."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from stability_wb.design.kg_domain import KGDomain
from stability_wb.design.placed_conditions import placed_conditions
from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship
from stability_wb.report.grounds import failing_text
from stability_wb.report.intact.limits import (
    condition_points,
    conditions_table,
    exception_texts,
    kg_range,
)
from stability_wb.report.intact.sgisc_plots import evidence_plots
from stability_wb.report.intact.stability import NOT_CHECKED, criterion_record
from stability_wb.report.plotting.plot import BLUE, GREEN, GREY, ORANGE, PURPLE, SKY, Plot, Series
from stability_wb.report.sheet import Mark, Sheet
from stability_wb.report.table import VERDICT_TEXT, Amount, Column, Grade, Table, footnoted
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.sgisc import choices
from stability_wb.rules.sgisc.assessment import MODES, Vulnerability
from stability_wb.rules.sgisc.results import Level, Mode

_COLOURS = dict(zip(MODES, (BLUE, SKY, ORANGE, PURPLE), strict=False))
_SYMBOLS = {
    "sgisc/dead-ship-heel": "heel",
    "sgisc/dead-ship-area": "b",
    "sgisc/acceleration": "a",
    "sgisc/pure-loss-gm": "GM",
    "sgisc/volume-ratio": "vol.",
    "sgisc/pure-loss-cr1": "CR1",
    "sgisc/pure-loss-cr2": "CR2",
    "sgisc/parametric-gm": "δGM/GM",
    "sgisc/parametric-c1": "C1",
    "sgisc/parametric-c2": "C2",
    "sgisc/surf-length": "L",
    "sgisc/surf-froude": "Fn",
}
_MODE_VERDICTS = {**VERDICT_TEXT, Verdict.PASS: "✓ not vulnerable", Verdict.FAIL: "✗ VULNERABLE"}


def sgisc_sheet(result: Vulnerability, shown: tuple[str, int] | None = None) -> Sheet:
    """shown: the mode and the level to draw the reasons of."""
    vessel = result.vessel
    modes = list(result.modes.values())
    form = vessel.form
    columns = [Column("mode", "Mode"), Column("level1", "Level 1"), Column("level2", "Level 2")]
    columns += [Column("verdict", "Verdict"), Column("note", "Note", detail=True)]
    rows = []
    for mode in modes:
        restricted = ", restricted" if result.restrictions(mode) else ""
        verdict = Grade(_MODE_VERDICTS[mode.verdict] + restricted, mode.verdict)
        note = mode.unsettled or mode.reason
        rows.append((mode.title, _cell(mode.level1), _cell(mode.level2), verdict, note))
    tables = Table.of_rows("Failure modes", columns, rows), _criteria(modes)
    speed = "no service speed" if vessel.froude is None else f"Fn {vessel.froude:.3f}"
    period = f", roll period {vessel.rolling.period:.1f} s" if vessel.gm > 0 else ""
    text = "L {:.5g m}, draught {:.3f m}, KG {:.3f m}, GM {:.3f m}, {}. Sea states: {}."
    figures = form.length, form.draft, vessel.kg, vessel.gm
    notes = Measured(text, *figures, speed + period, form.scatter.name), *_basis(result.modes)
    cautions = [each.note for each in result.withheld if each.clause]
    cautions += [f"{mode.title}: {text}" for mode in modes for text in _cautions(mode)]
    cautions += dict.fromkeys(t for mode in modes for each in mode.levels for t in each.cautions)
    data = {
        "passed": result.passed,
        "verdict": result.verdict,
        "condition": form.stability.load.name,
        "length_m": form.length,
        "draft_m": form.draft,
        "kg_m": vessel.kg,
        "gm_m": vessel.gm,
        **{mode.key: _record(mode) for mode in modes},
    }
    plots = evidence_plots(vessel, result.modes[shown[0]], shown[1]) if shown else ()
    title = f"Second generation criteria, {form.stability.load.name}"
    return Sheet(
        form.ship,
        title,
        tables,
        plots=plots,
        notes=notes,
        cautions=tuple(cautions),
        verdict=result.verdict,
        data=data,
        grounds=result.grounds,
        unchecked=_unchecked(result.modes),
        headline=(
            failing_text(
                [mode.verdict for mode in modes if mode.verdict != Verdict.NOT_APPLICABLE], "mode"
            ),
        ),
        marks=_marks(result, shown, len(tables[1].rows)) if shown else (),
    )


def _marks(result: Vulnerability, shown: tuple[str, int], criteria: int) -> tuple[Mark, ...]:
    """A mode with nothing to draw at Level 2 is drawn at Level 1."""
    key, level = shown
    second = result.modes[key].level2
    level = level if second and second.evidence else 1
    rows = (row for row in range(criteria) if entry_at(result, 1, row, 0) == (key, level))
    return Mark(0, list(result.modes).index(key), level), *(Mark(1, row) for row in rows)


def worst_entry(result: Vulnerability) -> tuple[str, int]:
    """The mode, and its last level, that most needs a look."""

    def severity(mode: Mode) -> tuple[bool, bool, tuple[int, float]]:
        last = mode.level2 if mode.level2 and mode.level2.evidence else mode.level1
        return mode.verdict != Verdict.FAIL, not mode.applies, last.governing.severity

    mode = min(result.modes.values(), key=severity)
    return mode.key, 2 if mode.level2 and mode.level2.evidence else 1


def entry_at(result: Vulnerability, table: int, row: int, column: int) -> tuple[str, int]:
    """The key of the mode, and the level, that a cell of `sgisc_sheet` stands for."""
    if table == 0:
        return list(result.modes)[row], 1 if column == 1 else 2
    entries = [
        (mode.key, number)
        for mode in result.modes.values()
        for number, level in enumerate(mode.levels, 1)
        for _ in level.criteria
    ]
    return entries[row]


def _basis(keys: Iterable[str]) -> list[str]:
    general, *by_mode = _unchecked(keys)
    return [
        f"By {choices.EDITION}. A pass at either level settles a mode.",
        f"† {general}",
        *by_mode,
    ]


def _unchecked(keys: Iterable[str]) -> tuple[str, ...]:
    by_mode = (
        f"{MODES[key].title}. Not checked: {choices.RECALLED[key]}. Assumed: {choices.CHOSEN[key]}"
        for key in keys
    )
    general = f"{NOT_CHECKED} The other limits and formulas come from published accounts of it."
    return general, *by_mode


def _figure(value: float) -> str:
    return f"{value:z.3g}" if abs(value) >= 1e-9 else "0"


def _cell(level: Level | None) -> Grade:
    if level is None:
        return Grade("not run", Verdict.NOT_APPLICABLE)
    rule = level.governing
    if rule.value is None:
        return Grade(VERDICT_TEXT[level.verdict], level.verdict)
    met, unmet = ("≤", ">") if rule.at_most else ("≥", "<")
    sign = met if rule.passed else unmet
    mark = VERDICT_TEXT[level.verdict][0]
    limit = "–" if rule.limit is None else _figure(rule.limit)
    unit = rule.unit if rule.unit in ("", "°") else f" {rule.unit}"
    text = f"{mark} {_SYMBOLS.get(rule.id, 'C')} {_figure(rule.value)} {sign} {limit}{unit}"
    return Grade(footnoted(text, rule.recalled), level.verdict, rule.severity[1])


def _criteria(modes: Iterable[Mode]) -> Table:
    columns = [
        Column(key.lower(), key) for key in ("Mode", "Criterion", "Value", "Standard", "Verdict")
    ]
    rows = []
    for mode in modes:
        for number, level in enumerate(mode.levels, 1):
            for index, each in enumerate(level.criteria):
                digits = 3 if number == 1 else 5
                title = footnoted(each.title, each.recalled)
                if level.either and index > 0:
                    title = f"or {title}"
                value = Amount(each.value, each.unit, digits)
                limit = Amount(
                    each.limit, each.unit, digits, "≤ " if each.at_most else "≥ ", bare=True
                )
                rows.append(
                    (f"{mode.title} {number}", title, value, limit, each.verdict, each.note)
                )
    return Table.of_rows("Criteria", [*columns, Column("note", "Note", detail=True)], rows)


def _cautions(mode: Mode) -> list[str]:
    if mode.inconsistent:
        return [
            "Level 1 passes but Level 2 fails, which is inconsistent. By the rule the pass stands."
        ]
    if mode.verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE):
        return []
    needs = [
        c.note for each in mode.levels for c in each.criteria if c.verdict == Verdict.NOT_EVALUATED
    ]
    if mode.applies is None:
        needs.append(mode.reason)
    if mode.unsettled:
        needs.append(mode.unsettled)
    return list(dict.fromkeys(needs))


def _record(mode: Mode) -> dict[str, Any]:
    def of(level: Level | None) -> dict[str, Any] | None:
        if level is None:
            return None
        criteria = list(map(criterion_record, level.criteria))
        return {
            **level.values,
            "verdict": level.verdict,
            "passed": level.passed,
            "criteria": criteria,
        }

    about = {"applies": mode.applies, "reason": mode.reason, "inconsistent": mode.inconsistent}
    return {"verdict": mode.verdict, **about, "level1": of(mode.level1), "level2": of(mode.level2)}


def domain_sheet(ship: Ship, domain: KGDomain) -> Sheet:
    draft = domain.draft
    least, most = domain.limits()
    columns = [
        (Column("draft_m", "Draught", "m", 2), draft),
        (Column("min_kg_m", "Min. KG", "m", 2), least),
        (Column("max_kg_m", "Max. KG", "m", 2), most),
    ]
    admissible = Measured("Admissible, {:.1f m²}", domain.area)
    series = [Series(draft, most, admissible, style="area", colour=GREEN, base=least)]
    cautions = [f"{text} KGs that need it count as vulnerable." for text in domain.missing]
    for key, ranges in domain.ranges.items():
        title = MODES[key].title
        minimum = key == "excessive_acceleration"
        limit = domain.limits(key)[0 if minimum else 1]
        heading = f"{title}, min." if minimum else title
        columns.append((Column(f"{key}_kg_m", heading, "m", 2), limit))
        if not minimum or np.nanmax(limit, initial=0) > 0:
            label = f"{title}, least" if minimum else title
            series.append(Series(draft, limit, label, style="line", colour=_COLOURS[key]))
        split = (Measured("{:g m}", d) for d, r in zip(draft, ranges, strict=True) if len(r) > 1)
        if listed := joined(*split, between=", "):
            text = "{} passes in more than one range of KG at {}. The widest is shown."
            cautions.append(Measured(text, title, listed))
    columns.append((Column("is_code_kg_m", "IS Code", "m", 2), domain.is_code.max_kg))
    series.append(Series(draft, domain.is_code.max_kg, "IS Code", style="dashed", colour=GREY))
    placed, lost = placed_conditions(ship)
    loaded = conditions_table(placed, domain.exceptions)
    series += condition_points(placed, domain.exceptions, "kg")
    if slack := [each for each in placed if each.solid_kg < each.kg - 0.005]:
        drafts, kgs = np.transpose([(each.draft, each.solid_kg) for each in slack])
        series.append(
            Series(drafts, kgs, "Their solid KG, for the least", style="specks", colour=GREY)
        )
    cautions += exception_texts(domain.exceptions)
    table = Table.of_columns("KG limits", columns)
    notes = (
        Measured(
            "The admissible domain covers {:.2f m²}, on even keel and up to Level "
            "{}. Compare the greatest KG with one that includes the rise for free surfaces, and "
            "the least with a solid KG. The IS Code applies as well.",
            domain.area,
            domain.level,
        ),
        *_basis(domain.ranges),
    )
    data = {"rows": table.records(), "area_m2": domain.area, "ranges_m": domain.ranges}
    data["conditions"] = loaded.records()
    plot = Plot("", ("Draught", "m"), ("KG", "m"), series)
    tables = (table, loaded) if loaded.rows else (table,)
    return Sheet(
        ship,
        "Second generation KG limits",
        tables,
        plots=(plot,),
        notes=notes,
        cautions=(*cautions, *lost),
        data=data,
        grounds=domain.grounds,
        unchecked=_unchecked(domain.ranges),
        headline=(kg_range("Greatest KG", dict(zip(draft, most, strict=True))),),
    )
