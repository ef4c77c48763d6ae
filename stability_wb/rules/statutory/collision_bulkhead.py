"""SOLAS II-1/12: where the collision bulkhead may stand."""

from typing import NamedTuple

from stability_wb.geometry.clipping import clip
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.compartment import Bulkhead
from stability_wb.model.ship import Ship
from stability_wb.rules.criterion import Criterion, Requirement
from stability_wb.store import per_mesh

_CLAUSE = "SOLAS II-1/12"
LEAST = Requirement("solas-12/least", _CLAUSE, "Collision bulkhead, least distance", "m")
GREATEST = Requirement(
    "solas-12/greatest", _CLAUSE, "Collision bulkhead, greatest distance", "m", at_most=True
)


class CollisionRange(NamedTuple):
    """Where the collision bulkhead may stand. All are in m.

    Attributes
    ----------
    aft, forward : float
        x of the limits.
    reference : float
        x of the point that they are measured from.
    perpendicular : float
        x of the forward end of L.
    projection : float
        How far the underwater body reaches ahead of that.
    """

    aft: float
    forward: float
    reference: float
    perpendicular: float
    projection: float


def permitted_range(length: float, perpendicular: float, projection: float) -> CollisionRange:
    """SOLAS II-1/12.1, in metres."""
    reference = perpendicular + min(projection / 2, 0.015 * length, 3)
    least = min(0.05 * length, 10)
    greatest = max(0.08 * length, 0.05 * length + 3)
    return CollisionRange(
        reference - greatest, reference - least, reference, perpendicular, projection
    )


def collision_range(ship: Ship) -> CollisionRange:
    """The stretch in which SOLAS II-1/12 lets the collision bulkhead stand.

    Parameters
    ----------
    ship : Ship
        It need have no bulkheads.

    Returns
    -------
    CollisionRange
        The limits as x in ship axes, in m.

    Raises
    ------
    Nothing
        The ship is taken as it is. `clearances` refuses inputs that cannot be meant.
    """
    perpendicular = ship.basis.length_ends[1]
    projection = _foremost_below(ship.hull.mesh, ship.basis.load_line_draft) - perpendicular
    return permitted_range(ship.basis.length, perpendicular, max(projection, 0.0))


@per_mesh(4)
def _foremost_below(hull: Mesh, level: float) -> float:
    return float(clip(hull, (0, 0, 1), level).bounds[1, 0])


def collision_bulkheads(ship: Ship) -> tuple[Bulkhead, ...]:
    """Those with 'collision' in their names, which may be the parts of a stepped one.

    Without any, it is the foremost transverse bulkhead in the fore body that spans the hull.
    """
    across = [each for each in ship.bulkheads if each.surface is not None or each.axis == "x"]
    if named := tuple(each for each in across if "collision" in each.name.lower()):
        return named
    low, high = ship.hull.mesh.bounds
    deck = min(ship.basis.depth, ship.basis.deck.bulkhead_top)

    def spans_hull(bulkhead: Bulkhead) -> bool:
        is_wide = bulkhead.y[0] <= low[1] and bulkhead.y[1] >= high[1]
        return is_wide and bulkhead.z[0] <= max(low[2], 0) and bulkhead.z[1] >= deck

    planes = [each for each in across if each.surface is None and spans_hull(each)]
    whole = [each for each in planes if ship.midships < each.position < high[0]]
    return tuple(sorted(whole, key=lambda each: each.position)[-1:])


def collision_span(ship: Ship) -> tuple[float, float] | None:
    """The aftmost and foremost x of the collision bulkhead, if there is one."""
    places = [
        float(x)
        for each in collision_bulkheads(ship)
        for x in ([each.position] if each.surface is None else each.surface.bounds[:, 0])
    ]
    return (min(places), max(places)) if places else None


def collision_criteria(ship: Ship) -> tuple[Criterion, ...]:
    span = collision_span(ship)
    if span is None:
        missing = "a transverse bulkhead with 'collision' in its name"
        return LEAST.not_evaluated(missing), GREATEST.not_evaluated(missing)
    limits = collision_range(ship)
    names = ", ".join(f"'{each.name}'" for each in collision_bulkheads(ship))
    note = f"{names}, aft of the reference point."
    return tuple(
        each.judge(round(limits.reference - x, 9), round(limits.reference - limit, 9), note)
        for each, x, limit in ((LEAST, span[1], limits.forward), (GREATEST, span[0], limits.aft))
    )
