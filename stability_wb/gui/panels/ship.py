"""Creates or edits a ship, with its axes, particulars and repairs previewed on the hull."""

from typing import Any

import FreeCADGui

from stability_wb.document import edit, make_ship
from stability_wb.document.ship import FOLLOWERS, PROPOSED, ShipPreview, linked, prepare_preview
from stability_wb.errors import InputError, StabilityError
from stability_wb.formats.freecad.model import axes_of
from stability_wb.formats.freecad.schema import Values, defaults, values_of
from stability_wb.geometry.axes import DIRECTIONS
from stability_wb.gui.actions import call, user_units
from stability_wb.gui.jobs import Runner
from stability_wb.gui.panels.outlines import WINDAGE_HINT, PointTable
from stability_wb.gui.panels.panel import Panel, show
from stability_wb.gui.qt import QtCore, QtWidgets, plain_label, tr
from stability_wb.gui.scene import interior, nodes
from stability_wb.gui.scene.basis import particulars
from stability_wb.gui.scene.camera import look_at_bow
from stability_wb.gui.scene.overlay import Overlay
from stability_wb.gui.selection import first_few, selected_hull
from stability_wb.gui.session import session
from stability_wb.gui.widgets.banner import with_warnings
from stability_wb.gui.widgets.form import Choice, Field, Flag, Number, OptionalNumber, TabbedForm
from stability_wb.gui.widgets.layout import page, push_button
from stability_wb.gui.widgets.table_view import TableView
from stability_wb.model.basis import has_invented_deck
from stability_wb.model.inputs import INPUTS
from stability_wb.model.ship import PLAIN_PARTICULARS
from stability_wb.report.hull.particulars import facts_table, questions_of
from stability_wb.report.sheet import hull_notes
from stability_wb.rules.criterion import Verdict

_DIRECTIONS = [(direction, direction) for direction in DIRECTIONS]
_ORIGIN = ("x", "y", "z")
_UNITS = (("mm", "as FreeCAD shows"), ("m", "metres"), ("ft", "feet"), ("in", "inches"))
_TYPED = ("rule_length", "moulded_breadth", "subdivision_length", "keel_height")
_DECKS = ("decked", "open")
_RECORDS = ("Inputs", "Outline")
_DECKED_OR_OPEN = "The hull has no deck of its own. Tick Decked or Open on the Ship tab."
_DECK_HINT = "The deck at side, from aft. With no rows, it is found on the hull."
_PAGES = {
    "Ship": (
        Field("Label", "Name"),
        Choice(
            "Unit", "Drawn in", "A mesh has no unit, and FreeCAD takes it for mm", choices=_UNITS
        ),
        Number("Scale", "Scale", "Size of the ship over size of the model", digits=6, low=1e-6),
        *(
            Number(
                p.stored, p.label, p.full_tip, unit=p.unit, digits=p.digits, step=p.step, low=p.low
            )
            for p in PLAIN_PARTICULARS.values()
        ),
        Flag("decked", "Decked: the added deck is watertight", "For a hull drawn without one"),
        Flag("open", "Open: water enters at the rim"),
    ),
    "Axes": (
        Choice("Bow", "Bow towards", choices=_DIRECTIONS),
        Choice("Up", "Up towards", choices=_DIRECTIONS),
        Choice("Half", "Half hull", choices=(("auto", "Detect"), ("yes", "Mirror"), ("no", "No"))),
        Number("x", "Origin at x", "Where x is measured from", unit="m"),
        Number("y", "Centreline at y", unit="m"),
        Number("z", "Baseline at z", "Draughts and KG are measured from here", unit="m"),
    ),
    "Dimensions": (
        Flag("FollowHull", "These three follow the hull:"),
        Number("AftPerpendicular", "Aft perpendicular", unit="m"),
        Number("ForwardPerpendicular", "Forward perp.", unit="m"),
        Number(
            "Depth", "Depth", "Of the deck at side amidships, above the baseline", unit="m", low=0
        ),
        *(
            OptionalNumber(key, INPUTS[key].label, INPUTS[key].tip, unit="m", blank="measured")
            for key in _TYPED
        ),
    ),
}


