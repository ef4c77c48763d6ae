"""The limits of the lightship's centre of gravity as a sheet."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from stability_wb.design.lightship_limits import Centre, LightshipLimits, Limits
from stability_wb.design.lightship_limits.demands import INDEX, trim_limits
from stability_wb.design.lightship_limits.judges import CaseCriterion
from stability_wb.design.lightship_limits.search import CentreLimit
from stability_wb.model.measured import Measured
from stability_wb.model.solas import DRAFTS, Solas
from stability_wb.report.intact.stability import RECALLED, criterion_amount, criterion_record
from stability_wb.report.plotting.plot import BLUE, GREEN, ORANGE, RED, Plot, Series
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Cell, Column, Table, footnoted
from stability_wb.report.units import METRIC, Units
from stability_wb.rules.criterion import Verdict

_GROUPS = {"trim": "Trim", "intact": "Intact", "damage": "Damage"}
# An attribute of Limits, its title, its axis in a Centre, and which way is outwards.
_WAYS = (("kg", "Max. KG", 1, 1), ("aft", "Min. LCG", 0, -1), ("forward", "Max. LCG", 0, 1))
# Their own titles make sense only under that of the whole index.
_PARTIAL_INDICES = {f"solas/{name}": f"Index at the {name} draught" for name in DRAFTS}
_DRAFT_LIMITS = ("least_ballast_draft", "least_draft_forward", "propeller_top")


def lightship_sheet(result: LightshipLimits, units: Units = METRIC) -> Sheet:
    """units: of the lengths that stand in sentences."""
    whole = "damage" in result.groups
    groups = {"All" if whole else "Both": result.together}
    groups |= {_GROUPS[name]: each for name, each in result.groups.items()}
    tables = _limits_table(result, groups), _actual_table(result)
    findings = [each for group in groups.values() for each in _findings(group)]
    notes = list(_notes(result, units))
    if any(each.criterion.recalled for each in findings):
        notes.append(RECALLED)
    data = {
        "passed": result.passed,
        "admissible": bool(result.together.inside) if result.together.evaluated else None,
        "lightship": {"mass_t": result.mass, **_point(result.actual)},
        "step_m": result.step,
        "rules": _rule_names(result),
        "all": _record(result.together),
        **{name: _record(each) for name, each in result.groups.items()},
    }
    return Sheet(
        result.ship,
        "Lightship limits",
        tuple(each for each in tables if each.rows),
        plots=(_plot(result),),
        notes=tuple(notes),
        cautions=tuple(_cautions(result, units)),
        verdict=result.verdict,
        data=data,
        scope="" if whole else "Trim and intact",
        grounds=result.grounds,
        headline=tuple(_headline(result.together)),
    )


def _headline(limits: Limits) -> Iterator[str]:
    """A limit that only the end of the search sets is none."""
    for key, title, axis, _ in _WAYS:
        if (limit := getattr(limits, key)) is not None and limit.governing is not None:
            yield Measured("{} {:z.2f m}", title, limit.centre[axis])


def _limits_table(result: LightshipLimits, groups: dict[str, Limits]) -> Table:
    elsewhere = any(each.inside not in (None, result.actual) for each in groups.values())
    columns = (
        Column("rules", "Rules"),
        Column("limit", "Limit"),
        Column("value_m", "Value", "m", _digits(result)),
        Column("margin_m", "Margin", "m", _digits(result)),
        Column("governing", "Governed by"),
        Column("condition", "Condition"),
        Column("damage", "Damage", detail=True),
        Column("at_m", "At LCG or KG", "m", _digits(result), detail=not elsewhere),
    )
    rows: list[tuple[Cell, ...]] = []
    for name, group in groups.items():
        for key, title, axis, sign in _WAYS:
            if (limit := getattr(group, key)) is None:
                continue
            value, at = limit.centre[axis], limit.centre[1 - axis]
            # A margin is the actual lightship's only on its own line.
            own = at == result.actual[1 - axis]
            margin = sign * (value - result.actual[axis]) if own else None
            named = "The end of the search", None, None
            rows.append((name, title, value, margin, *_named(limit.governing, named), at))
        if group is not result.together or all(each.inside for each in result.groups.values()):
            state = "None passes" if group.evaluated else "Not evaluated"
            rows += [(name, state, None, None, *_named(each), None) for each in group.obstacles]
    return Table.of_rows("Limits", columns, rows)


def _actual_table(result: LightshipLimits) -> Table:
    titles = "Rules", "Verdict", "Worst criterion", "Value", "Limit", "Condition"
    columns = [Column(title.lower().replace(" ", "_"), title) for title in titles]
    rows = []
    for name, group in result.groups.items():
        if group.worst is not None:
            c = group.worst.criterion
            title, condition, damage = _named(group.worst)
            amounts = criterion_amount(c, c.value), criterion_amount(c, c.limit, limit=True)
            rows.append((_GROUPS[name], c.verdict, title, *amounts, condition, damage))
    columns.append(Column("damage", "Damage", detail=True))
    return Table.of_rows("Actual lightship", columns, rows)


def _named(finding: CaseCriterion | None, otherwise: tuple[Cell, ...] = ()) -> tuple[Cell, ...]:
    """The criterion, the condition and the damage."""
    if finding is None:
        return otherwise
    case, criterion = finding
    title = footnoted(_PARTIAL_INDICES.get(criterion.id, criterion.title), criterion.recalled)
    if case.damage:
        title = f"Damaged: {title[0].lower()}{title[1:]}"

    condition = "The index's draughts" if case.rule == INDEX else case.condition
    return title, condition or None, case.damage or None


def _digits(result: LightshipLimits) -> int:
    return max(3, round(-np.log10(result.step)))


def _findings(group: Limits) -> list[CaseCriterion]:
    limits = (getattr(group, key) for key, *_ in _WAYS)
    found = group.worst, *group.obstacles, *(each.governing for each in limits if each)
    return [each for each in found if each]


def _rule_names(result: LightshipLimits) -> list[str]:
    demands = result.demands
    damage = demands.damage if "damage" in result.groups else ()
    intact = ("marpol-27" if each.name == "marpol" else each.name for each in demands.intact)
    return list(dict.fromkeys((*(each.name for each in demands.trim[1:]), *intact, *damage)))


def _place(centre: Centre, units: Units, digits: int) -> str:
    return f"LCG {units.text(centre.lcg, 'm', digits)}, KG {units.text(centre.kg, 'm', digits)}"


def _notes(result: LightshipLimits, units: Units) -> Iterator[str]:
    ship = result.ship
    digits = _digits(result)
    yield (
        f"Lightship {units.text(result.mass, 't', 1)} at {_place(result.actual, units, digits)}. "
        f"Rules: {', '.join(_rule_names(result))}."
    )
    aft, forward = (units.text(each, "m", 2) for each in trim_limits(ship))
    absent = ", ".join(key for key in _DRAFT_LIMITS if key not in ship.inputs)
    unapplied = f" Not given, so not applied: {absent}." if absent else ""
    yield f"Trim may be {aft} by the stern and {forward} by the bow.{unapplied}"
    yield (
        f"Each limit passes a full check, and fails {units.text(result.step, 'm', digits)} further "
        "on. The KG limit holds at one LCG and the LCG limits at one KG; the plot shows both moved."
    )
    solas = ship.solas or Solas()
    if INDEX in _rule_names(result) and any(getattr(solas, n).kg is not None for n in DRAFTS):
        yield (
            "The index's typed KGs follow the lightship, and rise further if a condition has less "
            "GM than they give. Its typed draughts and trims stay."
        )


def _cautions(result: LightshipLimits, units: Units) -> Iterator[str]:
    together = result.together
    digits = _digits(result)
    unknown = [f for f in together.obstacles if f.criterion.verdict == Verdict.NOT_EVALUATED]
    for title, note in dict.fromkeys((f.criterion.title, f.criterion.note) for f in unknown):
        yield f"No lightship can be called admissible. '{title}' is not evaluated. {note}"
    if failing := [each for each in together.obstacles if each not in unknown]:
        named = "; ".join(
            f"{title} ({condition})" for title, condition, _ in map(_named, failing[:3])
        )
        yield f"No lightship is admissible. The best that was found fails: {named}."
    if together.inside not in (None, result.actual):
        assert together.inside is not None
        yield (
            "The actual lightship is not admissible. The limits by all rules are measured from "
            f"{_place(together.inside, units, digits)}, which is."
        )
    if "damage" not in result.groups:
        yield "Damage is left out, and may narrow these limits."


def _plot(result: LightshipLimits) -> Plot:
    series = []
    whole = "damage" in result.groups
    if whole and result.together.outline:
        x, y = _closed(result.together.outline)
        series += [
            Series(x, y, "Admissible", style="shape", colour=GREEN),
            Series(x, y, style="line", colour=GREEN),
        ]
    if result.undamaged.outline:
        x, y = _closed(result.undamaged.outline)
        series.append(Series(x, y, "Trim and intact rules", style="dashed", colour=BLUE))
    for name, style, colour in (("intact", "points", BLUE), ("damage", "specks", ORANGE)):
        limit = result.groups[name].kg if name in result.groups else None
        if limit is not None and limit.governing is not None:
            x, y = np.transpose([limit.centre])
            label = f"{_GROUPS[name]} KG limit"
            series.append(Series(x, y, label, style=style, colour=colour))  # type: ignore[arg-type]
    ends = (result.together.aft, result.together.forward)
    found = [each.centre for each in ends if each and each.governing]
    if found and not result.undamaged.outline:
        x, y = np.transpose(found)
        series.append(Series(x, y, "LCG limits", style="points", colour=GREEN))
    x, y = np.transpose([result.actual])
    series.append(Series(x, y, "Actual lightship", style="crosses", colour=RED))
    x, y = (np.concatenate([getattr(each, axis) for each in series]) for axis in "xy")
    wide, high = (max(np.ptp(each), 100 * result.step) for each in (x, y))
    # The outline's floor is no limit, so it stays out of sight.
    bottom = min(y.min() + 0.02 * high, result.actual.kg - 0.05 * high)
    return Plot(
        "",
        ("Lightship LCG", "m"),
        ("Lightship KG", "m"),
        series,
        x_range=(x.min() - 0.1 * wide, x.max() + 0.1 * wide),
        y_range=(bottom, y.max() + 0.12 * high),
    )


def _closed(points: tuple[Centre, ...]) -> Any:
    return np.transpose([*points, points[0]])


def _point(centre: Centre) -> dict[str, float]:
    return {"lcg_m": centre.lcg, "kg_m": centre.kg}


def _finding_record(finding: CaseCriterion | None) -> dict[str, Any] | None:
    if finding is None:
        return None
    place = {"condition": finding.case.condition or None, "damage": finding.case.damage or None}
    return {**place, **criterion_record(finding.criterion)}


def _limit_record(limit: CentreLimit | None) -> dict[str, Any] | None:
    if limit is None:
        return None
    return {**_point(limit.centre), "governing": _finding_record(limit.governing)}


def _record(group: Limits) -> dict[str, Any]:
    return {
        "verdict": group.verdict,
        "worst": _finding_record(group.worst),
        "max_kg": _limit_record(group.kg),
        "min_lcg": _limit_record(group.aft),
        "max_lcg": _limit_record(group.forward),
        "obstacles": [_finding_record(each) for each in group.obstacles],
        "outline": [_point(each) for each in group.outline],
    }
