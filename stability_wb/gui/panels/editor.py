"""Panels that edit part of a ship, with the results following every keystroke."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, ClassVar

from stability_wb.document import edit, make_bulkhead, make_condition, remove, settle_arrangement
from stability_wb.document.bulkhead import compartments_kept
from stability_wb.document.meshing import LiveMesher
from stability_wb.document.proxy import owner_of, solids_in
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.model import Edit, Model, prepare_ship
from stability_wb.formats.freecad.rearranging import prepare_rearranged
from stability_wb.gui.actions import call, waiting, warn
from stability_wb.gui.panels.panel import Panel
from stability_wb.gui.qt import QtWidgets, tr
from stability_wb.gui.scene.pointer import Handler, Pointer
from stability_wb.gui.scene.ship_scene import Emphasis
from stability_wb.gui.session import session
from stability_wb.gui.widgets.layout import push_button
from stability_wb.model.ship import Ship

ENDS = ("x from", "x to", "y from", "y to", "z from", "z to")  # of a box
_MAKERS = {"Bulkhead": make_bulkhead, "Condition": make_condition}


class Editor(Panel):
    """A subclass says by `edits` what it would change. That is previewed, and applied on OK."""

    ANALYSES: ClassVar[tuple[str, ...]] = ()  # those that suit it; the dock turns to the first
    WIDTH = 420

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        self.ship_object = owner_of(obj) if obj else session().ship_object
        if self.ship_object is None:
            raise InputError(tr("This belongs to a ship. Drag it into one in the tree."))
        self.needs(self.ship_object)
        self.model = Model.of(self.ship_object)
        self._pointer: Pointer | None = None

    def opened(self) -> None:
        suits = not self.ANALYSES or session().analysis in self.ANALYSES
        session().show(None if suits else self.ANALYSES[0], self.ship_object)
        session().listeners.append(self.received)
        self.changed()

    def edits(self) -> list[Edit]:
        """Raises if an entry cannot be read."""
        raise NotImplementedError

    def describe(self, ship: Ship) -> str:
        """A line for the banner about the ship as previewed."""
        return ""

    def changed(self, _key: str = "") -> None:
        try:
            session().preview(self._linked(self.edits()))
        except StabilityError as error:
            self.banner.error(error)
            session().preview(error)

    def received(self) -> None:
        try:
            if (ship := session().ship) is None:
                raise dock_error()
            self.banner.say(self.describe(ship))
        except StabilityError as error:
            self.banner.error(error)

    def ship_with(self, edits: Sequence[Edit] = ()) -> Ship:
        """The ship after `edits`, made at once."""
        with waiting():
            after = self.model.edited(self._linked(edits))
            return prepare_rearranged(self.model, after, LiveMesher())().ship

    def bare_ship(self) -> Ship:
        """The hull and particulars alone, so that a fault in the rest can still be edited."""
        empty = dict.fromkeys(("Compartments", "Openings", "Lightship", "Damages", "Solids"), ())
        with waiting():
            return prepare_ship(Model(self.model.ship | empty, {}, {}), LiveMesher())()

    def apply(self) -> None:
        edits = self.edits()
        self.describe(self.ship_with(edits))  # raises at a bad entry, before anything is stored
        made = apply_edits(self.ship_object, edits)
        session().show(condition=made[0] if edits and edits[0].kind == "Condition" else None)

    def end_preview(self) -> None:
        self.pick_with(None)
        with suppress(ValueError):
            session().listeners.remove(self.received)
        session().preview(())
        session().ship_view.emphasise(Emphasis())

    def pick_with(self, pressed: Handler | None) -> None:
        """Send clicks in the 3D view to a handler, or with None stop doing so."""
        if self._pointer:
            self._pointer.release()
        self._pointer = pressed and Pointer(self._document_name, lambda: session().axes, pressed)

    def add_buttons(self, layout: Any, buttons: dict[str, Callable[[], None]]) -> dict[str, Any]:
        row, made = QtWidgets.QHBoxLayout(), {}
        for text, action in buttons.items():
            made[text] = push_button(text, self.banner.guarded(action))
            row.addWidget(made[text])
        layout.addLayout(row)
        return made

    def _linked(self, edits: Sequence[Edit]) -> list[Edit]:
        """With the links to the solids that their tables name, as storing them would add."""
        after = self.model.edited(edits)
        owners = {"Ship": lambda _: after.ship, "Condition": after.conditions.__getitem__}
        return [
            each._replace(
                values=each.values
                | {"Solids": solids_in(self.document, owners[each.kind](each.name))}
            )
            if each.kind in owners and each.values is not None
            else each
            for each in edits
        ]


def dock_error() -> InputError:
    """Why the dock has no result, for a panel to repeat."""
    return InputError(session().dock.banner.problem or session().dock.banner.text())


def apply_edits(ship: Any, edits: Sequence[Edit]) -> list[Any]:
    """Change the document, through the Python console. Returns the object of each edit."""
    with compartments_kept(ship, partial(call, edit)) as warnings:
        made = [_apply(ship, each) for each in edits]
    warn(warnings)
    call(settle_arrangement, ship)
    return made


def _apply(ship: Any, change: Edit) -> Any:
    kind, name, values = change
    obj = ship if kind == "Ship" else ship.Document.getObject(name)
    if values is None:
        return call(remove, obj)
    if obj is None:
        rest = {key: value for key, value in values.items() if key != "Label"}
        return call(_MAKERS[kind], ship, values["Label"], **rest)
    return call(edit, obj, **values)


def limits_of(row: Mapping[str, Any], axis: str) -> list[float]:
    """Those of `ENDS` on one axis, with infinity for a blank end; none at all if both are."""
    low, high = row[f"{axis} from"], row[f"{axis} to"]
    if low is None and high is None:
        return []
    return [-math.inf if low is None else low, math.inf if high is None else high]


def without_blanks(row: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in row.items() if value is not None and value != ""}
