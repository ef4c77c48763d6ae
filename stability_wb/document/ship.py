"""The ship object: links to the hull, holds the particulars, and groups all the rest."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from stability_wb.document.listing import update_listing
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
from stability_wb.model.ship import Ship, listed_names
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
        update_listing(obj)


def make_ship(hull: Sequence[Any], label: str = "Ship", **values: Any) -> Any:
    """Add a ship that links to the shapes or meshes of its hull.

    Parameters
    ----------
    hull : sequence of document objects
        An entry may also be ``(object, ["Face1", ...])``, or ``(object, "Face1")``.
    label : str
        The ship's name.
    **values
        Its properties, as for `edit`. `Unit`, `Scale`, `Bow`, `Up`, `Origin` and `DesignDraft` are
        proposed from the shape unless given. `AftPerpendicular`, `ForwardPerpendicular` and `Depth`
        follow the hull unless one is given. Among the others are `Half`, `FrameSpacing`,
        `WaterDensity` in t/m³, `ServiceSpeed` in knots, `Rules`, `Inputs`, `Compartments`,
        `Openings` and `Lightship`.

    Returns
    -------
    document object
        The ship.

    Raises
    ------
    InputError
        If `hull` is empty or cannot be closed, or a property is not known or cannot take its value.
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
    faces = {obj.Name: list(listed_names(names)) for obj, names in pairs if names}
    return {"Hull": [obj for obj, _ in pairs], "Faces": faces}


class ShipPreview(NamedTuple):
    """Values for the ship's properties, and the ship that they make or the reason why not."""

    values: Values
    ship: Ship | SurfaceError


def prepare_proposal(hull: Sequence[Any], given: Values) -> Callable[[], ShipPreview]:
    """Work for any thread, which fills in what is not `given`."""
    snapshot = Snapshot(hull)
    objects = linked(hull)["Hull"]
    first = objects[0]
    name, repairs = first.Label, earlier_repairs(objects)
    generated = values_of(first) if len(hull) == 1 and kind_of(first) == "Hull" else None

    def propose() -> ShipPreview:
        usual = {key: defaults("Ship")[key] for key in ("Half", "FollowHull", *PROPOSED[:-1])}
        values = usual | _guessed_axes(snapshot, given) | given
        try:
            if "Origin" not in given:
                values["Origin"] = proposed_origin(
                    snapshot.hull(name, axes_of(values), values["Half"]).mesh
                )
            made = with_doubts(snapshot.hull(name, axes_of(values), values["Half"]))
        except SurfaceError as error:
            return ShipPreview(values, error)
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
            return ShipPreview(values | measured, ship)
        return ShipPreview({"Depth": measured["Depth"]} | values, ship)

    return propose


def prepare_preview(
    hull: Sequence[Any], given: Values, obj: Any = None
) -> Callable[[], ShipPreview]:
    """As `prepare_proposal`, with the typed depth, inputs and outlines, and the facts worked out.

    obj: the ship that is being edited, whose bulkheads and superstructures bear on those facts.
    """
    propose = prepare_proposal(hull, given)
    make_whole = None
    if obj is not None:
        # A fault in the rest of the ship must not keep its particulars from being edited.
        with suppress(InputError):
            edit = Edit("Ship", "", given | linked(hull) | {"HullCount": 0})
            make_whole = prepare_ship(Model.of(obj).edited([edit]), LiveMesher())

    def preview() -> ShipPreview:
        values, ship = propose()
        if isinstance(ship, SurfaceError):
            return ShipPreview(values, ship)
        depth = None if values["FollowHull"] else values["Depth"] or None
        ship = replace(ship, depth=depth, inputs=values["Inputs"], **values["Outline"])
        with suppress(InputError):
            ship = make_whole() if make_whole else ship
        _ = particulars(ship), ship.basis.questions, ship.basis.openings
        followed = {"Depth": max(0.0, ship.basis.depth)} if values["FollowHull"] else {}
        return ShipPreview(values | followed, ship)

    return preview


def _guessed_axes(snapshot: Snapshot, given: Values) -> Values:
    mesh = snapshot.rough()
    bow, up = guess_directions(mesh)
    if given.get("Up", up)[1] == given.get("Bow", bow)[1]:  # the user's choice has ousted the guess
        taken = (given.get("Up") or given["Bow"])[1]
        bow = "+y" if taken == "x" else "+x"
        up = "+y" if taken == "z" else "+z"
    guess: Values = {"Bow": bow, "Up": up}
    if not given.keys() & {"Unit", "Scale"}:
        # A mesh in metres is read as millimetres, and a solid is sometimes read the other way.
        length = mesh.extents.max()
        if length < SHORTEST:
            guess["Unit"] = "m"
        elif length > LONGEST:
            guess["Scale"] = 0.001
    return guess


def ship_of(obj: Any) -> Ship:
    """The ship object as a value for the solver, with all that belongs to it.

    Parameters
    ----------
    obj : document object
        A ship, as `make_ship` returns it.

    Returns
    -------
    Ship
        In ship axes, metres and tonnes. It does not follow later changes.

    Raises
    ------
    InputError
        If a linked object is missing or cannot be closed, or a property or table holds a mistake.
    """
    return prepare_ship(Model.of(obj), LiveMesher())()
