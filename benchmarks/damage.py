"""The damaged tanker: the paper's job, the whole matrix, a drag step and random damages."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from benchmarks.harness import CHECKOUT, KERNELS, Figure, fastest, timer, using
from benchmarks.yardstick import yardstick
from stability_wb.design.floodable import floodable_length, triangles
from stability_wb.errors import NoSolutionError
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.model.damage import Damage
from stability_wb.model.ship import Ship, with_bulkhead_at
from stability_wb.report.damage.matrix import damage_sheet
from stability_wb.rules.damage.cases import damage_cases
from stability_wb.rules.damage.check import check_cases
from stability_wb.rules.damage.matrix import damage_matrix, partial_matrix
from stability_wb.solver.equilibrium import Equilibria, Status, find_equilibria
from stability_wb.solver.load import load_of
from stability_wb.solver.spreading import flooded_load
from stability_wb.store import forget_results

_TANKER = CHECKOUT / "resources/examples/tanker.toml"
_RULE, _DRAGGED = "marpol-28", "Bulkhead 3"
_PAPER_HEELS = np.radians([0, 1, 3, 5, 7, 10, 12, 15, 20, 30, 40, 50, 60, 70])
_PAPER_CASES, _RANDOM_DAMAGES = 24, 10_000
_JOB_TARGETS, _DRAG_TARGETS = {"numba": 10, "numpy": 100}, {"numba": 0.25, "numpy": 1}


def run() -> Iterator[Figure]:
    ship = load_ship(_TANKER)
    timers = {kernel: timer(partial(paper_job, ship), kernel=kernel) for kernel in KERNELS}
    seconds = fastest({"P": yardstick(), **timers, "matrix": timer(partial(matrix, ship))}, 3)
    yield Figure("P", 1000 * seconds["P"], "ms")
    size = f"{len(ship.conditions)} x {_PAPER_CASES} x {len(_PAPER_HEELS)}"
    for kernel, target in _JOB_TARGETS.items():
        in_p = seconds[kernel] / seconds["P"]
        yield Figure(f"the paper's job, {size}, {kernel}", in_p, "P", at_most=target)
    with using("numba"):
        newton, simplified = paper_job(ship), paper_job(ship, "simplified")
        cells = len(damage_matrix(ship).cells)
    for name, solved, most in (("Newton", newton, 5), ("simplified", simplified, None)):
        yield Figure(f"{name}: cuts an angle, mean", solved.evaluations.mean(), at_most=most)
        yield Figure(f"{name}: cuts an angle, most", solved.evaluations.max())
        yield Figure(f"{name}: failed solves", (solved.status != Status.CONVERGED).sum(), at_most=0)
    yield Figure("GZ between the two, most", np.abs(newton.gz - simplified.gz).max(), "m")
    in_p = seconds["matrix"] / seconds["P"]
    yield Figure(f"whole matrix, {cells} cells judged", in_p, "P", at_most=50)


def paper_job(ship: Ship, method: str = "newton") -> Equilibria:
    """Every condition with the rule's largest damages to starboard and of the bottom."""
    cases = [each.breached(ship.layout) for each in damage_cases(ship, _RULE)]
    starboard = [rooms for rooms in cases if sum(r.volume * r.mesh.centroid[1] for r in rooms) < 1]
    largest = sorted(starboard, key=lambda rooms: -sum(room.volume for room in rooms))
    intact = [load_of(ship, each) for each in ship.conditions]
    loads = [flooded_load(load, rooms) for load in intact for rooms in largest[:_PAPER_CASES]]
    which = np.arange(len(loads)).repeat(len(_PAPER_HEELS))
    return find_equilibria(ship, loads, np.tile(_PAPER_HEELS, len(loads)), which, method=method)


def matrix(ship: Ship) -> int:
    forget_results()
    return len(damage_matrix(ship).cells)


def run_drag() -> Iterator[Figure]:
    ship = load_ship(_TANKER)
    step = drag_step(ship)
    seconds = fastest({"P": yardstick(), **{k: timer(step, kernel=k) for k in KERNELS}}, 5)
    yield Figure("P", 1000 * seconds["P"], "ms")
    yield Figure("cases that the bulkhead touches", step())
    for kernel, target in _DRAG_TARGETS.items():
        yield Figure(
            f"one drag step, {kernel}", seconds[kernel] / seconds["P"], "P", at_most=target
        )


def drag_step(ship: Ship) -> Callable[[], int]:
    """Each call is to a place not seen before, in the condition with the most slack tanks."""
    condition = max(ship.conditions, key=lambda each: len(load_of(ship, each).liquids)).name
    # There are fewer frames within reach than there are calls, so it stops at quarter frames.
    places = (ship.frame_x(79.1 + step / 4) for step in count())

    def step() -> int:
        moved = with_bulkhead_at(ship, _DRAGGED, next(places))
        touched = [
            name
            for name, room in moved.layout.rooms.items()
            if any(s.bulkhead == _DRAGGED for space in room.compartment.spaces for s in space.sides)
        ]
        found = partial_matrix(moved, [_RULE], only_condition=condition, only_touching=touched)
        damage_sheet(moved, found)
        triangles(moved, floodable_length(moved, condition=condition, permeability="compartments"))
        return len(found.cells)

    return step


def run_random() -> Iterator[Figure]:
    """Boxes from a scratch to half the ship, in every condition, with G up to 2 m higher."""
    ship, random = load_ship(_TANKER), np.random.default_rng(5)
    names = np.array(list(ship.layout.rooms))
    low, high = np.array([room.mesh.bounds for room in ship.layout.rooms.values()]).swapaxes(0, 1)
    hull, batch, endings = ship.hull.mesh, 100, Counter[str]()

    def damage() -> Damage:
        within = random.integers(len(names))
        middle = random.uniform(low[within], high[within])
        half = hull.extents * (0.25, 0.7, 0.7) * random.random(3)
        touched = ((low <= middle + half) & (high >= middle - half)).all(axis=1)
        return Damage("Random", tuple(names[touched].tolist()))

    for number in range(_RANDOM_DAMAGES // batch):
        condition = ship.conditions[number % len(ship.conditions)]
        load = load_of(ship, condition)
        load = replace(load, cog=(*load.cog[:2], load.cog[2] + random.uniform(0, 2)))
        try:
            results = check_cases(ship, condition, [damage() for _ in range(batch)], _RULE, 0, load)
        except NoSolutionError:
            endings["neither"] += batch
            continue
        for result in results:
            solved = np.isfinite(np.array([c.value for c in result.criteria], float)).all()
            endings[result.flooding.final.loss or ("comes to rest" if solved else "neither")] += 1
    yield Figure("random damages", endings.total())
    neither = endings.pop("neither", 0)
    for ending, number in endings.most_common():
        yield Figure(f"the ship {ending}", number)
    yield Figure("neither converged nor a stated loss", neither, at_most=0)
