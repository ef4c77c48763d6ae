import gc
import weakref
from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy.optimize import brentq

from stability_wb import Condition, Opening, Weight, floating_position, gz_curve, load_ship
from stability_wb.errors import InputError, NoSolutionError
from stability_wb.model.compartment import Cell
from stability_wb.model.condition import Fill
from stability_wb.model.damage import Damage
from stability_wb.solver.damaged import flood
from stability_wb.solver.equilibrium import find_equilibria
from stability_wb.solver.fate import Fate
from stability_wb.solver.keys import load_key
from stability_wb.solver.load import Load, load_of
from stability_wb.solver.righting import RightingCurve
from stability_wb.solver.stable_range import stable_range
from stability_wb.solver.stage_loads import stage_loads
from support.flooded_levers import ACCEPTED
from support.hulls import box, loaded
from support.subdivided import barge, holds, room

MIDDLE = [room("Hold", (40, 60), permeability=0.8)]
WINGS = [room("S", None, (-10, -8), permeability=1), room("P", None, (8, 10), permeability=1)]


def flooded(ship, *names, **options):
    return flood(ship, ship.conditions[-1], [Damage("Test", names)], **options)[0]


@pytest.mark.parametrize(("file", "condition", "damage", "levers"), ACCEPTED)
def test_gz_agrees_with_the_separate_solver(shared, file, condition, damage, levers):
    ship, heels = load_ship(shared / "cases" / file), np.arange(0, 70.0, 10)
    assert gz_curve(ship, heels=heels, condition=condition, damage=damage).gz == pytest.approx(
        levers, abs=1e-3
    )
    final = flood(ship, ship.condition(condition), [ship.damage(damage)])[0].final
    assert final.sweep.curve(heels) == pytest.approx(levers, abs=1e-3)


def test_a_box_flooded_amidships_is_a_shorter_box():
    rest = flooded(barge(MIDDLE), "Hold").final.sides[0]
    draft = 8 * 100 / (100 - 0.8 * 20)
    bm, heel = 400 / 12 / draft, np.radians([5, 17, 29])
    gm = draft / 2 + bm - 7
    assert rest.heel == 0
    assert rest.freeboard == pytest.approx(16 - draft, abs=1e-4)
    assert rest.gm == pytest.approx(gm, abs=1e-4)
    levers = np.sin(heel) * (gm + bm * np.tan(heel) ** 2 / 2)
    assert rest.curve(np.degrees(heel)) == pytest.approx(levers, abs=2e-4)


@pytest.mark.parametrize(("name", "side"), [("S", 1), ("P", -1)])
def test_a_box_with_a_wing_flooded_is_a_narrower_box_loaded_off_centre(name, side):
    ship, draft = barge(WINGS, kg=4), 8 * 20 / 18
    bm = 18**2 / 12 / draft
    heel = np.degrees(
        np.arctan(brentq(lambda t: t * (draft / 2 + bm - 4 + bm * t * t / 2) - 1, 0, 1))
    )
    (rest,) = flooded(ship, name).final.sides
    assert (rest.side, rest.heel) == (side, pytest.approx(heel, abs=2e-3))
    assert floating_position(ship, damage=Damage("Wing", (name,))).heel == pytest.approx(
        side * heel, abs=1e-3
    )


def test_a_box_with_an_end_flooded_trims_like_a_shorter_box():
    ship, draft = barge([room("End", (0, 10), permeability=1)]), 8 / 0.9
    bm = 90**2 / 12 / draft
    slope = brentq(lambda t: t * (draft / 2 + bm - 7 + bm * t * t / 2) - 5, 0, 1)
    assert floating_position(ship, damage=Damage("End", ("End",))).trim == pytest.approx(
        100 * slope, abs=1e-3
    )


def test_a_breached_tank_loses_its_contents():
    ship = barge(MIDDLE)
    filled = replace(ship.conditions[0], fills=(Fill("Hold", 0.5, 0.9),))
    heavy = flooded(replace(ship, conditions=[filled]), "Hold").final
    assert heavy.load.mass == pytest.approx(16400)
    assert heavy.sweep.curve.gz == pytest.approx(
        flooded(ship, "Hold").final.sweep.curve.gz, abs=1e-6
    )


