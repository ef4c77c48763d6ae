"""How time and memory grow with ten times the triangles, compartments and damage cases."""

import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.harness import Figure, using
from stability_wb import (
    Bulkhead,
    Condition,
    Damage,
    Fill,
    Hull,
    IndexDraft,
    Mesh,
    Ship,
    Solas,
    Weight,
    check,
    damage_matrix,
    subdivision_index,
)
from stability_wb.geometry.axes import Axes
from stability_wb.model.hull_builder import build_hull
from stability_wb.store import forget_results
from tests.support.hulls import wigley

_FULL = 1.25 * 10  # a little over proportional, for sorting and for noise
_LOADED = Condition("Loaded", [Weight("All", 4000, (50, 0, 5))])

Job = Callable[[], int]  # does the work, and returns its size


def run() -> Iterator[Figure]:
    jobs: dict[str, tuple[Job, Job]] = {
        "triangles": (partial(_hull, 50), partial(_hull, 158)),
        "compartments": (partial(_tanks, 8), partial(_tanks, 80)),
        "damage cases": (partial(_damages, 200), partial(_damages, 2000)),
        "index cases": (partial(_index, 8), partial(_index, 31)),
    }
    with using("numba"):
        for name, (small, large) in jobs.items():
            small()
            (size, seconds, peak), grown = _measured(small), _measured(large)
            yield Figure(f"{name}: {size} to {grown[0]}", grown[0] / size, "times")
            most = round(_FULL / 10 * grown[0] / size, 1)
            yield Figure(f"time, from {seconds:.2f} s", grown[1] / seconds, "times", at_most=most)
            yield Figure(
                f"memory, from {peak / 1e6:.0f} MB", grown[2] / peak, "times", at_most=most
            )


def _measured(job: Job) -> tuple[int, float, int]:
    """The size, the processor time and the peak of what is allocated."""
    start = time.process_time()
    size = job()
    seconds = time.process_time() - start
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return size, seconds, peak


def _new_mesh(steps: int = 20) -> Mesh:
    """One that nothing is remembered of."""
    forget_results()
    mesh = wigley(breadth=16, steps=steps).mesh
    return Mesh(mesh.vertices.copy(), mesh.faces)


def _divided(lengths: int, hull: Hull | None = None) -> Ship:
    """Five compartments in each length: a double bottom, two wings and two holds."""
    across = [Bulkhead(f"At {x:g}", "x", x) for x in np.linspace(0, 100, lengths + 1)[1:-1]]
    along = [
        Bulkhead("Bottom", "z", 1.5),
        Bulkhead("Side", "y", 2.5, z=(1.5, np.inf), mirrored=True),
        Bulkhead("Deck", "z", 8, y=(-2.5, 2.5)),
    ]
    return Ship(
        hull or Hull(_new_mesh()), design_draft=6, bulkheads=across + along, conditions=[_LOADED]
    )


def _hull(steps: int) -> int:
    """From loose triangles to the compartments and the IS Code's verdict."""
    hull = build_hull([Mesh.from_triangles(_new_mesh(steps).triangles)], "Wigley", Axes())
    ship = _divided(8, hull)
    check(ship)
    assert all(room.volume for room in ship.layout.rooms.values())
    return len(hull.mesh)


def _tanks(lengths: int) -> int:
    """From the bulkheads to the verdict, with every compartment slack."""
    ship = _divided(lengths)
    fills = [Fill(name, 0.1, 1.0) for name in ship.layout.rooms]
    check(ship, condition=replace(_LOADED, fills=fills))
    return len(fills)


def _damages(count: int) -> int:
    ship, random = _divided(20), np.random.default_rng(0)
    rooms = sorted(ship.layout.rooms.values(), key=lambda room: room.mesh.centroid[0])
    cases = []
    for number in range(count):
        near = random.integers(len(rooms) - 15) + random.choice(15, 5, replace=False)
        cases.append(Damage(f"Case {number}", tuple(rooms[n].name for n in near)))
    return len(damage_matrix(ship, rules="marpol-28", damages=cases).cells)


def _index(lengths: int) -> int:
    solas = Solas(deepest=IndexDraft(6, 5), partial=IndexDraft(kg=5), light=IndexDraft(4, 5))
    return subdivision_index(replace(_divided(lengths), solas=solas)).pairs
