import gzip

import numpy as np
import pytest

from stability_wb.errors import InputError
from stability_wb.formats import reading
from stability_wb.formats.hull.any_file import HULL_SUFFIXES, load_hull
from stability_wb.geometry.cutting import cut_level
from stability_wb.geometry.mesh import box_mesh
from stability_wb.geometry.repair.topology import face_areas

BARGE = box_mesh((0, -2, 0), (10, 2, 3))


def binary_stl(triangles=BARGE.triangles):
    records = np.zeros(len(triangles), [("n", "<f4", 3), ("v", "<f4", (3, 3)), ("a", "<u2")])
    records["v"] = triangles
    return b"solid binary".ljust(80) + len(records).to_bytes(4, "little") + records.tobytes()


def text_stl():
    lines = ["solid vertex of a barge"]
    for triangle in BARGE.triangles:
        corners = [f"vertex {x:e} {y:e} {z:e}" for x, y, z in triangle]
        lines += ["facet normal 0 0 0", "outer loop", *corners, "endloop", "endfacet"]
    return "\r\n".join([*lines, "endsolid"]).encode()


def obj():
    lines = ["mtllib absent.mtl", *(f"v {x} {y} {z}" for x, y, z in BARGE.vertices)]
    lines += [f"f {a + 1}/1/1 {b + 1}//1 {c - 8} # face" for a, b, c in BARGE.faces]
    return "\n".join(lines).encode()


def ply():
    lines = ["ply", "format ascii 1.0", "element vertex 8", *(f"property float {a}" for a in "xyz")]
    lines += ["element face 12", "property list uchar int vertex_indices", "end_header"]
    lines += [f"{x} {y} {z}" for x, y, z in BARGE.vertices]
    return "\n".join([*lines, *(f"3 {a} {b} {c}" for a, b, c in BARGE.faces), ""]).encode()


@pytest.fixture
def load(tmp_path):
    def load(name, content, **options):
        (tmp_path / name).write_bytes(content)
        return load_hull(tmp_path / name, **options)

    return load


GOOD = {
    "binary.stl": binary_stl(),
    "text.stl": text_stl(),
    "UPPER.STL": text_stl().upper(),
    "packed.stl.gz": gzip.compress(binary_stl()),
    "barge.obj": obj(),
    "packed.obj.gz": gzip.compress(obj()),
}


@pytest.mark.parametrize("name", GOOD)
def test_each_encoding_gives_the_same_barge(load, name):
    hull = load(name, GOOD[name])
    assert hull.mesh.volume == pytest.approx(120)
    assert (hull.name, hull.mesh_error, hull.warnings) == (name, None, ())


def test_ply_is_read_through_trimesh(load):
    pytest.importorskip("trimesh")
    assert load("barge.ply", ply()).mesh.volume == pytest.approx(120)
    with pytest.raises(InputError, match=r"barge\.ply"):
        load("barge.ply", ply()[:-30])


def test_options_bring_the_file_into_ship_axes(load):
    hull = load("a.stl", binary_stl(), unit="mm", scale=1000, bow="-x", origin=(-10, 0, 1))
    np.testing.assert_allclose(hull.mesh.bounds, [[0, -2, -1], [10, 2, 2]], atol=1e-12)


def test_concave_polygon_keeps_its_area(load):
    outline = [(3, -1), (3, 0), (1, 0), (1, 2), (0, 2), (0, -1)]
    lines = [f"v {x} {y} {z}" for z in (0, 1) for x, y in outline]
    lines += ["f 6 5 4 3 2 1", "f 7 8 9 10 11 12"]
    lines += [f"f {i + 1} {(i + 1) % 6 + 1} {(i + 1) % 6 + 7} {i + 7}" for i in range(6)]
    mesh = load("ell.obj", "\n".join(lines).encode()).mesh
    assert mesh.volume == pytest.approx(5)
    assert face_areas(mesh).sum() == pytest.approx(2 * 5 + 12)


