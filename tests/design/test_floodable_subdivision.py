from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from stability_wb import (
    Anchor,
    Bulkhead,
    Cell,
    Compartment,
    Hull,
    InputError,
    NoSolutionError,
    Opening,
    Ship,
)  # fmt: skip
from stability_wb.design.floodable import (
    floodable_length,
    propose_bulkheads,
    standing_range,
    triangles,
)
from stability_wb.geometry.mesh import box_mesh
from stability_wb.model.ship import with_bulkhead_at

BOX = Ship(Hull(box_mesh((0, -10, 0), (100, 10, 10))), design_draft=6)
LOADED = 12300, (50, 0, 6)


def divided(*positions, fixed=(), more=()):
    main = (Bulkhead(f"At {x}", "x", x, fixed=x in fixed) for x in positions)
    return replace(BOX, bulkheads=(*main, *more))


def passes(ship, curve, count=1):
    return all(each.passes for each in triangles(ship, curve) if each.count == count)


def test_a_triangle_is_judged_at_its_own_middle_whatever_the_stations():
    ship = divided(10, 30, 70, 90)
    found = {(t.aft, t.forward): t for t in triangles(ship, floodable_length(ship, stations=5))}
    assert [each.count for each in found.values()] == [1] * 5 + [2] * 4
    assert found[30, 70].margin == pytest.approx(39.541 - 40, abs=1e-3)
    assert found[10, 30].margin == pytest.approx(15.683 - 20, abs=1e-3)
    assert [span for span, each in found.items() if each.passes] == [(0, 10), (90, 100)]


def test_only_bulkheads_across_the_whole_section_bound_a_triangle():
    more = Bulkhead("Low", "x", 20, z=(0, 5)), Bulkhead("Wide", "x", 70, y=(-10, 12))
    ship = divided(50, more=(*more, Bulkhead("Deck", "z", 5)))
    assert [t.forward for t in triangles(ship, floodable_length(ship))] == [50, 70, 100, 70, 100]


def test_without_bulkheads_the_limits_are_those_that_no_compartment_crosses():
    cells = Cell(x=(20, 40)), Cell(x=(40, 60), y=(0, 10)), Cell(x=(40, 50), y=(-10, 0))
    ship = replace(BOX, compartments=[Compartment(f"C{n}", (c,)) for n, c in enumerate(cells)])
    spans = [(t.aft, t.forward) for t in triangles(ship, floodable_length(ship))]
    assert spans == [(20, 40), (40, 60), (20, 60)]
    assert triangles(BOX, floodable_length(BOX)) == []


@pytest.mark.parametrize(("count", "places"), [(1, (10, 22, 40, 55)), (2, (8, 22, 30, 38, 47, 56))])
def test_triangles_turn_at_the_ends_of_the_standing_range(count, places):
    ship, name = divided(*places), f"At {places[count]}"
    curve = floodable_length(ship, permeability=0.85)
    low, high = standing_range(ship, curve, name, count)

    def bounded_pass(x):
        found = triangles(with_bulkhead_at(ship, name, x), curve)
        return all(t.passes for t in found if t.count == count and x in (t.aft, t.forward))

    tried = low - 0.02, low + 0.02, high - 0.02, high + 0.02
    assert list(map(bounded_pass, tried)) == [False, True, True, False]


def test_a_bulkhead_between_distant_neighbours_may_stand_nowhere():
    ship = divided(50, more=(Bulkhead("Deck", "z", 5),))
    curve = floodable_length(ship)
    assert standing_range(ship, curve, "At 50") is None
    with pytest.raises(InputError, match="not a plane across"):
        standing_range(ship, curve, "Deck")


def test_equal_holds_are_the_fewest_that_pass():
    ship = divided(10, 44, 90, fixed=(10, 90))
    proposal = propose_bulkheads(ship, *LOADED)
    assert proposal.positions == pytest.approx(np.linspace(10, 90, 7)[1:-1])
    assert (proposal.replaced, proposal.confirmed) == (("At 44",), True)
    assert passes(proposal.ship, proposal.curve)
    assert not passes(divided(*np.linspace(10, 90, 6)), proposal.curve)


