"""The changes that the arrangement view makes to the document. Each is one undo step."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from stability_wb.design.drafting import (
    drawn_bulkhead,
    free_name,
    new_names,
    require_clear,
    with_end_at,
)
from stability_wb.design.travel import bulkheads_after_move
from stability_wb.document.bulkhead import compartment_rows, settle_arrangement
from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import Edit, Model
from stability_wb.formats.freecad.rearranging import renaming_edits
from stability_wb.formats.freecad.schema import Values
from stability_wb.geometry.arrays import Point
from stability_wb.gui.actions import call, undo_step
from stability_wb.gui.panel_place import require_no_task
from stability_wb.gui.panels.bulkhead import placed_at
from stability_wb.gui.panels.editor import apply_edits
from stability_wb.gui.qt import tr
from stability_wb.gui.session import session
from stability_wb.model import checks
from stability_wb.model.compartment import PURPOSES, UNLIMITED, Bulkhead, Limits
from stability_wb.model.ship import Ship


class Change:
    """The ship as the document has it now, which may be newer than the drawing."""

    def __init__(self) -> None:
        self.ship_object = session().ship_object
        if self.ship_object is None:
            raise InputError(tr("Select a hull and create a ship, or open an example."))
        self._read()

    def apply(self, edits: Sequence[Edit]) -> None:
        if edits:
            apply_edits(self.ship_object, edits)
            self._read()

    def settle(self) -> None:
        """Tie each compartment to its bulkheads, so that it follows a move as the strip assumes."""
        call(settle_arrangement, self.ship_object)
        self._read()

    def bulkhead(self, name: str) -> Bulkhead:
        return checks.named({each.name: each for each in self.ship.bulkheads}, name, "bulkhead")

    def object_name(self, bulkhead: str) -> str:
        names = {values["Label"]: name for name, values in self.model.bulkheads.items()}
        return checks.named(names, bulkhead, "bulkhead")

    def redivide(self, edits: Sequence[Edit]) -> None:
        """Apply edits of bulkheads, and name the spaces that they make."""
        before = self.ship
        self.apply(edits)
        names = new_names(before, self.ship)
        rooms = self.ship.layout.rooms
        if any(new != old or not rooms[old].named for old, new in names.items()):
            self.change_compartments(names, lambda row: row)

    def change_compartments(
        self, names: dict[str, str], change: Callable[[Values], Values]
    ) -> None:
        """Rename these, and change their rows. A space that had none gets one."""
        rows = [
            change(row | {"name": names[row["name"]]}) if row["name"] in names else row
            for row in compartment_rows(self.model, self.ship, names)
        ]
        self.apply(renaming_edits(self.model, names, {"Compartments": rows}))

    def _read(self) -> None:
        self.model = Model.of(self.ship_object)
        self.ship = session().build(self.model)


@contextmanager
def changing(title: str) -> Iterator[Change]:
    require_no_task()
    change = Change()
    with undo_step(change.ship_object.Document, tr(title)):
        yield change


def edits_for(model: Model, ship: Ship, bulkheads: Sequence[Bulkhead]) -> list[Edit]:
    """Those that add the bulkheads that are new, and move those that differ from the ship's."""
    names = {values["Label"]: name for name, values in model.bulkheads.items()}
    old, edits = {each.name: each for each in ship.bulkheads}, []
    for each in bulkheads:
        if each.name not in old:
            new = {"Label": each.name, "Axis": each.axis, "Mirrored": each.mirrored}
            edits.append(Edit("Bulkhead", f"new {each.name}", new | _placement(ship, each)))
        elif each != old[each.name] and not model.bulkheads[names[each.name]]["Shaped"]:
            values = _placement(ship, each) | {"Mirrored": each.mirrored}
            if each.position == old[each.name].position:
                values = {key: values[key] for key in ("Extent", "Mirrored")}
            edits.append(Edit("Bulkhead", names[each.name], values))
    return edits


def _placement(ship: Ship, bulkhead: Bulkhead) -> Values:
    extent = {
        axis: list(getattr(bulkhead, axis))
        for axis in "xyz"
        if axis != bulkhead.axis and getattr(bulkhead, axis) != UNLIMITED
    }
    return placed_at(ship, bulkhead.position, bulkhead.axis) | {"Extent": extent}


def add_bulkheads(
    axis: str, points: Sequence[Point], extent: dict[str, Limits], mirrored: bool
) -> list[str]:
    """One through each point. Returns their names."""
    with changing("Add bulkheads" if len(points) > 1 else "Add bulkhead") as change:
        labels = [obj.Label for obj in change.ship_object.Document.Objects]
        ship = change.ship
        for point in points:
            made = drawn_bulkhead(ship, axis, point, extent, mirrored=mirrored, taken=labels)
            ship = replace(ship, bulkheads=(*ship.bulkheads, made))
        change.redivide(edits_for(change.model, change.ship, ship.bulkheads))
    return [each.name for each in ship.bulkheads[-len(points) :]]


