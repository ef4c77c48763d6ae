import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from stability_wb.errors import InputError
from stability_wb.formats.hull.any_file import load_hull
from stability_wb.geometry.clipping import EMPTY, clip, clip_box
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.mesh import Mesh, box_mesh
from stability_wb.geometry.repair.topology import face_areas, with_faces
from stability_wb.geometry.solids import (
    contains,
    difference,
    envelope,
    intersection,
    union,
)
from stability_wb.geometry.solids.boxes import meet, meeting_pairs
from support import hulls

BARGE = box_mesh((0, -2, 0), (10, 2, 3))
OPERATIONS = union, intersection, difference


def area(mesh):
    return face_areas(mesh).sum()


def random_block(random, placement, noise):
    """A box on a grid of 4 by 4 by 4 unit cells, and the cells that it fills."""
    low = random.integers(0, 3, 3)
    high = random.integers(low + 1, 5)
    cells = np.zeros((4, 4, 4), bool)
    cells[tuple(map(slice, low, high))] = True
    box = box_mesh(low, high).transformed(placement)
    return Mesh(box.vertices + noise * random.normal(size=(8, 3)), box.faces), cells


def random_placement(seed):
    placement = np.eye(4)
    if seed % 2:
        placement[:3, :3] = Rotation.from_rotvec([seed, 1, 2]).as_matrix()
        placement[:3, 3] = 3, -5, 7
    return placement


def area_of_cells(cells):
    return sum(np.diff(np.pad(cells, 1), axis=axis).sum() for axis in range(3))


@pytest.mark.parametrize(
    ("low", "high", "volumes", "areas"),
    [
        ((8, -1, 1), (12, 1, 2), (124, 4, 116), (176, 16, 176)),
        ((4, -0.5, -1), (6, 0.5, 0), (122, 0, 120), (170, 0, 164)),
        ((0, -2, 0), (4, 2, 1), (120, 16, 104), (164, 48, 156)),
        ((1, -1, 1), (3, 1, 2), (120, 4, 116), (164, 16, 180)),
        ((0, -2, 0), (10, 2, 3), (120, 120, 0), (164, 164, 0)),
        ((10, 2, 0), (11, 3, 3), (123, 0, 120), (178, 0, 164)),
        ((20, 0, 0), (21, 1, 1), (121, 0, 120), (170, 0, 164)),
    ],
    ids=["crossing", "keel", "tank on the shell", "inside", "the same", "edge to edge", "apart"],
)
def test_boxes_give_their_closed_forms(low, high, volumes, areas):
    results = [operation(BARGE, box_mesh(low, high)) for operation in OPERATIONS]
    assert [result.volume for result in results] == pytest.approx(volumes, rel=1e-12)
    assert [area(result) for result in results] == pytest.approx(areas, rel=1e-12)


@pytest.mark.parametrize("noise", [0, 1e-11, 1e-9, 1e-7, 1e-6, 1e-3])
@pytest.mark.parametrize("seed", range(6))
def test_chained_operations_and_clips_of_blocks_match_a_count_of_cells(seed, noise):
    random, placement = np.random.default_rng(seed), random_placement(seed)
    body, cells = random_block(random, placement, noise)
    tolerance = 1e-10 + 100 * noise
    for step, choice in enumerate(random.choice([0, 0, 1, 2, 2], 5)):
        block, filled = random_block(random, placement, noise)
        body = OPERATIONS[choice](body, block)
        cells = (cells | filled, cells & filled, cells & ~filled)[choice]
        assert body.volume == pytest.approx(cells.sum(), abs=tolerance)
        if noise < 1e-7:
            assert area(body) == pytest.approx(area_of_cells(cells), abs=tolerance)
        normal = placement[:3, step % 3]
        half = clip(body, normal, normal @ placement[:3, 3] + 2)
        assert half.volume == pytest.approx(cells.take([0, 1], step % 3).sum(), abs=tolerance)


@pytest.mark.parametrize("shell", [np.arange(6).repeat(12), None], ids=["shells", "one soup"])
@pytest.mark.parametrize("seed", range(6))
def test_envelope_of_blocks_matches_a_count_of_cells(seed, shell):
    random = np.random.default_rng(seed)
    blocks = [random_block(random, random_placement(seed), 0) for _ in range(6)]
    outer = envelope(Mesh.joined(block for block, _ in blocks), shell).mesh
    cells = np.any([filled for _, filled in blocks], axis=0)
    assert (outer.volume, area(outer)) == pytest.approx((cells.sum(), area_of_cells(cells)))


def test_crossed_cylinders_share_a_steinmetz_solid():
    along = hulls.moved(hulls.cylinder(6, 1, 180), (-3, 0, -1)).mesh
    across = along.transformed(np.eye(4)[[1, 0, 2, 3]])
    common = intersection(along, across)
    assert (common.volume, area(common)) == pytest.approx((16 / 3, 16), rel=5e-4)
    assert cut_level(common, 0.6).area[0] == pytest.approx(1.6**2, rel=5e-4)


