import numpy as np
import pytest

from stability_wb import Verdict
from stability_wb.rules.ship_types import container_factor
from support import boxes
from support.boxes import MASS, judged, vents
from support.hulls import box

WEATHER = ("is-code/weather-heel", "is-code/weather-area")


def limits(found, prefix):
    return {c.id.partition("/")[2]: c.limit for c in found.values() if c.id.startswith(prefix)}


def test_passengers_crowding_and_turning_heel_a_box_by_its_closed_form():
    found = judged("passenger", given={"passengers": 2000, "crowd_lever": 8}, service_speed_kn=20)
    turning = 0.2 * (20 * 1852 / 3600) ** 2 / 100 * (7.2 - 4) / 9.81
    expected = [boxes.heel_under(lever) for lever in (150 * 8 / MASS, turning)]
    heels = [found[f"passenger/{name}"].value for name in ("crowding", "turning")]
    assert heels == pytest.approx(expected, abs=1e-3)
    assert limits(found, "passenger") == {"crowding": 10, "turning": 10}
    assert {"is-code/gm", *WEATHER} < set(found)


def test_a_crowd_can_fail_a_ship():
    found = judged("passenger", given={"passengers": 5000, "crowd_lever": 9})
    assert found["passenger/crowding"].passed is False


@pytest.mark.parametrize(
    ("rules", "given", "missing"),
    [
        ("passenger", {"passengers": 10}, {"passenger/crowding", "passenger/turning"}),
        ("grain", {"grain_moment": 10}, {"grain/heel", "grain/area"}),
        ("marpol-18", {}, {"marpol-18/draft", "marpol-18/trim", "marpol-18/propeller"}),
    ],
)
def test_a_missing_input_is_named_and_never_passes(rules, given, missing):
    found = judged(rules, given=given)
    assert {c.id for c in found.values() if c.verdict == Verdict.NOT_EVALUATED} == missing
    assert all(found[name].note.startswith("Needs") for name in missing)


def test_timber_has_its_own_limits_and_ignores_the_deck_edge():
    found = judged("timber", openings=vents(35), deck_edge=[(50, 10, 9)])
    assert limits(found, "timber") == {"area-0-40": 0.08, "max-gz": 0.25, "gm": 0.1}
    values = [found[f"timber/{name}"].value for name in ("area-0-40", "max-gz")]
    assert values == pytest.approx([boxes.area(35), boxes.gz(35)], abs=1e-4)
    assert found[WEATHER[0]].limit == 16


def test_the_container_form_factor_of_the_worked_case():
    assert container_factor(220, 11, 19, 32, 13, 0.65, 0.82) == pytest.approx(0.07954, abs=5e-6)


def test_a_container_ship_has_limits_over_c_with_its_coamings():
    coamings = {"coaming_length": 50, "coaming_breadth": 15, "coaming_height": 2}
    found = judged(
        "container", hull=box(200), mass=2 * MASS, cog=(100, 0, 7.2), inputs=coamings,
        openings=vents(35),
    )  # fmt: skip
    factor = 8 * (16 + 2 * 0.5 * 0.5) / 400 * np.sqrt(0.5)  # KG is not taken below d
    assert {name: limit * factor for name, limit in limits(found, "container").items()} == (
        pytest.approx({
            "area-0-30": 0.009, "area-0-40": 0.016, "area-30-40": 0.006,
            "gz-30": 0.033, "max-gz": 0.042, "area-to-flooding": 0.029,
        })
    )  # fmt: skip
    assert found["container/area-to-flooding"].value == pytest.approx(0.25800, abs=1e-5)


@pytest.mark.parametrize(("rules", "length"), [("container", 100), ("offshore", 101)])
def test_a_ship_of_the_wrong_length_keeps_the_general_criteria(rules, length):
    assert set(judged(rules, inputs={"rule_length": length})) == set(judged("is-code"))


@pytest.mark.parametrize(
    ("peak", "to", "least"), [(10, 15, 0.07), (22, 22, 0.063), (35, 30, 0.055)]
)
def test_the_offshore_area_slides_with_the_angle_of_the_largest_gz(peak, to, least):
    found = judged("offshore", openings=vents(peak))
    assert found["offshore/area-to-max-gz"].value == pytest.approx(boxes.area(to), abs=1e-5)
    assert limits(found, "offshore") == pytest.approx({
        "area-to-max-gz": least, "area-30-40": 0.03, "gz-30": 0.2,
        "angle-of-max-gz": 15, "gm": 0.15, "stern-freeboard": 0.5,
    }, abs=1e-5)  # fmt: skip


