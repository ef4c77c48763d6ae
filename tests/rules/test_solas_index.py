"""The attained index of whole ships."""

from dataclasses import replace
from functools import cache
from itertools import pairwise
from math import inf

import numpy as np
import pytest

from stability_wb import (
    Bulkhead,
    Condition,
    Damage,
    Hull,
    IndexDraft,
    InputError,
    Mesh,
    Opening,
    Ship,
    Solas,
    Weight,
    Zone,
    gz_curve,
    improve_index,
    load_ship,
    subdivision_index,
)
from stability_wb.geometry.mesh import box_mesh
from stability_wb.model.ship import with_bulkhead_at
from stability_wb.rules.solas.loadings import index_loadings
from stability_wb.rules.solas.survival import Survivals, find_survivals
from stability_wb.rules.solas.zoning import zoning_of
from stability_wb.store import forget_results
from support.hulls import DENSITY, box
from support.subdivided import holds, room

LIMITS = 0, 10, 32, 52, 74, 98, 120
DRAFTS = {"deepest": IndexDraft(6, 7.4), "partial": IndexDraft(kg=7.4), "light": IndexDraft(3.5, 8)}


def ship_with(rooms, size=(120, 20, 11), **more):
    more.setdefault("solas", Solas(**DRAFTS))
    return Ship(box(*size), compartments=rooms, **more)


@cache
def double_hull():
    """Wings of unlike width, a divided double bottom, and a deck in every second hold."""
    rooms = holds(0, 10)
    for n, x in enumerate(pairwise(LIMITS[1:])):
        inner, deck = (-7, 7.5 if n % 2 else 6), 8.5 if n % 2 else inf
        rooms += [
            room(f"Bottom {n} S", x, (-inf, 0), (-inf, 1.5)),
            room(f"Bottom {n} P", x, (0, inf), (-inf, 1.5)),
            room(f"Wing {n} S", x, (-inf, inner[0]), (1.5, inf)),
            room(f"Wing {n} P", x, (inner[1], inf), (1.5, inf)),
            room(f"Hold {n}", x, inner, (1.5, deck), purpose="dry-cargo"),
        ]
        rooms += [room(f"Upper {n}", x, inner, (deck, inf))] if n % 2 else []
    return ship_with(rooms)


def test_the_barge_of_the_acceptance_case(shared):
    index = subdivision_index(load_ship(shared / "cases/solas_barge.toml"))
    expected = {"deepest": 0.624, "partial": 0.834, "light": 0.989}
    assert index.partial == pytest.approx(expected, abs=0.001)
    assert (index.attained, index.required) == pytest.approx((0.781, 0.5294), abs=0.0005)
    assert index.passed


def drawn(random, count, grid, cumulative):
    return np.interp(random.uniform(size=count), cumulative, grid)


def test_damages_drawn_at_random_give_the_same_index():
    """Boxes are drawn from the statistics and laid on the compartments, with no zone or barrier."""
    ship, count, random = double_hull(), 200_000, np.random.default_rng(1)
    index = subdivision_index(ship)
    j = np.linspace(0, 10 / 33, 2001)
    density = np.where(j < 5 / 33, 11 - 65.34 * j, 2.2 - 7.26 * j)
    length = drawn(random, count, j, np.cumsum(density) / density.sum())
    jb = np.linspace(0, 1 / 30, 501)
    depth = 15 * 20 * np.minimum(drawn(random, count, jb, 12 * jb * (4 - 45 * jb)), length)
    centre, side = random.uniform(0, 120, count), random.choice([-1, 1], count)
    half = np.minimum(60 * length, np.minimum(centre, 120 - centre))
    above = drawn(random, count, [0, 7.8, 12.5], [0, 0.8, 1])
    low, high = np.transpose([r.mesh.bounds for r in ship.layout.rooms.values()], (1, 2, 0))
    along = (low[0] < (centre + half)[:, None]) & (high[0] > (centre - half)[:, None])
    across = np.where(side[:, None] > 0, high[1], -low[1]) > 10 - depth[:, None]
    bit = 1 << np.arange(len(low[0]))
    for loading in index.loadings:
        opened = (along & across & (low[2] < loading.draft + above[:, None])) @ bit
        sets, counts = np.unique(opened, return_counts=True)
        extents = [(sets & bit[high[2] > z].sum()).tolist() for z in (0, 1.5, 8.5)]
        survivals = Survivals(ship, ship.solas, loading, 20)
        find_survivals(ship, {survivals: {b for each in extents for b in each}}, lambda _: None)
        s = np.min([[survivals.found[bits].s for bits in each] for each in extents], axis=0)
        assert s @ counts / count == pytest.approx(index.partial[loading.name], abs=0.003)
    assert 0.5 < index.attained < 0.95


