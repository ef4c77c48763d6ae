from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from stability_wb import load_ship
from stability_wb.geometry.clipping import clip_box
from stability_wb.geometry.sections import section
from stability_wb.model.compartment import Cell, Compartment
from stability_wb.rules.damage.cases import damage_cases
from stability_wb.rules.damage.extents import extents_of
from support.hulls import moved, prism
from support.subdivided import barge, holds, room

ALONE, SPARED = "A B C D CD", "A C D"
ANYWHERE, BETWEEN = "A B C D AB BC CD", "A B C D"


def cases(ship, rule="ibc", kind=""):
    """Rooms are named by one letter, so a case is a word."""
    found = [each for each in damage_cases(ship, rule) if each.name.startswith(kind)]
    words = ["".join(sorted(each.compartments)) for each in found]
    assert len(set(words)) == len(words)
    return set(words)


@pytest.mark.parametrize(
    ("rule", "kind", "length", "wanted"),
    [
        ("marpol-28", None, 226, ANYWHERE),
        ("marpol-28", None, 225, ALONE),
        ("marpol-28", None, 151, ALONE),
        ("marpol-28", None, 150, SPARED),
        ("ibc", None, 100, ANYWHERE),
        ("ibc", "1", 100, ANYWHERE),
        ("ibc", "2", 151, ANYWHERE),
        ("ibc", "2", 150, ALONE),
        ("ibc", "3", 226, ANYWHERE),
        ("ibc", "3", 225, ALONE),
        ("ibc", "3", 125, ALONE),
        ("ibc", "3", 124, "A C D CD"),
        ("igc", None, 100, ANYWHERE),
        ("igc", "1G", 100, ANYWHERE),
        ("igc", "2G", 151, ANYWHERE),
        ("igc", "2G", 150, ALONE),
        ("igc", "2PG", 79, BETWEEN),
        ("igc", "3G", 80, BETWEEN),
        ("igc", "3G", 79, SPARED),
        ("icll-27", "A", 151, BETWEEN),
        ("icll-27", "B-60", 151, BETWEEN),
        ("icll-27", "B-60", 150, SPARED),
        ("icll-27", "B-100", 151, ALONE),
        ("icll-27", "B-100", 150, "A C D CD"),
    ],
)
def test_where_the_damage_falls_follows_type_and_length(rule, kind, length, wanted):
    key = {"ibc": "ibc_type", "igc": "igc_type"}.get(rule, "load_line_type")
    rooms = holds(*length * np.array([0, 0.1, 0.3, 0.6, 1]), engine="B")
    assert cases(barge(rooms, (length, 20, 16), inputs={key: kind}), rule) == set(wanted.split())


@pytest.mark.parametrize(
    ("rule", "size", "side", "aft", "forward", "height"),
    [
        ("marpol-28", (125, 24), (25 / 3, 4.8), (5, 4), (25 / 3, 4), 1.6),
        ("ibc", (400, 96), (14.5, 11.5), (5, 5), (14.5, 10), 6),
        ("ibc", (27, 6), (3, 1.2), (3, 1), (3, 1), 0.4),
        ("igc", (216, 45), (12, 9), (12, 5), (12, 7.5), 2),
    ],
)
def test_the_extents_are_those_of_the_rules(rule, size, side, aft, forward, height):
    found = extents_of(barge([], (*size, 16)), rule)
    assert (
        found.side_length,
        found.side_depth,
        *found.bottoms[0],
        *found.bottoms[1],
    ) == pytest.approx((*side, *aft, *forward))
    assert found.bottom_height == pytest.approx(height)


def test_machinery_amidships_gives_no_relief():
    ship = barge(holds(0, 40, 80, 120, 200, engine="C"), (200, 20, 16))
    assert cases(ship, "marpol-28") == set(ANYWHERE.split())


