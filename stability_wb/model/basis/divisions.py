"""The transverse divisions that cross the whole ship, however they are modelled."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from stability_wb.model.compartment import Limits

if TYPE_CHECKING:
    from stability_wb.model.ship import Ship


def main_divisions(ship: "Ship") -> Iterator[tuple[float, float]]:
    """The x and the top of each bulkhead, and of each end of a compartment that has its own limits.

    Such an end counts only under another compartment, since the rest may not be modelled at all.
    """
    (stern, starboard, _), (bow, port, _) = ship.hull.mesh.bounds

    def is_whole(y: Limits) -> bool:
        return bool(y[0] <= 0.9 * starboard and y[1] >= 0.9 * port)

    for each in ship.bulkheads:
        if each.surface is None and each.axis == "x" and is_whole(each.y):
            yield each.position, each.z[1]
    cells = [cell for each in ship.compartments for cell in each.cells]
    for cell in (each for each in cells if is_whole(each.y) and not each.inside):
        for x in (end for end in cell.x if stern < end < bow):
            above = [each for each in cells if each.z[0] >= cell.z[1] and each.x[0] < x < each.x[1]]
            yield x, cell.z[1] if above else float("inf")
