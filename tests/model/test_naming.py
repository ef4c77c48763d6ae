"""Spaces are named by their places."""

from dataclasses import replace
from math import inf

import pytest

from stability_wb import (
    Anchor,
    Bulkhead,
    Compartment,
    Condition,
    Damage,
    Fill,
    Mesh,
    Opening,
    Ship,
    load_ship,
    save_ship,
    with_spaces_named,
)
from stability_wb.cli.main import main
from stability_wb.model.arrangement.grid import Space
from stability_wb.model.arrangement.matching import holds
from stability_wb.model.arrangement.naming import proposed_names
from support.hulls import box, catamaran
from support.subdivided import room

HULL = box(100, 20, 10)
MAIN = [Bulkhead(f"At {x}", "x", x) for x in (10, 40, 65, 92)]
TANK_TOP = Bulkhead("Tank top", "z", 1.5, x=(10, 92))
WING = Bulkhead("Wing", "y", 7, x=(10, 92), z=(1.5, inf), mirrored=True)
GIRDER = Bulkhead("Girder", "y", 0, x=(10, 92), z=(-inf, 1.5))
INNER = replace(TANK_TOP, y=(-7, 7))
DECK = Bulkhead("Deck", "z", 7)
HOPPER = Mesh([(10, 6, 0), (92, 6, 0), (92, 10, 6), (10, 10, 6)], [(0, 1, 2), (0, 2, 3)])


def names_at(ship, points):
    names = proposed_names(ship)
    assert len({name.casefold() for name in names.values()}) == len(names)
    rooms = ship.layout.rooms.values()
    return [
        names[next(r.name for r in rooms if holds(Space(r.cells, Anchor(point)), point))]
        for point in points
    ]


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ([], {"Fore peak": (95, 0, 5), "Hold 1": (80, 0, 5), "Hold 3": (20, 0, 5)}),
        ([TANK_TOP], {"Aft peak": (5, 0, 1), "DB 2": (50, 0, 1), "Hold 2": (50, 0, 5)}),
        (
            [TANK_TOP, WING, GIRDER],
            {"Wing 2 S": (50, -9, 5), "DB 3 P": (20, 5, 1), "Hold 2": (50, 0, 5)},
        ),
        (
            [TANK_TOP, replace(GIRDER, position=3, mirrored=True)],
            {"DB 1 C": (80, 0, 1), "DB 1 S": (80, -5, 1)},
        ),
        (
            [TANK_TOP, GIRDER, replace(GIRDER, name="Side", position=5, mirrored=True)],
            {"DB 1 S inner": (80, -1, 1), "DB 1 S outer": (80, -8, 1), "DB 1 P outer": (80, 8, 1)},
        ),
        ([INNER, WING, GIRDER], {"Wing and DB 2 P": (50, 9, 5), "Hold 2": (50, 0, 5)}),
        ([INNER, WING], {"Double hull 2": (50, 9, 5), "Hold 2": (50, 0, 5)}),
        (
            [INNER, WING, replace(GIRDER, z=None)],
            {"Hold 2 P": (50, 3, 5), "Wing and DB 2 S": (50, -3, 1)},
        ),
        (
            [TANK_TOP, DECK],
            {"Tween deck 2": (50, 0, 9), "Hold 2": (50, 0, 5), "Fore peak upper": (95, 0, 9)},
        ),
        (
            [TANK_TOP, Bulkhead("Floor", "x", 50, z=(-inf, 1.5))],
            {"DB 2 fwd": (60, 0, 1), "DB 2 aft": (45, 0, 1), "Hold 3": (20, 0, 5)},
        ),
        ([Bulkhead("Hopper", surface=HOPPER)], {"Wing 2 P": (50, 9.5, 1), "Hold 2": (50, 0, 5)}),
    ],
)
def test_names_follow_the_trade(more, expected):
    ship = Ship(HULL, bulkheads=MAIN + more)
    assert names_at(ship, expected.values()) == list(expected)
    backwards = replace(ship, bulkheads=ship.bulkheads[::-1])
    assert names_at(backwards, expected.values()) == list(expected)


