"""The subdivision index: from nothing, after a bulkhead has moved, and on a ro-pax of real size."""

from collections.abc import Iterator
from functools import partial
from itertools import count

from benchmarks.harness import CHECKOUT, KERNELS, Figure, fastest, in_fresh_process, timer, using
from benchmarks.hulls import shared
from benchmarks.yardstick import yardstick
from stability_wb.design.travel import moved_to
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.rules.solas.index import SubdivisionIndex, subdivision_index
from stability_wb.store import forget_results

_COLD, _MOVED, _ROPAX = ({"numba": a, "numpy": b} for a, b in ((4, 25), (2, 10), (35, 250)))
_BULKHEAD = "Bulkhead 3"
# With `twice`, a bulkhead halves each zone and a deck each tier. VmHWM is the peak of memory.
_ROPAX_SCRIPT = r"""
import json, pathlib, re, sys, time
from dataclasses import replace
from itertools import pairwise
from stability_wb import load_ship, subdivision_index
from stability_wb.geometry.cutting.kernels import kernel_name
kernel_name()
start = time.perf_counter()
ship = load_ship(sys.argv[1])
if sys.argv[2] == "twice":
    more = []
    for axis, ends in (("x", (0, 200)), ("z", (0,))):
        own = [each for each in ship.bulkheads if each.axis == axis]
        places = sorted([*ends, *(each.position for each in own)])
        halves = ((a + b) / 2 for a, b in pairwise(places))
        more += [replace(own[-1], name=f"{axis} {at}", position=at) for at in halves]
    ship = replace(ship, bulkheads=[*ship.bulkheads, *more])
index = subdivision_index(ship)
seconds = time.perf_counter() - start
peak = re.search(r"VmHWM:\s*(\d+)", pathlib.Path("/proc/self/status").read_text())
print(json.dumps([seconds, 1024 * int(peak[1]), len(ship.layout.rooms), index.pairs]))
"""


def run() -> Iterator[Figure]:
    for kernel in KERNELS:
        seconds = fastest({"P": yardstick(), "cold": timer(from_nothing, kernel=kernel)}, 2)
        yield Figure("P", 1000 * seconds["P"], "ms")
        in_p = seconds["cold"] / seconds["P"]
        yield Figure(f"the index from nothing, {kernel}", in_p, "P", at_most=_COLD[kernel])
        with using("numba"):
            index = from_nothing()
        move = partial(after_a_move, index, count(1))
        seconds = fastest({"P": yardstick(), "move": timer(move, kernel=kernel)}, 2)
        yield Figure("P", 1000 * seconds["P"], "ms")
        in_p = seconds["move"] / seconds["P"]
        yield Figure(f"after one bulkhead move, {kernel}", in_p, "P", at_most=_MOVED[kernel])
    yield Figure("compartments", len(index.ship.layout.rooms), at_least=40)
    yield Figure("case-draught pairs", index.pairs, at_least=1000)
    yield Figure("pairs solved again after a move", move().solved)


def from_nothing() -> SubdivisionIndex:
    """With the store empty, and the hull made anew from the file."""
    forget_results()
    return subdivision_index(load_ship(CHECKOUT / "resources/examples/container_ship.toml"))


def after_a_move(index: SubdivisionIndex, steps: Iterator[int]) -> SubdivisionIndex:
    start = next(each.position for each in index.ship.bulkheads if each.name == _BULKHEAD)
    return subdivision_index(moved_to(index.ship, _BULKHEAD, start + 0.8 * next(steps)))


def run_ropax() -> Iterator[Figure]:
    """Each once, in a new process that has only loaded its kernel."""
    file = shared() / "cases/ropax.toml"
    for kernel, size in (("numba", "once"), ("numpy", "once"), ("numba", "twice")):
        unit = fastest({"P": yardstick()})["P"]
        seconds, peak, spaces, pairs = in_fresh_process(_ROPAX_SCRIPT, file, size, kernel=kernel)
        name = f"{spaces} spaces, {pairs} pairs, {kernel}"
        yield Figure("P", 1000 * unit, "ms")
        yield Figure(name, seconds / unit, "P", at_most=_ROPAX[kernel] if size == "once" else None)
        yield Figure("  peak memory", peak / 1e6, "MB")
