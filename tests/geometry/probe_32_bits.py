"""Run by test_32_bit_integers.py under the stand-in. Each mesh is too large for 32-bit keys."""

from dataclasses import replace

import numpy as np
import pytest

import stability_wb as stability
from stability_wb.geometry import clipping
from stability_wb.geometry.cutting import forest_of, tree_of
from stability_wb.geometry.knuckles import knuckles
from stability_wb.geometry.mesh import Mesh, box_mesh
from stability_wb.geometry.repair import repair
from stability_wb.geometry.repair.patchwork import Patchwork
from stability_wb.geometry.repair.proximity import approaches
from stability_wb.geometry.repair.sheets import find_sheets
from stability_wb.geometry.warp import divided
from stability_wb.model.arrangement.shaped import rim
from support.hulls import cylinder

SIDES = 25_000


@pytest.fixture(scope="module")
def drum():
    return cylinder(sides=SIDES).mesh


def test_the_stand_in_narrows_integers_and_notices_an_overflow():
    indices = clipping.np.arange(50_000)
    assert indices.dtype == np.int32
    with pytest.raises(OverflowError):
        clipping.np.product("mul", indices, 50_000)


def test_a_slack_tank_of_many_triangles_gives_its_angle_of_loll(shared):
    hull = stability.load_hull(shared / "hulls/mesh/DTC-scaled.stl.gz", scale=59.407)
    tank = stability.Compartment("Bottom", [stability.Cell(z=(-np.inf, 10))], purpose="ballast")
    weight, fill = (
        stability.Weight("Ship", 120000, (176, 0, 20)),
        stability.Fill("Bottom", 0.2, 1.025),
    )
    condition = stability.Condition("Ballast", [weight], [fill])
    ship = stability.Ship(hull, design_draft=14.5, compartments=[tank], conditions=[condition])
    found = stability.floating_position(ship)
    # As with 64 bits.
    assert (abs(found.heel), found.trim, found.gm) == pytest.approx((9.97, -0.35, 3.25), abs=0.01)


def test_a_gap_in_a_fine_mesh_is_bridged():
    box = box_mesh((0, 0, 0), (20, 6, 6))
    places = [np.linspace(0, size, 62)[1:-1] + 0.013 for size in box.extents]
    fine = divided(box, tuple((axis, each) for axis in range(3) for each in places[axis]))
    is_forward = fine.triangles[:, :, 0].mean(axis=1) > places[0][30]
    apart = Mesh.from_triangles(fine.triangles + np.outer(is_forward, (0.02, 0, 0))[:, None])
    assert len(fine.vertices) > 47_000
    assert repair(apart).mesh.volume == pytest.approx(fine.volume, rel=0.002)


def test_each_vertex_finds_the_edge_beside_it():
    count = 40_000
    line = np.outer(np.arange(count), (1.0, 0, 0))
    vertices = np.vstack([line, line + np.array([0.5, 0.01, 0])])
    ends = np.arange(2 * count, dtype=np.int32).reshape(-1, 2)
    pairs = approaches(vertices, ends, 0.02)
    assert len(pairs.edge) == count
    assert pairs.distance == pytest.approx(0.01)


def test_each_loose_triangle_is_a_sheet(drum):
    loose = Patchwork.of(Mesh.from_triangles(drum.triangles))
    sheet, _ = find_sheets(replace(loose, patch=np.arange(len(drum), dtype=np.int32)))
    assert len(np.unique(sheet)) == len(drum)


def test_a_divided_mesh_is_still_closed(drum):
    halved = divided(drum, ((0, drum.bounds[:, 0].mean()),))
    assert len(rim(halved)) == 0
    assert halved.volume == pytest.approx(drum.volume)


def test_the_ends_of_a_drum_are_its_knuckles(drum):
    assert {round(x, 6) for curve in knuckles(drum) for x in curve[:, 0]} == set(drum.bounds[:, 0])


def test_the_compiled_kernel_gets_one_type_of_index():
    box = box_mesh((0, 0, 0), (1, 1, 1))
    for forest in (tree_of(box), forest_of([box, box])):
        assert forest.roots.dtype == forest.children.dtype == np.int64
