import numpy as np
import pytest

from stability_wb import Heeling, Hull, Opening, Ship, Verdict, Weight, check
from stability_wb.geometry.mesh import box_mesh
from stability_wb.solver.loaded_ship import LoadedShip
from support import boxes
from support.boxes import MASS, judged, vents
from support.hulls import box, cylinder, loaded, moved, wigley

HEEL, AREA = "is-code/weather-heel", "is-code/weather-area"


def heeling(side, cog=(50, 0, 7.2), **particulars):
    condition = loaded(box(), MASS, cog).condition
    return Heeling(LoadedShip(Ship(box(), **particulars), condition), side)


def test_the_worked_case_step_by_step():
    found = judged("is-code", openings=vents(35))
    expected = {
        "wind_area": "800", "wind_lever": "8", "lw1": "0.020049", "lw2": "0.030074",
        "period": "15.765", "s": "0.045058", "r": "0.67", "x1": "0.98", "x2": "1", "k": "0.7",
        "roll": "12.992", "steady_heel": "1.187", "gust_heel": "1.779", "to": "35.000",
    }  # fmt: skip
    for name, printed in expected.items():
        last_digit = 10.0 ** -max(3, len(printed.partition(".")[2]))
        assert found[AREA].details[name] == pytest.approx(float(printed), abs=last_digit), name
    assert (found[AREA].limit, found[AREA].value) == pytest.approx((0.02806, 0.24010), abs=1e-5)
    areas = [found[f"is-code/area-{ends}"].value for ends in ("0-30", "0-40", "30-40")]
    assert areas == pytest.approx([0.17269, 0.25800, 0.08531], abs=1e-5)
    assert (found[HEEL].limit, found[HEEL].passed, found[AREA].passed) == (16, True, True)


@pytest.mark.parametrize("heel", [0.3, 7.7, 20, 33.3])
def test_the_flooding_angle_of_a_box(heel):
    assert heeling(1, openings=vents(heel)).flooding_angle == pytest.approx(heel, abs=1e-3)


def test_only_an_unprotected_opening_on_the_low_side_floods():
    tight = [Opening(kind, (50, 10, 9), kind) for kind in ("weathertight", "watertight")]
    openings = [*vents(20, (1,)), *tight]
    assert heeling(1, openings=openings).flooding_angle == pytest.approx(20, abs=1e-3)
    assert heeling(-1, openings=openings).flooding_angle is None


def test_an_opening_under_water_fails_the_ship():
    found = judged("is-code", openings=[Opening("Hole", (50, 0, 7))])
    assert {name for name, c in found.items() if "'Hole' floods at 0.0°" in c.note} == {
        name for name, c in found.items() if not c.passed
    }
    assert found[AREA].passed is False


def test_flooding_before_30_degrees_fails_the_third_area():
    area = judged("is-code-general", openings=vents(28))["is-code/area-30-40"]
    assert (area.value, area.verdict) == (0, Verdict.FAIL)


def test_the_deck_edge_of_a_box_dips_at_its_closed_form_angle():
    assert heeling(1).deck_edge_angle == pytest.approx(np.degrees(np.arctan(0.8)), abs=2e-3)


def test_a_low_deck_edge_limits_the_steady_heel():
    limit = judged("weather", hull=box(depth=10))[HEEL].limit
    assert limit == pytest.approx(0.8 * np.degrees(np.arctan(0.2)), abs=2e-3)


@pytest.mark.parametrize(("keels", "k"), [(0, 1), (20, 0.98), (45, 0.835), (200, 0.7)])
def test_bilge_keels_damp_a_round_bilge(keels, k):
    found = judged("weather", inputs={"bilge": "round", "bilge_keel_area": keels})
    assert found[AREA].details["roll"] == pytest.approx(12.992 / 0.7 * k, abs=2e-3)


def test_a_fine_hull_takes_its_factors_from_the_ends_of_the_tables():
    found = judged("weather", hull=wigley(steps=20), mass=2840, cog=(50, 0, 4.5))[AREA].details
    assert (found["k"], found["x1"], found["x2"]) == (1, 1, 0.75)


def test_given_windage_and_pressure_take_the_place_of_the_defaults():
    given = {"wind_area": 2000, "wind_lever": 12}
    heel = judged("weather", given=given, inputs={"wind_pressure": 300})[HEEL].value
    assert heel == pytest.approx(boxes.heel_under(300 * 2000 * 12 / 9810 / MASS), abs=1e-3)


def test_deck_cargo_adds_to_the_wind():
    cargo = Weight("Stack", 0, (50, 0, 20), box_mesh((20, -8, 16), (80, 8, 26)))
    details = judged("weather", weights=[cargo])[HEEL].details
    assert details["lw1"] == pytest.approx(504 * (800 * 8 + 600 * 17) / 9810 / MASS)


def test_a_list_adds_to_the_steady_heel_on_either_side():
    left, right = (judged("is-code", cog=(50, tcg, 7.2)) for tcg in (0.1, -0.1))
    assert [c.value for c in left.values()] == pytest.approx([c.value for c in right.values()])
    heel = left[HEEL].value
    assert boxes.gz(heel) - 0.1 * np.cos(np.radians(heel)) == pytest.approx(0.020049, abs=1e-5)
    assert (left[HEEL].note[:7], right[HEEL].note[:12]) == ("To port", "To starboard")


def test_a_mirrored_ship_gets_the_same_values():
    hull = moved(box(), (0, 1, 0))
    found = [
        judged("is-code", hull=each, cog=(48, 1.05 * s, 7), openings=[Opening("V", (9, 9 * s, 15))])
        for each, s in ((hull, 1), (Hull(hull.mesh.transformed(np.diag([1, -1, 1, 1]))), -1))
    ]
    first, second = ([c.value for c in each.values()] for each in found)
    assert first == pytest.approx(second, rel=1e-5)


def test_no_gm_fails_the_areas():
    assert judged("weather", cog=(50, 0, 8.2))[AREA].verdict == Verdict.FAIL


def test_a_wind_that_capsizes_fails_with_its_reason():
    found = check(cylinder(), 2000, (30, 0, 4.99), rules="weather").criteria
    assert {(c.passed, c.note) for c in found} == {(False, "The steady wind capsizes it.")}


def test_a_ship_outside_the_tables_is_judged_with_a_warning():
    area = judged("weather", mass=8200, cog=(50, 0, 7))[AREA]
    assert area.passed
    assert "do not cover B/d and KG/d" in area.note
