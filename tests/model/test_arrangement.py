"""Spaces between bulkheads, against boxes whose volumes are known."""

from dataclasses import replace

import numpy as np
import pytest

from stability_wb import Hull, HullForm, InputError, Mesh, Ship, load_hull
from stability_wb.formats.hull.mesh_file import read_mesh
from stability_wb.geometry.mesh import box_mesh
from stability_wb.geometry.solids import union
from stability_wb.model.arrangement.audit import overlaps, unassigned
from stability_wb.model.compartment import Anchor, Bulkhead, Cell, Compartment

BOX = Hull(box_mesh((0, -10, 0), (100, 10, 10)))
FORM = Hull(HullForm(100, 18, 10, 6, 0.72, bulb=True).mesh(0.5))
DOUBLE_HULL = (
    Bulkhead("Aft", "x", 20),
    Bulkhead("Forward", "x", 80),
    Bulkhead("Tank top", "z", 2, x=(20, 80), y=(-7, 7)),
    Bulkhead("Inner side", "y", 7, x=(20, 80), z=(2, np.inf), mirrored=True),
    Bulkhead("Girder", "y", 0, x=(20, 80), z=(-np.inf, 2)),
)


def volumes(ship):
    return {name: room.volume for name, room in ship.layout.rooms.items()}


def christened(ship):
    """The ship with every space as a compartment of its own, as the workbench stores it."""
    return replace(ship, compartments=[room.compartment for room in ship.layout.rooms.values()])


def moved(ship, name, position):
    return replace(
        ship,
        bulkheads=[replace(b, position=position) if b.name == name else b for b in ship.bulkheads],
    )


def strip(profile, y=(-11, 11)):
    """A profile (x, z) drawn across the ship, as an extruded sketch is."""
    points = [(x, side, z) for x, z in profile for side in y]
    quads = 2 * np.arange(len(profile) - 1)[:, None]
    return Mesh(points, (quads + np.array([0, 1, 3, 0, 3, 2])).reshape(-1, 3))


def test_limited_bulkheads_enclose_l_shaped_tanks_by_themselves():
    wing = 60 * (10 * 2 + 3 * 8)
    found = volumes(Ship(BOX, bulkheads=DOUBLE_HULL))
    assert list(found.values()) == pytest.approx([4000, wing, wing, 60 * 14 * 8, 4000])


def test_a_bulkhead_that_stops_short_closes_nothing_and_is_reported():
    ship = Ship(BOX, bulkheads=[Bulkhead("Low", "x", 50, z=(0, 6))])
    assert volumes(ship) == pytest.approx({"Space 1": 20000})
    assert "'Low' closes off nothing" in ship.layout.warnings[0]


def test_spaces_do_not_join_through_what_is_outside_the_hull():
    steps = [box_mesh((0, -10, 0), (100, 10, 10)), box_mesh((80, -10, 10), (100, 10, 13))]
    ship = Ship(Hull(union(*steps)), bulkheads=[Bulkhead("Mid", "x", 50, z=(0, 10))])
    assert list(volumes(ship).values()) == pytest.approx([10000, 11200])


def test_compartments_keep_their_names_through_random_moves():
    ship = Ship(FORM, bulkheads=[*DOUBLE_HULL, Bulkhead("Mid", "x", 50)])
    ship, random = christened(ship), np.random.default_rng(4)

    def places(ship):
        rooms = ship.layout.rooms.items()
        sides = {name: room.compartment.spaces[0].sides for name, room in rooms}
        return {
            name: {s for s in each if s.bulkhead != "Inner side"} for name, each in sides.items()
        }

    for position in random.uniform(21, 60, 8):
        after = moved(ship, "Mid", position)
        assert places(after) == places(ship)
        assert sum(volumes(after).values()) == pytest.approx(FORM.mesh.volume, rel=1e-9)


def test_a_move_leaves_the_meshes_of_other_compartments_alone():
    ship = christened(Ship(FORM, bulkheads=[*DOUBLE_HULL, Bulkhead("Peak", "x", 92)]))
    after = moved(ship, "Peak", 94).layout.rooms
    changed = [
        name for name, room in ship.layout.rooms.items() if after[name].mesh is not room.mesh
    ]
    assert len(changed) == 2


