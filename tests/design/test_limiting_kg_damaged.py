from dataclasses import replace

import numpy as np
import pytest

from stability_wb import Opening, check, max_kg
from stability_wb.store import forget_results
from support.subdivided import barge, holds, room

WINGS = [
    room(f"{name}{x}", (x, x + 20), y)
    for x in range(10, 90, 20)
    for name, y in (("S", (-10, -5.5)), ("C", (-5.5, 7)), ("P", (7, 10)))
]
SHIP = barge(
    [room("Aft", (0, 10)), *WINGS, room("Fore", (90, 100))],
    draft=6,
    openings=[Opening("Vent", (50, 6, 18))],
)


@pytest.mark.parametrize(
    "rules", ["marpol-28", "ibc", "igc", "icll-27", "is-code-general,marpol-28"]
)
def test_just_below_the_limit_passes_and_just_above_it_fails(rules):
    ship = replace(SHIP, design_draft=5, conditions=()) if rules == "icll-27" else SHIP
    curve = max_kg(ship, [4, 5], rules=rules)
    for mass, kg, governing in zip(curve.displacement, curve.max_kg, curve.governing, strict=True):
        forget_results()
        below, above = (
            check(ship, mass, (50, 0, kg + more), rules=rules) for more in (-0.001, 0.01)
        )
        assert below.passed
        assert governing.id in [each.id for each in above.criteria if each.passed is False]


def test_no_kg_saves_a_ship_that_sinks():
    curve = max_kg(barge(holds(0, 20, 80, 100)), [8], rules="marpol-28")
    assert np.isnan(curve.max_kg[0])
    assert curve.governing[0].id == "marpol-28/afloat"


def test_an_incomplete_arrangement_has_no_limit():
    curve = max_kg(replace(SHIP, compartments=WINGS), [5], rules="marpol-28")
    assert np.isnan(curve.max_kg[0])
    assert curve.governing[0].verdict == "not evaluated"
