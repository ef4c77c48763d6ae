"""The flooding that a freeboard under type B's must survive: regulation 27."""

from dataclasses import replace

from stability_wb.model.measured import joined
from stability_wb.model.ship import Ship
from stability_wb.rules.criterion import Criterion, Requirement
from stability_wb.rules.damage.check import cases_of, check_cases, unjudged, worst_criteria
from stability_wb.rules.damage.summer_condition import summer_of

FLOODING = Requirement("icll/flooding", "ICLL 27", "Flooding at this freeboard", "")
_RULE = "icll-27"


def flooding_criterion(ship: Ship) -> Criterion:
    """The worst of that rule's criteria, in its worst case at the summer load line."""
    if missing := unjudged(ship, _RULE):
        return replace(FLOODING.not_evaluated(""), note=missing[0].note)
    if (summer := summer_of(ship, ())) is None:
        return FLOODING.not_evaluated("summer_kg, a lightship or a loading condition")
    results = check_cases(ship, summer.condition, cases_of(ship, _RULE), _RULE)
    worst = min(worst_criteria(results), key=lambda each: each.severity)
    return replace(worst, id=FLOODING.id, note=joined(worst.note, summer.note))
