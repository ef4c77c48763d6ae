"""A bulkhead is judged along its travel, just as the whole ship would be with it there."""

import json
from dataclasses import replace
from math import inf

import pytest

from stability_wb import (
    Anchor,
    Bulkhead,
    Compartment,
    Condition,
    Fill,
    Hull,
    HullForm,
    IndexDraft,
    InputError,
    Mesh,
    Opening,
    Ship,
    Solas,
    Weight,
    bulkhead_travel,
    damage_matrix,
    save_ship,
    subdivision_index,
)
from stability_wb.cli.main import main
from stability_wb.design.travel import (
    bulkheads_after_move,
    judge_position,
    judging_order,
    moved_to,
    step_of,
    travel_of,
)
from stability_wb.errors import CancelledError
from stability_wb.progress import watched
from support.hulls import box
from support.subdivided import barge

HULL = box(100, 20, 10)


def across(*places):
    return [Bulkhead(f"B{n}", "x", x) for n, x in enumerate(places, 1)]


def double_hull(x=40, y=6, z=2):
    return [
        *across(20, x, 60, 80),
        Bulkhead("Side", "y", y, x=(x, 60), z=(z, inf), mirrored=True),
        Bulkhead("Top", "z", z, x=(x, 60), y=(-y, y)),
        Bulkhead("Girder", "y", 0, x=(x, 60), z=(-inf, z)),
    ]


def loaded(bulkheads, kg=6.0, **more):
    more.setdefault("rules", ["marpol-28"])
    ship = barge([], (100, 20, 10), 5, kg, bulkheads=bulkheads, **more)
    light = Condition("Light", [Weight("All", 6000, (50, 0, 5))])
    return replace(ship, conditions=(light, *ship.conditions))


def ends(bulkheads, name, hull=HULL, **more):
    travel = travel_of(Ship(hull, bulkheads=bulkheads, **more), name)
    assert list(travel) == sorted(set(travel))
    return travel[0], travel[-1]


def test_steps_are_round():
    assert [step_of(Ship(HULL), axis) for axis in "xyz"] == [0.5, 0.2, 0.1]
    assert [step_of(Ship(box(330, 6, 0.9)), axis) for axis in "xyz"] == [2, 0.05, 0.01]


def test_a_transverse_bulkhead_goes_by_frames_and_keeps_its_own_place():
    ship = Ship(HULL, bulkheads=across(9, 10, 13), frame_spacing=0.7, perpendiculars=(2, 98))
    assert travel_of(ship, "b2") == (ship.frame_x(11), 10, *map(ship.frame_x, range(12, 16)))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("B1", (0.5, 39.5)),
        ("B2", (20.5, 59.5)),
        ("Side", (0.2, 9.8)),
        ("Top", (0.1, 9.9)),
        ("Girder", (-9.8, 9.8)),
    ],
)
def test_travel_ends_short_of_neighbours_and_shell(name, expected):
    assert ends(double_hull(), name) == expected


def test_only_what_faces_a_bulkhead_stops_it():
    low, high = Bulkhead("Low", "x", 30, z=(-inf, 5)), Bulkhead("High", "x", 40, z=(5, inf))
    assert ends([low, high], "Low") == (0.5, 99.5)
    assert ends([low, high, Bulkhead("Step", "z", 5, x=(30, 40))], "Low") == (0.5, 39.5)
    port, pair = Bulkhead("Port", "y", 2), Bulkhead("Pair", "y", -6, mirrored=True)
    assert ends([port, pair], "Port") == (-5.8, 5.8)
    assert ends([port, pair], "Pair") == (-9.8, -2.2)


def test_a_shaped_bulkhead_stops_others_and_does_not_travel():
    corners = [(60, -11, -1), (60, 11, -1), (64, 11, 11), (64, -11, 11)]
    bulkheads = [*across(30), Bulkhead("Raked", surface=Mesh(corners, [(0, 1, 2), (0, 2, 3)]))]
    assert ends(bulkheads, "B1") == (0.5, 59.5)
    with pytest.raises(InputError, match="not a plane"):
        ends(bulkheads, "Raked")


def test_a_longitudinal_in_the_bow_stays_within_the_bow():
    hull = Hull(HullForm(100, 20, 10, 6, 0.6).mesh())
    assert ends([Bulkhead("Side", "y", 1, x=(92, inf), z=(-inf, 5))], "Side", hull)[1] < 5