def test_a_new_bulkhead_leaves_the_name_on_one_part_and_a_removed_one_loses_a_name():
    ship = christened(Ship(BOX, bulkheads=DOUBLE_HULL[:2]))
    split = replace(ship, bulkheads=[*ship.bulkheads, Bulkhead("New", "x", 30)])
    assert volumes(split) == pytest.approx(
        {"Space 1": 4000, "Space 2": 10000, "Space 3": 4000, "Space 4": 2000}
    )
    joined = replace(ship, bulkheads=ship.bulkheads[:1])
    (lost,) = joined.layout.lost
    with pytest.raises(InputError, match="no longer enclosed"):
        joined.layout.room(lost.name)


def test_spaces_are_merged_by_naming_a_point_in_each():
    ends = Compartment("Ends", spaces=[Anchor((5, 0, 5)), Anchor((95, 0, 5))])
    assert volumes(Ship(BOX, bulkheads=DOUBLE_HULL[:2], compartments=[ends])) == pytest.approx(
        {"Ends": 8000, "Space 1": 12000}
    )


@pytest.mark.parametrize(
    ("profile", "aft_area"),
    [
        ([(40, -1), (40, 4), (50, 4), (50, 11)], 40 * 4 + 50 * 6),
        ([(39, -1), (51, 11)], 450),
        ([(40, 0), (40, 5), (45, 10)], 412.5),
    ],
    ids=["stepped", "sloping", "knuckled"],
)
def test_a_shaped_bulkhead_parts_the_hull(profile, aft_area):
    ship = Ship(BOX, bulkheads=[Bulkhead("Shaped", surface=strip(profile))])
    assert list(volumes(ship).values()) == pytest.approx([20 * aft_area, 20000 - 20 * aft_area])


def test_a_deck_may_end_on_a_sloping_bulkhead():
    bulkheads = [
        Bulkhead("Sloping", surface=strip([(39, -1), (51, 11)])),
        Bulkhead("Flat", "z", 5, x=(-np.inf, 45)),
    ]
    found = sorted(volumes(Ship(BOX, bulkheads=bulkheads)).values())
    assert found == pytest.approx([20 * 5 * 42.5, 20 * 5 * 47.5, 11000])


def test_a_shaped_bulkhead_with_a_gap_closes_nothing():
    ship = Ship(BOX, bulkheads=[Bulkhead("Short", surface=strip([(39, -1), (48, 8)]))])
    assert ship.layout.idle_bulkheads == ("Short",)


def test_a_modelled_tank_is_clipped_to_the_hull_and_taken_out_of_its_hold():
    tank = Compartment("Tank", [Cell(inside=[box_mesh((30, -5, -3), (40, 5, 4))])])
    found = volumes(Ship(BOX, bulkheads=DOUBLE_HULL[:2], compartments=[tank]))
    assert (found["Tank"], found["Space 2"]) == pytest.approx((400, 11600))


def test_a_compartment_outside_the_hull_is_named():
    ship = Ship(BOX, compartments=[Compartment("Adrift", [Cell(x=(200, 210))])])
    with pytest.raises(InputError, match="'Adrift': it lies outside"):
        volumes(ship)


def test_overlaps_and_unassigned_space_are_measured():
    cells = {"A": Cell(x=(0, 30)), "B": Cell(x=(20, 50)), "C": Cell(x=(50, 60))}
    layout = Ship(BOX, compartments=[Compartment(n, [c]) for n, c in cells.items()]).layout
    (overlap,) = overlaps(layout.rooms.values())
    assert (overlap.first, overlap.second, overlap.mesh.volume) == ("A", "B", pytest.approx(2000))
    assert unassigned(BOX.mesh, layout).volume == pytest.approx(8000)


def test_cheetahs_tanks_have_their_volumes_and_two_pairs_coincide(shared):
    sides = [1554.6, 1254.2, 1449.4, 3544.5, 3544.5, 2095.2, 4964.7, 3763.1, 1473.6, 407.3]
    expected = {"c7": 7920.0, "c8": 5615.8, "c9": 3406.3, "c10": 3214.3}
    expected |= {f"{side}{n}": v for side in ("ps", "sb") for n, v in enumerate(sides, 1)}
    folder = shared / "hulls/mesh/cheetah"
    tanks = [
        Compartment(name, [Cell(inside=[read_mesh(folder / f"tanks/{name}.stl")])])
        for name in expected
    ]
    ship = Ship(load_hull(folder / "cheetah.obj"), compartments=tanks)
    assert volumes(ship) == pytest.approx(expected, rel=1e-3)
    pairs = {(each.first, each.second) for each in overlaps(ship.layout.rooms.values())}
    assert pairs == {("ps4", "ps5"), ("sb4", "sb5")}


