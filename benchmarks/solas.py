"""The subdivision index of the example container ship: afresh, and after a bulkhead has moved."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from benchmarks.harness import CHECKOUT, KERNELS, Figure, fastest, timer
from benchmarks.yardstick import yardstick
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.model.compartment import Opening
from stability_wb.model.ship import Ship, with_bulkhead_at
from stability_wb.rules.solas.index import SubdivisionIndex, subdivision_index
from stability_wb.store import forget_results

_TARGETS = {"numba": 15, "numpy": 120}
_MOVED = "Bulkhead 3"


def run() -> Iterator[Figure]:
    ship = load_ship(CHECKOUT / "resources/examples/container_ship.toml")
    # One opening without a mirror image makes it solve both sides.
    lopsided = replace(ship, openings=(*ship.openings, Opening("Mast", (100, 1, 60))))
    start, steps = next(b.position for b in ship.bulkheads if b.name == _MOVED), count(1)

    def move() -> SubdivisionIndex:
        return subdivision_index(with_bulkhead_at(ship, _MOVED, start + 0.8 * next(steps)))

    timers = {
        "lopsided": timer(lambda: afresh(lopsided)),
        **{kernel: timer(lambda: afresh(ship), kernel=kernel) for kernel in KERNELS},
        "move": timer(move),
    }
    seconds = fastest({"P": yardstick(), **timers}, rounds=3)
    in_p = {name: each / seconds["P"] for name, each in seconds.items()}
    yield Figure("P", 1000 * seconds["P"], "ms")
    yield Figure("compartments", len(ship.layout.rooms), at_least=40)
    yield Figure("case-draught pairs, both sides", afresh(lopsided).pairs, at_least=1000)
    yield Figure("those solved, the rest being mirror images", afresh(ship).pairs)
    for kernel, target in _TARGETS.items():
        yield Figure(f"the index, {kernel}", in_p[kernel], "P", at_most=target)
    yield Figure("with both sides solved, numba", in_p["lopsided"], "P")
    yield Figure("after one bulkhead move", in_p["move"], "P", at_most=4)
    yield Figure("pairs solved again", move().solved)


def afresh(ship: Ship) -> SubdivisionIndex:
    """The compartments are laid out anew, so that a later move finds their meshes in the store."""
    forget_results()
    return subdivision_index(replace(ship))
