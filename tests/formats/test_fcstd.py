"""Documents written out by the test; tests/document compares the reader with FreeCAD itself."""

import zipfile

import numpy as np
import pytest

from stability_wb.errors import InputError
from stability_wb.formats import reading
from stability_wb.formats.freecad.fcstd import read_document
from stability_wb.formats.freecad.fcstd_geometry import stored_sources
from stability_wb.formats.hull.any_file import load_hull
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.mesh import box_mesh
from stability_wb.model.hull_builder import build_hull

BARGE = box_mesh((0, -2000, 0), (10000, 2000, 3000))
BMS = (
    bytes.fromhex("d0c0b0a000000100").ljust(264)
    + np.array([8, 12], "<u4").tobytes()
    + BARGE.vertices.astype("<f4").tobytes()
    + np.hstack([BARGE.faces, BARGE.faces]).astype("<u4").tobytes()
)


def at(x):
    return f'<PropertyPlacement Px="{x}" Py="0" Pz="0" Q0="0" Q1="0" Q2="0" Q3="1"/>'


def barge(x=0, **more):
    return "Mesh::Feature", {"Mesh": '<Mesh file="a.bms"/>', "Placement": at(x), **more}


def link(name, file=""):
    target = f'<XLink file="{file}" name="{name}"/>'
    return "App::Link", {"LinkedObject": target, "LinkTransform": '<Bool value="false"/>'}


@pytest.fixture
def save(tmp_path):
    def save(prologue="", bms=BMS, **objects):
        index = data = ""
        for name, (type_id, properties) in objects.items():
            index += f'<Object type="{type_id}" name="{name}"/>'
            stored = "".join(f'<Property name="{k}">{v}</Property>' for k, v in properties.items())
            data += f'<Object name="{name}"><Properties>{stored}</Properties></Object>'
        xml = f"<Document><Objects>{index}</Objects><ObjectData>{data}</ObjectData></Document>"
        with zipfile.ZipFile(tmp_path / "ship.FCStd", "w") as archive:
            archive.writestr("Document.xml", prologue + xml)
            archive.writestr("a.bms", bms)
        return tmp_path / "ship.FCStd"

    return save


def test_copies_in_one_place_count_once(save):
    assert load_hull(save(A=barge(), B=barge())).mesh.volume == pytest.approx(120)


def test_different_bodies_need_a_choice_by_name_or_label(save):
    path = save(A=barge(), B=barge(20000, Label='<String value="Tender"/>'))
    with pytest.raises(InputError, match=r'A, B \(Tender\).*"object"'):
        load_hull(path)
    for name in ("B", "Tender"):
        assert load_hull(path, object=name).mesh.bounds[0, 0] == pytest.approx(20)
    with pytest.raises(InputError, match=r"no object called 'C'.*A, B"):
        load_hull(path, object="C")


def test_saved_faces_of_several_objects_are_chosen_and_sewn(save, tmp_path):
    primitives, tools = map(pytest.importorskip, ("OCP.BRepPrimAPI", "OCP.BRepTools"))
    pipe = primitives.BRepPrimAPI_MakeCylinder(1000, 5000).Shape()
    tools.BRepTools.Write_s(pipe, str(tmp_path / "pipe.brp"))
    feature = "Part::Feature", {"Shape": '<Part file="a.bms"/>', "Placement": at(0)}
    chosen = '<Link obj="A" sub="Face1"/><Link obj="B" sub="Face2"/><Link obj="B" sub="Face3"/>'
    ship = "App::FeaturePython", {"Hull": f"<LinkSubList>{chosen}</LinkSubList>"}
    path = save(bms=(tmp_path / "pipe.brp").read_bytes(), A=feature, B=feature, Ship=ship)
    (source,) = stored_sources(read_document(path).objects["Ship"].Hull)
    hull = build_hull([source], "Pipe", Axes(), "no")
    assert hull.mesh.volume == pytest.approx(5 * np.pi, rel=5e-4)


def test_a_proxy_is_never_imported(save):
    proxy = '<Python value="gAN9Lg==" encoded="yes" module="absent.module" class="Ship"/>'
    item = read_document(save(A=barge(Proxy=proxy))).objects["A"]
    assert item.Name == "A"
    assert not hasattr(item, "Proxy")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ({}, "no solid or mesh"),
        ({"A": barge(), "bms": BMS[:-40]}, "mesh in it is damaged"),
        ({"A": barge("one")}, "Placement of A is damaged"),
        ({"A": barge(Mesh='<Mesh file="b.bms"/>')}, "b.bms is missing"),
        ({"A": link("Hull", "other.FCStd")}, "another document"),
        ({"A": link("A")}, "links to itself"),
        ({"A": link("")}, "points to nothing"),
        ({"prologue": '<!DOCTYPE d [<!ENTITY a "b">]>'}, "entities"),
        ({"prologue": "<"}, "not a FreeCAD document"),
    ],
)
def test_faulty_document_is_refused_with_the_cause(save, content, cause):
    with pytest.raises(InputError, match=cause):
        load_hull(save(**content))


def test_unpacked_size_of_all_members_together_is_limited(save, monkeypatch):
    path = save(A=barge())
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        for name in "ab":
            archive.writestr(name, bytes(600_000))
    monkeypatch.setattr(reading, "MAX_BYTES", 1 << 20)
    with pytest.raises(InputError, match="more than 1 MB"):
        load_hull(path)


def test_truncated_document_is_refused(save):
    path = save(A=barge())
    path.write_bytes(path.read_bytes()[:-50])
    with pytest.raises(InputError, match=r"ship\.FCStd.*cut short"):
        load_hull(path)
