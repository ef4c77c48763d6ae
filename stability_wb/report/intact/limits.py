"""Limiting KG curves and the estimate from GM, as sheets."""

from collections.abc import Mapping, Sequence

import numpy as np

from stability_wb.design.limiting_kg import LimitingCurve
from stability_wb.design.placed_conditions import Placed, placed_conditions
from stability_wb.design.semis import SemisEstimate
from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship
from stability_wb.report.intact.stability import RECALLED, criterion_amount, criterion_record
from stability_wb.report.plotting.plot import BLUE, RED, Plot, Series, Style
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Amount, Column, Table, footnoted
from stability_wb.rules.check import ConditionCheck
from stability_wb.rules.criterion import Criterion, Verdict
from stability_wb.rules.grounds import together


def limits_sheet(ship: Ship, curves: Sequence[LimitingCurve]) -> Sheet:
    """One curve for each trim, with the ship's conditions plotted on them."""
    columns = (
        Column("draft_m", "Draught", "m"),
        Column("trim_m", "Trim", "m", 2),
        Column("max_kg_m", "Max. KG", "m"),
        Column("min_gm_m", "Min. GM", "m"),
        Column("title", "Governed by"),
        Column("displacement_t", "Displ.", "t", 1),
        Column("governing", "Criterion", detail=True),
    )
    rows = []
    for curve in curves:
        limits = curve.draft, curve.max_kg, curve.min_gm, curve.displacement, curve.governing
        for draft, kg, gm, mass, rule in zip(*limits, strict=True):
            rule_id = rule.id if rule else None
            rows.append((draft, curve.trim, kg, gm, _governing(rule, kg), mass, rule_id))
    table = Table.of_rows("Limits", columns, rows)
    placed, lost = placed_conditions(ship)
    exceptions = {name: why for curve in curves for name, why in curve.exceptions.items()}
    loaded = conditions_table(placed, exceptions)
    plots = []
    for title, attribute, key in (("KG", "max_kg", "kg"), ("GM", "min_gm", "gm")):
        series = []
        for curve in curves:
            order = np.argsort(curve.draft)
            label = _label(curve, curves) or {"KG": "Max. KG", "GM": "Min. GM"}[title]
            style: Style = "line" if len(order) > 1 else "points"
            values = getattr(curve, attribute)
            series.append(Series(curve.draft[order], values[order], label, style))
        series += condition_points(placed, exceptions, key)
        plots.append(Plot("", ("Draught", "m"), (title, "m"), series))
    rules = tuple(dict.fromkeys(name for curve in curves for name in curve.rules))
    notes = [f"Rules: {', '.join(rules)}. KG includes the rise for free surfaces."]
    if any(rule and rule.recalled for curve in curves for rule in curve.governing):
        notes.append(RECALLED)
    missing = sum(int(np.isnan(curve.max_kg).sum()) for curve in curves)
    cautions = (*exception_texts(exceptions), *lost)
    if missing:
        cautions = (f"There is no limit at {missing} of the draughts. See the table.", *cautions)
    data = {"rows": table.records(), "rules": rules, "conditions": loaded.records()}
    tables = (table, loaded) if loaded.rows else (table,)
    titles = "; ".join(dict.fromkeys(curve.grounds.rule for curve in curves))
    grounds = together(titles, [curve.grounds for curve in curves])
    return Sheet(
        ship,
        "Limiting KG",
        tables,
        plots=tuple(plots),
        notes=tuple(notes),
        cautions=cautions,
        data=data,
        grounds=grounds,
        headline=(kg_range("Limiting KG", _lowest_limits(curves)),),
    )


def _lowest_limits(curves: Sequence[LimitingCurve]) -> dict[float, float]:
    """By draught, the KG that meets every curve; not a number where one of them has no limit."""
    limits: dict[float, float] = {}
    for curve in curves:
        for draft, kg in zip(curve.draft, curve.max_kg, strict=True):
            limits[draft] = float(np.minimum(kg, limits.get(draft, kg)))
    return limits


def kg_range(title: str, limits: Mapping[float, float]) -> str:
    """For a headline: the least and the greatest of the limits, which are given by draught."""
    known = sorted((kg, draft) for draft, kg in limits.items() if np.isfinite(kg))
    if not known:
        return f"{title}: none found"
    if len(known) == 1:
        return Measured("{} {:.2f m} at a draught of {:.2f m}", title, *known[0])
    text = "{} from {:.2f m} (draught {:.2f m}) to {:.2f m} ({:.2f m})"
    return Measured(text, title, *known[0], *known[-1])