def test_the_probabilities_at_each_draught_sum_to_one():
    index = subdivision_index(double_hull())
    for name in index.partial:
        assert sum(c.p * c.v for c in index.cases if c.draft == name) == pytest.approx(1)
    assert min(case.p for case in index.cases) > 0
    assert {case.deck for case in index.cases} == {8.5, inf}


def test_s_agrees_with_a_plain_gz_curve():
    ship = double_hull()
    index = subdivision_index(ship)
    case = next(c for c in index.ranked if c.draft == "deepest" and c.side and 0.3 < c.s < 0.95)
    damage = Damage("Case", case.flooded)
    heel = np.arange(0, 50, 0.05)
    curve = gz_curve(
        ship, condition=index.loadings[0].condition, damage=damage, heels=-case.side * heel
    )
    gz = -case.side * curve.gz
    rest = np.argmax(gz > 0)
    reach = 0.05 * np.argmax(np.append(gz[rest:], 0) <= 0)
    at_rest = np.interp(0, gz[rest - 1 : rest + 1], heel[rest - 1 : rest + 1])
    k = np.sqrt(np.clip((30 - at_rest) / 5, 0, 1))
    expected = k * (min(gz.max() / 0.12, 1) * min(reach / 16, 1)) ** 0.25
    assert case.s == pytest.approx(expected, abs=0.001)


def test_a_ship_that_survives_everything_attains_one():
    rooms = [replace(each, permeability=0.01) for each in holds(*LIMITS)]
    assert subdivision_index(ship_with(rooms)).attained == pytest.approx(1, abs=1e-12)


def test_splitting_a_zone_or_mirroring_the_ship_changes_nothing():
    ship = ship_with(holds(*LIMITS))
    split = Solas(**DRAFTS, zones=[Zone(x) for x in (*LIMITS, 20, 60.5)])
    mirrored = ship_with(holds(*(120 - x for x in reversed(LIMITS))))
    found = [subdivision_index(each).attained for each in (replace(ship, solas=split), mirrored)]
    assert found == pytest.approx([subdivision_index(ship).attained] * 2, abs=1e-4)


def test_the_zones_found_give_nearly_the_same_index_when_typed_and_fewer_give_less():
    ship = double_hull()
    index = subdivision_index(ship)
    zones = index.zoning.described()
    assert [zone.aft for zone in zones] == list(LIMITS[:-1])
    assert (zones[2].barriers, zones[2].decks) == ((2.5, 3), (1.5, 8.5))

    def attained(**changes):
        typed = [replace(zone, **changes) for zone in zones]
        return subdivision_index(replace(ship, solas=Solas(**DRAFTS, zones=typed))).attained

    # Across zones whose wings differ, a typed barrier is not turned to make b greater.
    assert index.attained - 0.001 < attained() <= index.attained
    assert attained(barriers=()) < index.attained - 0.01
    assert attained(barriers=(8,)) == pytest.approx(attained(barriers=()))  # it is not there


@pytest.mark.parametrize(("inner", "expected"), [(2, 7), (6.5, 3)])
def test_b_in_a_narrowing_zone_is_the_mean_distance_and_at_most_twice_the_least(inner, expected):
    """The side runs from 10 m to 8 m off the centreline."""
    cube = box(40, 20, 10).mesh
    points = cube.vertices.copy()
    points[points[:, 0] == 40, 1] *= 0.8
    limits = (-inf, -inner), (-inner, inner), (inner, inf)
    rooms = [room(name, y=y) for name, y in zip("SCP", limits, strict=True)]
    zoning = zoning_of(Ship(Hull(Mesh(points, cube.faces)), compartments=rooms), 5)
    assert zoning.exposed(0, 0, -1)[1].b == pytest.approx(min(expected, 9 - inner), abs=0.02)
    narrow = zoning_of(
        Ship(Hull(Mesh(points, cube.faces)), compartments=[room("C", y=(-7.5, 7.5))]), 5
    )
    assert narrow.exposed(0, 0, 1)[0].b == pytest.approx(1, abs=0.02)


