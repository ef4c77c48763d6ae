"""Verdicts on ships whose depth, breadth, windage or deck is easy to misread, worked by hand."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from stability_wb import (
    Bulkhead,
    Cell,
    Compartment,
    Condition,
    Fill,
    InputError,
    Mesh,
    Opening,
    Ship,
    Weight,
    check,
    damage_matrix,
    floating_position,
    floodable_length,
    freeboard,
    gz_curve,
    load_ship,
    max_kg,
    save_ship,
)
from support.forms import block, cambered, united
from support.hulls import box


def criterion(result, name):
    return next(each for each in result.criteria if each.id == f"is-code/{name}")


@pytest.mark.parametrize(
    ("bodies", "draft", "depth"),
    [
        ([block((0, 100), 10, (0, 9)), block((15, 85), 9.1, (7, 10.3))], 6, 9),
        ([cambered(100, 20, 8, 0.4)], 5.85, 8),
        ([block((0, 100), 10, (0, 8)), block((40, 60), 9.2, (7, 11))], 6.5, 8),
    ],
)
def test_the_freeboard_is_measured_to_the_deck_at_side(bodies, draft, depth):
    ship = Ship(united(*bodies), design_draft=draft)
    found, typed = freeboard(ship), freeboard(replace(ship, depth=depth))
    assert found.criteria[0].value == pytest.approx(depth - draft)
    assert found.greatest_draft == pytest.approx(typed.greatest_draft)
    assert found.verdict == typed.verdict == "fail"


def test_a_long_forecastle_does_not_shorten_a_trawler_out_of_the_weather_criterion():
    hull = united(block((0, 40), 4.5, (0, 4)), block((18, 40), 4.5, (3, 6.5)))
    ship = Ship(hull, design_draft=3, superstructures=[block((10, 36), 4, (4, 14))])
    assert ship.basis.length == pytest.approx(38.4)
    assert check(ship, 1107, (20, 0, 3.3), rules="fishing").verdict == "fail"


def test_the_lightships_solids_catch_the_wind_however_the_loading_is_given():
    house = Weight.of_solid("House", 1000, block((10, 90), 7, (10, 24)))
    lightship = [Weight("Hull", 7200, (50, 0, 5.1)), house]
    ship = Ship(box(100, 16, 10), lightship=lightship, conditions=[Condition("Light")])
    cog = 50, 0, (7200 * 5.1 + 1000 * 17) / 8200
    total = Condition("Total", [Weight("All", 8200, cog)], with_lightship=False)
    for result in (check(ship), check(ship, 8200, cog), check(ship, condition=total)):
        assert criterion(result, "weather-area").details["wind_area"] == pytest.approx(1620)
        assert result.verdict == "fail"


def test_a_profile_drawn_from_the_waterline_keeps_the_hull_under_it():
    ship = Ship(box(100, 16, 10), windage_profile=[(0, 5), (100, 5), (100, 20), (0, 20)])
    result = check(ship, 8200, (50, 0, 6.61))
    assert criterion(result, "weather-area").details["wind_lever"] == pytest.approx(10)
    assert result.verdict == "fail"


def test_the_margin_line_follows_the_typed_deck():
    ferry = Ship(box(100, 20, 14), design_draft=5, depth=7)
    found = floodable_length(ferry, stations=[50], permeability=1).length
    assert found == pytest.approx([100 * (1 - 5 / 6.924)], abs=0.02)


@pytest.mark.parametrize(
    ("ship", "edge", "stations"),
    [
        (Ship(box(100, 20, 10), design_draft=5, deck_edge=[(50, 10, 10)]), (100, 10, 10), [20, 30]),
        (
            Ship(
                united(
                    *(block((0, 40), 1, (0, 3.5), y) for y in (7, -7)), block((10, 30), 8, (3, 6))
                ),
                design_draft=2,
            ),
            (40, 8, 3.5),
            [8],
        ),
    ],
)
def test_the_margin_line_reaches_the_ends(ship, edge, stations):
    whole = replace(ship, deck_edge=[(0, *edge[1:]), edge])
    found, expected = (floodable_length(each, stations=stations).length for each in (ship, whole))
    assert found == pytest.approx(expected, abs=0.02)


def test_bridge_wings_do_not_set_the_breadth_for_the_roll():
    bodies = block((0, 100), 8, (0, 9)), block((10, 20), 7, (8, 18)), block((15, 18), 11, (17, 19))
    result = check(united(*bodies), 9840, (50, 0, 6), rules="weather")
    assert criterion(result, "weather-area").details["roll"] == pytest.approx(12.7, abs=0.05)


def test_a_square_barge_has_a_limiting_kg():
    hull = box(34, 34, 9.5)
    (limit,) = max_kg(hull, [3]).max_kg
    assert limit > 8
    results = (check(hull, 1.025 * 34 * 34 * 3, (17, 0, limit + more)) for more in (-0.01, 0.01))
    assert [each.passed for each in results] == [True, False]


SOUND = Ship(
    box(100, 20, 10),
    design_draft=7,
    bulkheads=[Bulkhead(f"At {x}", "x", x) for x in (20, 40, 60, 80)],
    compartments=[Compartment("Fuel", [Cell((45, 50), (-2, 2), (0, 2))], purpose="fuel")],
    conditions=[Condition("Laden", [Weight("Ship", 10250, (50, 0, 7))])],
)
DENSE = replace(SOUND.conditions[0], fills=[Fill("Fuel", mass=20, density=950)])


@pytest.mark.parametrize(
    ("judge", "slip", "named"),
    [
        (check, {"openings": [Opening("Vent", (50000, -9000, 7500))]}, "Opening 'Vent'"),
        (damage_matrix, {"density": 1025}, "density is 1025"),
        (freeboard, {"depth": 10000}, "depth is 10000"),
        (freeboard, {"design_draft": 0.007}, "draught is 0.007"),
        (lambda ship: check(ship, 10250, (50, 0, -60)), {}, "centre of gravity"),
        (lambda ship: check(ship, 10250, (50, 0, 7000)), {}, "centre of gravity"),
        (check, {"buoyant_superstructures": [block((10, 30), 32.8, (10, 13))]}, "superstructure"),
        (floating_position, {"perpendiculars": (0, 100000)}, "perpendiculars"),
        (floating_position, {"conditions": [DENSE]}, "density in 'Fuel'"),
    ],
)
def test_a_slip_of_unit_is_named(judge, slip, named):
    with pytest.raises(InputError, match=named):
        judge(replace(SOUND, **slip))


def test_a_depth_above_the_hull_gives_no_pass():
    found = freeboard(replace(SOUND, depth=11.5, design_draft=4))
    assert found.verdict == "not evaluated"
    assert "depth is given as 11.5 m" in found.grounds.governing.note


def undecked(length, breadth, depth):
    closed = box(length, breadth, depth).mesh
    sides = closed.faces[closed.triangles[:, :, 2].min(axis=1) < depth]
    return united(Mesh(closed.vertices, sides))


@pytest.mark.parametrize(
    ("deck", "verdict"), [(None, "not evaluated"), ("open", "fail"), ("decked", "pass")]
)
def test_a_small_boat_does_not_pass_on_a_deck_that_repair_added(tmp_path, deck, verdict):
    boat = Ship(undecked(10, 3.4, 1.4), inputs={"deck": deck})
    save_ship(boat, tmp_path / "boat.toml")
    for each in (boat, load_ship(tmp_path / "boat.toml")):
        result = check(each, 1.025 * 34 * 0.7, (5, 0, 0.7))
        assert result.verdict == verdict
    if deck == "open":
        gunwale = np.degrees(np.arctan(0.7 / 1.7))
        assert criterion(result, "angle-of-max-gz").value == pytest.approx(gunwale, abs=0.01)


def test_a_hull_of_24_m_is_assumed_decked_and_the_verdict_says_so():
    result = check(undecked(24, 8, 4), 1.025 * 24 * 8 * 2, (12, 0, 2))
    assert result.passed
    assert any("assumed watertight" in text for text in result.grounds.assumptions)


def test_a_buoyant_superstructure_is_more_hull_until_its_door_dips():
    house, loading = block((0, 100), 10, (10, 16)), (14350, (50, 0, 7.9))
    ship = Ship(box(100, 20, 10), buoyant_superstructures=[house])
    found, deep = (gz_curve(each, *loading, heels=[10, 30, 50]).gz for each in (ship, box()))
    assert found == pytest.approx(deep, abs=1e-6)
    assert check(ship, *loading, rules="is-code-general").passed
    for worse in (
        replace(ship, openings=[Opening("Door", (50, 10, 10.5))]),
        Ship(ship.hull, superstructures=[house]),
    ):
        assert check(worse, *loading, rules="is-code-general").verdict == "fail"


@pytest.mark.parametrize("kg", [3.8, 4.1, 4.4, 4.8])
def test_a_roll_past_the_vanishing_angle_earns_no_pass(kg):
    hull = box(60, 12, 4.6)
    assert check(hull, 1.025 * 60 * 12 * 4, (30, 0, kg), rules="weather").verdict == "fail"
    assert max_kg(hull, [4], rules="weather").max_kg[0] < 3.8


@pytest.mark.parametrize("rules", ["is-code", "offshore", "container", "timber", "fishing"])
def test_passengers_crowd_under_every_set_that_stands_for_the_code(rules):
    crowded = replace(SOUND.conditions[0], inputs={"passengers": 9000, "crowd_lever": 9})
    found = {each.id: each for each in check(SOUND, condition=crowded, rules=rules).criteria}
    assert found["passenger/crowding"].verdict == "fail"


@pytest.mark.parametrize(
    ("judge", "slip", "named"),
    [
        (freeboard, {"design_draft": 2.13}, "at its design draught"),
        (partial(check, rules="marpol-27"), {"design_draft": 2.13}, "at its design draught"),
        (check, {"deck_edge": [(0, 0, 10), (100, 0, 10)]}, "inboard"),
        (partial(damage_matrix, rules="icll-27"), {"inputs": {"summer_kg": 0.58}}, "summer_kg"),
        (
            damage_matrix,
            {"compartments": [replace(SOUND.compartments[0], permeability=0.0095)]},
            "permeability",
        ),
    ],
)
def test_an_input_that_the_rest_belies_withholds_the_pass(judge, slip, named):
    found = judge(replace(SOUND, **slip))
    records = getattr(found, "unjudged", None) or found.criteria
    assert any(named in each.note for each in records if each.id == "basis/consistent")
    assert found.verdict != "pass"


def test_holds_that_are_given_by_their_limits_show_the_bulkhead_deck():
    holds = [Compartment(f"At {x}", [Cell((x, x + 20), z=(0, 8))]) for x in range(0, 100, 20)]
    garage = Compartment("Garage", [Cell(z=(8, 16))], purpose="ro-ro")
    ship = Ship(box(), design_draft=6.5, compartments=[*holds, garage])
    assert (ship.basis.depth, freeboard(ship).verdict) == (8, "not evaluated")


def test_a_low_stern_counts_in_the_length():
    hull = united(block((0, 100), 10, (0, 6)), block((8, 100), 10, (5, 10)))
    assert Ship(hull).basis.length == pytest.approx(96)


def test_oil_in_fuel_tanks_is_no_ballast_condition():
    tanks = [
        Compartment("Fuel", [Cell((20, 80))], purpose="fuel"),
        Compartment("Cargo", [Cell((80, 90))], purpose="liquid-cargo"),
    ]
    loadings = [Condition(f"{share}", fills=[Fill("Fuel", share)]) for share in (0.02, 0.6)]
    steel = [Weight("Steel", 4000, (50, 0, 5))]
    ship = replace(SOUND, compartments=tanks, conditions=loadings, lightship=steel)
    assert damage_matrix(ship, rules="marpol-28").exempt == ("0.02",)
