import numpy as np
import pytest

from stability_wb import (
    Bulkhead,
    Condition,
    Hull,
    Mesh,
    Ship,
    Solas,
    Weight,
    load_hull,
    particulars,
)
from stability_wb.geometry.mesh import box_mesh
from support.forms import block, cambered, united
from support.hulls import box, catamaran, cylinder, prism, wigley

LEVEL = np.array([0, 0, 1.0])
EMPTY = Condition("Empty")


def deck_edge(ship):
    return ship.basis.deck_edge


def windage(ship, condition, up, level):
    return ship.basis.windage(condition, up, level)[:3]


def with_boxes(hull, *corners):
    return Ship(Hull(Mesh.joined([hull.mesh, *(box_mesh(*each) for each in corners)])))


def test_overlapping_superstructures_and_cargo_catch_the_wind_once():
    houses = [box_mesh((0, -5, 10), (20, 5, 26)), box_mesh((10, 6, 16), (30, 9, 21))]
    cargo = Condition("Cargo", [Weight.of_solid("Stack", 1, box_mesh((25, -5, 16), (45, 5, 21)))])
    found = windage(Ship(box(), superstructures=houses), cargo, LEVEL, 8)
    assert found == pytest.approx((1125, (800 * 4 + 200 * 13 + 125 * 10.5) / 1125, 4))


def test_a_given_profile_adds_to_hull_and_superstructures():
    house, mast = box_mesh((0, -5, 16), (20, 5, 26)), [(50, 10), (52, 10), (52, 36), (50, 36)]
    ship = Ship(box(), superstructures=[house], windage_profile=mast)
    expected = 1040, (800 * 4 + 200 * 13 + 40 * 18) / 1040, 4
    assert windage(ship, EMPTY, LEVEL, 8) == pytest.approx(expected, rel=1e-4)


def test_the_windage_of_a_trimmed_box():
    up = np.array([0.06, 0, 1]) / np.hypot(0.06, 1)
    centre = up[2] * (64 + 6**2 / 12) / 16
    found = windage(Ship(box()), EMPTY, up, up @ (50, 0, 8))
    assert found == pytest.approx((800, centre, centre), rel=1e-5)


def test_one_hull_of_a_catamaran_shelters_the_other():
    assert windage(Ship(catamaran()), EMPTY, LEVEL, 1) == pytest.approx((120, 1.5, 0.5))


def test_the_deck_edge_is_at_the_side_of_a_cambered_deck():
    hull = prism([(0, 0), (10, 0), (10, 8), (0, 8.4), (-10, 8), (-10, 0)], 50)
    edge = deck_edge(Ship(hull))
    assert abs(edge[:, 1:]) == pytest.approx(np.tile((10, 8), (len(edge), 1)))


def test_a_given_deck_edge_is_mirrored_and_runs_on_to_the_ends():
    edge = deck_edge(Ship(box(), deck_edge=[(5, 9, 12)]))
    assert edge[:2].tolist() == [[5, 9, 12], [5, -9, 12]]
    assert (np.ptp(edge[:, 0]), np.ptp(edge[:, 2])) == pytest.approx((100, 0))


def test_the_bulbs_of_a_catamaran_are_no_deck():
    bulbs = [((40, y - 0.5, 0), (43, y + 0.5, 1)) for y in (5, -5)]
    assert deck_edge(with_boxes(catamaran(), *bulbs))[:, 2] == pytest.approx(4)


def test_a_fender_is_no_deck():
    assert deck_edge(with_boxes(box(), ((0, 10, 9), (100, 10.1, 9.3))))[:, 2] == pytest.approx(16)


def test_a_hull_with_no_flat_deck_still_has_an_edge():
    assert deck_edge(Ship(prism([(0, 0), (2, 3), (0, 9), (-2, 3)], 30)))[:, 2] == pytest.approx(9)


def test_the_deck_edge_passes_over_a_sonar_dome_and_follows_the_sheer(shared):
    edge = deck_edge(Ship(load_hull(shared / "hulls/mesh/dtmb5415.stl")))
    assert 10 < edge[:, 2].min() < 10.5
    assert edge[:, 2].max() > 16
    assert abs(edge[:, 1]).max() == pytest.approx(10.276, abs=0.01)


