import numpy as np
import pytest

from stability_wb.formats.hull.any_file import load_hull
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.mesh import Mesh, box_mesh
from stability_wb.geometry.repair import Repaired, SurfaceError
from stability_wb.geometry.repair.overlaps import united
from stability_wb.geometry.repair.topology import face_areas
from support import hulls

BARGE = box_mesh((0, -2, 0), (10, 2, 3))


@pytest.fixture
def loaded(tmp_path):
    def load(*bodies):
        mesh = Mesh.joined(bodies)
        lines = [f"v {x!r} {y!r} {z!r}" for x, y, z in mesh.vertices.tolist()]
        lines += [f"f {a} {b} {c}" for a, b, c in mesh.faces + 1]
        (tmp_path / "hull.obj").write_text("\n".join(lines) + "\n")
        return load_hull(tmp_path / "hull.obj")

    return load


def kinds(hull):
    return [change.kind for change in hull.repairs]


def test_hull_keel_and_rudder_count_once(loaded):
    keel, rudder = box_mesh((4, -0.1, -2), (6, 0.1, 1)), box_mesh((-1, -0.05, -1), (1, 0.05, 1))
    hull = loaded(keel, BARGE, rudder)
    cuts = cut_level(hull.mesh, [-0.5, 2])
    assert cuts.volume == pytest.approx([0.6 + 0.1, 80 + 0.8 + 0.3])
    assert cuts.area == pytest.approx([0.4 + 0.2, 40])
    assert cuts.wetted_area[1] == pytest.approx(96 + 8.8 + 6.4)
    (change,) = hull.repairs
    assert (change.kind, change.volume_change) == ("overlap", pytest.approx(-0.4 - 0.1))
    assert face_areas(Mesh.from_triangles(change.faces)).sum() == pytest.approx(5.2 + 2.4)
    assert change.edges[:, :, 2].min() == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("gap", [0, 1e-6, -1e-6])
def test_keel_standing_on_the_bottom_hides_the_faces_in_contact(loaded, gap):
    hull = loaded(BARGE, box_mesh((4, -0.5, -1), (6, 0.5, -gap)))
    assert hull.mesh.volume == pytest.approx(122)
    assert cut_level(hull.mesh, 1).wetted_area[0] == pytest.approx(68 + 6)
    assert hull.repairs[-1].volume_change == pytest.approx(0, abs=1e-4)


def test_fin_through_a_round_hull_adds_what_lies_outside_the_circle(loaded):
    hull = loaded(hulls.cylinder(20, 2, 360).mesh, box_mesh((5, -1, -1), (9, 1, 2)))
    buried = 4 * (3**0.5 + 4 * np.pi / 6)
    assert hull.mesh.volume == pytest.approx(80 * np.pi + 24 - buried, rel=1e-4)


def test_catamaran_passes_untouched():
    surface = Repaired(hulls.catamaran().mesh)
    assert united(surface) is surface


def test_body_within_the_hulls_box_but_clear_of_it_passes_untouched():
    pod = box_mesh((1, 4, 0), (3, 5, 1))
    surface = Repaired(Mesh.joined([hulls.cylinder(sides=36).mesh, pod]))
    assert united(surface) is surface


def test_tank_against_the_shell_is_left_out_and_the_keel_is_united(loaded):
    tank, keel = box_mesh((1, -2, 0), (3, 0, 1)), box_mesh((4, -0.1, -2), (6, 0.1, 1))
    hull = loaded(tank, BARGE, keel)
    assert hull.mesh.volume == pytest.approx(120.8)
    assert kinds(hull) == ["enclosed", "overlap"]
    assert [change.volume_change for change in hull.repairs] == pytest.approx([-4, -0.4])


def test_bodies_that_share_an_edge_and_overlap_count_once(loaded):
    hull = loaded(BARGE, box_mesh((0, -2, 0), (2, 3, 3)))
    assert hull.mesh.volume == pytest.approx(126)
    assert face_areas(hull.mesh).sum() == pytest.approx(164 + 10)


def test_shell_whose_ends_overlap_is_mended():
    # A square frame, 6 outside and 4 inside, whose last side runs on through its first.
    outline = [(-1, 0), (6, 0), (6, 6), (0, 6), (0, -1), (1, -1), (1, 5), (5, 5), (5, 1), (-1, 1)]
    surface = united(Repaired(hulls.prism(outline, 10).mesh))
    assert surface.mesh.volume == pytest.approx(10 * (20 + 2))
    assert surface.repairs[0].volume_change == pytest.approx(-10)


def test_shell_with_a_part_inside_out_is_refused_with_its_place():
    bow_tie = hulls.prism([(0, 0), (4, 0), (1, 3), (3, 3)], 10).mesh
    with pytest.raises(SurfaceError, match=r"through itself at .* z = 2\.0") as error:
        united(Repaired(bow_tie))
    assert error.value.edges[:, :, 2].min() >= 2 - 1e-9


def test_too_many_bodies_are_refused():
    bodies = Mesh.joined(box_mesh((2 * n, 0, 0), (2 * n + 1, 1, 1)) for n in range(5001))
    with pytest.raises(SurfaceError, match="5001 separate bodies"):
        united(Repaired(bodies))
