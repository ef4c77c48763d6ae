import math
from dataclasses import replace

import pytest

from stability_wb import Bulkhead, InputError, load_ship, with_bulkheads, with_spaces_named
from stability_wb.design.drafting import drawn_bulkhead, new_names, snapped, snapped_end
from stability_wb.report.arrangement_cuts import PLAN, PROFILE, SECTION, arrangement_cut
from support.manual import CHECKOUT

WALLS = (*(Bulkhead(f"At {x}", "x", x) for x in (8, 41.3, 92)), Bulkhead("Top", "z", 2, x=(8, 92)))


@pytest.fixture
def ship():
    return replace(
        load_ship(CHECKOUT / "resources/examples/barge.toml"),
        bulkheads=WALLS,
        compartments=(),
        conditions=(),
        damages=(),
        openings=(),
    )


def test_a_place_snaps_to_a_near_bulkhead_and_else_to_a_frame_or_a_round_figure(ship):
    framed = replace(ship, frame_spacing=0.8)
    assert [snapped(framed, "x", x, 0.5) for x in (41.7, 42.1)] == [41.3, 42.4]
    assert (snapped(ship, "z", 3.27, 0.5), snapped(ship, "y", 0.4, 0.5)) == (3.3, 0)
    ends = [snapped_end(ship, "x", x, 2, (0, 100)) for x in (-3, 0.5, 7, 99.5)]
    assert ends == [-math.inf, -math.inf, 8, math.inf]


def test_a_longitudinal_stands_on_the_deck_below_it_and_is_mirrored_off_the_centreline(ship):
    wing = drawn_bulkhead(ship, "y", (50, -7, 5), {"x": (8, 92)})
    assert (wing.position, wing.z, wing.mirrored) == (7, (2, math.inf), True)
    girder = drawn_bulkhead(ship, "y", (50, 0, 1), {})
    assert (girder.z, girder.mirrored) == ((-math.inf, 2), False)
    with pytest.raises(InputError, match="already stands there"):
        drawn_bulkhead(
            replace(ship, bulkheads=(*WALLS, wing)), "y", (50, -7, 5), {}, mirrored=False
        )


def test_proposed_names_follow_a_new_bulkhead_and_typed_names_stay(ship):
    named = with_spaces_named(ship)
    typed = [replace(c, name="Mine") if c.name == "DB 1" else c for c in named.compartments]
    before = replace(named, compartments=typed)
    after = with_bulkheads(before, [*WALLS, Bulkhead("New", "x", 70)]).ship
    names = new_names(before, after)
    final = {names.get(name, name): room for name, room in after.layout.rooms.items()}
    assert {"Mine", "Mine (2)", "DB 3", "Fore peak"} <= final.keys()
    assert [final[f"Hold {n}"].volume for n in (1, 2, 3)] == pytest.approx([3520, 4592, 5328])


@pytest.mark.parametrize(
    ("axis", "level", "area"), [(SECTION, 50, 200), (PROFILE, 0, 1000), (PLAN, 2, 2000)]
)
def test_the_spaces_of_a_cut_fill_the_hull_and_hold_their_labels(ship, axis, level, area):
    cut = arrangement_cut(ship, axis, level)
    boxes = [(space.loops[0].min(axis=0), space.loops[0].max(axis=0)) for space in cut.spaces]
    assert sum((high - low).prod() for low, high in boxes) == pytest.approx(area)
    for space, (low, high) in zip(cut.spaces, boxes, strict=True):
        assert space.label.point == pytest.approx((low + high) / 2)
    tops = [plate.ends for plate in cut.plates if plate.bulkhead == "Top"]
    assert tops == {SECTION: [(-10, 10)], PROFILE: [(8, 92)], PLAN: []}[axis]
