"""Searches for bulkhead positions that raise the subdivision index, and moves them there."""

from typing import Any

from stability_wb.design.index_search import (
    MAX_TRIALS,
    IndexImprovement,
    improve_index,
    usual_ranges,
)
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.model import Edit
from stability_wb.gui.jobs import Runner
from stability_wb.gui.panels.bulkhead import placed_at
from stability_wb.gui.panels.editor import Editor
from stability_wb.gui.qt import plain_label, tr
from stability_wb.gui.session import session
from stability_wb.gui.widgets.form import Form, Number
from stability_wb.gui.widgets.row_editor import Entry, RowEditor
from stability_wb.report.damage.solas import improvement_text
from stability_wb.rules.criterion import Verdict

_COLUMNS = (
    Entry("name", "Bulkhead", read_only=True),
    Entry("now", "Now", "m", read_only=True, digits=5),
    Entry("low", "From", "m", blank=None, digits=5),
    Entry("high", "To", "m", blank=None, digits=5),
    Entry("new", "Proposed", "m", blank=None, read_only=True, digits=5),
)


class ImproveIndexPanel(Editor):
    TITLE, ICON, ANALYSES = "Improve the index", "ImproveIndex", ("solas",)

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        self._ship = self.ship_with()
        self.result: IndexImprovement | None = None
        self.runner = Runner(self.banner.working)
        usual = usual_ranges(self._ship)
        self.table = RowEditor(_COLUMNS, self._discard, grows=False)
        rows = []
        for each in self._ship.bulkheads:
            if not each.fixed and each.surface is None:
                row: dict[str, Any] = {"name": each.name, "now": each.position}
                if each.name in usual:
                    row["low"], row["high"] = usual[each.name]
                rows.append(row)
        self.table.set_rows(rows)
        most = Number(
            "trials", "Most trials", default=100, digits=0, step=10, low=1, high=MAX_TRIALS
        )
        self.fields = Form([most], lambda _: None)
        self.column.addWidget(
            plain_label(tr("A bulkhead or deck with no range stays where it is."))
        )
        self.column.addWidget(self.table)
        self.column.addWidget(self.fields)
        self.add_buttons(self.column, {"Search": self.search, "Stop": self._discard})

    def opened(self) -> None:
        session().show("solas", self.ship_object)
        self._discard()

    def end_preview(self) -> None:
        self.runner.cancel()
        super().end_preview()

    def edits(self) -> list[Edit]:
        if self.result is None or not self.result.moves:
            raise InputError(tr("There is no move to make. Search first, or cancel."))
        edits = []
        for name, values in self.model.bulkheads.items():
            place = self.result.moves.get(values["Label"])
            if place is not None:
                is_transverse = values["Axis"] == "x"
                moved = placed_at(self._ship, place) if is_transverse else {"Position": place}
                edits.append(Edit("Bulkhead", name, moved))
        return edits

    def search(self) -> None:
        self._discard()
        ranges = {
            row["name"]: tuple(row["now"] if row[k] is None else row[k] for k in ("low", "high"))
            for row in self.table.rows()
            if (row["low"], row["high"]) != (None, None)
        }
        trials = round(self.fields.values()["trials"])
        self.banner.working()
        self.runner.submit(lambda: improve_index(self._ship, ranges, trials=trials), self._receive)

    def _discard(self) -> None:
        self.runner.cancel()
        self.result = None
        self.banner.say(tr("Give the ranges, and press Search."))
        session().preview(())

    def _receive(self, result: IndexImprovement | StabilityError) -> None:
        if isinstance(result, StabilityError):
            self.banner.error(result)
            return
        self.result = result
        self.table.set_rows([r | {"new": result.moves.get(r["name"])} for r in self.table.rows()])
        tone = result.after.verdict if result.moves else Verdict.NOT_EVALUATED
        self.banner.say(improvement_text(result), tone)
        if result.moves:
            self.changed()
