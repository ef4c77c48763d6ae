"""What stands above the profile of the arrangement, as plain data in metres."""

from collections import defaultdict
from typing import NamedTuple

from stability_wb.model.damage import Damage
from stability_wb.model.measured import joined
from stability_wb.report.grounds import governing_text
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.damage.check import CaseCheck
from stability_wb.rules.damage.matrix import DamageMatrix
from stability_wb.rules.grounds import Grounds
from stability_wb.rules.solas.index import SubdivisionIndex


class CaseSpan(NamedTuple):
    """A damage case over the rooms that it breaches.

    margin: the least as a share of its limit; None if the ship is lost, or it is not judged.
    condition: that in which it is worst so far, if it has been worked out in any.
    """

    name: str
    aft: float
    forward: float
    verdict: Verdict
    margin: float | None
    condition: str
    text: str


class ZoneField(NamedTuple):
    """The damages of one group of zones. corners: four of (middle x, length). s: their mean."""

    corners: tuple[tuple[float, float], ...]
    s: float
    text: str


def case_spans(matrix: DamageMatrix) -> list[CaseSpan]:
    """Each case once, at its worst. It passes only if it is judged in full, by a chosen rule."""
    cells = defaultdict(list)
    for (_, case), cell in matrix.cells.items():
        cells[case].append(cell)
    return [_span(matrix, case, cells[case.name]) for case in matrix.cases]


def _span(matrix: DamageMatrix, case: Damage, cells: list[CaseCheck]) -> CaseSpan:
    rooms = case.breached(matrix.ship.layout)
    ends = [x for room in rooms for x in room.mesh.bounds[:, 0].tolist()]
    place = case.name, min(ends), max(ends)
    if not cells:
        verdict = Verdict.NOT_EVALUATED if matrix.pending else Verdict.NOT_APPLICABLE
        why = "Not judged yet." if matrix.pending else "Every condition is exempt."
        return CaseSpan(*place, verdict, None, "", f"{case.name}\n{why}")
    cell = min(cells, key=lambda each: each.worst.severity)
    condition, worst = cell.flooding.condition.name, cell.worst
    doubt = "" if cell.verdict == Verdict.FAIL else _why_no_pass(matrix, len(cells))
    verdict = Verdict.NOT_EVALUATED if doubt else cell.verdict
    has_margin = verdict in (Verdict.PASS, Verdict.FAIL) and worst.margin is not None
    figures = governing_text(Grounds("", worst, condition))
    text = joined(case.name, figures, doubt, between="\n")
    return CaseSpan(*place, verdict, worst.severity[1] if has_margin else None, condition, text)


def _why_no_pass(matrix: DamageMatrix, judged: int) -> str:
    """judged: in how many conditions the case is."""
    if matrix.pending and judged < len(matrix.conditions):
        return "Not judged in every condition yet."
    if not matrix.is_rule_chosen:
        return "No damage rule is chosen."
    return matrix.unjudged[0].note if matrix.unjudged else ""


def zone_fields(index: SubdivisionIndex, draft: str | None = None) -> list[ZoneField]:
    """A damage is a point: its middle, and its length. Each field is one group of zones.

    draft: the one to take, in place of the weighted mean over them all.
    """
    if index.zoning is None:
        return []
    cases = defaultdict(list)
    for case in index.ranked:
        if draft in (None, case.draft):
            cases[case.zones].append((index.edition.weights[case.draft] * case.p * case.v, case.s))
    x, fields = index.zoning.limits, []
    for (first, last), weighted in cases.items():
        ends = [(first - 1, last - 1), (first - 1, last), (first, last), (first, last - 1)]
        corners = tuple((float(x[a] + x[f]) / 2, max(float(x[f] - x[a]), 0.0)) for a, f in ends)
        s = _mean(weighted)
        zones = f"Zone {first}" if first == last else f"Zones {first}–{last}"
        lost = sum(weight * (1 - each) for weight, each in weighted)
        # Rounded down, so that only a full survival reads 1.000.
        text = f"{zones}: mean s {int(1000 * s) / 1000:.3f}, which takes {lost:z.4f} from A"
        fields.append(ZoneField(corners, s, text))
    return fields


def _mean(weighted: list[tuple[float, float]]) -> float:
    """The formulas can give a p of zero or less. Where they leave no weight, it is the least s."""
    whole, values = sum(weight for weight, _ in weighted), [s for _, s in weighted]
    if whole <= 0:
        return min(values)
    mean = sum(weight * s for weight, s in weighted) / whole
    return min(max(mean, min(values)), max(values))