@pytest.mark.parametrize(
    ("name", "place"), [("B2", {"x": 33}), ("Side", {"y": 4}), ("Top", {"z": 3})]
)
def test_edges_follow(name, place):
    ship = Ship(HULL, bulkheads=double_hull())
    assert bulkheads_after_move(ship, name, *place.values()) == tuple(double_hull(**place))


def test_an_edge_elsewhere_in_the_ship_stays():
    far = Bulkhead("Far", "y", 3, x=(80, inf), z=(2, inf))
    assert bulkheads_after_move(Ship(HULL, bulkheads=[*double_hull(), far]), "Top", 3)[-1] == far


def test_an_edge_on_two_bulkheads_still_reaches_both():
    halves = [Bulkhead("Low", "x", 30, z=(-inf, 5)), Bulkhead("High", "x", 30, z=(5, inf))]
    ship = Ship(HULL, bulkheads=[*halves, Bulkhead("Deck", "z", 5, x=(30, inf))])
    assert [bulkheads_after_move(ship, "Low", x)[-1].x[0] for x in (25, 35)] == [25, 30]


def test_a_compartment_known_by_a_point_follows_a_move_over_that_point():
    tank = Compartment("Tank", spaces=[Anchor((22, 0, 1))])
    ship = Ship(HULL, bulkheads=across(20, 60), compartments=[tank])
    assert moved_to(ship, "B1", 50).layout.room("Tank").volume == pytest.approx(2000)


def test_a_filled_space_keeps_its_number_through_a_move():
    bulkheads = [
        Bulkhead("Deck", "z", 5),
        Bulkhead("Low", "x", 30, z=(-inf, 5)),
        Bulkhead("High", "x", 40, z=(5, inf)),
    ]
    ship = Ship(HULL, bulkheads=bulkheads, conditions=[Condition("A", fills=[Fill("Space 3", 1)])])
    for each, x in ((ship, 30), (moved_to(ship, "Low", 50), 50)):
        assert each.layout.room("Space 3").mesh.bounds[0].tolist() == [x, -10, 0]


@pytest.mark.parametrize(
    ("name", "axis", "places", "kg"),
    [
        ("B2", "x", {24: "fail", 40: "pass"}, 7.6),
        ("Side", "y", {1: "fail", 9: "pass"}, 7.97),
        ("Top", "z", {1: "pass", 8: "pass"}, 7.6),
    ],
)
def test_the_verdict_is_that_of_a_ship_built_so(name, axis, places, kg):
    ship = loaded(double_hull(), kg)
    points = bulkhead_travel(ship, name, places, stages=1).points
    for whole in points:
        matrix = damage_matrix(loaded(double_hull(**{axis: whole.position}), kg), stages=1)
        point = judge_position(ship, name, whole.position, stages=1)
        assert point.verdict == whole.verdict == matrix.verdict
        worst = matrix.grounds.governing
        assert whole.margin == (None if worst.margin is None else pytest.approx(worst.severity[1]))
        assert point.verdict == "fail" or point == whole
        screened = judge_position(ship, name, whole.position, stages=1, screen="Loaded")
        assert (screened is None) == matrix.passed
    assert {each.position: each.verdict for each in points} == places


@pytest.mark.parametrize(("axis", "limit"), [("x", 71.3), ("y", 6.9), ("z", 2.95)])
def test_the_limit_on_a_box_is_that_of_the_closed_form(axis, limit):
    """A tank under water floods: the barge sinks amidships by its volume over the waterplane."""
    bulkheads = [
        Bulkhead("Aft", "x", 35),
        Bulkhead("x", "x", 65),
        Bulkhead("y", "y", 8, x=(35, 65), z=(-inf, 4), mirrored=True),
        Bulkhead("z", "z", 4, x=(35, 65), y=(-8, 8)),
    ]
    at = {"x": 65, "y": 8, "z": 4, axis: limit}
    sinkage = 0.95 * (at["x"] - 35) * 2 * at["y"] * at["z"] / 2000
    rest = [Anchor(point) for point in ((10, 0, 1), (50, 0, 9), (90, 0, 1))]
    ship = replace(
        loaded(bulkheads, openings=[Opening("Door", (50, 0, 5 + sinkage), "weathertight")]),
        compartments=[Compartment("Foam", spaces=rest, permeability=0)],
    )
    places = limit - 0.01, limit + 0.01
    assert [judge_position(ship, axis, x, stages=1).verdict for x in places] == ["pass", "fail"]
    assert "opening" in judge_position(ship, axis, places[1], stages=1, screen="Loaded").reason


