"""The second generation criteria on the example container ship: a condition, and the KG domain."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from benchmarks.harness import CHECKOUT, KERNELS, Figure, fastest, timer
from benchmarks.yardstick import yardstick
from stability_wb.design.kg_domain import kg_domain
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.model.ship import Ship
from stability_wb.rules.sgisc.assessment import MODES, sgisc

_TARGETS = {"numba": 3, "numpy": 30}
# The example has no propulsion data, without which Level 2 of surf-riding would not run.
_PROPULSION = {
    "resistance": [(12, 350), (18, 800), (24, 1700), (30, 4500), (45, 20000), (65, 60000)],
    "thrust_curve": [(0, 0.53), (0.5, 0.29), (1, 0.03)],
    "propeller_diameter": 7.5,
    "thrust_deduction": 0.15,
    "wake_fraction": 0.2,
}


def run() -> Iterator[Figure]:
    ship = load_ship(CHECKOUT / "resources/examples/container_ship.toml")
    ship = replace(ship, inputs={**ship.inputs, **_PROPULSION})
    timers = {kernel: timer(every_mode(ship), 1, kernel) for kernel in KERNELS}
    domain = timer(lambda: kg_domain(ship, np.linspace(6, 10.5, 8)))
    seconds = fastest({"P": yardstick(), **timers, "domain": domain}, rounds=2)
    yield Figure("P", 1000 * seconds["P"], "ms")
    for kernel, target in _TARGETS.items():
        name = f"five modes at both levels, {kernel}"
        yield Figure(name, seconds[kernel] / seconds["P"], "P", at_most=target)
    yield Figure("KG domain at 8 draughts", seconds["domain"] / seconds["P"], "P", at_most=200)


def every_mode(ship: Ship) -> Callable[[], object]:
    return lambda: sgisc(ship, condition="Low-GM arrival", modes=list(MODES))