def test_cargo_floods_more_as_the_draught_falls_and_not_in_1992():
    ship = ship_with([replace(each, purpose="container") for each in holds(*LIMITS)])
    for edition, expected in (("2020", [0.7, 0.8, 0.95]), ("1992", [0.7, 0.7])):
        index = subdivision_index(ship, edition=edition)
        cases = [next(c for c in index.cases if c.draft == name) for name in index.partial]
        assert [index.flooding(c).final.load.floods[0].permeability for c in cases] == expected
    assert index.attained == pytest.approx(np.mean(list(index.partial.values())))
    assert [each.id for each in index.criteria] == ["solas/index", "solas/fore-peak"]


def test_a_tank_that_would_steady_the_ship_is_taken_as_full():
    def attained(**tank):
        upper = [room(f"Hold {x}", x, z=(2, inf)) for x in pairwise(LIMITS)]
        lower = [room(f"Tank {x}", x, z=(-inf, 2), **tank) for x in pairwise(LIMITS)]
        return subdivision_index(ship_with(upper + lower)).attained

    both = attained(purpose="ballast")
    assert both <= min(attained(permeability=0), attained(permeability=0.95)) + 1e-6


@pytest.mark.parametrize("kind", ["weathertight", "unprotected"])
def test_an_opening_under_the_final_waterline_gives_no_survival(kind):
    ship = ship_with(holds(*LIMITS), openings=[Opening("Pipe", (60, 0, 6.2), kind)])
    index = subdivision_index(ship)
    case = next(c for c in index.cases if c.draft == "deepest" and c.zones == (4, 4))
    assert case.s == 0
    assert "'Pipe'" in case.survival.why


def test_a_passenger_ship_loses_index_to_its_heeling_moment():
    def index(**given):
        solas = Solas("passenger", **DRAFTS, persons=9000, **given)
        return subdivision_index(ship_with(holds(*LIMITS), solas=solas))

    calm, crowded = index(passengers=0, craft_moment=0), index(passengers=9000, craft_moment=0)
    case = next(c for c in crowded.cases if c.draft == "deepest" and 0 < c.survival.moment < 1)
    righting = (case.survival.gz - 0.04) * 120 * 20 * 6 * DENSITY
    assert case.survival.moment == pytest.approx(righting / (0.075 * 9000 * 0.45 * 20))
    assert crowded.attained < calm.attained < subdivision_index(ship_with(holds(*LIMITS))).attained
    assert crowded.criteria[1].limit == pytest.approx(0.9 * crowded.required)
    assert index(passengers=10).verdict == "not evaluated"


def test_loadings_that_are_not_typed_lie_under_every_condition():
    def condition(draft, kg):
        weight = Weight("All", 120 * 20 * draft * DENSITY, (60, 0, kg))
        return Condition(f"At {draft}", (weight,))

    conditions = [condition(6, 7), condition(5.5, 8), condition(3, 9)]
    ship = ship_with(holds(*LIMITS), solas=None, design_draft=6, conditions=conditions)
    loadings = subdivision_index(ship).loadings
    least = 5.5 / 2 + 400 / 12 / 5.5 - 8
    assert [each.draft for each in loadings] == pytest.approx([6, 4.8, 3])
    assert [each.gm for each in loadings] == pytest.approx([least, least, 1.5 + 400 / 36 - 9])


@pytest.mark.parametrize(
    ("ship", "needs"),
    [
        (ship_with(holds(*LIMITS[:-1])), "compartments in the 18%"),
        (ship_with(holds(*LIMITS), solas=None), "the deepest draught"),
        (ship_with(holds(*LIMITS), solas=Solas(**DRAFTS | {"partial": IndexDraft()})), "the KG"),
    ],
)
def test_a_missing_input_is_not_evaluated(ship, needs):
    index = subdivision_index(ship)
    assert (index.attained, index.verdict, index.passed) == (None, "not evaluated", False)
    assert needs in index.criteria[0].note