def test_two_tessellations_of_a_cylinder_share_the_polygon_inside_both():
    sides = 24
    first = hulls.moved(hulls.cylinder(10, 1, sides), (0, 0, -1)).mesh
    turn = np.eye(4)
    turn[:3, :3] = Rotation.from_rotvec([np.pi / sides, 0, 0]).as_matrix()
    expected = 10 * 2 * sides * np.cos(np.pi / sides) ** 2 * np.tan(np.pi / (2 * sides))
    assert intersection(first, first.transformed(turn)).volume == pytest.approx(expected, rel=1e-12)


def test_two_tessellations_of_a_hull_add_up_at_every_draught():
    a, b = hulls.wigley(steps=6).mesh, hulls.wigley(steps=7).mesh
    meshes = a, b, union(a, b), intersection(a, b)
    first, second, either, both = (cut_level(m, [1, 3, 8]).integrals[:, :5] for m in meshes)
    assert either + both == pytest.approx(first + second, rel=1e-5, abs=0.01)


def test_tank_cut_from_a_hull_and_stored_in_single_precision_lies_within_it():
    hull = hulls.wigley(steps=12).mesh
    exact = clip_box(hull, (21.3, -9, -9), (47.7, 1.1, 4.9))
    tank = Mesh(exact.vertices.astype(np.float32), exact.faces)
    assert intersection(tank, hull).volume == pytest.approx(exact.volume, rel=1e-6)
    assert len(difference(tank, hull)) == 0


def test_skin_flags_follow_their_faces():
    box = box_mesh((2, -9, -9), (5, 9, 1))
    part = intersection(BARGE, Mesh(box.vertices, box.faces, np.zeros(12, bool)))
    assert face_areas(part)[part.skin].sum() == pytest.approx(12 + 2 * 3)
    assert face_areas(part)[~part.skin].sum() == pytest.approx(12 + 2 * 4)


def test_empty_mesh_is_no_space():
    assert [operation(BARGE, EMPTY).volume for operation in OPERATIONS] == [120, 0, 120]
    assert [operation(EMPTY, BARGE).volume for operation in OPERATIONS] == [120, 0, 0]
    assert not contains(EMPTY, (0, 0, 0))


def test_cheetah_tanks_lie_in_the_hull_and_the_fourth_and_fifth_coincide(shared):
    folder = shared / "hulls/mesh/cheetah"
    hull = load_hull(folder / "cheetah.obj").mesh
    three, four, five = (load_hull(folder / f"tanks/ps{n}.stl", half="no").mesh for n in (3, 4, 5))
    assert intersection(three, hull).volume == pytest.approx(1449.4, abs=0.05)
    assert intersection(four, five).volume == pytest.approx(3544.5, abs=0.05)
    assert intersection(three, four).volume == 0


def test_points_in_line_with_edges_and_vertices_are_placed_rightly():
    points = np.stack(np.mgrid[-10:111:10, -6:7, -0.5:11], axis=-1)
    x, y, z = np.moveaxis(points, -1, 0)
    half = 5 * (1 - (x / 50 - 1) ** 2) * (1 - (1 - np.minimum(z / 6.25, 1)) ** 2)
    expected = (np.abs(y) < half) & (z > 0) & (z < 10)
    is_clear = np.abs(np.abs(y) - half) > 0.05
    assert (contains(hulls.wigley(steps=20).mesh, points) == expected)[is_clear].all()


def test_tree_finds_the_pairs_that_trying_all_finds():
    random = np.random.default_rng(0)
    low = random.random((2, 3, 700))
    first, second = np.concatenate([low, low + random.random(low.shape) ** 0.3], axis=1)
    found = np.zeros((700, 700), int)
    for pairs in meeting_pairs(first, second):
        np.add.at(found, pairs, 1)
    assert (found == meet(first[:, :, None], second[:, None])).all()


@pytest.mark.parametrize("operation", OPERATIONS)
def test_open_or_inside_out_body_is_refused(operation):
    with pytest.raises(InputError, match="second body is not closed"):
        operation(BARGE, with_faces(BARGE, np.arange(11)))
    with pytest.raises(InputError, match="first body is inside out"):
        operation(Mesh(BARGE.vertices, BARGE.faces[:, ::-1]), BARGE)


def test_result_that_does_not_close_is_refused():
    twice = Mesh.joined([BARGE, box_mesh((5, -1, 1), (15, 1, 2))])
    with pytest.raises(InputError, match="cannot be combined with confidence at x = 7"):
        intersection(twice, box_mesh((7, -9, -9), (20, 9, 9)))


def test_point_that_is_not_a_number_is_refused():
    with pytest.raises(InputError, match="finite"):
        contains(BARGE, (0, np.nan, 0))
