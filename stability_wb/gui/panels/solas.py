"""The settings of the subdivision index: edition, draughts, persons and zones."""

import math
from collections.abc import Sequence
from typing import Any

from stability_wb.analyses.declared.damage import SOLAS
from stability_wb.analyses.runner import result_of
from stability_wb.errors import InputError, within
from stability_wb.formats.freecad.model import Edit
from stability_wb.formats.ship.reader import solas_of
from stability_wb.formats.ship.writer import solas_table
from stability_wb.formats.tables.cells import parse_number
from stability_wb.gui.actions import user_units, waiting
from stability_wb.gui.panels.editor import Editor
from stability_wb.gui.qt import QtWidgets, plain_label, tr
from stability_wb.gui.widgets.form import Choice, Flag, Form, OptionalNumber
from stability_wb.gui.widgets.layout import page
from stability_wb.gui.widgets.row_editor import Entry, RowEditor
from stability_wb.model.ship import Ship
from stability_wb.model.solas import DRAFTS, EDITIONS, PASSENGER_KEYS, IndexDraft, Solas, Zone
from stability_wb.rules.solas.index import SubdivisionIndex

_NONE = "none"
_KINDS = (
    Flag("applies", "The index applies to this ship", "It then joins the booklet", True),
    Choice("ship_type", "Ship type", choices=(("cargo", "Cargo"), ("passenger", "Passenger"))),
    Choice("edition", "Edition", choices=[(year, year) for year in EDITIONS]),
    OptionalNumber("persons", "Persons on board"),
    OptionalNumber("passengers", "Passengers among them"),
    OptionalNumber("lifeboat_places", "Lifeboat places", "For the 2009 edition"),
    OptionalNumber("craft_moment", "Survival craft's moment", "Swung out on one side", unit="t·m"),
    Flag("all_stages", "Stages in every case", "And not only where flooding spreads", False),
)
_LOADING = {"draft": "Draught", "kg": "KG", "trim": "Trim"}


class SolasPanel(Editor):
    TITLE, ICON, ANALYSES = "Subdivision index settings", "SolasSettings", ("solas",)

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        solas = solas_of(self.model.ship["Solas"])
        self.fields = Form(_KINDS, self.changed)
        self.fields.set_values(vars(solas))
        numbers = [Entry(key, title, "m", blank=None) for key, title in _LOADING.items()]
        name = Entry("name", "Loading", read_only=True)
        self.drafts = RowEditor([name, *numbers], self.changed, grows=False)
        self.drafts.set_rows([{"name": n, **vars(getattr(solas, n))} for n in DRAFTS])
        self.zones = RowEditor(
            [Entry("aft", "Aft end", "m"), Entry("barriers", "Barriers"), Entry("decks", "Decks")],
            self.changed,
        )
        self._show_zones(solas.zones)
        self.tabs = QtWidgets.QTabWidget()
        hint = "Blanks follow the loading conditions. A drag is quicker with all of them typed."
        page(self.tabs, "Ship", self.fields)
        first = page(self.tabs, "Draughts", plain_label(tr(hint)), self.drafts)
        self.add_buttons(first, {"Fill the blanks": self.fill_drafts})
        hint = tr(
            "With no rows, the zones follow the arrangement. List barriers from the shell and "
            "decks from the baseline in {}, as '1.5; 4' or 'none'. A blank is automatic."
        ).format(user_units().label("m"))
        second = page(self.tabs, "Zones", plain_label(hint), self.zones)
        self.add_buttons(
            second, {"From the arrangement": self.fill_zones, "Clear": self.clear_zones}
        )
        self.column.addWidget(self.tabs)

    def edits(self) -> list[Edit]:
        values = self.fields.values()
        self.fields.enable((*PASSENGER_KEYS, "all_stages"), values["ship_type"] == "passenger")
        if not values.pop("applies"):
            return [Edit("Ship", "", {"Solas": {}})]
        values |= {row.pop("name"): IndexDraft(**row) for row in self.drafts.rows()}
        zones = [Zone(r["aft"], _read(r["barriers"]), _read(r["decks"])) for r in self.zones.rows()]
        return [Edit("Ship", "", {"Solas": solas_table(Solas(**values, zones=tuple(zones)))})]

    def describe(self, ship: Ship) -> str:
        return tr("Click a row under Cases in the results to see that damage.")

    def fill_drafts(self) -> None:
        rows = {row["name"]: row for row in self.drafts.rows()}
        for each in self._index().loadings:
            # KG is rounded up, so that no condition has a lesser GM.
            kg = math.ceil(1000 * each.kg - 1e-3) / 1000
            found = {"draft": each.draft, "kg": kg, "trim": each.trim}
            keys = ("kg", "trim") if each.name == "partial" else found
            rows[each.name] |= {k: round(found[k], 3) for k in keys if rows[each.name][k] is None}
        self.drafts.set_rows(list(rows.values()))
        self.changed()

    def fill_zones(self) -> None:
        self._show_zones(())
        if zoning := self._index().zoning:
            self._show_zones(zoning.described())
        self.changed()

    def clear_zones(self) -> None:
        self._show_zones(())
        self.changed()

    def _index(self) -> SubdivisionIndex:
        with waiting():
            index = result_of(SOLAS, self.ship_with(self.edits()))
        if index.missing:
            raise InputError(tr("This needs {}.").format(index.missing))
        return index

    def _show_zones(self, zones: Sequence[Zone]) -> None:
        self.zones.set_rows(
            [{"aft": z.aft, "barriers": _text(z.barriers), "decks": _text(z.decks)} for z in zones]
        )


def _text(values: Sequence[float] | None) -> str:
    if values is None:
        return ""
    return "; ".join(f"{each / user_units().size('m'):.7g}" for each in values) or _NONE


def _read(text: str) -> tuple[float, ...] | None:
    if text.lower() in ("", _NONE):
        return () if text else None
    with within(tr("Zones")):
        return tuple(parse_number(each) * user_units().size("m") for each in text.split(";"))
