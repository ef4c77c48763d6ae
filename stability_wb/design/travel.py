"""Where a bulkhead may stand, and what the damage rules say of the ship with it there."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np

from stability_wb.design.rearranging import with_arrangement_settled, with_bulkheads
from stability_wb.errors import InputError, NoSolutionError
from stability_wb.geometry.sections import reach_along
from stability_wb.model import checks
from stability_wb.model.arrangement.grid import plates_of
from stability_wb.model.arrangement.moving import room_to_move, with_one_moved
from stability_wb.model.compartment import Bulkhead, Limits
from stability_wb.model.measured import Measured, joined
from stability_wb.model.ship import Ship
from stability_wb.progress import watched_part
from stability_wb.rules.criterion import Criterion, Verdict
from stability_wb.rules.damage.check import MAX_STAGES
from stability_wb.rules.damage.matrix import DamageMatrix, damage_matrix, partial_matrix
from stability_wb.rules.grounds import Grounds, together
from stability_wb.rules.sets import RuleChoice, damage_rules
from stability_wb.rules.solas.index import SubdivisionIndex, subdivision_index

USUAL_PLACES = 9
_CLEARANCE = 1e-4  # of the hull's size along the travel: nearer than this is touching
_COARSE_PLACES = 8


@dataclass(frozen=True)
class TravelPoint:
    """The ship's verdict with a bulkhead at one position.

    Attributes
    ----------
    position : float
        Of the bulkhead, m.
    verdict : Verdict
        That of the damage matrix, or of the subdivision index.
    margin : float or None
        The least that was found, as a share of its limit. None if the ship is lost or not judged.
    attained, required : float or None
        A and R, if it is judged by the index.
    reason : str
        What governs, or why there is no verdict.
    """

    position: float
    verdict: Verdict
    margin: float | None = None
    attained: float | None = None
    required: float | None = None
    reason: str = ""


@dataclass(frozen=True, eq=False)
class BulkheadTravel:
    """The ship judged with one bulkhead at each of several positions.

    Attributes
    ----------
    ship : Ship
        As it was given.
    bulkhead : Bulkhead
        Where it stands in that ship.
    points : tuple of TravelPoint
        By rising position. Nothing is known of the positions between them.
    by_index : bool
        Whether the subdivision index judged it, and not the damage cases.
    grounds : Grounds
        What the verdicts rest on.
    passing : tuple of float
        The positions that pass, m.
    """

    ship: Ship = field(repr=False)
    bulkhead: Bulkhead
    points: tuple[TravelPoint, ...]
    by_index: bool
    grounds: Grounds

    @property
    def passing(self) -> tuple[float, ...]:
        return tuple(each.position for each in self.points if each.verdict == Verdict.PASS)


def bulkhead_travel(
    ship: Ship,
    bulkhead: str,
    positions: Iterable[float] | None = None,
    *,
    rules: RuleChoice = None,
    by_index: bool = False,
    stages: int | None = None,
) -> BulkheadTravel:
    """Judge the damaged ship with one bulkhead or deck at each of several positions.

    The compartments beside it, their fills and the edges that end on it follow.

    Parameters
    ----------
    ship : Ship
        The subdivided ship. It is not changed.
    bulkhead : str
        The name of a plane one, across any axis.
    positions : iterable of float, optional
        Along its axis and between its neighbours, m. By default about nine, with its own.
    rules : str or iterable of str, optional
        As for `damage_matrix`; by default the ship's own.
    by_index : bool
        Judge by `subdivision_index`, in place of the damage cases.
    stages : int, optional
        Intermediate stages of flooding, as for `damage_matrix`.

    Returns
    -------
    BulkheadTravel
        A position at which the ship cannot be judged, as with an overfilled tank, is not
        evaluated, and gives the reason.

    Raises
    ------
    InputError
        If the bulkhead is unknown or not a plane, a position is beyond its neighbours, or the
        rules or stages cannot be used.
    """
    moving = _plane_named(ship, bulkhead)
    chosen = _checked_rules(ship, rules, by_index, stages)
    places = _usual(ship, moving) if positions is None else _checked(ship, moving, positions)
    points, grounds = [], []
    for number, place in enumerate(places):
        with watched_part(number / len(places), Measured("at {:.2f m}", place)):
            try:
                moved = moved_to(ship, moving.name, place)
                result = (
                    subdivision_index(moved)
                    if by_index
                    else damage_matrix(moved, rules=chosen, stages=stages)
                )
            except (InputError, NoSolutionError) as error:
                points.append(_unjudged(place, error))
            else:
                points.append(_point(place, result))
                grounds.append(replace(result.grounds, governing=None, where=""))
    rule = grounds[0].rule if grounds else "None could be applied"
    return BulkheadTravel(ship, moving, tuple(points), by_index, together(rule, grounds))


def step_of(ship: Ship, axis: str) -> float:
    """A round step for moving along an axis: about L/200, B/100 or D/100."""
    _, breadth, depth = ship.hull.mesh.extents.tolist()
    wanted = {"x": ship.length / 200, "y": breadth / 100, "z": depth / 100}[axis]
    power = math.floor(math.log10(wanted))
    steps = (float(f"{digit}e{power}") for digit in (1, 2, 5, 10))
    return min(steps, key=lambda step: abs(math.log(step / wanted)))


def travel_of(ship: Ship, name: str) -> tuple[float, ...]:
    """The rising frames or round positions to which a plane bulkhead may move, with its own."""
    bulkhead = _plane_named(ship, name)
    low, high = _limits(ship, bulkhead)
    if bulkhead.axis == "x" and ship.frame_spacing:
        first, last = ((end - ship.ends[0]) / ship.frame_spacing for end in (low, high))
        places = [ship.frame_x(n) for n in range(math.ceil(first), math.floor(last) + 1)]
    else:
        step = step_of(ship, bulkhead.axis)
        numbers = range(math.ceil(low / step), math.floor(high / step) + 1)
        places = [round(n * step, 9) for n in numbers]
    others = [each for each in places if abs(each - bulkhead.position) > 1e-6]
    return tuple(sorted([*others, bulkhead.position]))


def bulkheads_after_move(ship: Ship, name: str, position: float) -> tuple[Bulkhead, ...]:
    """All the ship's bulkheads, with a plane one moved. Edges that end on it follow."""
    return with_one_moved(ship.bulkheads, _plane_named(ship, name), position)


