"""Proposes the least number of bulkheads that passes, and inserts them."""

from typing import Any

import numpy as np

from stability_wb.design.floodable import Proposal, propose_bulkheads
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.model import Edit
from stability_wb.gui.actions import user_units
from stability_wb.gui.analyses.subdivision import FLOODABLE_FIELDS
from stability_wb.gui.jobs import Runner
from stability_wb.gui.panels.bulkhead import placed_at
from stability_wb.gui.panels.editor import Editor, unused
from stability_wb.gui.qt import tr
from stability_wb.gui.session import session
from stability_wb.gui.widgets.banner import with_warnings
from stability_wb.gui.widgets.form import Flag, Form
from stability_wb.gui.widgets.table_view import TableView
from stability_wb.model.ship import Ship
from stability_wb.report.damage.floodable import proposal_sheet
from stability_wb.rules.criterion import Verdict


class ProposalPanel(Editor):
    """The bulkheads that are not fixed move to the nearest new places; spare ones are removed."""

    TITLE, ICON = "Propose bulkheads", "ProposeBulkheads"
    ANALYSES = ("floodable",)

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        self._ship = self.ship_with()
        self.proposal: Proposal | None = None
        self._summary = "", Verdict.PASS
        chosen = session().condition_object
        self._condition = chosen.Label if chosen and chosen.Name in self.model.conditions else None
        self.runner = Runner(self.banner.working)
        self.fields = Form(
            [
                *FLOODABLE_FIELDS,
                Flag("equal", "Holds of equal length", default=True),
                Flag("keep_tanks", "Keep the bulkheads of tanks", default=True),
            ],
            self._propose,
        )
        self.table = TableView()
        self.table.setMinimumHeight(180)
        self.column.addWidget(self.fields)
        self.column.addWidget(self.table)

    def opened(self) -> None:
        session().show("floodable", self.ship_object)
        session().listeners.append(self.received)
        self._propose()

    def received(self) -> None:
        if self.proposal is not None:
            self.banner.say(*self._summary)

    def end_preview(self) -> None:
        self.runner.cancel()
        super().end_preview()

    def edits(self) -> list[Edit]:
        if self.proposal is None:
            raise InputError(tr("There is no proposal to insert."))
        names = {values["Label"]: name for name, values in self.model.bulkheads.items()}
        old = {b.name: b.position for b in self._ship.bulkheads if b.name in self.proposal.replaced}
        edits, taken = [], list(names)
        for place, label in paired_in_order(list(self.proposal.positions), old):
            if place is None:
                edits.append(Edit("Bulkhead", names[label], None))
            elif label:
                edits.append(Edit("Bulkhead", names[label], placed_at(self._ship, place)))
            else:
                taken.append(label := unused("Bulkhead", taken))
                edits.append(
                    Edit(
                        "Bulkhead", f"new {label}", {"Label": label, **placed_at(self._ship, place)}
                    )
                )
        removed = {each.name for each in edits if each.values is None}
        return edits + self._loose_ends(self.proposal.ship, removed)

    def _loose_ends(self, proposed: Ship, removed: set[str]) -> list[Edit]:
        """The edges that ended at what is gone, as the proposal has them."""
        before, after = ({b.name: b.x for b in ship.bulkheads} for ship in (self._ship, proposed))
        edits = []
        for name, values in self.model.bulkheads.items():
            label, extent = values["Label"], values["Extent"]
            if name not in removed and after.get(label, before[label]) != before[label]:
                ties = [tie for tie in extent.get("ties", ()) if tie[2] not in removed]
                moved = extent | {"x": list(after[label]), "ties": ties}
                edits.append(Edit("Bulkhead", name, {"Extent": moved}))
        return edits

    def _propose(self, _key: str = "") -> None:
        self.proposal = None
        try:
            options = self.fields.values()
        except StabilityError as error:
            self._receive(error)
            return
        session().set_options("floodable", options)
        options["permeability"] = options["permeability"] or (
            "compartments" if self._ship.layout.rooms else 0.95
        )
        self.banner.working()
        self.runner.submit(
            lambda: propose_bulkheads(self._ship, condition=self._condition, **options),
            self._receive,
        )

    def _receive(self, result: Proposal | StabilityError) -> None:
        if isinstance(result, StabilityError):
            self.banner.error(result)
            self.table.show_table(None, user_units())
            session().preview(())
            return
        self.proposal = result
        sheet = proposal_sheet(result)
        self.table.show_table(sheet.tables[0], user_units())
        text = tr("{} bulkheads in place of {}, confirmed by direct calculation. Fixed ones stay.")
        text = text.format(len(result.positions), len(result.replaced))
        tone = Verdict.NOT_EVALUATED if sheet.cautions else Verdict.PASS
        self._summary = with_warnings(text, sheet.cautions), tone
        self.changed()


def paired_in_order(places: list[float], old: dict[str, float]) -> list[tuple[float | None, str]]:
    """Each new place with the old bulkhead that moves there, or ''; and None with each left over.

    The least total of squared moves never lets two bulkheads pass each other.
    """
    from scipy.optimize import linear_sum_assignment  # slow to import

    labels = list(old)
    costs = (np.reshape(places, (-1, 1)) - np.reshape(list(old.values()), (1, -1))) ** 2
    moved = {
        int(row): labels[column] for row, column in zip(*linear_sum_assignment(costs), strict=True)
    }
    spare = [(None, label) for label in labels if label not in moved.values()]
    return [*((place, moved.get(row, "")) for row, place in enumerate(places)), *spare]
