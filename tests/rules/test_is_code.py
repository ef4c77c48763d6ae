import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from stability_wb.errors import CancelledError, InputError, NoSolutionError
from stability_wb.model.condition import Condition, Weight
from stability_wb.model.ship import Ship
from stability_wb.progress import watched
from stability_wb.rules.check import check
from stability_wb.rules.criterion import Verdict
from stability_wb.rules.heeling import Heeling
from stability_wb.solver.gz import gz_curve
from stability_wb.solver.loaded_ship import LoadedShip
from stability_wb.solver.sweep import Sweep
from support import reference
from support.hulls import box, cylinder, loaded

MASS, COG = 16400, (50, 0, 7.2)


def criteria(hull, mass, cog):
    result = check(hull, mass, cog, rules="is-code-general")
    return {each.id.removeprefix("is-code/"): each for each in result.criteria}


def ship_with(*heights):
    conditions = [Condition(f"KG {kg}", (Weight("All", MASS, (50, 0, kg)),)) for kg in heights]
    return Ship(box(), conditions=conditions, rules=["is-code-general"])


def test_the_limits_are_those_of_the_code():
    assert {name: each.limit for name, each in criteria(box(), MASS, COG).items()} == {
        "area-0-30": 0.055, "area-0-40": 0.09, "area-30-40": 0.03,
        "gz-30": 0.2, "angle-of-max-gz": 25, "gm": 0.15,
    }  # fmt: skip


def test_a_wall_sided_box_has_its_closed_form_values():
    heeling = Heeling(loaded(box(), MASS, COG), 1)
    areas = [heeling.area(*ends) for ends in ((0, 30), (0, 35), (30, 35))]
    assert areas == pytest.approx([0.17269, 0.25800, 0.08531], abs=1e-5)
    assert [heeling.gm, heeling.curve(30)] == pytest.approx([0.96667, 0.83056], abs=1e-5)


def test_every_value_of_a_cylinder():
    found = criteria(cylinder(), 2000, (30, 0, 4))
    cos30, cos40 = np.cos(np.radians([30, 40]))
    expected = [1 - cos30, 1 - cos40, cos30 - cos40, 1, 90, 1]
    assert [each.value for each in found.values()] == pytest.approx(expected, rel=1e-4)
    assert "no further than 90°" in found["angle-of-max-gz"].note


@pytest.mark.parametrize(("depth", "mass", "kg"), [(16, MASS, 7.2), (8, 10000, 7), (6, 9000, 4)])
def test_the_largest_gz_is_found_between_any_listed_heels(depth, mass, kg):
    hull, cog = box(depth=depth), (50, 0, kg)
    best = minimize_scalar(
        lambda heel: reference.levers(hull.mesh, mass / 1.025, cog, heel, 0)[1],
        bounds=(0, 1.5),
        method="bounded",
    )
    found = criteria(hull, mass, cog)
    assert found["angle-of-max-gz"].value == pytest.approx(np.degrees(best.x), abs=0.05)
    from_30 = -best.fun if np.degrees(best.x) > 30 else gz_curve(hull, mass, cog, [30]).gz[0]
    assert found["gz-30"].value == pytest.approx(from_30, abs=1e-4)


def test_listing_heels_first_does_not_change_the_criteria():
    hull = box()
    gz_curve(hull, MASS, COG, [0, 45, 90])
    after, fresh = ([c.value for c in check(each, MASS, COG).criteria] for each in (hull, box()))
    assert after == pytest.approx(fresh, rel=1e-9)


@pytest.mark.parametrize(("tcg", "note"), [(-0.3, "To starboard."), (0.3, "To port.")])
def test_a_list_takes_area_from_the_low_side(tcg, note):
    area = criteria(box(), MASS, (50, tcg, 7.2))["area-0-30"]
    assert area.value == pytest.approx(0.17269 - 0.3 / 2, abs=1e-5)
    assert (area.verdict, area.note) == (Verdict.FAIL, note)


def test_a_ship_that_capsizes_fails_everything():
    assert {each.verdict for each in check(box(), MASS, (50, 0, 12)).criteria} == {Verdict.FAIL}


def test_a_lolling_ship_fails_on_gm_and_keeps_its_range_beyond_the_loll():
    found = criteria(box(), MASS, (50, 0, 8.3))
    assert (found["gm"].passed, found["gz-30"].passed) == (False, True)


def test_a_ship_that_sinks_gets_no_verdict():
    with pytest.raises(NoSolutionError, match="sinks"):
        check(box(), 40000, COG)


def test_a_second_range_of_stability_earns_nothing():
    heel = np.arange(-90.0, 91)
    angle = np.radians(heel)  # GZ vanishes at 15° and returns, larger, at 30°
    gz = (1 + angle**2) * np.sin(12 * angle)
    slope = 2 * angle * np.sin(12 * angle) + 12 * (1 + angle**2) * np.cos(12 * angle)
    boxed = loaded(box(), MASS, COG)
    sweep = Sweep(np.array([heel, gz, slope, 0 * heel, 0 * heel]), np.zeros(3))
    heeling = Heeling(LoadedShip(boxed.ship, boxed.condition, sweep=sweep), 1)
    assert heeling.vanishing_angle == pytest.approx(15)
    assert heeling.peak[0] < 15
    assert heeling.largest_gz_from(35) == 0
    assert heeling.area(30, 40) == pytest.approx(0, abs=1e-9)
    assert heeling.area(0, 40) < heeling.area(0, 15)


def test_a_curve_that_ends_early_says_why():
    found = criteria(box(18, 30, 8), 2000, (9, 0, 7.5))
    assert found["area-30-40"].passed is False
    assert all("founders by the head" in each.note for name, each in found.items() if name != "gm")


def test_one_failing_condition_fails_the_ship():
    result = check(ship_with(7.2, 8.1))
    assert [each.verdict for each in result.conditions] == [Verdict.PASS, Verdict.FAIL]
    assert not result.passed


def test_a_check_reports_progress_and_can_be_cancelled():
    def cancel_half_way(fraction, _):
        if fraction == 0.5:
            raise CancelledError

    with watched(cancel_half_way), pytest.raises(CancelledError):
        check(ship_with(7.2, 8.1))


def test_a_misspelt_set_of_rules_is_refused_with_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'is-code-general'"):
        check(box(), MASS, COG, rules="is-code-genral")
