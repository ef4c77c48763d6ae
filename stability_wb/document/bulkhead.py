"""The bulkhead object, which is also a deck or a longitudinal bulkhead."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from typing import Any

import FreeCAD

from stability_wb.document.listing import begin_listing
from stability_wb.document.meshing import LiveMesher
from stability_wb.document.proxy import Proxy, add_member, assign, edit, owner_of
from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import Model, extent_of, prepare_ship, renamed_sides
from stability_wb.formats.freecad.rearranging import may_redivide, prepare_rearranged, table_edits
from stability_wb.formats.freecad.schema import Values, members
from stability_wb.formats.ship.writer import anchor_table
from stability_wb.model.arrangement.layout import Room
from stability_wb.model.ship import Ship

_is_keeping = ContextVar("is_keeping", default=False)


class BulkheadProxy(Proxy):
    KIND = "Bulkhead"

    def applicable(self, obj: Any) -> dict[str, bool]:
        plane = not obj.Shaped
        transverse = plane and obj.Axis == "x"
        on_frame = transverse and obj.ByFrame
        return {
            "Axis": plane,
            "ByFrame": transverse,
            "Frame": on_frame,
            "Position": plane and not on_frame,
            "Surface": not plane,
            "Face": not plane,
        }

    def edited(self, obj: Any, names: Collection[str]) -> None:
        if "Face" in names and "FaceCount" not in names:
            count = LiveMesher().face_count(obj.Surface) if obj.Face and obj.Surface else 0
            assign(obj, {"FaceCount": count})
        begin_listing(obj)


def make_bulkhead(ship: Any, label: str, **values: Any) -> Any:
    """Add a bulkhead or a deck to a ship.

    The parts of a compartment that it divides inherit the purpose, the permeability and the fills.

    Parameters
    ----------
    ship : document object
        A ship, as `make_ship` returns it.
    label : str
        The bulkhead's name.
    **values
        Its properties. `Axis` is "x", "y" or "z", with a `Position` in m or a `Frame` number. Or
        else it follows a `Surface`: a surface, a sketch, a datum plane, or a solid with its `Face`
        named. `Extent` limits it, in m, as in ``{"x": [20, 80], "z": [2, math.inf]}``. `Mirrored`
        adds its mirror image across the centreline, and `Fixed` keeps proposals from moving it.

    Returns
    -------
    document object
        The bulkhead.

    Raises
    ------
    InputError
        If a property is not known, or cannot take its value.
    """
    implied = {"ByFrame": "Frame" in values, "Shaped": values.get("Surface") is not None}
    with compartments_kept(ship):
        bulkhead = BulkheadProxy.create(ship.Document, label, **implied | values)
        return add_member(ship, bulkhead, "Bulkheads")


def remove(obj: Any) -> None:
    """Delete a condition, or a bulkhead. The compartments on either side of that become one.

    Parameters
    ----------
    obj : document object
        The condition or the bulkhead.

    Raises
    ------
    InputError
        If a table of its ship is damaged, or the ship was saved by a later release.
    """
    ship = owner_of(obj)
    with compartments_kept(ship) if ship else nullcontext():
        obj.Document.removeObject(obj.Name)


@contextmanager
def compartments_kept(ship: Any, change: Callable[..., Any] = edit) -> Iterator[list[str]]:
    """Split and join the compartments to suit what the block does to the bulkheads.

    change: sets properties, as `edit` does. Yields a list that then gets the warnings.
    """
    warnings: list[str] = []
    if _is_keeping.get():
        yield warnings
        return
    before = Model.of(ship)
    token = _is_keeping.set(True)
    try:
        yield warnings
    finally:
        _is_keeping.reset(token)
    warnings += keep_compartments(ship, before, Model.of(ship), change)


def keep_compartments(
    ship: Any, before: Model, after: Model, change: Callable[..., Any] = edit
) -> tuple[str, ...]:
    """Give the ship's tables what suits the bulkheads of `after`. Returns any warnings."""
    has_fills = any(each["Fills"] for each in before.conditions.values())
    if not (before.ship["Compartments"] or has_fills) or not may_redivide(before, after):
        return ()
    try:
        made = prepare_rearranged(before, after, LiveMesher())()
    except InputError:  # the ship is not yet whole, and says so when it is used
        return ()
    if made.is_redivided:
        for kind, name, values in table_edits(after, made.ship):
            change(ship if kind == "Ship" else ship.Document.getObject(name), **values or {})
    for warning in made.warnings:
        FreeCAD.Console.PrintWarning(f"{warning}\n")
    return made.warnings


def settle_arrangement(ship: Any) -> None:
    """Record how the bulkheads stand, so that later moves are followed.

    Each compartment learns which bulkheads bound it, and an edge that ends on a bulkhead is
    attached to it. A space that an opening, a damage or a fill refers to keeps its name.

    Parameters
    ----------
    ship : document object
        A ship, as `make_ship` returns it.

    Raises
    ------
    InputError
        If the hull, the bulkheads or the compartments do not make a valid ship.
    """
    model = Model.of(ship)
    if not model.bulkheads:
        return
    built = prepare_ship(model, LiveMesher())()
    positions = model.positions(built)
    for obj in members(ship, "Bulkhead"):
        extent = extent_of(model.bulkheads[obj.Name], positions)
        edit(obj, Extent=extent | {"ties": _attached_edges(extent, model, positions)})
    used = {each.compartment for each in built.openings}
    used |= {name for each in built.damages for name in each.compartments}
    used |= {fill.compartment for each in built.conditions for fill in each.fills}
    edit(ship, Compartments=compartment_rows(model, built, used))


def compartment_rows(model: Model, ship: Ship, also: Collection[str | None]) -> list[Values]:
    """The ship's table of compartments brought up to date, and rows for the unnamed `also`."""
    names = {each["Label"]: name for name, each in model.bulkheads.items()}
    rooms = ship.layout.rooms

    def current(row: Values, room: Room | None) -> Values:
        if room is None or not room.compartment.spaces:
            return row
        spaces = [anchor_table(anchor) for anchor in room.compartment.spaces]
        return renamed_sides(
            {k: v for k, v in row.items() if k != "at"} | {"spaces": spaces}, names
        )

    rows = [current(row, rooms.get(row.get("name"))) for row in model.ship["Compartments"]]
    spare = [room for room in rooms.values() if not room.named and room.name in also]
    return rows + [current({"name": room.name}, room) for room in spare]


def _attached_edges(extent: Values, model: Model, positions: Mapping[str, float]) -> list[Any]:
    """Each edge that ends on a bulkhead: axis, end, its Name, and -1 for its mirror image."""
    edges = []
    for axis, limits in extent.items():
        across = {n: model.bulkheads[n] for n in positions if model.bulkheads[n]["Axis"] == axis}
        for end, place in enumerate(limits):
            met = [
                (_separation(extent, other, positions), name, sign)
                for name, other in across.items()
                for sign in ((1, -1) if other["Mirrored"] and axis == "y" else (1,))
                if math.isclose(sign * positions[name], place, abs_tol=1e-6)
            ]
            if met:
                _, name, sign = min(met)
                edges.append([axis, end, name, sign])
    return edges


def _separation(extent: Values, other: Values, positions: Mapping[str, float]) -> float:
    """Less than zero by as much as two bulkheads run side by side."""
    theirs = extent_of(other, positions)
    shared = [axis for axis in extent if axis in theirs]
    return sum(
        max(extent[a][0], theirs[a][0], -1e9) - min(extent[a][1], theirs[a][1], 1e9) for a in shared
    )
