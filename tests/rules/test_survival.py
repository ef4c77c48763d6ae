"""A box flooded amidships is a shorter box, wall-sided to 33° and more."""

import numpy as np
import pytest
from scipy.integrate import quad

from stability_wb import Opening, check
from stability_wb.model.damage import Damage
from stability_wb.rules.damage.check import check_cases
from support.subdivided import barge, holds, room

RULES = ("marpol-28", "ibc", "igc", "icll-27")
DRAFT, BM = 10, 400 / 12 / 10
HOLD = room("Hold", (50 - 10 / 0.95, 50 + 10 / 0.95))


def lever(heel, gm, rest=0.0):
    def upright(angle):
        return np.tan(np.radians(angle)) * (gm + BM * np.tan(np.radians(angle)) ** 2 / 2)

    return (upright(heel) - upright(rest)) * np.cos(np.radians(heel))


def vent(heel, kind="unprotected", side=1):
    return Opening("Vent", (50, -10 * side, DRAFT + 10 * np.tan(np.radians(heel))), kind)


def judged(rule, gm=1.0, rest=0.0, depth=24, stages=0, **more):
    ship = barge(
        [HOLD],
        (100, 20, depth),
        kg=DRAFT / 2 + BM - gm,
        tcg=-lever(rest, gm) / np.cos(np.radians(rest)),
        **more,
    )
    (result,) = check_cases(ship, ship.conditions[0], [Damage("Hold", ("Hold",))], rule, stages)
    return {each.id.removeprefix(f"{rule}/"): each for each in result.criteria}


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("side", [1, -1])
def test_each_value_is_that_of_the_closed_form(rule, side):
    found = judged(rule, rest=10 * side, openings=[vent(36, side=side)])
    area = np.radians(quad(lever, 10, 30, (1.0, 10))[0])
    height = 10 * (np.tan(np.radians(36)) - np.tan(np.radians(10))) * np.cos(np.radians(10))
    values = {key: found[key].value for key in ("heel", "range", "gz", "area", "openings")}
    wanted = {"heel": 10, "range": 26, "gz": lever(30, 1, 10), "area": area, "openings": height}
    assert values == pytest.approx(wanted, rel=3e-4)
    assert [found[key].limit for key in ("range", "gz", "area", "openings")] == [20, 0.1, 0.0175, 0]
    assert all(each.passed for each in found.values())
    assert {each.recalled for each in found.values()} == {rule == "igc"}
    assert ("gm" in found) == (rule == "icll-27")


@pytest.mark.parametrize(
    ("rule", "wet", "dry"),
    [("marpol-28", 25, 30), ("ibc", 25, 30), ("igc", 30, 30), ("icll-27", 15, 17)],
)
def test_more_heel_is_allowed_with_the_deck_edge_dry(rule, wet, dry):
    for limit, edge in ((dry, 24), (wet, 11)):
        for excess in (-0.1, 0.1):
            found = judged(rule, rest=limit + excess, deck_edge=[(50, 10, edge)])["heel"]
            assert (found.limit, found.passed) == (limit, excess < 0)


def test_the_load_line_asks_for_gm_at_the_heel_of_rest():
    slope = (lever(10.001, 1, 10) - lever(9.999, 1, 10)) / np.radians(0.002)
    assert judged("icll-27", rest=10)["gm"].value == pytest.approx(slope, abs=2e-3)


@pytest.mark.parametrize("rule", RULES)
def test_an_unprotected_opening_ends_the_range_and_a_weathertight_one_does_not(rule):
    cut_short = judged(rule, rest=10, openings=[vent(29)])
    assert (cut_short["range"].value, cut_short["range"].passed) == (
        pytest.approx(19, abs=0.01),
        False,
    )
    assert cut_short["gz"].value == pytest.approx(lever(29, 1, 10), abs=3e-4)
    assert judged(rule, rest=10, openings=[vent(11, "weathertight")])["range"].passed


@pytest.mark.parametrize("rule", RULES)
def test_a_weathertight_opening_must_be_dry_at_rest_and_a_watertight_one_need_not(rule):
    assert judged(rule, rest=10, openings=[vent(9, "weathertight")])["openings"].passed is False
    assert "openings" not in judged(rule, rest=10, openings=[vent(9, "watertight")])