@pytest.mark.parametrize("damage", ["Wing", "Wing and cargo", "Stern"])
@pytest.mark.parametrize("heel", [None, 10.0, 30.0])
def test_added_weight_gives_the_waterline_and_righting_moment_of_lost_buoyancy(
    shared, damage, heel
):
    ship = load_ship(shared / "cases/barge.toml")
    condition = ship.condition("Part load")
    (flooding,) = flood(ship, condition, [ship.damage(damage)])
    rest = flooding.final.sides[0]
    held = rest if heel is None else replace(rest, heel=heel)
    final = replace(flooding.final, sides=(held,))
    (added,) = stage_loads(ship, load_of(ship, condition), [(final, flooding.rooms)], [1.0])
    both = find_equilibria(ship, [final.load, added], np.radians([held.heel] * 2), np.arange(2))
    assert added.mass > final.load.mass + 100
    assert not added.floods
    assert both.level[1] == pytest.approx(both.level[0], abs=2e-4)
    assert both.pitch[1] == pytest.approx(both.pitch[0], abs=1e-5)
    assert added.mass * both.gz[1] == pytest.approx(
        final.load.mass * both.gz[0], abs=1e-4 * added.mass
    )


def test_intermediate_stages_hold_equal_shares_of_the_final_water():
    stages = flooded(barge(MIDDLE), "Hold", stages=3).intermediate
    assert len(stages) == 3
    for share, stage in zip((0.25, 0.5, 0.75), stages, strict=True):
        depth = share * 800 / 84
        water = 0.8 * 400 * depth
        volume = 16000 + water
        moment = volume**2 / 4000 + (100 - 0.8 * 20) * 8000 / 12 - 16000 * 7 - water * depth / 2
        assert stage.sides[0].freeboard == pytest.approx(16 - volume / 2000, abs=1e-4)
        assert stage.sides[0].gm == pytest.approx(moment / 16000, abs=1e-3)


def chain(*openings):
    return barge(holds(0, 30, 45, 55, 70, 100), openings=openings)


def test_flooding_spreads_through_each_unprotected_opening_that_it_immerses():
    ship = chain(
        Opening("Low", (50, 0, 8.5), compartment="B"),
        Opening("Next", (50, 0, 10), compartment="D"),
        Opening("High", (50, 0, 15), compartment="E"),
    )
    flooding = flooded(ship, "C")
    assert flooding.inlets == ("Low", "Next")
    assert [each.name for each in flooding.rooms] == ["C", "B", "D"]
    assert flooding.final.sides[0].freeboard == pytest.approx(
        16 - 800 / (100 - 0.95 * 40), abs=1e-4
    )


def test_an_opening_may_name_its_compartment_in_another_letter_case():
    assert flooded(chain(Opening("Low", (50, 0, 8.5), compartment="b")), "C").inlets == ("Low",)


@pytest.mark.parametrize("kind", ["weathertight", "watertight"])
def test_flooding_does_not_spread_through_a_closed_opening(kind):
    assert not flooded(chain(Opening("Low", (50, 0, 8.5), kind, "B")), "C").inlets


def test_an_immersed_opening_to_the_ship_at_large_is_a_loss():
    ship = chain(Opening("Hatch", (50, 0, 8.5)))
    assert flooded(ship, "C").final.loss == "floods through 'Hatch'"
    with pytest.raises(NoSolutionError, match="floods through 'Hatch'"):
        gz_curve(ship, damage=Damage("C", ("C",)))


@pytest.mark.parametrize(
    ("x", "kg", "loss", "message"),
    [
        ((20, 80), 7, "sinks", "sinks"),
        ((40, 60), 11, "capsizes", "capsizes"),
        ((0, 42), 7, "goes over its end", "founders by the stern"),
        ((58, 100), 7, "goes over its end", "founders by the head"),
    ],
)
def test_a_lost_ship_has_a_cause_and_no_position(x, kg, loss, message):
    ship = barge([room("Hold", x)], kg=kg)
    final = flooded(ship, "Hold", stages=2).final
    assert (final.loss, final.fate_text, final.sides) == (loss, message, ())
    with pytest.raises(NoSolutionError, match=message):
        floating_position(ship, damage=Damage("Hold", ("Hold",)))