def test_trim_takes_from_the_stern_freeboard():
    slope = 0.02
    lcg = 50 - slope * (100**2 / 96 * (1 + slope**2 / 2) + 4 - 7.2)
    freeboard = judged("offshore", cog=(lcg, 0, 7.2))["offshore/stern-freeboard"].value
    assert freeboard == pytest.approx(7 / np.hypot(1, slope), abs=1e-4)


@pytest.mark.parametrize(("lowered", "least"), [(None, 0.35), (0.25, 0.25), (0.05, 0.15)])
def test_the_gm_of_a_fishing_vessel_is_never_lowered_under_15_cm(lowered, least):
    found = limits(judged("fishing", inputs={"fishing_gm": lowered}), "fishing")
    assert found == limits(judged("is-code-general"), "is-code") | {"gm": least}


@pytest.mark.parametrize(("length", "pressure"), [(30, 407.5), (45, 504)])
def test_a_small_fishing_vessel_meets_less_wind(length, pressure):
    mass = 1.025 * length * 8 * 3
    found = judged("fishing", hull=box(length, 8, 8), mass=mass, cog=(length / 2, 0, 2.5))
    lever = pressure * 5 * length * 4 / 9810 / mass
    assert found[WEATHER[0]].details["lw1"] == pytest.approx(lever)


def test_a_fishing_vessel_under_24_m_has_no_weather_criterion():
    found = judged("fishing", inputs={"rule_length": 20})
    assert {found[name].verdict for name in WEATHER} == {Verdict.NOT_APPLICABLE}


@pytest.mark.parametrize(("length", "span"), [(80, 20), (120, 18), (200, 15)])
def test_a_pontoon_by_its_closed_forms(length, span):
    found = judged("pontoon", inputs={"rule_length": length}, openings=vents(30))
    assert limits(found, "pontoon") == pytest.approx(
        {"area-to-max-gz": 0.08, "wind-heel": found["pontoon/wind-heel"].limit, "range": span}
    )
    expected = [boxes.area(30), boxes.heel_under(540 * 800 * 8 / 9810 / MASS), 30]
    values = [c.value for key, c in found.items() if key.startswith("pontoon/")]
    assert values == pytest.approx(expected, abs=1e-3)


def test_the_wind_may_take_half_the_freeboard_of_a_pontoon():
    limit = judged("pontoon")["pontoon/wind-heel"].limit
    assert limit == pytest.approx(np.degrees(np.arctan(8 / 20)), abs=2e-3)


def test_grain_heel_and_residual_area_of_a_box():
    found = judged("grain", given={"grain_moment": 3000, "stowage_factor": 1.5}, openings=vents(35))
    lever = 2000 / MASS
    heel = boxes.heel_under(lever, slope=-lever / 200)
    under_lever = np.radians(35 - heel) * lever * (1 - (35 + heel) / 400)
    expected = [heel, boxes.area(35) - boxes.area(heel) - under_lever, boxes.KM - 7.2]
    assert [c.value for c in found.values()] == pytest.approx(expected, rel=1e-4)
    assert limits(found, "grain") == {"heel": 12, "area": 0.075, "gm": 0.3}


def test_grain_may_not_heel_the_deck_edge_under():
    found = judged("grain", hull=box(depth=9), given={"grain_moment": 1, "stowage_factor": 1})
    assert found["grain/heel"].limit == pytest.approx(np.degrees(np.arctan(0.1)), abs=2e-3)


def test_the_grain_code_does_not_apply_without_grain():
    found = judged("grain", given={"grain_moment": 0})
    assert {c.verdict for c in found.values()} == {Verdict.NOT_APPLICABLE}


@pytest.mark.parametrize(
    ("rules", "recalled"),
    [
        ("is-code", {WEATHER[1]}),
        ("passenger", {WEATHER[1], "passenger/turning"}),
        ("timber", {*WEATHER, "timber/gm"}),
        ("fishing", set(WEATHER)),
        ("pontoon", {"pontoon/range"}),
        ("grain", {"grain/heel", "grain/area"}),
        ("marpol-27,marpol-18", set()),
    ],
)
def test_what_is_not_checked_against_the_official_text_is_marked(rules, recalled):
    assert {c.id for c in judged(rules).values() if c.recalled} == recalled