def named(hull, bulkheads, **points):
    """A ship with a compartment at each point, and with their sides recorded."""
    compartments = [Compartment(name, spaces=[Anchor(at)]) for name, at in points.items()]
    ship = Ship(hull, bulkheads=bulkheads, compartments=compartments)
    return replace(ship, compartments=[ship.layout.room(name).compartment for name in points])


def span(ship, name, axis=0):
    return pytest.approx(ship.layout.room(name).mesh.bounds[:, axis].tolist())


THREE = (Bulkhead("A", "x", 20), Bulkhead("B", "x", 40), Bulkhead("C", "x", 70))
CATAMARAN = Hull(Mesh.joined([box_mesh((0, y, 0), (40, y + 3, 4)) for y in (-8, 5)]))


@pytest.mark.parametrize(
    ("axis", "position"), [("x", 0), ("x", 100), ("x", 150), ("y", -10), ("z", 10), ("z", -1)]
)
def test_a_bulkhead_on_or_outside_the_shell_is_idle(axis, position):
    ship = Ship(BOX, bulkheads=[THREE[0], Bulkhead("Idle", axis, position)])
    assert list(volumes(ship).values()) == pytest.approx([4000, 16000])
    assert ship.layout.idle_bulkheads == ("Idle",)


@pytest.mark.parametrize("gap", [0, 1e-9, 5e-5])
def test_coincident_bulkheads_make_no_sliver_and_can_be_parted(gap):
    ship = named(BOX, [THREE[0], Bulkhead("Again", "x", 20 + gap)], aft=(5, 0, 5), rest=(60, 0, 5))
    assert volumes(ship) == pytest.approx({"aft": 4000, "rest": 16000})
    parted = volumes(moved(ship, "Again", 30))
    assert parted == pytest.approx({"aft": 4000, "rest": 14000, "Space 1": 2000})


@pytest.mark.parametrize("position", [40, 45, 65])
@pytest.mark.parametrize("others", [(), (Bulkhead("Deck", "z", 2), Bulkhead("Side", "y", 7))])
def test_a_bulkhead_that_passes_another_loses_only_the_compartment_between(position, others):
    points = {"peak": (10, 0, 5), "fuel": (30, 0, 5), "hold": (55, 0, 5), "bow": (90, 0, 5)}
    ship = moved(named(BOX, [*THREE, *others], **points), "A", position)
    assert [each.name for each in ship.layout.lost] == ["fuel"]
    assert (span(ship, "peak"), span(ship, "bow")) == ([0, 40], [70, 100])
    assert (
        "'fuel' is no longer enclosed by its bulkheads, and 'peak' has" in ship.layout.warnings[0]
    )
    assert span(moved(ship, "A", 25), "fuel") == [25, 40]


def test_a_peak_whose_bulkhead_leaves_the_hull_does_not_take_the_hold():
    ship = moved(named(BOX, THREE, bow=(90, 0, 5)), "C", 120)
    assert [each.name for each in ship.layout.lost] == ["bow"]


def test_a_compartment_follows_bulkheads_that_move_clear_of_its_old_place():
    ship = named(BOX, THREE, peak=(10, 0, 5), fuel=(30, 0, 5), hold=(55, 0, 5))
    ship = moved(moved(moved(ship, "C", 90), "B", 80), "A", 60)
    assert [span(ship, n) for n in ("peak", "fuel", "hold")] == [[0, 60], [60, 80], [80, 90]]


@pytest.mark.parametrize("position", [-7, -6])
def test_a_mirrored_bulkhead_set_to_the_other_side_swaps_no_names(position):
    sides = [*THREE[:2], Bulkhead("Side", "y", 7, mirrored=True)]
    ship = named(BOX, sides, port=(30, 9, 5), centre=(30, 0, 5), starboard=(30, -9, 5))
    ship = moved(ship, "Side", position)
    assert [span(ship, name, 1) for name in ("port", "centre", "starboard")] == [
        [-position, 10], [position, -position], [-10, position],
    ]  # fmt: skip