@pytest.mark.parametrize("rest", [0, 0.5, -0.5])
@pytest.mark.parametrize("side", [1, -1])
def test_near_upright_an_opening_on_either_side_counts(rest, side):
    found = judged("marpol-28", rest=rest, openings=[vent(15, side=side)])
    assert found["range"].value == pytest.approx(15 - side * rest, abs=0.01)


def test_a_ship_with_a_clear_list_is_judged_on_its_low_side_alone():
    found = judged("marpol-28", gm=0.05, rest=10)
    assert found["gz"].value == pytest.approx(lever(30, 0.05, 10), abs=3e-4)


@pytest.mark.parametrize(
    ("gm", "gz", "area"), [(0.05, False, False), (0.15, True, False), (0.2, True, True)]
)
def test_too_small_a_lever_or_area_fails(gm, gz, area):
    found = judged("marpol-28", gm=gm)
    assert (found["gz"].passed, found["area"].passed) == (gz, area)


def test_only_the_gas_code_lets_the_window_slide():
    assert not any(judged(rule, gm=0.05)["area"].passed for rule in ("marpol-28", "ibc", "icll-27"))
    area = judged("igc", gm=0.05, openings=[vent(28)])["area"]
    start, stop = area.details["from"], area.details["to"]
    assert area.passed
    assert 0 < start <= 8.01
    assert stop == pytest.approx(start + 20)
    assert area.value == pytest.approx(np.radians(quad(lever, start, stop, (0.05,))[0]), abs=5e-5)


def test_the_window_cannot_slide_past_an_unprotected_opening():
    assert not judged("igc", gm=0.05, openings=[vent(21)])["area"].passed


def test_the_tankers_rules_judge_the_stages_by_default():
    for rule in RULES:
        assert ("stage-heel" in judged(rule, stages=None)) == (rule != "icll-27")


def test_a_double_bottom_can_loll_the_ship_while_it_fills():
    ship = barge([room("Bottom", (15, 85), z=(0, 2))], (100, 20, 24), kg=7.9)
    final, staged = (
        check(ship, rules=rule, damage=Damage("Bottom", ("Bottom",))).criteria
        for rule in ("marpol-28", "ibc")
    )
    assert [each.value for each in final if each.id.endswith("/heel")] == [0]
    assert next(each.value for each in staged if each.id == "ibc/stage-heel") > 1


def test_a_ship_is_not_credited_with_the_flooding_that_rights_it():
    wings = [room("S", None, (-10, -8)), room("P", None, (8, 10))]
    ship = barge(
        wings, (100, 20, 24), kg=6.5, openings=[Opening("Pipe", (50, -10, 13), compartment="P")]
    )
    (result,) = check_cases(ship, ship.conditions[0], [Damage("S", ("S",))], "ibc", 1)
    found = {each.id: each for each in result.criteria}
    assert result.flooding.final.sides[0].heel == pytest.approx(0, abs=1e-6)
    assert result.flooding.inlets == ("Pipe",)
    assert found["ibc/heel"].value > 30
    assert not found["ibc/heel"].passed


def test_the_load_line_has_permeabilities_of_its_own():
    ship = barge([room("Hold", (40, 60), purpose="stores")])
    for rule, share in (("marpol-28", 0.6), ("icll-27", 0.95)):
        (result,) = check_cases(ship, ship.conditions[0], [Damage("Hold", ("Hold",))], rule)
        assert result.flooding.final.sides[0].freeboard == pytest.approx(
            16 - 800 / (100 - 20 * share), abs=1e-4
        )


def test_a_lost_ship_fails_with_its_cause():
    (only,) = check(barge(holds(0, 100)), rules="marpol-28").criteria
    assert (only.id, only.passed, only.value) == ("marpol-28/afloat", False, None)
    assert "It sinks" in only.note


def test_a_hull_that_is_not_wholly_subdivided_is_never_a_pass():
    assert check(barge([HOLD], (100, 20, 24)), rules="marpol-28").verdict == "not evaluated"
    assert check(barge([]), rules="marpol-28").verdict == "not evaluated"
