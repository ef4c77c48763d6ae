"""What makes tanks and flooded spaces quick must leave their results alone."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from stability_wb import Mesh, load_ship
from stability_wb.geometry.clipping import clip_box
from stability_wb.geometry.cutting import cut, tree_of, with_lean_flats
from stability_wb.geometry.cutting.mirror import MirrorImage, is_symmetric
from stability_wb.geometry.mesh import box_mesh
from stability_wb.solver.attitude import frames_of
from stability_wb.solver.equilibrium import find_equilibria
from stability_wb.solver.forces import States
from stability_wb.solver.load import Flood, unchecked_load, without_tanks
from stability_wb.solver.load_arrays import LoadArrays
from stability_wb.solver.loaded_ship import LoadedShip
from support.hulls import wigley


@pytest.fixture(scope="module")
def tanker():
    return load_ship(Path(__file__).parents[2] / "resources/examples/tanker.toml")


def assert_same_cuts(mesh, seed):
    random = np.random.default_rng(seed)
    heel = np.append(np.zeros(10), random.uniform(-3, 3, 30))
    frames = frames_of(heel, heel * random.uniform(-0.3, 0.3, 40))
    through = mesh.vertices[random.choice(mesh.faces.ravel(), 40)]
    levels = np.einsum("ij,ij->i", frames[:, 2], through - mesh.centroid)
    plain, lean = (
        cut(tree_of(each), frames, levels, origin=mesh.centroid).integrals[:, :10]
        for each in (mesh, with_lean_flats(mesh))
    )
    assert lean == pytest.approx(plain, abs=1e-9 * abs(plain).max())


def test_every_room_of_the_tanker_keeps_its_cuts(tanker):
    for seed, room in enumerate(each for each in tanker.layout.rooms.values() if each.named):
        assert_same_cuts(room.mesh, seed)


def test_a_hollow_body_and_one_in_two_cells_keep_their_cuts():
    hole = box_mesh((1, 1, 0), (2, 2, 3))
    assert_same_cuts(
        Mesh.joined([box_mesh((0, 0, 0), (4, 3, 3)), Mesh(hole.vertices, hole.faces[:, ::-1])]), 1
    )
    assert_same_cuts(Mesh.joined([hole, box_mesh((2, 1, 0), (5, 2, 1))]), 2)


def test_a_box_clipped_from_a_fine_hull_has_few_triangles():
    tank = clip_box(wigley(steps=20).mesh, (40, -2, 3), (60, 2, 8))
    assert len(with_lean_flats(tank)) <= 16 < len(tank)


def test_liquids_follow_a_small_turn_as_if_they_were_cut_again(tanker):
    heel, load = np.radians([0.0, 3, 30, 70]), unchecked_load(tanker, tanker.conditions[1])
    rows, level = np.arange(4), np.zeros(4)
    arrays = LoadArrays(tanker, [load])
    followed, fresh = (States(tanker, arrays, 0 * rows, heel, each) for each in (1, 1e-4))
    followed.forces(rows, frames_of(heel, level + 0.01), level)
    first, second = (
        each.forces(rows, frames_of(heel, level + 0.010099), level) for each in (followed, fresh)
    )
    assert first.gravity == pytest.approx(second.gravity, abs=1e-7)


def test_the_continuous_curve_with_slack_tanks_is_that_of_finely_solved_heels(tanker):
    stability, heel = LoadedShip(tanker, tanker.conditions[1]), np.arange(-88.7, 89, 3.1)
    solved = find_equilibria(tanker, [stability.load], np.radians(heel), tolerance_factor=1e-3)
    assert stability.curve(heel) == pytest.approx(solved.gz, abs=1e-4)


def test_flooded_states_take_few_cuts_and_lose_no_accuracy(tanker):
    names = "Engine room", "Pump room", "Fuel S", "Slop S"
    floods = tuple(Flood(tanker.layout.room(name).mesh, 0.9) for name in names)
    load = replace(
        without_tanks(unchecked_load(tanker, tanker.conditions[0]), names), floods=floods
    )
    heel = np.radians(np.arange(0, 70, 5.0))
    quick, fine = (
        find_equilibria(tanker, [load], heel, tolerance_factor=each) for each in (1, 1e-3)
    )
    quick.require_converged("Flooded")
    assert quick.evaluations.mean() <= 5
    assert quick.gz == pytest.approx(fine.gz, abs=1e-5)


def test_a_mirrored_body_has_the_cuts_of_one_that_is_built_afresh(tanker):
    port = tanker.layout.room("Ballast 1 P").mesh
    image, random = MirrorImage(port), np.random.default_rng(2)
    frames, levels = frames_of(*random.uniform(-1, 1, (2, 50))), random.uniform(-4, 4, 50)
    afresh = cut(tree_of(port.transformed(np.diag([1, -1, 1, 1]))), frames, levels).integrals
    assert cut(tree_of(image), frames, levels).integrals == pytest.approx(afresh, abs=1e-7)
    lean = cut(tree_of(with_lean_flats(image)), frames, levels).integrals
    assert lean[:, :10] == pytest.approx(afresh[:, :10], abs=1e-5)


def test_a_hull_with_one_vertex_out_of_place_is_not_taken_as_symmetric(tanker):
    mesh = tanker.hull.mesh
    dented = mesh.vertices.copy()
    dented[np.abs(dented[:, 1] - 5).argmin(), 2] += 1e-6
    assert is_symmetric(mesh)
    assert not is_symmetric(Mesh(dented, mesh.faces))