def test_a_mirrored_shaped_bulkhead_makes_two_wings():
    corners = [(-1, 5, -1), (101, 5, -1), (101, 8, 11), (-1, 8, 11)]
    side = Bulkhead("Side", surface=Mesh(corners, [[0, 1, 2], [0, 2, 3]]), mirrored=True)
    assert sorted(volumes(Ship(BOX, bulkheads=[side])).values()) == pytest.approx(
        [3500, 3500, 13000]
    )


def test_a_catamarans_tank_stays_in_its_own_hull():
    ship = named(CATAMARAN, [Bulkhead("A", "x", 10), Bulkhead("B", "x", 20)], port=(15, 6, 2))
    assert len(ship.layout.rooms) == 6
    divided = replace(ship, bulkheads=[*ship.bulkheads, Bulkhead("New", "z", 1, y=(0, 9))])
    for changed in (moved(moved(ship, "B", 35), "A", 30), divided):
        assert span(changed, "port", 1) == [5, 8]


@pytest.mark.parametrize("point", [(500, 0, 5), (30, 0, 12), (40, 0, 5), (15, 0, 5)])
def test_a_point_outside_on_a_bulkhead_or_in_anothers_space_names_nothing(point):
    tanks = [Compartment(n, spaces=[Anchor(p)]) for n, p in (("One", (0, 0, 0)), ("Two", point))]
    ship = Ship(BOX, bulkheads=THREE, compartments=tanks)
    assert span(ship, "One") == [0, 20]
    with pytest.raises(InputError, match="'Two' has no space of its own"):
        ship.layout.room("Two")


def test_a_merged_compartment_reports_a_lost_part_but_not_two_that_join():
    wing = Compartment("Wing", spaces=[Anchor((30, 0, 5)), Anchor((50, 0, 5))])
    ship = christened(Ship(BOX, bulkheads=THREE, compartments=[wing]))
    assert replace(ship, bulkheads=THREE[::2]).layout.warnings == ()
    squeezed = christened(moved(ship, "A", 40))
    assert squeezed.layout.warnings[0].startswith("Part of compartment 'Wing' is no longer")
    assert span(moved(squeezed, "A", 20), "Wing") == [20, 70]


def test_an_unassigned_space_takes_no_compartments_name_in_another_case():
    ship = named(BOX, THREE, **{"SPACE 1": (90, 0, 5)})
    assert span(ship, "Space 1") == [70, 100]


def test_hundreds_of_bulkheads_keep_every_name():
    ship = christened(Ship(BOX, bulkheads=[Bulkhead(f"{n}", "x", n / 2) for n in range(1, 200)]))
    shifted = replace(ship, bulkheads=[replace(b, position=b.position / 2) for b in ship.bulkheads])
    found = [shifted.layout.room(f"Space {n + 1}").mesh.bounds[0, 0] for n in range(200)]
    assert found == pytest.approx(np.arange(200) / 4)


def test_too_many_spaces_are_refused():
    planes = [Bulkhead(f"{axis}{n}", axis, n / 2) for axis in "xyz" for n in range(1, 15)]
    with pytest.raises(InputError, match="3375 spaces"):
        volumes(Ship(BOX, bulkheads=planes))


@pytest.mark.parametrize("sides", [(-8, 5), (-12, -1.5, 9)], ids=["catamaran", "trimaran"])
def test_the_hulls_under_a_bridge_deck_are_spaces_of_their_own(sides):
    hull = box_mesh((0, -12, 4), (40, 12, 6))
    for y in sides:
        hull = union(hull, box_mesh((0, y, 0), (40, y + 3, 5)))
    found = volumes(Ship(Hull(hull), bulkheads=[Bulkhead("Wet deck", "z", 4)]))
    assert list(found.values()) == pytest.approx([480] * len(sides) + [1920])


def test_a_shaped_bulkhead_alone_parts_both_hulls_of_a_catamaran():
    ship = Ship(CATAMARAN, bulkheads=[Bulkhead("Sloping", surface=strip([(7, -1), (13, 5)]))])
    assert list(volumes(ship).values()) == pytest.approx([120, 360, 120, 360])
