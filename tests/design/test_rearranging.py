"""Bulkheads are added and removed, and the compartments and their contents are kept."""

from dataclasses import replace
from functools import reduce
from pathlib import Path

import numpy as np
import pytest

from stability_wb import (
    Anchor,
    Bulkhead,
    Compartment,
    Condition,
    Damage,
    Fill,
    Hull,
    Opening,
    Ship,
    Weight,
    load_ship,
    propose_bulkheads,
    with_bulkheads,
)
from stability_wb.geometry.mesh import box_mesh
from stability_wb.geometry.solids import union
from stability_wb.solver.load import load_of
from support.hulls import box

TANKER = Path(__file__).parents[2] / "resources/examples/tanker.toml"
AFT, FORE = Bulkhead("Aft", "x", 20), Bulkhead("Fore", "x", 80)


def space(name, x, **more):
    return Compartment(name, spaces=[Anchor((x, 0, 1))], **more)


def barge(fill):
    return Ship(
        box(100, 20, 10),
        bulkheads=[AFT, FORE],
        compartments=[
            space("Engine room", 10, purpose="machinery"),
            space("Tank", 30, purpose="liquid-cargo", permeability=0.9, steel_deduction=0.02),
        ],
        openings=[Opening("Vent", (70, 0, 11), compartment="tank")],
        damages=[Damage("Hole", ("Tank",))],
        conditions=[Condition("Laden", [Weight("Ship", 3000, (50, 0, 5))], [fill])],
    )


def loading(ship, number=0):
    load = load_of(ship, ship.conditions[number])
    return load.mass, *load.cog


@pytest.mark.parametrize(
    "fill",
    [
        Fill("Tank", 1),
        Fill("tank", mass=4000, density=0.8),
        Fill("Tank", volume=5000),
        Fill("Tank", sounding=3),
    ],
)
@pytest.mark.parametrize(
    "new",
    [
        Bulkhead("New", "x", 60),
        Bulkhead("New", "z", 2, x=(20, 80)),
        Bulkhead("New", "y", 6, x=(20, 80), mirrored=True),
    ],
)
def test_the_parts_of_a_tank_inherit_it_and_are_joined_again(fill, new):
    ship = barge(fill)
    split = with_bulkheads(ship, [AFT, FORE, new]).ship
    parts = [each for each in split.compartments if each.name.startswith("Tank")]
    assert len(parts) == 2 + new.mirrored
    assert {(c.purpose, c.permeability, c.steel_deduction) for c in parts} == {
        ("liquid-cargo", 0.9, 0.02)
    }
    assert split.damages[0].compartments == tuple(each.name for each in parts)
    assert loading(split) == pytest.approx(loading(ship), abs=1e-5)
    joined = with_bulkheads(split, [AFT, FORE]).ship
    assert len(joined.compartments) == 2
    assert loading(joined) == pytest.approx(loading(ship), abs=1e-5)


def test_an_opening_leads_to_the_part_under_it():
    split = with_bulkheads(barge(Fill("Tank", 1)), [AFT, FORE, Bulkhead("New", "x", 60)])
    assert split.ship.openings[0].compartment == "Tank (2)"
    assert split.notes == ("'Tank' is split off as 'Tank (2)'.",)


def test_spaces_of_two_purposes_are_joined_with_a_warning():
    ship = barge(Fill("Tank", 0.5))
    joined = with_bulkheads(ship, [FORE])
    assert [each.name for each in joined.ship.compartments] == ["Tank"]
    assert "It was for machinery" in joined.warnings[0]
    assert loading(joined.ship)[0] == pytest.approx(loading(ship)[0])


def test_the_last_bulkhead_can_go_and_come_back():
    ship = barge(Fill("Tank", 0.5))
    whole = with_bulkheads(ship, []).ship
    again = with_bulkheads(whole, [AFT]).ship
    assert [len(each.layout.rooms) for each in (whole, again)] == [1, 2]
    assert [loading(each)[0] for each in (whole, again)] == pytest.approx([loading(ship)[0]] * 2)


def test_a_move_leaves_the_fills_as_they_are():
    ship = barge(Fill("Tank", 0.5))
    moved = with_bulkheads(ship, [AFT, replace(FORE, position=70)])
    assert (moved.ship.conditions, moved.is_redivided) == (ship.conditions, False)


@pytest.mark.parametrize("seed", range(4))
def test_random_bulkheads_keep_the_mass(seed):
    random, ship = np.random.default_rng(seed), barge(Fill("Tank", 0.6))
    mass = loading(ship)[0]
    for number in range(8):
        bulkheads = list(ship.bulkheads)
        if random.random() < 0.35 and len(bulkheads) > 2:
            del bulkheads[random.integers(2, len(bulkheads))]
        else:
            axis = int(random.integers(3))
            place = random.uniform(*ship.hull.mesh.bounds[:, axis])
            bulkheads.append(Bulkhead(f"New {number}", "xyz"[axis], place))
        ship = with_bulkheads(ship, bulkheads).ship
        assert (loading(ship)[0], ship.layout.warnings) == (pytest.approx(mass), ())


def test_the_tanker_keeps_its_cargo_through_a_new_bulkhead_and_a_proposal():
    ship = load_ship(TANKER)
    split = with_bulkheads(ship, [*ship.bulkheads, Bulkhead("New", "x", ship.frame_x(74))]).ship
    proposal = propose_bulkheads(ship, condition=ship.conditions[0], permeability="compartments")
    assert len(split.compartments) == len(ship.compartments) + 4
    assert {c.name for c in proposal.ship.compartments} >= {c.name for c in ship.compartments}
    for each in (split, proposal.ship):
        assert all(room.named for room in each.layout.rooms.values())
        assert each.layout.warnings == ()
        for number in range(len(ship.conditions)):
            assert loading(each, number)[0] == pytest.approx(loading(ship, number)[0], abs=0.05)


def test_a_proposal_that_may_move_tanks_says_what_it_joins():
    ship = load_ship(TANKER)
    proposal = propose_bulkheads(ship, permeability="compartments", keep_tanks=False)
    assert len(proposal.positions) < len(proposal.replaced)
    assert proposal.ship.layout.lost == ()
    assert any("'Pump room' is now part of" in each for each in proposal.warnings)


def test_a_bulkhead_that_passes_another_into_a_tank_splits_it():
    ship = replace(barge(Fill("Tank", mass=4000)), bulkheads=[Bulkhead("Peak", "x", 5), AFT, FORE])
    moved = with_bulkheads(ship, [Bulkhead("Peak", "x", 50), AFT, FORE]).ship
    assert [each.mass for each in moved.conditions[0].fills] == pytest.approx([2000, 2000])


def test_a_deck_that_parts_the_hulls_of_a_catamaran_gives_each_its_own_compartment():
    hulls = [box_mesh((0, y, 0), (100, y + 3, 3.5)) for y in (-6, 3)]
    hull = Hull(reduce(union, hulls, box_mesh((0, -6, 3), (100, 6, 4))))
    hold = Compartment("Hold", spaces=[Anchor((50, 4, 1))])
    ship = Ship(hull, bulkheads=[AFT, FORE], compartments=[hold])
    decked = with_bulkheads(ship, [AFT, FORE, Bulkhead("Deck", "z", 3)]).ship
    parts = [room.volume for room in decked.layout.rooms.values() if room.named]
    assert sorted(parts) == pytest.approx([540, 540, 720])
