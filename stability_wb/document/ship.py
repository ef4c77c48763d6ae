"""The ship object: links to the hull, holds the particulars, and groups all the rest."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from stability_wb.document.meshing import LiveMesher, Snapshot
from stability_wb.document.proxy import Proxy, assign
from stability_wb.errors import InputError
from stability_wb.formats.freecad.model import (
    Edit,
    Model,
    axes_of,
    earlier_repairs,
    perpendiculars_of,
    prepare_ship,
)
from stability_wb.formats.freecad.schema import Values, defaults, kind_of, values_of
from stability_wb.geometry.axes_guess import guess_directions
from stability_wb.geometry.repair import SurfaceError
from stability_wb.model.particulars import proposed_draft, proposed_origin
from stability_wb.model.plausibility import LONGEST, SHORTEST, with_doubts
from stability_wb.model.ship import Ship
from stability_wb.rules.particulars import particulars

FOLLOWERS = ("AftPerpendicular", "ForwardPerpendicular", "Depth")
PROPOSED = ("Unit", "Scale", "Bow", "Up", "Origin", "DesignDraft")


class ShipProxy(Proxy):
    KIND = "Ship"
    TYPE = "App::DocumentObjectGroupPython"

    def applicable(self, obj: Any) -> dict[str, bool]:
        return dict.fromkeys(FOLLOWERS, not obj.FollowHull)

    def execute(self, obj: Any) -> None:
        assign(obj, {"HullCount": max(obj.HullCount, len(obj.Hull))})

    def edited(self, obj: Any, names: Collection[str]) -> None:
        if "Hull" in names:
            assign(obj, {"HullCount": len(obj.Hull)})


def make_ship(hull: Sequence[Any], label: str = "Ship", **values: Any) -> Any:
    """A ship on these shapes or meshes; an entry may be `(object, ["Face1", ...])`.

    The unit, directions, origin and draught that are not given are proposed from the shape.
    """
    if not hull:
        raise InputError("Select the solids or meshes of the hull first.")
    if any(name in values for name in FOLLOWERS):
        values.setdefault("FollowHull", False)
    if not values.keys() >= {*PROPOSED}:
        proposal = prepare_proposal(hull, values)()
        if isinstance(proposal.ship, InputError):
            raise proposal.ship
        values = proposal.values
    links = linked(hull)
    return ShipProxy.create(links["Hull"][0].Document, label, **links, **values)


def linked(hull: Sequence[Any]) -> Values:
    """The properties that stand for a list of objects, some perhaps with faces."""
    pairs = [each if isinstance(each, list | tuple) else (each, ()) for each in hull]
    return {"Hull": [obj for obj, _ in pairs], "Faces": {o.Name: list(f) for o, f in pairs if f}}


class Proposal(NamedTuple):
    """Values for the ship's properties, and the ship that they make or the reason why not."""

    values: Values
    ship: Ship | SurfaceError


def prepare_proposal(hull: Sequence[Any], given: Values) -> Callable[[], Proposal]:
    """Work for any thread, which fills in what is not `given`."""
    snapshot, objects = Snapshot(hull), linked(hull)["Hull"]
    first = objects[0]
    name, repairs = first.Label, earlier_repairs(objects)
    generated = values_of(first) if len(hull) == 1 and kind_of(first) == "Hull" else None

    def propose() -> Proposal:
        usual = {key: defaults("Ship")[key] for key in ("Half", "FollowHull", *PROPOSED[:-1])}
        values = usual | _guessed_axes(snapshot, given) | given
        try:
            if "Origin" not in given:
                values["Origin"] = proposed_origin(
                    snapshot.hull(name, axes_of(values), values["Half"]).mesh
                )
            made = with_doubts(snapshot.hull(name, axes_of(values), values["Half"]))
        except SurfaceError as error:
            return Proposal(values, error)
        draft = (
            generated["Draft"] * axes_of(values).scale if generated else proposed_draft(made.mesh)
        )
        values.setdefault("DesignDraft", draft)
        ends = perpendiculars_of(values)
        ship = Ship(
            replace(made, repairs=made.repairs + repairs),
            design_draft=values["DesignDraft"] or None,
            perpendiculars=ends,
        )
        followed = (*ship.ends, max(0.0, ship.basis.depth))
        measured = dict(zip(FOLLOWERS, followed, strict=True))
        if values["FollowHull"]:
            return Proposal(values | measured, ship)
        return Proposal({"Depth": measured["Depth"]} | values, ship)

    return propose


def prepare_preview(hull: Sequence[Any], given: Values, obj: Any = None) -> Callable[[], Proposal]:
    """As `prepare_proposal`, with the typed depth, inputs and outlines, and the facts worked out.

    obj: the ship that is being edited, whose bulkheads and superstructures bear on those facts.
    """
    propose, make_whole = prepare_proposal(hull, given), None
    if obj is not None:
        # A fault in the rest of the ship must not keep its particulars from being edited.
        with suppress(InputError):
            edit = Edit("Ship", "", given | linked(hull) | {"HullCount": 0})
            make_whole = prepare_ship(Model.of(obj).edited([edit]), LiveMesher())

    def preview() -> Proposal:
        values, ship = propose()
        if isinstance(ship, SurfaceError):
            return Proposal(values, ship)
        depth = None if values["FollowHull"] else values["Depth"] or None
        ship = replace(ship, depth=depth, inputs=values["Inputs"], **values["Outline"])
        with suppress(InputError):
            ship = make_whole() if make_whole else ship
        _ = particulars(ship), ship.basis.questions, ship.basis.openings
        followed = {"Depth": max(0.0, ship.basis.depth)} if values["FollowHull"] else {}
        return Proposal(values | followed, ship)

    return preview


def _guessed_axes(snapshot: Snapshot, given: Values) -> Values:
    mesh = snapshot.rough()
    bow, up = guess_directions(mesh)
    if given.get("Up", up)[1] == given.get("Bow", bow)[1]:  # the user's choice has ousted the guess
        taken = (given.get("Up") or given["Bow"])[1]
        bow, up = "+y" if taken == "x" else "+x", "+y" if taken == "z" else "+z"
    guess: Values = {"Bow": bow, "Up": up}
    if not given.keys() & {"Unit", "Scale"}:
        # A mesh in metres is read as millimetres, and a solid is sometimes read the other way.
        length = mesh.extents.max()
        guess |= (
            {"Unit": "m"} if length < SHORTEST else {"Scale": 0.001} if length > LONGEST else {}
        )
    return guess


def ship_of(obj: Any) -> Ship:
    """The ship object as a value for the solver, with all that belongs to it."""
    return prepare_ship(Model.of(obj), LiveMesher())()