BAD = {
    "short.stl": (binary_stl()[:-70], "cut short.*Export"),
    "header.stl": (binary_stl()[:83], "cut short.*Export"),
    "short-text.stl": (text_stl()[:-200], "cut short.*Export"),
    "short.stl.gz": (gzip.compress(text_stl())[:-30], "cut short.*Export"),
    "short.obj": (obj() + b"\nf 1 2", "line 22 is cut short.*Export"),
    "none.stl": (binary_stl(BARGE.triangles[:0]), "no faces.*Export"),
    "nan.stl": (binary_stl(BARGE.triangles * [1, 1, np.nan]), "not a finite number.*Export"),
    "inf.stl": (text_stl().replace(b"3.000000e+00", b"inf"), "not a finite number.*Export"),
    "nan.obj": (obj().replace(b"3.0", b"nan"), "not a finite number.*Export"),
    "comma.stl": (text_stl().replace(b".", b","), "not a number.*Export"),
    "index.obj": (obj() + b"\nf 1 2 99", "vertex that is not there.*Export"),
    "zero.obj": (obj() + b"\nf 0 1 2", "vertex that is not there.*Export"),
    "obj.stl": (obj(), "not an STL file.*extension"),
    "stl.obj": (text_stl(), "no OBJ faces.*Export"),
    "stl.step": (text_stl(), "not in STEP format.*extension"),
    "stl.iges": (text_stl(), "not in IGES format.*extension"),
    "stl.fcstd": (text_stl(), "not a FreeCAD document.*Export"),
    "hull.dwg": (text_stl(), "extension.*Use one of"),
    "open.stl": (binary_stl(BARGE.triangles[1:]), "open at .*z = 0.000 m.*Close"),
}


@pytest.mark.parametrize("name", BAD)
def test_bad_file_is_named_with_cause_and_remedy(load, name):
    if name.endswith((".step", ".iges")):
        pytest.importorskip("OCP")
    content, cause_and_remedy = BAD[name]
    with pytest.raises(InputError, match=f"{name}.*{cause_and_remedy}"):
        load(name, content)


@pytest.mark.parametrize("suffix", HULL_SUFFIXES)
def test_missing_and_empty_files_are_named(load, tmp_path, suffix):
    with pytest.raises(InputError, match=f"hull{suffix}.*no such file.*Check"):
        load_hull(tmp_path / f"hull{suffix}")
    with pytest.raises(InputError, match=f"hull{suffix}.*empty.*Export"):
        load(f"hull{suffix}", b"")


def test_unpacked_size_is_limited(load, monkeypatch):
    monkeypatch.setattr(reading, "MAX_BYTES", 1 << 20)
    with pytest.raises(InputError, match="more than 1 MB"):
        load("big.stl.gz", gzip.compress(bytes(2 << 20)))


def test_only_a_document_has_objects(load):
    with pytest.raises(InputError, match="no named objects"):
        load("a.stl", binary_stl(), object="Hull")


@pytest.mark.parametrize(
    ("name", "draught", "volume"),
    [
        ("dtmb5415.stl", 6.15, 8386.5),
        ("DTC-scaled.stl.gz", 0.244, 0.826707),
        ("cheetah/cheetah.obj", 6.75, 53278.1),
    ],
)
def test_real_meshes_displace_their_reference_volumes(shared, name, draught, volume):
    hull = load_hull(shared / "hulls/mesh" / name)
    assert cut_level(hull.mesh, draught).volume[0] == pytest.approx(volume, rel=1e-5)
    assert hull.warnings == ()


def test_real_hull_without_a_deck_displaces_its_reference_volume(shared):
    hull = load_hull(shared / "hulls/mesh/wigley.stl.gz")
    assert cut_level(hull.mesh, 0.0).volume[0] == pytest.approx(0.00276892, rel=1e-4)


def test_announced_triangles_are_limited_before_they_are_read(tmp_path):
    (tmp_path / "huge.ply").write_text("ply\nformat ascii 1.0\nelement face 10000001\nend_header\n")
    with pytest.raises(InputError, match="limit is 10,000,000"):
        load_hull(tmp_path / "huge.ply")