@pytest.mark.parametrize("tcg", [0, 1e-5, -1e-5, 0.006])
def test_a_ship_that_can_loll_either_way_has_a_position_on_both_sides(tcg):
    draft = 800 / 84
    bm = 400 / 12 / draft
    sides = flooded(barge(MIDDLE, kg=draft / 2 + bm + 0.2, tcg=tcg), "Hold").final.sides
    assert {each.side for each in sides} == {1, -1}
    for each in sides:
        root = brentq(lambda t, s=each.side: t * (bm * t * t / 2 - 0.2) + s * tcg, 0.2, 1)
        assert each.heel == pytest.approx(np.degrees(np.arctan(root)), abs=0.01)


def test_a_ship_that_is_neutral_when_upright_does_not_capsize():
    draft = 800 / 84
    final = flooded(barge(MIDDLE, kg=draft / 2 + 400 / 12 / draft + 1e-12), "Hold").final
    assert [each.heel for each in final.sides] == pytest.approx([0, 0], abs=0.1)


def test_a_box_opens_what_it_enters_and_not_what_it_only_meets():
    layout = chain().layout
    assert [r.name for r in Damage("Box", box=Cell((40, 55))).breached(layout)] == ["B", "C"]
    with pytest.raises(InputError, match="misses the hull"):
        Damage("Box", box=Cell(z=(17, 18))).breached(layout)


def test_rooms_that_overlap_are_refused_and_not_flooded_twice():
    with pytest.raises(InputError, match="flood twice"):
        flooded(barge([*MIDDLE, *WINGS]), "Hold", "S")


def test_a_remembered_solve_is_not_given_for_other_water_or_another_weight():
    ship = barge(MIDDLE)
    lighter = Condition("Loaded", (Weight("All", 8200, (50, 0, 7)),))
    ships = ship, replace(ship, density=1.0), replace(ship, conditions=[lighter])
    drafts = [16 - flooded(each, "Hold").final.sides[0].freeboard for each in ships]
    assert drafts == pytest.approx(np.array([8, 8.2, 4]) / 0.84, abs=1e-4)


def test_a_sliver_of_stability_about_upright_is_no_position_of_rest():
    heel = np.array([0, 0.4, 0.8, 1.2, 2, 3, 10])
    gz = 1e-4 * heel * (heel - 0.5) * (heel - 2)
    slope = np.degrees(1e-4 * (3 * heel**2 - 5 * heel + 1))
    assert stable_range(RightingCurve(heel, gz, slope), 10).equilibrium == pytest.approx(2)
    rising = RightingCurve(heel, 1e-4 * heel, np.degrees(1e-4 + 0 * heel))
    assert stable_range(rising, 10) == (0, None)


@pytest.mark.parametrize(
    ("lcg", "fate"), [(9.01, Fate.FOUNDERS_BY_THE_HEAD), (8.99, Fate.FOUNDERS_BY_THE_STERN)]
)
def test_a_box_that_founders_only_when_heeled_goes_towards_its_centre_of_gravity(lcg, fate):
    sweep = loaded(box(18, 30, 8), 2000, (lcg, 0, 7.5)).sweep
    assert 0 < sweep.curve.last < 90
    assert sweep.foundering(1) is sweep.foundering(-1) is fate


def test_a_field_added_to_a_load_is_in_its_key_but_its_name_is_not():
    @dataclass(frozen=True)
    class Grounded(Load):
        reaction: float = 0.0

    load = Grounded("Aground", 1000, (50, 0, 5))
    assert load_key(load) == load_key(replace(load, name="Renamed"))
    assert load_key(load) != load_key(replace(load, reaction=10))


def test_a_remembered_flooding_keeps_no_hull_alive():
    ship = barge(MIDDLE)
    ship = replace(ship, hull=replace(ship.hull, mesh=ship.hull.mesh.transformed(np.eye(4))))
    flooded(ship, "Hold")
    hull = weakref.ref(ship.hull.mesh)
    del ship
    gc.collect()
    assert hull() is None
