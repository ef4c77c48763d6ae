"""The example tanker's clearances, outflow and freeboard: from cold, and in a drag."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

from benchmarks.harness import CHECKOUT, Figure, fastest, timer
from benchmarks.yardstick import yardstick
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.geometry.mesh import Mesh
from stability_wb.model.ship import Ship, with_bulkhead_at
from stability_wb.report.statutory import statutory_sheets
from stability_wb.rules.statutory.clearances import clearances
from stability_wb.rules.statutory.outflow import oil_outflow


def run() -> Iterator[Figure]:
    ship = load_ship(CHECKOUT / "resources/examples/tanker.toml")
    places = (ship.frame_x(79.1 + step / 4) for step in count())

    def step(judge: Callable[[Ship], object]) -> Callable[[], object]:
        judge(ship)
        return lambda: judge(with_bulkhead_at(ship, "Bulkhead 3", next(places)))

    timers = {
        "all three sheets of a new hull": timer(lambda: statutory_sheets(_with_new_mesh(ship))),
        "clearances, one drag step": timer(step(clearances), 2),
        "oil outflow, one drag step": timer(step(oil_outflow), 2),
    }
    seconds = fastest({"P": yardstick(), **timers}, 3)
    yield Figure("P", 1000 * seconds["P"], "ms")
    for name in timers:
        yield Figure(name, seconds[name] / seconds["P"], "P")


def _with_new_mesh(ship: Ship) -> Ship:
    """So that nothing is remembered, not even the compartments."""
    mesh = ship.hull.mesh
    return replace(ship, hull=replace(ship.hull, mesh=Mesh(mesh.vertices, mesh.faces, mesh.skin)))
