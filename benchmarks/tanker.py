"""The example tanker: an edit to a verdict, and a limiting curve."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from benchmarks.harness import CHECKOUT, KERNELS, Figure, fastest, timer
from benchmarks.yardstick import yardstick
from stability_wb.design.limiting_kg import max_kg
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.model.condition import Condition
from stability_wb.model.ship import Ship
from stability_wb.rules.check import check
from stability_wb.solver.load import load_of

_EDIT_TARGETS = {"numba": 0.2, "numpy": 1.0}


def run() -> Iterator[Figure]:
    ship = load_ship(CHECKOUT / "resources/examples/tanker.toml")
    slackest = max(ship.conditions, key=lambda each: len(load_of(ship, each).liquids))
    timers = {
        f"{what}, {kernel}": timer(edit(ship, slackest, what), 3, kernel)
        for what in ("fill", "weight")
        for kernel in KERNELS
    }
    timers["limit"] = timer(limiting_curve(ship))
    seconds = fastest({"P": yardstick(), **timers})
    in_p = {name: each / seconds["P"] for name, each in seconds.items()}
    yield Figure("P", 1000 * seconds["P"], "ms")
    yield Figure(f"slack tanks in '{slackest.name}'", len(load_of(ship, slackest).liquids))
    for what in ("fill", "weight"):
        for kernel, target in _EDIT_TARGETS.items():
            name = f"{what}, {kernel}"
            yield Figure(f"edit to verdict: {name}", in_p[name], "P", at_most=target)
    yield Figure("limiting KG at 20 draughts, with weather", in_p["limit"], "P", at_most=3)


def edit(ship: Ship, condition: Condition, what: str) -> Callable[[], object]:
    """Each call types a value that has not been seen before, and judges by the intact rules."""
    changes = (0.5 + 1e-3 * step for step in count())

    def judged() -> object:
        (weight, *weights), (fill, *fills) = condition.weights, condition.fills
        if what == "fill":
            fill = replace(fill, fraction=next(changes))
        else:
            weight = replace(weight, mass=100 * next(changes))
        edited = replace(condition, weights=(weight, *weights), fills=(fill, *fills))
        return check(ship, condition=edited, rules="is-code,marpol-27").verdict

    return judged


def limiting_curve(ship: Ship) -> Callable[[], object]:
    """Each call has new draughts, so that none is remembered."""
    offsets = (1e-3 * step for step in count())
    return lambda: max_kg(ship, np.linspace(3, 7.7, 20) + next(offsets), rules="is-code")
