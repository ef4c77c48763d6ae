"""Reshaping the example container ship: a step of the preview, the B-rep, and the search."""

import tempfile
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from benchmarks.harness import CHECKOUT, Figure, fastest, timer
from benchmarks.yardstick import yardstick
from stability_wb import Reshaping, load_ship, make_it_pass, reshape, save_reshaped
from stability_wb.report.hull.reshaping import reshaping_sheet
from stability_wb.report.lines.sheet import body_plan

_TARGETS = {"preview step": 0.5, "B-rep written and read back": 30, "search": 200}


def run() -> Iterator[Figure]:
    path = CHECKOUT / "resources/examples/container_ship.toml"
    ship, steps = load_ship(path), count()

    def preview() -> object:
        result = reshape(ship, Reshaping(cvp=0.8 + 0.001 * next(steps)))
        return reshaping_sheet(result), body_plan(result.ship, ship)

    def solid() -> object:
        with tempfile.TemporaryDirectory() as folder:
            return save_reshaped(reshape(ship, Reshaping(cvp=0.82)), Path(folder, "new.step"), path)

    def search() -> None:
        if not make_it_pass(ship, "Low-GM arrival").passed:
            raise AssertionError("The search found no hull that passes.")

    seconds = fastest({"P": yardstick(), "preview step": timer(preview, 2)}, 3)
    seconds |= {"B-rep written and read back": timer(solid)(), "search": timer(search)()}
    yield Figure("P", 1000 * seconds["P"], "ms")
    for name, target in _TARGETS.items():
        yield Figure(name, seconds[name] / seconds["P"], "P", at_most=target)
