"""What the statutory sheets share."""

from collections.abc import Sequence
from dataclasses import replace

from stability_wb.model.ship import Ship
from stability_wb.report.intact.stability import criteria_table, criterion_record
from stability_wb.report.sheet import Sheet
from stability_wb.report.table import Amount, Table
from stability_wb.rules.criterion import Criterion, Verdict, overall
from stability_wb.rules.grounds import Grounds


def verdict_table(criteria: Sequence[Criterion]) -> Table:
    """With five decimals for a pure number, since the outflow parameter is small."""
    table = criteria_table("Criteria", criteria)
    rows = tuple(
        tuple(c._replace(digits=5) if isinstance(c, Amount) and not c.unit else c for c in row)
        for row in table.rows
    )
    return replace(table, rows=rows)


def verdict_sheet(ship: Ship, title: str, criteria: Sequence[Criterion], grounds: Grounds) -> Sheet:
    """The criteria alone, to which a calculation adds its own tables."""
    verdict = overall(each.verdict for each in criteria)
    data = {
        "passed": {Verdict.PASS: True, Verdict.FAIL: False}.get(verdict),
        "verdict": verdict,
        "criteria": [criterion_record(each) for each in criteria],
    }
    tables = (verdict_table(criteria),)
    cautions = needs(criteria)
    return Sheet(
        ship, title, tables, cautions=cautions, verdict=verdict, data=data, grounds=grounds
    )


def needs(criteria: Sequence[Criterion]) -> tuple[str, ...]:
    """What the clauses lack, each thing once. A sheet shows the ship's own doubts anyway."""
    unknown = (each for each in criteria if each.verdict == Verdict.NOT_EVALUATED and each.clause)
    return tuple(dict.fromkeys(each.note for each in unknown))
