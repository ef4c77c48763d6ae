"""Tank clearances and the collision bulkhead, against distances worked by hand."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from stability_wb.errors import InputError
from stability_wb.formats.ship.any_file import load_ship
from stability_wb.geometry.mesh import Mesh, box_mesh
from stability_wb.geometry.solids import union
from stability_wb.model.compartment import Anchor, Bulkhead, Compartment
from stability_wb.report.statutory import statutory_sheets
from stability_wb.rules.statutory.clearances import clearances, double_hull, gas_tank_distance
from stability_wb.rules.statutory.collision_bulkhead import collision_range, permitted_range
from support.statutory import box, by_id, prism, round_bilge, ship_of, tank

COLLISION = (Bulkhead("Collision", position=94),)
BOX = box(100, 30, 15)


def judged(hull, y, z, *more, **inputs):
    cargo = tank("Cargo", (20, 80), (-y, y), (z, math.inf))
    return clearances(ship_of(hull, cargo, *more, draft=9, bulkheads=COLLISION, **inputs))


def values(found, *ids):
    return [by_id(found)[each].value for each in ids]


@pytest.mark.parametrize(
    ("carried", "breadth", "least"),
    [
        (300_000, 60, (2, 2)),
        (20_000, 24, (1.5, 1.6)),
        (5000, 12, (1, 1)),
        (4000, 15, (0.88, 1)),
        (1000, 9, (0.76, 0.76)),
    ],
)
def test_the_least_double_hull(carried, breadth, least):
    assert double_hull(carried, breadth) == pytest.approx(least)


@pytest.mark.parametrize(
    ("y", "z", "failed"),
    [(13.5, 2, []), (13.501, 2, ["marpol-19/side"]), (13.5, 1.999, ["marpol-19/bottom"])],
)
def test_a_tank_at_the_limit_passes_and_a_millimetre_more_fails(y, z, failed):
    found = judged(BOX, y, z, deadweight=20_000)
    assert [each.id for each in found.criteria if each.passed is False] == failed
    assert values(found, "marpol-19/side", "marpol-19/bottom") == pytest.approx([15 - y, z])


@pytest.mark.parametrize(("x", "passed"), [((20, 40), False), ((10, 20), True)])
def test_a_wing_tank_of_fuel_is_no_double_side(x, passed):
    fuel = tank("Fuel", x, (13, math.inf), (2, math.inf), "fuel")
    assert by_id(judged(BOX, 13, 2, fuel, deadweight=20_000))["marpol-19/side"].passed is passed


def test_at_a_round_bilge_h_governs_below_one_and_a_half_h_and_w_above():
    found = judged(round_bilge(100, 30, 15, 5), 13, 2, deadweight=20_000)
    expected = [5 - math.hypot(3, 2), 5 - math.hypot(3, 3)]  # the corners at z = 3 and z = 2
    assert values(found, "marpol-19/side", "marpol-19/bottom") == pytest.approx(expected, abs=3e-4)


def test_a_flared_side_is_measured_along_its_normal():
    found = judged(prism(100, [(12, 0), (15, 15)]), 10, 4, deadweight=20_000)
    assert values(found, "marpol-19/side") == pytest.approx([2.8 / math.hypot(1, 0.2)])


def test_a_wide_wing_is_not_measured_to_the_flat_of_bottom():
    found = judged(box(100, 15, 15), 5.5, 1, deadweight=40_000)  # w = 2 and h = 1
    assert values(found, "marpol-19/side", "marpol-19/bottom") == pytest.approx([2, 1])


def test_the_sides_of_a_trunk_and_a_cambered_deck_are_not_shell():
    trunked = union(BOX, box_mesh((30, -5, 14), (70, 5, 17)))
    for hull in (trunked, prism(100, [(15, 0), (15, 15), (1, 16)])):
        assert values(judged(hull, 13, 2, deadweight=2e4), "marpol-19/side") == pytest.approx([2])


def test_the_offending_patches_lie_on_the_shell_beside_the_tank():
    cargo = tank("Cargo", (20, 40), (-13, 14), (2, 15))
    found = clearances(ship_of(BOX, cargo, deadweight=20_000))
    (offence,) = found.offending
    points = found.patches(offence).reshape(-1, 3)
    assert np.allclose(points[:, 1], 15)
    spread = math.sqrt(1.5**2 - 1)
    assert 20 - spread - 1 <= points[:, 0].min() <= 20 - spread
    assert 40 + spread <= points[:, 0].max() <= 40 + spread + 1


def test_small_tanks_of_a_small_tanker_need_no_wings_and_may_meet_the_bilge():
    hull = round_bilge(100, 12, 6, 1.5)
    for forward, wings in ((30, "not applicable"), (32, "fail")):  # 620 and 744 m³
        cargo = tank("Cargo", (20, forward), z=(0.8, 6))
        found = by_id(clearances(ship_of(hull, cargo, deadweight=3000)))
        assert (found["marpol-19/side"].verdict, found["marpol-19/bottom"].verdict) == (
            wings,
            "pass",
        )


def test_fuel_forward_of_the_collision_bulkhead_fails():
    found = judged(BOX, 13, 2, tank("Fuel", (90, 96), purpose="fuel"), deadweight=20_000)
    assert values(found, "marpol-19/forward") == pytest.approx([-2])
    assert found.verdict == "fail"


def test_a_pump_room_needs_a_double_bottom():
    room = tank("Pump room", (15, 20), z=(1.5, 15), purpose="machinery")
    found = by_id(judged(BOX, 13, 2, room, deadweight=20_000))["marpol-22/bottom"]
    assert (found.value, found.limit, found.verdict) == (1.5, 2, "fail")


@pytest.mark.parametrize(
    ("volume", "least"), [(500, 0.8), (3000, 0.9), (5000, 1), (20_000, 1.6), (40_000, 2)]
)
def test_the_distance_of_a_gas_tank(volume, least):
    assert gas_tank_distance(volume) == pytest.approx(least)


def test_type_1g_is_measured_from_the_waterline_the_keel_and_the_shell():
    found = judged(prism(100, [(0.1, 0), (12, 1), (15, 16)]), 7, 3, igc_type="1G")
    ids = "igc/tank-side", "igc/tank-bottom", "igc/tank-shell"
    normal = (3 - 6.9 / 11.9) / math.hypot(1, 1 / 11.9)
    assert values(found, *ids) == pytest.approx([13.6 - 7, 3, normal])
    assert [by_id(found)[each].limit for each in ids] == pytest.approx([6, 2, 0.8 + 10920 / 25000])
    assert found.codes == ("igc",)


@pytest.mark.parametrize(
    ("inputs", "verdict"),
    [
        ({"igc_type": "1G"}, "fail"),
        ({"igc_type": "2G"}, "fail"),
        ({"igc_type": "3G"}, "pass"),
        ({"ibc_type": "1"}, "fail"),
        ({"ibc_type": "2"}, "pass"),
        ({"ibc_type": "3"}, "pass"),
        ({"ship_type": "gas-carrier"}, "not evaluated"),
        ({}, "not evaluated"),
    ],
)
def test_a_metre_from_the_side_suits_some_types(inputs, verdict):
    assert judged(BOX, 14, 2, **inputs).verdict == verdict


def test_a_tank_that_has_lost_its_space_is_never_a_pass():
    lost = Compartment("Lost", spaces=(Anchor((500, 0, 5)),), purpose="liquid-cargo")
    found = judged(BOX, 13, 2, lost, deadweight=20_000)
    assert found.verdict == "not evaluated"
    assert "'Lost'" in found.criteria[0].note


def test_an_unknown_code_is_refused():
    with pytest.raises(InputError, match="igc"):
        clearances(ship_of(BOX), "igx")


@pytest.mark.parametrize(
    ("length", "projection", "aft_of_the_perpendicular"),
    [(150, 5, (9.75, 5.25)), (60, 0, (6, 3)), (300, 10, (21, 7)), (200, 2, (15, 9))],
)
def test_the_collision_range(length, projection, aft_of_the_perpendicular):
    found = permitted_range(length, 0, projection)
    assert (-found.aft, -found.forward) == pytest.approx(aft_of_the_perpendicular)


def test_a_bulb_moves_the_range_forward():
    hull = Mesh.joined([box(150, 24, 13), box_mesh((150, -1, 1), (155, 1, 4))])
    found = collision_range(replace(ship_of(hull), perpendiculars=(0, 150)))
    assert (found.aft, found.forward) == pytest.approx((140.25, 144.75))


@pytest.mark.parametrize(
    ("bulkheads", "verdict"),
    [
        ([Bulkhead("A", position=92), Bulkhead("B", position=60)], "pass"),
        ([Bulkhead("A", position=95), Bulkhead("B", position=98, z=(10, 15))], "pass"),
        ([Bulkhead("Collision", position=91.9), Bulkhead("B", position=94)], "fail"),
        ([Bulkhead("Collision 1", position=93), Bulkhead("Collision 2", position=96)], "fail"),
        ([Bulkhead("A", position=10)], "not evaluated"),
    ],
)
def test_the_collision_bulkhead_is_the_named_or_else_the_foremost_whole_one(bulkheads, verdict):
    assert clearances(ship_of(BOX, bulkheads=bulkheads)).verdict == verdict


def test_the_example_tanker_meets_every_statutory_rule():
    sheets = statutory_sheets(
        load_ship(Path(__file__).parents[2] / "resources/examples/tanker.toml")
    )
    verdicts = {each.title: each.verdict for each in sheets}
    assert verdicts == dict.fromkeys(("Freeboard", "Clearances", "Oil outflow"), "pass")


def test_only_the_sheets_that_apply_are_given():
    assert statutory_sheets(ship_of(box(20, 5, 3))) == []
    assert [(s.title, s.verdict) for s in statutory_sheets(ship_of(BOX))] == [
        ("Freeboard", "not evaluated")
    ]