def offer_ship(hull: Any) -> None:
    """Go on from a new hull object to the ship's panel, once the open command has ended."""

    def go_on() -> None:
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(hull)
        look_at_bow(hull.Document.Name)
        show(ShipPanel, hull.Document)

    QtCore.QTimer.singleShot(0, go_on)


class ShipPanel(Panel):
    TITLE, ICON = "Ship", "CreateShip"
    WIDTH, TAKES_SELECTION = 450, True

    def __init__(self, document: Any, obj: Any = None) -> None:
        super().__init__(document, obj)
        self.runner = Runner()
        self.overlay = Overlay("StabilityPreview")
        self.fields = TabbedForm(_PAGES, self._edited)
        self.hull_label, self.notes = plain_label(), QtWidgets.QPlainTextEdit()
        self.notes.setReadOnly(True)
        self._stored = stored = values_of(obj) if obj else defaults("Ship")
        self.deck = PointTable("xz", stored["Inputs"].get("freeboard_deck", ()), self._preview)
        self.windage = PointTable("xz", stored["Outline"].get("windage_profile", ()), self._preview)
        self.facts = TableView()
        profile = QtWidgets.QGridLayout()
        for column, (hint, table) in enumerate(
            ((_DECK_HINT, self.deck), (WINDAGE_HINT, self.windage))
        ):
            profile.addWidget(plain_label(tr(hint)), 0, column)
            profile.addWidget(table, 1, column)
        page(self.fields.tabs, "Profile").insertLayout(0, profile, 100)
        page(self.fields.tabs, "Facts", self.facts)
        page(self.fields.tabs, "Repairs", self.notes)
        self.choose = push_button("Use selection", lambda: self._use(selected_hull()))
        self.choose.setToolTip(tr("Take the selected solids, meshes or faces as the hull"))
        row = QtWidgets.QHBoxLayout()
        row.addWidget(self.hull_label, 1)
        row.addWidget(self.choose)
        self.from_aft = push_button("Measure x from the aft perpendicular", self._measure_from_aft)
        self.from_aft.hide()
        self.column.addWidget(self.from_aft)
        self.column.addLayout(row)
        self.column.addWidget(self.fields)
        # Proposed afresh at every change, until the user sets them.
        self._proposed = set() if obj else {*PROPOSED}
        self._show(stored)
        inputs, faces = stored["Inputs"], stored["Faces"]
        self._show({key: inputs.get(key) for key in _TYPED})
        self._show({key: inputs.get("deck") == key for key in _DECKS})
        self._hull = [(o, tuple(faces[o.Name])) if o.Name in faces else o for o in stored["Hull"]]

    def opened(self) -> None:
        session().ship_view.cover(True)
        self._use(self._hull if self.obj else selected_hull())
        FreeCADGui.Selection.clearSelection()

    def apply(self) -> None:
        values, ship = prepare_preview(self._checked_hull(), self._given(), self.obj)()
        if isinstance(ship, StabilityError):
            raise ship
        values = {k: v for k, v in values.items() if k not in _RECORDS or v != self._stored[k]}
        label = values.pop("Label") or "Ship"
        if self.obj:
            made = call(edit, self.obj, Label=label, **linked(self._hull), **values)
        else:
            made = call(make_ship, self._hull, label, **values)
            look_at_bow(self.document.Name, axes_of(values))
        session().show(None if self.obj else "hydrostatics", made)

    def end_preview(self) -> None:
        self.runner.cancel()
        self.overlay.clear()
        session().ship_view.cover(False)

    def _use(self, hull: list[Any]) -> None:
        self._hull, objects = hull, linked(hull)["Hull"]
        self.needs(*objects)
        names = [
            tr("{} ({} faces)").format(e[0].Label, len(e[1])) if isinstance(e, tuple) else e.Label
            for e in hull
        ]
        listed = first_few(names)
        self.hull_label.setText(tr("Hull: {}").format(listed or tr("none")))
        self._preview()

    def _measure_from_aft(self) -> None:
        values = self.fields.values()
        aft, forward = values["AftPerpendicular"], values["ForwardPerpendicular"]
        moved = {"x": values["x"] + aft, "AftPerpendicular": 0.0}
        self.fields.set_values(moved | {"ForwardPerpendicular": forward - aft})
        self._edited("x")

    def _checked_hull(self) -> list[Any]:
        if not self._hull:
            raise InputError(tr("Select the hull's solids or meshes, then press Use selection."))
        return self._hull

    def _given(self) -> Values:
        values = self.fields.values()
        values["Origin"] = tuple(values.pop(key) for key in _ORIGIN)
        inputs = {key: values.pop(key) for key in _TYPED} | {"freeboard_deck": self.deck.points()}
        inputs["deck"] = "".join([key for key in _DECKS if values.pop(key)])
        outline = {"windage_profile": self.windage.points()}
        for name, typed in zip(_RECORDS, (inputs, outline), strict=True):
            every = self._stored[name] | typed
            values[name] = {k: v for k, v in every.items() if v not in (None, "", [])}
        return {key: value for key, value in values.items() if key not in self._proposed}

    def _show(self, values: Values) -> None:
        self.fields.set_values(values | dict(zip(_ORIGIN, values.get("Origin", ()), strict=False)))

    def _edited(self, key: str) -> None:
        if key in _ORIGIN:
            self._proposed.discard("Origin")
        elif key in ("Unit", "Scale"):
            self._proposed -= {"Unit", "Scale"}
        else:
            self._proposed.discard(key)
        if key in _DECKS:
            self._show({other: False for other in _DECKS if other != key})
        if key != "Label":
            self._preview()

    def _preview(self) -> None:
        self.fields.enable(FOLLOWERS, not self.fields.widgets["FollowHull"].isChecked())
        self.banner.working()
        self.from_aft.setEnabled(False)
        try:
            work = prepare_preview(self._checked_hull(), self._given(), self.obj)
            self.runner.submit(work, self._receive)
        except StabilityError as error:
            self.runner.cancel()
            self._receive(error)

    def _receive(self, result: ShipPreview | StabilityError) -> None:
        self.overlay.clear()
        self.notes.clear()
        self.facts.show_table(None, user_units())
        if isinstance(result, StabilityError):
            self.banner.error(result)
            return
        values, ship = result
        shown = self._proposed | ({*FOLLOWERS} if values["FollowHull"] else set())
        self._show({key: values[key] for key in shown & values.keys()})
        if isinstance(ship, StabilityError):
            self.banner.error(ship)
            edges = nodes.on_top(nodes.lines(ship.edges, interior.ALARM, 5))
            self.overlay.show(self.document.Name, axes_of(values), edges)
            return
        self.facts.show_table(facts_table(ship), user_units())
        self.fields.enable(["decked"], has_invented_deck(ship.hull) or "deck" in ship.inputs)
        drawn = particulars(ship, user_units()), interior.repairs(ship.hull)
        self.overlay.show(self.document.Name, axes_of(values), *drawn)
        basis = ship.basis
        sizes = zip("LBD", (basis.length, basis.breadth, basis.depth - basis.keel), strict=True)
        lines = ["  ".join(f"{name} {user_units().text(size, 'm', 2)}" for name, size in sizes)]
        # Not for a ship that exists, whose weights and bulkheads would be left behind.
        is_far = not self.obj and abs(ship.ends[0]) > 0.05 * ship.length
        self.from_aft.setVisible(is_far)
        self.from_aft.setEnabled(True)
        if is_far:
            ends = (user_units().text(x, "m", 1) for x in ship.ends)
            lines.append(tr("x runs from {} aft to {} forward.").format(*ends))
        if ship.hull.repairs:
            lines.append(tr("{} repairs, in orange: see Repairs.").format(len(ship.hull.repairs)))
        warnings = [*ship.hull.warnings, *(each.text for each in basis.doubts)]
        warnings += [tr(_DECKED_OR_OPEN)] if basis.is_deck_unknown else questions_of(ship)
        tone = Verdict.NOT_EVALUATED if warnings else Verdict.NOT_APPLICABLE
        self.banner.say(with_warnings("\n".join(lines), warnings), tone)
        self.notes.setPlainText("\n".join(map(user_units().words, hull_notes(ship.hull))))