@pytest.mark.parametrize(
    ("draft", "kg", "design_draft", "named"),
    [(6, 9, 6, "less GM"), (7, 5, 6, "a greater draught"), (5, 5, 7, "the design draught")],
)
def test_a_ship_that_sails_worse_than_its_index_does_not_pass(draft, kg, design_draft, named):
    covered = ship_with(holds(*LIMITS), design_draft=6)
    sailing = Condition("At sea", [Weight("All", 120 * 20 * draft * DENSITY, (60, 0, kg))])
    index = subdivision_index(replace(covered, conditions=[sailing], design_draft=design_draft))
    assert subdivision_index(covered).passed
    assert index.verdict == "not evaluated"
    assert named in index.criteria[-1].note


def test_a_deckhouse_heels_a_passenger_ship_alike_as_a_weight_and_as_a_superstructure():
    solas = Solas("passenger", **DRAFTS, persons=100, passengers=80, craft_moment=0)
    bare, house = ship_with(holds(*LIMITS), solas=solas), box_mesh((10, -10, 11), (110, 10, 40))
    weighed = replace(bare, lightship=[Weight("House", 900, (60, 0, 20), solid=house)])
    built = replace(bare, superstructures=[house])
    for ship in (weighed, built):
        moment = Survivals(ship, solas, index_loadings(ship)[0], 20).heeling_moment
        # The side, 5 m high, and the house, 29 m, each about half the draught of 6 m.
        assert moment == pytest.approx(120 * (600 * 5.5 + 2900 * 22.5) / 9806)


def test_leaving_adverse_levers_rough_changes_no_s(monkeypatch):
    def every_s():
        forget_results()
        return [case.s for case in subdivision_index(double_hull()).cases]

    rough = every_s()
    monkeypatch.setattr("stability_wb.solver.leaning._ADVERSE", inf)
    assert rough == pytest.approx(every_s(), abs=1e-6)
    assert {0, 1} < set(rough)


def divided(*places):
    bulkheads = [Bulkhead(f"At {x}", "x", x) for x in places]
    return ship_with([], bulkheads=bulkheads, frame_spacing=1)


def test_after_a_move_only_the_cases_beside_it_are_solved_and_a_is_that_of_a_fresh_run():
    ship = divided(*LIMITS[1:-1])
    subdivision_index(ship)
    moved = subdivision_index(with_bulkhead_at(ship, "At 98", 101.5))
    forget_results()
    fresh = subdivision_index(moved.ship)
    assert 0 < moved.solved < 0.6 * fresh.solved
    assert moved.attained == pytest.approx(fresh.attained, abs=1e-9)


def test_the_search_raises_the_index_on_frames_within_the_range():
    ship = divided(10, 32, 40, 80, 98)
    result = improve_index(ship, {"At 40": (36.5, 57.5)})
    (place,) = result.moves.values()
    assert result.finished
    assert place in range(37, 58)
    assert result.after.attained > result.before.attained + 0.01
    for x in (place - 1, min(place + 1, 57)):
        beside = subdivision_index(with_bulkhead_at(ship, "At 40", x))
        assert beside.attained <= result.after.attained + 1e-4


def test_the_search_never_passes_a_neighbour_and_says_when_its_trials_ran_out():
    result = improve_index(divided(10, 32, 40, 80, 98), {"At 32": (30, 110)}, trials=3)
    assert (result.trials, result.finished) == (3, False)
    assert result.moves.get("At 32", 32) < 40


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Solas("passenger", "1992"), "for cargo ships"),
        (lambda: Solas(partial=IndexDraft(5)), "follows from the other two"),
        (lambda: Solas(zones=[Zone(5), Zone(5)]), "Two zones"),
        (lambda: improve_index(divided(60), {"At 60": (70, 80)}), "Widen its range"),
        (
            lambda: subdivision_index(
                ship_with(holds(*LIMITS), solas=Solas(**DRAFTS | {"light": IndexDraft(7, 7)}))
            ),
            "above the deepest",
        ),
    ],
)
def test_bad_settings_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