@pytest.mark.parametrize(("count", "share"), [(1, 0.8), (2, 0.45)])
def test_no_fewer_free_bulkheads_pass_on_any_frames(count, share):
    ship = replace(BOX, frame_spacing=100 / 14)
    proposal = propose_bulkheads(ship, permeability=share, equal=False, count=count)
    frames = [ship.frame_x(n) for n in range(1, 14)]
    assert set(proposal.positions) <= set(frames)
    assert passes(proposal.ship, proposal.curve, count)
    fewer = combinations(frames, len(proposal.positions) - 1)
    assert not any(passes(divided(*places), proposal.curve, count) for places in fewer)


@pytest.mark.parametrize("equal", [True, False])
def test_pairs_pass_across_a_fixed_bulkhead(equal):
    proposal = propose_bulkheads(divided(35, fixed=(35,)), permeability=0.7, count=2, equal=equal)
    assert 35 in [each.position for each in proposal.ship.bulkheads]
    assert passes(proposal.ship, proposal.curve, 2)


def test_a_hold_is_added_where_the_curve_passes_and_the_direct_calculation_does_not():
    # The classical curve leaves out the trimming moment of a high G.
    ship = divided(10, 25, fixed=(10, 25))
    high = 12300, (50, 0, 7.5)
    limit = standing_range(divided(10, 25, 40), floodable_length(BOX, *high), "At 25")[1] - 0.02
    proposal = propose_bulkheads(with_bulkhead_at(ship, "At 25", limit), *high)
    assert (10, limit) in [(each.aft, each.forward) for each in proposal.rejected]
    assert (10 + limit) / 2 == pytest.approx(proposal.positions[0])
    assert all(each.clearance >= 0 for each in proposal.direct)


def test_igc_allows_longer_holds_than_the_margin_line_on_a_stiff_ship():
    by_igc = propose_bulkheads(BOX, *LOADED, criterion="igc", equal=False)
    assert by_igc.confirmed
    assert len(by_igc.positions) < len(propose_bulkheads(BOX, *LOADED, equal=False).positions)


def test_compartments_and_edges_follow_the_bulkhead_that_moves():
    top = Bulkhead("Tank top", "z", 2, x=(30, 60))
    tank = Compartment("Tank", spaces=(Anchor((55, 0, 1)),))
    ship = replace(divided(30, 60, 70, fixed=(30, 70), more=(top,)), compartments=(tank,))
    after = propose_bulkheads(ship).ship
    assert after.layout.room("Tank").volume == pytest.approx(20 * 20 * 2)
    assert not after.layout.warnings


def test_openings_lead_to_the_hold_that_two_have_become():
    rooms = [Compartment(f"Hold {x}", spaces=(Anchor((x, 0, 5)),)) for x in (45, 55)]
    vents = [Opening(each.name, (50, 0, 12), compartment=each.name) for each in rooms]
    ship = replace(divided(40, 50, 60, fixed=(40, 60)), compartments=rooms, openings=vents)
    after = propose_bulkheads(ship, permeability=0.3).ship
    (hold,) = after.compartments
    assert [each.compartment for each in after.openings] == [hold.name] * 2


@pytest.mark.parametrize("equal", [True, False])
def test_no_solution_says_where_and_why(equal):
    deep = replace(divided(30, fixed=(30,)), design_draft=9)
    with pytest.raises(NoSolutionError, match=r"x = 0.00 and 30.00 m.*permissible length is 2\.\d"):
        propose_bulkheads(deep, equal=equal)


def test_no_bulkheads_save_an_unstable_ship():
    with pytest.raises(NoSolutionError, match="unstable"):
        propose_bulkheads(BOX, 12300, (50, 0, 9))