def test_a_space_through_several_divisions_is_named_for_them():
    low = [replace(each, z=(1.5 if each.position == 40 else -inf, 7)) for each in MAIN]
    ship = Ship(HULL, bulkheads=[*low, TANK_TOP, DECK])
    assert names_at(ship, [(50, 0, 9), (50, 0, 1), (50, 0, 5)]) == [
        "Deck space",
        "DB 2-3",
        "Hold 2",
    ]


def test_the_step_of_a_bulkhead_takes_no_number():
    step = [
        Bulkhead("Lower", "x", 50, z=(-inf, 5)),
        Bulkhead("Step", "z", 5, x=(50, 53)),
        Bulkhead("Upper", "x", 53, z=(5, inf)),
    ]
    assert names_at(Ship(HULL, bulkheads=step), [(80, 0, 1), (20, 0, 1)]) == ["Hold 1", "Hold 2"]


def test_each_hull_of_a_catamaran_has_its_side():
    ship = Ship(catamaran(), bulkheads=[Bulkhead("A", "x", 20), Bulkhead("B", "x", 36)])
    assert names_at(ship, [(38, 5, 1), (10, -5, 1)]) == ["Fore peak P", "Hold 2 S"]


def test_with_no_transverse_bulkhead_there_are_no_numbers():
    assert proposed_names(Ship(HULL)) == {}
    assert [*proposed_names(Ship(HULL, bulkheads=[Bulkhead("Top", "z", 1)])).values()] == [
        "DB",
        "Hold",
    ]


def test_a_compartment_with_cells_keeps_its_name_to_itself():
    ship = Ship(HULL, bulkheads=MAIN, compartments=[room("HOLD 1", (20, 22), (0, 2), (0, 2))])
    assert "HOLD 1" not in proposed_names(ship)
    assert names_at(ship, [(80, 0, 5), (30, 0, 5)]) == ["Hold 1 (2)", "Hold 3"]


def test_every_space_of_the_ropax_has_a_name_of_its_own(shared):
    names = proposed_names(load_ship(shared / "cases/ropax.toml")).values()
    assert len(set(names)) == 115
    assert not any("(" in name for name in names)
    assert {"DB 3 C", "Wing 13 S lower", "Tween deck 1", "Deck space"} <= set(names)


@pytest.fixture
def partly_named():
    return Ship(
        HULL,
        bulkheads=MAIN,
        compartments=[Compartment("hold 1", spaces=[Anchor((20, 0, 5))], purpose="fuel")],
        openings=[Opening("Vent", (95, 0, 11), compartment="Space 4"), Opening("Door", (5, 0, 11))],
        damages=[Damage("Hole", ("space 2", "hold 1"))],
        conditions=[Condition("Trimmed", fills=[Fill("SPACE 1", 0.5, 1.025)])],
    )


def test_what_refers_to_a_space_follows_its_new_name(partly_named):
    named = with_spaces_named(partly_named)
    assert {name: round(r.volume) for name, r in named.layout.rooms.items() if r.named} == {
        "hold 1": 6000,
        "Aft peak": 2000,
        "Hold 2": 5000,
        "Hold 1 (2)": 5400,
        "Fore peak": 1600,
    }
    assert [each.compartment for each in named.openings] == ["Fore peak", None]
    assert named.damages[0].compartments == ("Hold 2", "hold 1")
    assert named.conditions[0].fills == (Fill("Aft peak", 0.5, 1.025),)
    assert with_spaces_named(named) is named


def test_export_names_the_spaces(partly_named, tmp_path):
    before, after = str(tmp_path / "before.toml"), str(tmp_path / "after.toml")
    save_ship(partly_named, before)
    assert main(["export", before, "--name-spaces", "-o", after]) == 0
    assert list(load_ship(after).layout.rooms) == list(with_spaces_named(partly_named).layout.rooms)