def with_long_bottom(length):
    """The double bottom T runs from under the engine room B to under the hold C."""
    a, b, c, d = length * np.array([0.1, 0.3, 0.6, 1])
    engine, hold = room("B", (a, b), z=(2, 16), purpose="machinery"), room("C", (b, c), z=(2, 16))
    rooms = [room("A", (0, a)), engine, hold, room("D", (c, d)), room("T", (a, c), z=(0, 2))]
    return barge(rooms, (length, 20, 16))


def test_a_tank_that_runs_out_of_the_machinery_space_does_not_exempt_the_next_hold():
    assert cases(with_long_bottom(100), "marpol-28") == {"A", "T", "C", "CT", "D"}


def test_the_machinery_bulkheads_stay_whole_whatever_runs_under_them():
    wanted = "A B T BT C CT D CD DT CDT"
    assert cases(with_long_bottom(200), "marpol-28", "Side") == set(wanted.split())


def test_a_wing_beside_exempt_machinery_is_still_damaged():
    engine = room("E", (0, 30), (-8, 10), purpose="machinery")
    ship = barge([engine, room("W", (0, 30), (-10, -8)), room("H", (30, 100))])
    assert cases(ship, "marpol-28") == {"W", "H"}


@pytest.mark.parametrize(("hold", "three"), [(7.1, {"ABC"}), (7.3, set())])
def test_a_damage_spans_a_hold_that_is_shorter_than_itself(hold, three):
    assert cases(barge(holds(0, 40, 40 + hold, 100))) == {"A", "B", "C", "AB", "BC"} | three


@pytest.mark.parametrize(
    ("limits", "more"),
    [((40, 47.3), ""), ((40, 47.1), "AB BC"), ((40, 43, 46), "AB BC CD ABC BCD"), ((3, 97), "")],
)
def test_bulkheads_closer_than_the_damage_is_long_do_not_both_count(limits, more):
    singles = set("ABCD"[: len(limits) + 1])
    assert cases(barge(holds(0, *limits, 100)), "marpol-28") == singles | set(more.split())


def test_a_short_hold_does_not_count_as_one_of_two_compartments():
    found = cases(barge(holds(0, 20, 40, 45, 70, 100)), "icll-27")
    assert {"ABC", "BCD", "CDE"} <= found
    assert not {"ABCD", "BCDE"} & found


@pytest.mark.parametrize(
    ("rule", "step", "inboard", "breached"),
    [
        ("marpol-28", 3.04, 0, False),
        ("marpol-28", 3.06, 0, True),
        ("icll-27", 2.99, 0, False),
        ("icll-27", 3.01, 0, True),
        ("icll-27", 6, 3.9, True),
        ("icll-27", 6, 4.1, False),
    ],
)
def test_a_large_step_within_the_penetration_breaches_a_bulkhead(rule, step, inboard, breached):
    x, y = (50, 50 + step), (inboard - 10, 10 - inboard)
    beside = (Cell(x, (-10, y[0])), Cell(x, (y[1], 10))) if inboard else ()
    aft = Compartment("A", (Cell((0, 50)), Cell(x, y, (8, 16))))
    forward = Compartment("B", (Cell((50 + step, 100)), Cell(x, y, (0, 8)), *beside))
    ship = barge([aft, forward], inputs={"load_line_type": "B-60"})
    assert ("AB" in cases(ship, rule)) == breached


@pytest.mark.parametrize(
    ("starboard", "port", "more"), [(3.9, 4, "CS"), (4, 3.9, "CP"), (4, 4, "")]
)
def test_side_damage_reaches_a_fifth_of_the_breadth_on_each_side(starboard, port, more):
    y = starboard - 10, 10 - port
    ship = barge([room("S", y=(-10, y[0])), room("C", y=y), room("P", y=(y[1], 10))])
    assert cases(ship, kind="Side") == {"S", "P", *more.split()}


def test_lesser_side_damage_may_spare_the_decks_above_and_below():
    ship = barge([room("A", z=(0, 2)), room("B", z=(2, 9)), room("C", z=(9, 16))])
    assert cases(ship) == {"A", "B", "C", "AB", "BC", "ABC"}


