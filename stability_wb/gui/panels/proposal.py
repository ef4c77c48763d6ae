"""Proposes the least number of bulkheads that passes, and inserts them."""

from typing import Any

from stability_wb.analyses.declared.damage import PROPOSAL, ProposalOptions
from stability_wb.analyses.runner import result_of
from stability_wb.design.drafting import free_name
from stability_wb.design.floodable import BulkheadProposal
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.model import Edit
from stability_wb.gui.actions import user_units
from stability_wb.gui.jobs import Runner
from stability_wb.gui.panels.bulkhead import placed_at
from stability_wb.gui.panels.editor import Editor
from stability_wb.gui.qt import tr
from stability_wb.gui.session import session
from stability_wb.gui.widgets.banner import with_warnings
from stability_wb.gui.widgets.form import Form
from stability_wb.gui.widgets.option_fields import fields_of, read_values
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
        self.proposal: BulkheadProposal | None = None
        self._summary = "", Verdict.PASS
        chosen = session().condition_object
        self._condition = chosen.Label if chosen and chosen.Name in self.model.conditions else None
        self.runner = Runner(self.banner.working)
        keys = "criterion", "permeability", "factor", "count", "equal", "keep_tanks"
        self.fields = Form(fields_of(ProposalOptions, *keys), self._propose)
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
        replaced = self.proposal.replaced
        moved = {b.position: b.name for b in self.proposal.ship.bulkheads if b.name in replaced}
        edits, taken = [], list(names)
        for place in self.proposal.positions:
            values = placed_at(self._ship, place)
            if place in moved:
                edits.append(Edit("Bulkhead", names[moved[place]], values))
            else:
                label = free_name("Bulkhead", taken)
                taken.append(label)
                edits.append(Edit("Bulkhead", f"new {label}", {"Label": label, **values}))
        removed = [names[label] for label in replaced if label not in moved.values()]
        edits += [Edit("Bulkhead", name, None) for name in removed]
        return edits + self._loose_ends(self.proposal.ship, removed)

    def _loose_ends(self, proposed: Ship, removed: list[str]) -> list[Edit]:
        """The edges that ended at what is gone, as the proposal has them."""
        before, after = ({b.name: b.x for b in ship.bulkheads} for ship in (self._ship, proposed))
        edits = []
        for name, values in self.model.bulkheads.items():
            label, extent = values["Label"], values["Extent"]
            if name not in removed and after.get(label, before[label]) != before[label]:
                attached = [edge for edge in extent.get("ties", ()) if edge[2] not in removed]
                moved = extent | {"x": list(after[label]), "ties": attached}
                edits.append(Edit("Bulkhead", name, {"Extent": moved}))
        return edits

    def _propose(self, _key: str = "") -> None:
        self.proposal = None
        try:
            typed = self.fields.values()
            given = read_values(ProposalOptions, typed, user_units())
        except StabilityError as error:
            self._receive(error)
            return
        session().set_options("floodable", typed)
        options = ProposalOptions(condition=self._condition, **given)
        self.banner.working()
        self.runner.submit(lambda: result_of(PROPOSAL, self._ship, options), self._receive)

    def _receive(self, result: BulkheadProposal | StabilityError) -> None:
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
