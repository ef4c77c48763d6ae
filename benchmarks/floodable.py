"""Floodable length: a step of a drag on the example tanker, and the IGC curve of a new hull."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

from benchmarks.harness import CHECKOUT, KERNELS, Figure, fastest, timer
from benchmarks.yardstick import yardstick
from stability_wb.design.floodable import floodable_length
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.hull import Hull
from stability_wb.model.ship import Ship

_STEP_TARGETS = {"numba": 0.05, "numpy": 0.2}


def run() -> Iterator[Figure]:
    ship = load_ship(CHECKOUT / "resources/examples/tanker.toml")
    timers = {kernel: timer(margin_line(ship), 5, kernel) for kernel in KERNELS}
    timers |= {f"igc, {kernel}": timer(new_hull(ship, "igc"), 1, kernel) for kernel in KERNELS}
    seconds = fastest({"P": yardstick(), **timers, "first": timer(new_hull(ship, "margin-line"))})
    in_p = {name: each / seconds["P"] for name, each in seconds.items()}
    yield Figure("P", 1000 * seconds["P"], "ms")
    for kernel, target in _STEP_TARGETS.items():
        yield Figure(f"margin line with a new mass, {kernel}", in_p[kernel], "P", at_most=target)
    yield Figure("margin line of a new hull", in_p["first"], "P")
    for kernel in KERNELS:
        yield Figure(f"IGC curve of a new hull, {kernel}", in_p[f"igc, {kernel}"], "P", at_most=2)


def margin_line(ship: Ship) -> Callable[[], object]:
    condition, steps = ship.conditions[0], count(100)

    def curve() -> object:
        weight, *others = condition.weights
        loading = replace(condition, weights=(replace(weight, mass=next(steps)), *others))
        return floodable_length(ship, condition=loading, permeability="compartments")

    return curve


def new_hull(ship: Ship, criterion: str) -> Callable[[], object]:
    """Each call has a copy of the mesh, so that nothing is remembered."""
    mesh = ship.hull.mesh
    return lambda: floodable_length(
        Hull(Mesh(mesh.vertices, mesh.faces)), 12000, (55, 0, 6.5), criterion=criterion
    )