def moved_to(ship: Ship, name: str, position: float) -> Ship:
    """The ship with a plane bulkhead moved, as a settled document would have it."""
    bulkheads = bulkheads_after_move(ship, name, position)
    return with_bulkheads(with_arrangement_settled(ship), bulkheads).ship


def judge_position(
    ship: Ship,
    name: str,
    position: float,
    rules: RuleChoice = None,
    *,
    by_index: bool = False,
    stages: int | None = None,
    screen: str | None = None,
) -> TravelPoint | None:
    """The verdict of the whole damage matrix, or of the index, with a bulkhead moved.

    It stops at the first failure, so the margin and reason of a failure may not be the worst.
    screen: a condition, in which only the cases that the bulkhead touches are judged. The result
    is then None unless one fails. The index has no such short cut, and always gives None.
    """
    if screen is not None and by_index:
        return None
    try:
        moved = moved_to(ship, name, position)
        if by_index:
            return _point(position, subdivision_index(moved))
        chosen, touched = damage_rules(rules, moved), _touched(ship, moved, name)
        if screen is None:
            return _point(position, _until_failure(moved, chosen, stages, touched))
        if not touched:
            return None
        part = partial_matrix(
            moved, chosen, stages=stages, only_condition=screen, only_touching=touched
        )
    except (InputError, NoSolutionError) as error:
        return _unjudged(position, error) if screen is None else None
    return _point(position, part) if part.verdict == Verdict.FAIL else None


def judging_order(positions: Sequence[float], start: float) -> list[float]:
    """Each once: from that nearest `start` outwards, in long strides and then in shorter ones."""
    places = sorted(set(positions))
    if not places:
        return []
    origin = min(range(len(places)), key=lambda n: abs(places[n] - start))
    outwards = sorted(range(len(places)), key=lambda n: abs(n - origin))
    ends = 0, len(places) - 1
    stride = 2 ** max(0, math.ceil(math.log2(len(places) / _COARSE_PLACES)))
    order = []
    while stride:
        order += [n for n in outwards if (n - origin) % stride == 0 or n in ends]
        stride //= 2
    return [places[n] for n in dict.fromkeys(order)]


def _plane_named(ship: Ship, name: str) -> Bulkhead:
    bulkhead = checks.named({each.name: each for each in ship.bulkheads}, name, "bulkhead")
    if bulkhead.surface is not None:
        raise InputError(
            f"Bulkhead '{bulkhead.name}' is not a plane, so it has no position. Move its surface."
        )
    return bulkhead


def _limits(ship: Ship, bulkhead: Bulkhead) -> Limits:
    """The least and greatest position that is clear of its neighbours and of the shell."""
    hull, axis = ship.hull.mesh, "xyz".index(bulkhead.axis)
    reaches = []
    for plate in plates_of(bulkhead):
        sign = -1 if plate.is_mirror_image and bulkhead.axis == "y" else 1
        reaches += [sign * each for each in reach_along(hull, axis, plate.limits)]
    reaches = reaches or hull.bounds[:, axis].tolist()
    low, high = room_to_move(ship.bulkheads, bulkhead)
    clearance = _CLEARANCE * float(hull.extents[axis])
    return max(low, min(reaches)) + clearance, min(high, max(reaches)) - clearance


