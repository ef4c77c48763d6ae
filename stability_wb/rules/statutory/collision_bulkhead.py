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
    """aft, forward: x of the limits. reference: x of the point that they are measured from.

    perpendicular: x of the forward end of L. projection: of the underwater body ahead of that.
    """

    aft: float
    forward: float
    reference: float
    perpendicular: float
    projection: float


def permitted_range(length: float, perpendicular: float, projection: float) -> CollisionRange:
    reference = perpendicular + min(projection / 2, 0.015 * length, 3)
    least, greatest = min(0.05 * length, 10), max(0.08 * length, 0.05 * length + 3)
    return CollisionRange(
        reference - greatest, reference - least, reference, perpendicular, projection
    )


def collision_range(ship: Ship) -> CollisionRange:
    """The stretch in which the collision bulkhead may stand."""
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
    whole = [
        each
        for each in across
        if each.surface is None
        and ship.midships < each.position < high[0]
        and each.y[0] <= low[1] and each.y[1] >= high[1]
        and each.z[0] <= max(low[2], 0) and each.z[1] >= deck
    ]  # fmt: skip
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