def move_bulkhead(name: str, position: float) -> None:
    """The edges that end on it follow."""
    with changing("Move bulkhead") as change:
        change.settle()
        bulkhead, ship = _free(change, name), change.ship
        low, high = ship.hull.mesh.bounds[:, "xyz".index(bulkhead.axis)]
        if not low < position < high:
            raise InputError(tr("That is outside the hull. Choose a place within it."))
        require_clear(ship, replace(bulkhead, position=position))
        change.apply(edits_for(change.model, ship, bulkheads_after_move(ship, name, position)))


def move_end(name: str, axis: str, end: int, place: float) -> None:
    with changing("Move the end of a bulkhead") as change:
        moved = with_end_at(_free(change, name), axis, end, place)
        change.redivide(edits_for(change.model, change.ship, [moved]))


def mirror_bulkhead(name: str, mirrored: bool) -> None:
    with changing("Mirror bulkhead") as change:
        change.redivide([Edit("Bulkhead", change.object_name(name), {"Mirrored": mirrored})])


def rename_bulkhead(name: str, new: str) -> None:
    with changing("Rename bulkhead") as change:
        labels = [obj.Label for obj in change.ship_object.Document.Objects]
        _require_free(new, name, [each.name for each in change.ship.bulkheads])
        if new in labels and new != name:
            raise InputError(tr("'{}' is taken in this document. Choose another name.").format(new))
        change.apply([Edit("Bulkhead", change.object_name(name), {"Label": new})])


def remove_bulkheads(names: Sequence[str]) -> None:
    with changing("Delete bulkhead") as change:
        change.redivide([Edit("Bulkhead", change.object_name(name), None) for name in names])


def _free(change: Change, name: str) -> Bulkhead:
    if change.model.bulkheads[change.object_name(name)]["Shaped"]:
        raise InputError(tr("'{}' follows a sketch or a surface. Move that.").format(name))
    return change.bulkhead(name)


def _require_free(new: str, old: str, names: Sequence[str]) -> None:
    if not new:
        raise InputError(tr("Give it a name."))
    if new.casefold() in {name.casefold() for name in names if name != old}:
        raise InputError(tr("'{}' is taken. Choose another name.").format(new))


def rename_space(name: str, new: str) -> None:
    with changing("Rename compartment") as change:
        layout = change.ship.layout
        _require_free(new, name, [*layout.rooms, *(each.name for each in layout.lost)])
        change.change_compartments({layout.room(name).name: new}, lambda row: row)


def set_purpose(names: Sequence[str], purpose: str) -> None:
    """A liquid that is in it keeps its density."""
    with changing("Set purpose") as change:
        rooms = [change.ship.layout.room(name) for name in names]
        densities = {r.name.casefold(): PURPOSES[r.compartment.purpose].density for r in rooms}
        edits = []
        for key, values in change.model.conditions.items():
            fills = [_with_density(fill, densities) for fill in values["Fills"]]
            if fills != list(values["Fills"]):
                edits.append(Edit("Condition", key, {"Fills": fills}))
        change.apply(edits)
        same = {room.name: room.name for room in rooms}
        change.change_compartments(same, lambda row: row | {"purpose": purpose})


def _with_density(fill: Values, densities: dict[str, float | None]) -> Values:
    density = densities.get(str(fill.get("compartment", "")).casefold())
    return fill | {"density": density} if density and not fill.get("density") else fill


def fill_tank(name: str, fraction: float) -> None:
    """In the chosen condition. At 0 the tank is left out of it."""
    with changing("Fill tank") as change:
        room, condition = change.ship.layout.room(name), session().condition_object
        if condition is None or condition.Name not in change.model.conditions:
            raise InputError(tr("This needs a loading condition. Add one from the toolbar."))
        if not 0 <= fraction <= 1:
            raise InputError(tr("A fill is from 0 to 100 %."))
        fills: list[Any] = list(change.model.conditions[condition.Name]["Fills"])
        own = [n for n, f in enumerate(fills) if f["compartment"].casefold() == name.casefold()]
        fill: Values = {"compartment": room.name, "fraction": fraction}
        if own and fills[own[0]].get("density"):
            fill["density"] = fills[own[0]]["density"]
        elif not PURPOSES[room.compartment.purpose].density:
            raise InputError(tr("'{}' is a dry space. Give it a tank's purpose.").format(name))
        at = own[0] if own else len(fills)
        fills[at : at + 1] = [fill] if fraction else []
        change.apply([Edit("Condition", condition.Name, {"Fills": fills})])


def toggle_flooding(damage: str, name: str) -> str:
    """Add a space to a damage or take it out. With no such damage, begin one. Returns its name."""
    with changing("Flood compartment") as change:
        rows, name = list(change.model.ship["Damages"]), change.ship.layout.room(name).name
        known = [row.get("name") for row in rows]
        if damage not in known:
            damage = free_name("Damage", known)
            known.append(damage)
            rows.append({"name": damage, "compartments": []})
        at = known.index(damage)
        flooded = list(rows[at].get("compartments", ()))
        flooded = (
            [each for each in flooded if each != name] if name in flooded else [*flooded, name]
        )
        rows[at : at + 1] = [rows[at] | {"compartments": flooded}] if flooded else []
        change.apply([Edit("Ship", "", {"Damages": rows})])
    return damage
