from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from stability_wb import (
    Condition,
    Ship,
    Verdict,
    Weight,
    check,
    hydrostatics,
    load_hull,
    load_ship,
    max_kg,
)  # fmt: skip
from stability_wb.geometry.mesh import box_mesh
from support import boxes
from support.hulls import box, catamaran, wigley

TANKER = Path(__file__).parents[2] / "resources/examples/tanker.toml"
GIVEN = Condition(
    "Inputs",
    inputs={"passengers": 900, "crowd_lever": 7, "grain_moment": 3000, "stowage_factor": 1.4},
)


def assert_on_the_edge(ship, drafts, rules, trim):
    curve = max_kg(ship, drafts, rules=rules, trim=trim, condition=GIVEN)
    table = hydrostatics(ship, drafts, trim=trim)
    for row, limit in enumerate(curve.max_kg):
        for kg, passes in ((limit - 0.001, True), (limit + 0.01, False)):
            lcg = table.lcb[row] + (kg - table.kb[row]) * trim / ship.length
            weight = Weight("All", table.displacement[row], (lcg, 0, kg))
            condition = replace(GIVEN, weights=[weight], with_lightship=False)
            result = check(ship, condition=condition, rules=rules)
            assert result.passed == passes
            assert result.conditions[0].stability.upright.trim == pytest.approx(trim, abs=1e-3)
        assert curve.governing[row].id in {c.id for c in result.criteria if c.passed is False}


@pytest.mark.parametrize("trim", [0, 1.5])
@pytest.mark.parametrize(
    "rules", ["is-code", "passenger", "timber", "offshore", "fishing", "pontoon", "grain"]
)
def test_a_millimetre_below_passes_and_a_centimetre_above_fails_on_a_box(rules, trim):
    ship = Ship(box(), openings=boxes.vents(45), service_speed_kn=18)
    assert_on_the_edge(ship, [4, 8], rules, trim)


@pytest.mark.parametrize(("rules", "trim"), [("is-code,marpol-27", 0), ("container", -1)])
def test_the_same_on_the_tanker(rules, trim):
    assert_on_the_edge(load_ship(TANKER), [3.5, 7], rules, trim)


@pytest.mark.parametrize(("rules", "trim"), [("is-code", 0), ("is-code-general", 2)])
def test_the_same_on_dtmb_5415(shared, rules, trim):
    ship = Ship(load_hull(shared / "hulls/mesh/dtmb5415.stl"), perpendiculars=(0, 142))
    ship = replace(ship, service_speed_kn=10)
    assert_on_the_edge(ship, [4, 6.15, 7.5], rules, trim)


def test_the_same_on_a_fine_hull_and_a_catamaran():
    assert_on_the_edge(Ship(wigley(steps=20), service_speed_kn=10), [4, 6.25], "is-code", 0.5)
    assert_on_the_edge(Ship(catamaran()), [1, 1.5], "pontoon", 0.2)


def test_the_limit_of_a_box_is_its_metacentre_less_the_least_gm():
    curve = max_kg(box(), [8], rules="is-code-general")
    kg = boxes.KM - 0.15
    assert boxes.area(30, kg) > 0.055
    assert (curve.max_kg[0], curve.min_gm[0]) == pytest.approx((kg, 0.15), abs=5e-4)
    assert curve.governing[0].id == "is-code/gm"


def test_the_deck_cargo_of_every_condition_lowers_the_limit():
    cargo = Weight.of_solid("Stack", 1, box_mesh((0, -9, 16), (100, 9, 40)))
    ship = Ship(box(), conditions=[Condition("Bare"), Condition("Stacked", [cargo])])
    every, bare, stacked = (
        max_kg(ship, [8], condition=c).max_kg for c in (None, "Bare", "Stacked")
    )
    assert every == stacked < bare - 0.1


def test_there_is_no_limit_where_no_kg_passes():
    curve = max_kg(Ship(box(), openings=boxes.vents(20)), [8])
    assert np.isnan(curve.max_kg[0])
    assert curve.governing[0].verdict == Verdict.FAIL


def test_there_is_no_limit_while_an_input_is_missing():
    curve = max_kg(box(), [8], rules="passenger")
    assert np.isnan(curve.max_kg[0])
    assert curve.governing[0].verdict == Verdict.NOT_EVALUATED
