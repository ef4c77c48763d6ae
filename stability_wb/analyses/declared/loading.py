"""What is on board."""

from stability_wb.analyses.declaration import Analysis, Shown, declare
from stability_wb.analyses.shared import OneLoading
from stability_wb.report.intact.on_board import on_board_sheet
from stability_wb.solver.loading_sheet import loading_sheet

declare(
    Analysis(
        key="loading",
        title="Loading sheet",
        summary="the weights and tanks of a condition, with subtotals",
        group="Loading",
        options=OneLoading,
        run=loading_sheet,
        sheet=on_board_sheet,
        shown=Shown.ON_SCREEN,
    )
)