@pytest.mark.parametrize("rise", [0, 5, -3])
@pytest.mark.parametrize(("height", "more"), [(1.3, {"CT"}), (1.4, set())])
def test_bottom_damage_reaches_a_fifteenth_of_the_breadth_above_the_keel(rise, height, more):
    top = rise + height
    ship = barge([room("T", y=(-5, 5), z=(rise, top)), room("C", y=(-5, 5), z=(top, 30))])
    ship = replace(
        ship, hull=moved(ship.hull, (0, 0, rise)), design_draft=8 + rise, depth=16 + rise
    )
    assert cases(ship) == {"T"} | more


@pytest.mark.parametrize(("width", "three"), [(3.3, {"ABC"}), (3.4, set())])
def test_bottom_damage_is_a_sixth_of_the_breadth_wide(width, three):
    ship = barge([room("A", y=(-5, 0)), room("B", y=(0, width)), room("C", y=(width, 5))])
    assert cases(ship) == {"A", "B", "C", "AB", "BC"} | three


@pytest.mark.parametrize(
    ("rule", "x", "spans"), [("ibc", 30, False), ("ibc", 75, True), ("igc", 30, True)]
)
def test_bottom_damage_is_longer_forward(rule, x, spans):
    limits = (0, x), (x, x + 6), (x + 6, 100)
    ship = barge([room(name, each, (-5, 5)) for name, each in zip("ABC", limits, strict=True)])
    assert ("ABC" in cases(ship, rule)) == spans


@pytest.mark.parametrize(
    ("deadweight", "wanted"),
    [(19_999, ""), (20_000, "DEF"), (74_999, "DEF"), (75_000, "DEF CDE CDEF")],
)
def test_raking_runs_from_the_bow_by_deadweight_and_may_be_shorter(deadweight, wanted):
    ship = barge(
        holds(0, 50, 90, 140, 180, 210, 240), (240, 40, 20), inputs={"deadweight": deadweight}
    )
    assert cases(ship, "marpol-28", "Raking") == set(wanted.split())


def test_raking_tears_a_third_of_the_breadth_of_the_outer_bottom_only():
    strakes = [room(name, y=(7 * n - 14, 7 * n - 7), z=(0, 1)) for n, name in enumerate("ABCD")]
    ship = barge(
        [*strakes, room("H", y=(-11, 11), z=(1, 20))], (240, 40, 20), inputs={"deadweight": 80_000}
    )
    assert cases(ship, "marpol-28", "Raking") == {"ABC", "BCD"}


def test_raking_reaches_a_tank_on_a_rising_floor():
    hull = prism([(0, 0), (20, 2), (20, 20), (-20, 20), (-20, 2)], 240)
    wings = [
        replace(each, cells=(replace(each.cells[0], y=(10, 20)),))
        for each in holds(0, 170, 200, 240)
    ]
    ship = replace(barge(wings, (240, 40, 20), inputs={"deadweight": 80_000}), hull=hull)
    assert cases(ship, "marpol-28", "Raking") == {"ABC"}


@pytest.fixture(scope="module")
def tanker():
    return load_ship(Path(__file__).parents[2] / "resources/examples/tanker.toml")


def test_a_shallow_damage_opens_a_wing_tank_alone_where_the_hull_narrows(tanker):
    found = {each.compartments for each in damage_cases(tanker, "marpol-28")}
    assert {("Fresh water S",), ("Fresh water P",)} <= found


@pytest.mark.parametrize("rule", ["marpol-28", "ibc", "igc", "icll-27"])
def test_a_symmetric_ship_has_the_same_cases_on_both_sides(tanker, rule):
    def mirrored(name):
        return name[:-2] + {" P": " S", " S": " P"}.get(name[-2:], name[-2:])

    found = {frozenset(each.compartments) for each in damage_cases(tanker, rule)}
    assert {frozenset(map(mirrored, each)) for each in found} == found