def _label(curve: LimitingCurve, curves: Sequence[LimitingCurve]) -> str:
    """What tells this curve from the others."""
    parts = {
        ", ".join(curve.rules): any(other.rules != curve.rules for other in curves),
        Measured("trim {:g m}", curve.trim): any(other.trim != curve.trim for other in curves),
    }
    return joined(*(text for text, differs in parts.items() if differs), between=", ")


def _governing(rule: Criterion | None, kg: float) -> str:
    if rule is None:
        return "Nothing: every KG passes"
    title = footnoted(rule.title, rule.recalled)
    if rule.unsettled and not np.isnan(kg):
        return f"{title}, on the safer reading of the ship"
    if rule.verdict == Verdict.NOT_EVALUATED:
        return f"{title}: not evaluated. {rule.note}"
    return f"{title}: no KG passes" if np.isnan(kg) else title


def conditions_table(placed: Sequence[Placed], exceptions: Mapping[str, str]) -> Table:
    titles = {"draft": "Draught", "trim": "Trim", "kg": "KG", "gm": "GM", "solid_kg": "Solid KG"}
    columns = [Column("name", "Condition"), *(Column(f"{k}_m", t, "m") for k, t in titles.items())]
    if exceptions:
        columns.append(Column("exception", "Why it does not pass"))
    rows = [
        (each.name, *(getattr(each, key) for key in titles), exceptions.get(each.name, ""))
        for each in placed
    ]
    return Table.of_rows("Conditions", columns, (row[: len(columns)] for row in rows))


def condition_points(
    placed: Sequence[Placed], exceptions: Mapping[str, str], key: str
) -> list[Series]:
    """key: the attribute that is plotted against the draught."""
    usual = [each for each in placed if each.name not in exceptions]
    failing = [each for each in placed if each.name in exceptions]
    kinds: tuple[tuple[list[Placed], str, Style, str], ...] = (
        (usual, "Conditions", "points", BLUE if failing else RED),
        (failing, "Within the limit, and not passing", "crosses", RED),
    )
    series = []
    for some, label, style, colour in kinds:
        if some:
            drafts, values = [e.draft for e in some], [getattr(e, key) for e in some]
            series.append(Series(drafts, values, label, style=style, colour=colour))
    return series


def exception_texts(exceptions: Mapping[str, str]) -> list[str]:
    text = "Condition '{}' lies within the limit, and still does not pass. {}"
    return [Measured(text, name, why) for name, why in exceptions.items()]


def _bare(criterion: Criterion, value: float | None, limit: bool = False) -> Amount:
    return criterion_amount(criterion, value, limit)._replace(bare=True)


def semis_sheet(estimate: SemisEstimate, direct: ConditionCheck | None = None) -> Sheet:
    columns = [
        Column("title", "Criterion"),
        Column("estimate", "Estimate"),
        Column("limit", "Limit"),
        Column("verdict", "Estimated"),
    ]
    rows = [
        [c.title, criterion_amount(c, c.value), _bare(c, c.limit, limit=True), c.verdict]
        for c in estimate.criteria
    ]
    values = {each.id: each.value for each in estimate.criteria}
    data = {
        "passed": estimate.passed,
        "estimate": True,
        "gm_m": estimate.gm,
        "gz_30_m": values["is-code/gz-30"],
        "criteria": [criterion_record(each) for each in estimate.criteria],
    }
    if direct is not None:
        found = {each.id: each for each in direct.criteria}
        columns += [Column("direct", "Direct"), Column("direct_verdict", "Verdict")]
        for row, each in zip(rows, estimate.criteria, strict=True):
            row += [_bare(each, found[each.id].value), found[each.id].verdict]
        data["direct"] = [criterion_record(each) for each in direct.criteria]
    outcome = "would" if estimate.passed else "would not"
    caution = (
        f"This is an estimate from GM alone (SEMIS), by which the ship {outcome} comply. "
        "It knows nothing of the hull, and is no verdict."
    )
    table = Table.of_rows("Estimate from GM", columns, rows)
    ship = direct.stability.ship if direct else None
    headline = Measured("Estimated from GM {:z.2f m}", estimate.gm)
    title = "Estimate from GM (SEMIS)"
    return Sheet(ship, title, (table,), cautions=(caution,), data=data, headline=(headline,))