def test_the_deck_runs_on_under_a_forecastle(shared):
    hull = load_hull(shared / "hulls/mesh/cheetah/cheetah.obj")
    main_deck = hull.mesh.vertices[hull.mesh.vertices[:, 0] < 155, 2].max()
    deck = Ship(hull).basis.deck
    x, _, z = deck.edge.T
    assert z[x < 155] == pytest.approx(main_deck, abs=0.05)
    assert main_deck - 0.15 < z.min() <= z.max() <= main_deck
    assert 155 < deck.raised[-1].aft < 165


def test_only_a_square_corner_is_a_sharp_bilge():
    chamfered = prism([(0, 0), (9, 0), (10, 1), (10, 8), (-10, 8), (-10, 1), (-9, 0)], 50)
    hulls = box(), catamaran(), chamfered, cylinder(), wigley(steps=20)
    assert [Ship(hull).basis.has_sharp_bilge for hull in hulls] == [True, True, False, False, False]


@pytest.mark.parametrize(
    ("particulars", "length"),
    [
        ({}, 96),
        ({"perpendiculars": (2, 95)}, 98),
        ({"perpendiculars": (10, 100)}, 96),
        ({"inputs": {"rule_length": 90}}, 90),
    ],
)
def test_the_rules_length_is_the_greater_of_its_two_measures(particulars, length):
    assert Ship(box(), **particulars).basis.length == pytest.approx(length)


BODY = block((0, 100), 10, (0, 9))
BULWARKS = [block((0, 100), 0.1, (8, 10.1), y) for y in (9.9, -9.9)]
PONTOONS = [block((0, 100), 7, (0, 8), y) for y in (28, -28)]
COLUMNS = [block((x, x + 14), 6, (7, 33), y) for x in (10, 76) for y in (28, -28)]
FORMS = {
    "camber": ([cambered(100, 20, 9, 0.4)], 20, 9),
    "coaming": ([BODY, block((15, 85), 9.1, (7, 10.3))], 20, 9),
    "trunk": ([BODY, block((15, 85), 6, (7, 11.5))], 20, 9),
    "bulwarks": ([BODY, *BULWARKS], 20, 9),
    "raised quarterdeck": ([BODY, block((0, 55), 10, (7, 10.2))], 20, 9),
    "long forecastle": ([BODY, block((45, 100), 10, (7, 11.5))], 20, 9),
    "bridge wings": ([BODY, block((10, 20), 7, (8, 18)), block((15, 18), 14, (17, 19))], 20, 9),
    "catamaran": (
        [*(block((0, 100), 2, (0, 9), y) for y in (12, -12)), block((25, 75), 14, (7, 14))], 28, 9
    ),
    "semi-submersible": ([*PONTOONS, *COLUMNS, block((10, 90), 35, (32, 40))], 70, 40),
}  # fmt: skip


@pytest.mark.parametrize("name", FORMS)
def test_each_form_is_read_to_its_moulded_breadth_and_its_deck_at_side(name):
    bodies, breadth, depth = FORMS[name]
    facts = particulars(ship := Ship(united(*bodies)))
    assert (facts["breadth"].value, facts["depth"].value) == pytest.approx((breadth, depth))
    assert ship.basis.deck_line[:, 1] == pytest.approx(depth)
    assert {facts[key].source for key in ("length", "breadth", "depth")} == {"measured"}


def test_a_hull_modelled_above_its_bulkheads_is_read_to_them_and_asks_for_its_depth():
    bulkheads = [Bulkhead(f"At {x}", "x", x, z=(-np.inf, 7)) for x in (20, 40, 60, 80)]
    basis = Ship(box(), design_draft=5, bulkheads=bulkheads).basis
    assert basis.depth == 7
    assert "depth" in basis.questions[0]


def test_every_measured_dimension_can_be_typed():
    typed = {
        "rule_length": 97,
        "subdivision_length": 99,
        "moulded_breadth": 19.9,
        "keel_height": 0.1,
    }
    facts = particulars(Ship(box(), depth=16, inputs=typed)).values()
    found = {each.typed_as: each.value for each in facts if each.source == "typed"}
    assert found == pytest.approx(typed | {"depth": 15.9})


@pytest.mark.parametrize(
    "statement",
    [
        {"inputs": {"passenger_ship": True}},
        {"rules": ["passenger"]},
        {"solas": Solas(ship_type="passenger")},
        {"solas": Solas(persons=800, passengers=750)},
        {"conditions": [Condition("Full", inputs={"passengers": 13})]},
    ],
)
def test_one_statement_makes_a_passenger_ship(statement):
    assert Ship(box(), **statement).basis.is_passenger_ship
    assert not Ship(box()).basis.is_passenger_ship