def test_the_cases_do_not_depend_on_how_a_room_is_divided_into_cells():
    # The bilge slopes at 45°, so every room begins further in where it is low.
    hull = prism([(-4, 0), (4, 0), (10, 6), (10, 10), (-10, 10), (-10, 6)], 100)

    def found(*heights):
        between = Compartment("B", tuple(Cell(x=(48, 52), z=z) for z in heights))
        rooms = [room("A", x=(0, 48)), between, room("C", x=(52, 100))]
        return cases(replace(barge(rooms), hull=hull), kind="Side")

    assert found((-1, 11)) == found((-1, 4), (4, 11)) == {"A", "B", "C", "AB", "BC", "ABC"}


def test_type_b_is_told_that_its_cases_are_those_of_b_100():
    ship = barge(holds(0, 50, 100), inputs={"load_line_type": "B"})
    assert "B-100" in extents_of(ship, "icll-27").note


def random_boxes(ship, random, count):
    """Side and bottom damages within the IBC Code's extents, half of them at full size."""
    length, breadth = ship.length, ship.breadth
    longest, waterline = (
        min(length ** (2 / 3) / 3, 14.5),
        section(ship.hull.mesh, (0, 0, 1), ship.design_draft),
    )
    along, out = waterline[:, 0, 0], np.abs(waterline[:, 0, 1])
    order = along.argsort()
    for _ in range(count):
        x, share = random.uniform(-5, length), np.minimum(random.uniform(0, 2, 3), 0.999)
        if random.random() < 0.5:
            reach = x + share[0] * longest
            widest = np.interp(np.linspace(x, reach, 30), along[order], out[order]).max()
            y = np.sort(
                random.choice([-1, 1]) * np.array([widest - share[1] * breadth / 5, breadth])
            )
            yield np.transpose([(x, reach), y, np.sort(random.uniform(-4, 20, 2))])
        else:
            most = (
                (longest, min(breadth / 6, 10))
                if x > 0.7 * length
                else (min(longest, 5), min(breadth / 6, 5))
            )
            y = random.uniform(-0.6 * breadth, breadth / 2)
            yield np.array(
                [
                    (x, y, -1),
                    (x + share[0] * most[0], y + share[1] * most[1], share[2] * breadth / 15),
                ]
            )


def opened(ship, low, high):
    rooms = ship.layout.rooms.values()
    near = [r for r in rooms if (r.mesh.bounds[0] < high).all() and (r.mesh.bounds[1] > low).all()]
    return frozenset(r.name for r in near if clip_box(r.mesh, low, high).volume > 1e-6)


def test_every_random_damage_of_the_tanker_is_within_a_case(tanker):
    found = [frozenset(each.compartments) for each in damage_cases(tanker, "ibc")]
    drawn = {opened(tanker, *box) for box in random_boxes(tanker, np.random.default_rng(1), 500)}
    assert len(drawn) > 80
    assert [each for each in drawn if not any(each <= case for case in found)] == []


@pytest.mark.parametrize("seed", range(4))
def test_every_random_damage_of_a_random_box_arrangement_is_a_case(seed):
    random, cells = np.random.default_rng(seed), [np.array([(0, 100), (-10, 10), (0, 16)], float)]
    for _ in range(30):
        first = cells.pop(0)
        second, axis = first.copy(), random.choice([0, 0, 1, 2])
        first[axis, 1] = second[axis, 0] = round(
            first[axis, 0] + np.ptp(first[axis]) * random.uniform(0.06, 0.9), 3
        )
        cells += first, second
    ship = barge([room(f"R{n}", *each.tolist()) for n, each in enumerate(cells)])
    found = {frozenset(each.compartments) for each in damage_cases(ship, "ibc")}
    low, high = np.transpose(cells, (2, 0, 1))
    drawn = {
        frozenset(f"R{n}" for n in np.flatnonzero(((low < b) & (high > a)).all(axis=1)))
        for a, b in random_boxes(ship, random, 3000)
    }
    assert len(drawn) > 30
    assert drawn - found <= {frozenset()}
