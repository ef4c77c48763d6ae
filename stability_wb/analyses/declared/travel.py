"""The damage verdict along the travel of one bulkhead."""

from dataclasses import dataclass

from stability_wb.analyses.declaration import Analysis, Shown, declare
from stability_wb.analyses.options import Numbers, option
from stability_wb.analyses.shared import rules_option
from stability_wb.design.travel import bulkhead_travel
from stability_wb.report.damage.travel import travel_sheet


@dataclass(frozen=True)
class TravelOptions:
    bulkhead: str | None = option(
        None, "the bulkhead or deck to move", metavar="NAME", required=True
    )
    positions: Numbers | None = option(
        None, "along its axis", unit="m", usual="about nine between its neighbours"
    )
    rules: str | None = rules_option(usual="the ship's own")
    by_index: bool = option(False, "judge by the subdivision index")
    stages: int | None = option(None, "intermediate stages of flooding", usual="by the rule")


declare(
    Analysis(
        key="travel",
        title="Travel of a bulkhead",
        summary="where a bulkhead may stand for the damage rules to pass",
        group="Damage",
        options=TravelOptions,
        run=bulkhead_travel,
        sheet=travel_sheet,
        shown=Shown.COMMAND_LINE,
    )
)