def test_a_failure_far_from_the_bulkhead_is_found_but_not_by_the_screen():
    ship = loaded(across(45, 60, 75, 90))
    assert judge_position(ship, "B4", 88, stages=1, screen="Loaded") is None
    point = judge_position(ship, "B4", 88, stages=1)
    assert (point.verdict, point.margin) == ("fail", None)
    assert "Space 1" in point.reason


@pytest.mark.parametrize(
    ("change", "stages", "verdict", "words"),
    [
        ({"design_draft": None}, 1, "not evaluated", "design draught"),
        ({}, 0, "not evaluated", "stages above 0"),
        ({"rules": ()}, 1, "fail", "no rule is chosen"),
        ({"rules": ("marpol-28", "icll-27")}, 1, "fail", "Side: "),
    ],
)
def test_what_the_matrix_says_of_the_whole_is_kept(change, stages, verdict, words):
    ship = replace(loaded(across(12, 30, 50, 70, 88)), **change)
    point = judge_position(ship, "B3", 50, stages=stages)
    assert point.verdict == damage_matrix(ship, stages=stages).verdict == verdict
    assert words in point.reason
    assert verdict != "not evaluated" or point.margin is None


def test_an_overfilled_tank_is_not_evaluated():
    tank = Compartment("Tank", spaces=[Anchor((50, 0, 1))], purpose="ballast")
    full = Condition("Full", [Weight("Ship", 4000, (50, 0, 5))], [Fill("Tank", mass=3000)])
    ship = replace(loaded(across(40, 60)), compartments=[tank], conditions=[full])
    point = judge_position(ship, "B1", 55)
    assert (point.verdict, "Tank" in point.reason) == ("not evaluated", True)
    assert bulkhead_travel(ship, "B1", [55]).points == (point,)
    assert judge_position(ship, "B1", 55, screen="Full") is None


def test_judging_can_be_cancelled():
    def stop(*_):
        raise CancelledError

    with watched(stop), pytest.raises(CancelledError):
        judge_position(loaded(across(40, 60)), "B1", 45)


def indexed(x):
    solas = Solas(deepest=IndexDraft(5, 7), partial=IndexDraft(kg=7), light=IndexDraft(3, 7))
    return Ship(HULL, design_draft=5, bulkheads=across(6, x, 60, 80, 94), solas=solas)


def test_by_the_index_it_gives_a_and_r():
    travel = bulkhead_travel(indexed(30), "B2", [30, 58], by_index=True)
    for point in travel.points:
        index = subdivision_index(indexed(point.position))
        assert (point.verdict, point.required) == (index.verdict, index.required)
        assert point.attained == pytest.approx(index.attained)
        assert point == judge_position(indexed(30), "B2", point.position, by_index=True)
    assert travel.points[0].attained > travel.points[1].attained


def test_the_order_is_outwards_and_coarse_before_fine():
    order = judging_order(range(33), 12.2)
    assert sorted(order) == list(range(33))
    assert order[:10] == [12, 4, 20, 0, 28, 32, 8, 16, 24, 10]
    assert (judging_order([], 1), judging_order([2, 2], 1)) == ([], [2])


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"bulkhead": "B9"}, "B9"),
        ({"positions": [60]}, "between 0.01 and 59.99 m"),
        ({"positions": []}, "at least one"),
        ({"rules": "is-code"}, "do not cover damage"),
        ({"stages": 99}, "Stages"),
        ({"by_index": True, "stages": 1}, "of its own"),
    ],
)
def test_bad_input_is_refused(asked, words):
    with pytest.raises(InputError, match=words):
        bulkhead_travel(loaded(across(40, 60)), **{"bulkhead": "B1", **asked})


def test_the_command_judges_nine_places_with_its_own(tmp_path, capfd):
    save_ship(loaded(across(12, 30.25, 50, 70, 88)), path := str(tmp_path / "barge.toml"))
    words = ["travel", path, "--bulkhead", "b2", "--stages", "1"]
    assert main([*words, "--json", "--plot", str(tmp_path / "travel.svg")]) == 0
    found = json.loads(capfd.readouterr().out)
    places = [each["position_m"] for each in found["points"]]
    assert (len(places), places[0], places[-1]) == (9, 12.5, 49.5)
    assert 30.25 in found["passing_m"]
    assert "MARPOL" in found["judged_by"]