def _usual(ship: Ship, bulkhead: Bulkhead) -> list[float]:
    """Evenly spread, but for the one that gives way to its own position."""
    travel = travel_of(ship, bulkhead.name)
    own = travel.index(bulkhead.position)
    spread = np.linspace(0, len(travel) - 1, USUAL_PLACES).round().astype(int).tolist()
    spread.remove(min(spread, key=lambda n: abs(n - own)))
    return [travel[n] for n in sorted({own, *spread})]


def _checked(ship: Ship, bulkhead: Bulkhead, positions: Iterable[float]) -> list[float]:
    places = sorted({checks.finite(each, "Each position") for each in positions})
    if not places:
        raise InputError(f"Give at least one position for bulkhead '{bulkhead.name}'.")
    low, high = _limits(ship, bulkhead)
    for place in places:
        if place != bulkhead.position and not low <= place <= high:
            text = (
                "Bulkhead '{}' cannot move to {:g m}, for its neighbours or the hull. "
                "Give positions between {:.2f [m]} and {:.2f m}."
            )
            raise InputError(Measured(text, bulkhead.name, place, low, high))
    return places


def _checked_rules(ship: Ship, rules: Any, by_index: bool, stages: int | None) -> RuleChoice:
    """The rules in a form that can be read again at each position."""
    if by_index and not (rules is None and stages is None):
        raise InputError("The index has rules and stages of its own. Leave those out.")
    if stages is not None:
        checks.share(stages, "Stages", MAX_STAGES)
    chosen = tuple(rules) if isinstance(rules, Iterator) else rules
    if not by_index:
        damage_rules(chosen, ship)
    return chosen


def _touched(ship: Ship, moved: Ship, name: str) -> set[str]:
    """The names of the rooms on either side of the bulkhead."""
    moving = _plane_named(ship, name).name
    return {
        room.name
        for room in moved.layout.rooms.values()
        if any(side.bulkhead == moving for each in room.compartment.spaces for side in each.sides)
    }


def _until_failure(
    ship: Ship, rules: Sequence[str], stages: int | None, touched: set[str]
) -> DamageMatrix:
    """A part of the matrix that fails, or else all of it. The likeliest cases go first."""
    whole = partial_matrix(ship, rules, stages=stages, only_condition="")
    cells, wanted = dict(whole.cells), whole.pending + len(whole.cells)
    for rooms, condition in product((touched, ()), whole.conditions):
        if len(cells) == wanted:
            break
        part = partial_matrix(
            ship, rules, stages=stages, only_condition=condition, only_touching=rooms
        )
        if part.verdict == Verdict.FAIL:
            return part
        cells |= part.cells
    return replace(whole, cells=cells, pending=wanted - len(cells))


def _unjudged(position: float, error: Exception) -> TravelPoint:
    return TravelPoint(position, Verdict.NOT_EVALUATED, reason=error.args[0])


def _point(position: float, result: DamageMatrix | SubdivisionIndex) -> TravelPoint:
    verdict = result.verdict
    if isinstance(result, DamageMatrix):
        worst, reason = _governing(result)
        return TravelPoint(position, verdict, _share(verdict, worst), reason=reason)
    worst = result.grounds.governing
    margin, reason = _share(verdict, worst), _words(worst) if worst else ""
    return TravelPoint(position, verdict, margin, result.attained, result.required, reason)


def _governing(matrix: DamageMatrix) -> tuple[Criterion | None, str]:
    cell = min(matrix.cells.values(), key=lambda each: each.worst.severity, default=None)
    if matrix.unjudged and matrix.verdict != Verdict.FAIL:
        return None, matrix.unjudged[0].note
    if cell is None:
        return None, "Every condition is exempt."
    flooding = cell.flooding
    lost = next((each.fate_text for each in flooding.all_stages if each.is_lost), "")
    what = lost if lost and cell.verdict == Verdict.FAIL else _words(cell.worst)
    where = f"{flooding.damage.name}, in '{flooding.condition.name}':"
    return cell.worst, joined(where, what, "" if matrix.is_rule_chosen else "(no rule is chosen)")


def _words(criterion: Criterion) -> str:
    return criterion.note if criterion.passed is None else criterion.title


def _share(verdict: Verdict, worst: Criterion | None) -> float | None:
    if verdict not in (Verdict.PASS, Verdict.FAIL) or worst is None or worst.margin is None:
        return None
    return worst.severity[1]
