"""A document from the first release opens with the results that it gave then."""

import shutil

import FreeCAD
import pytest

from stability_wb.document import ship_of
from stability_wb.formats.freecad.schema import SCHEMA, kind_of
from support.kept_files import DOCUMENT, SHIPS, assert_as_kept, ship_results


@pytest.fixture(scope="module")
def kept(tmp_path_factory):
    copy = shutil.copy(DOCUMENT, tmp_path_factory.mktemp("kept") / "kept.FCStd")
    document = FreeCAD.openDocument(str(copy))
    yield document
    FreeCAD.closeDocument(document.Name)


def results_of(document, label):
    (ship,) = document.getObjectsByLabel(label)
    return ship_results(ship_of(ship))


def test_every_object_gets_its_proxy_and_all_its_properties_back(kept):
    ours = [obj for obj in kept.Objects if kind_of(obj)]
    assert {type(obj.Proxy).__name__.removesuffix("Proxy") for obj in ours} == {
        "Ship", "Bulkhead", "Condition", "Hull", "ReshapedHull", "ReshapedMesh",
    }  # fmt: skip
    for obj in ours:
        assert {each.name for each in SCHEMA[kind_of(obj)]} <= set(obj.PropertiesList)


@pytest.mark.parametrize("label", SHIPS)
def test_a_kept_ship_gives_its_results(kept, label):
    assert_as_kept(label, results_of(kept, label))


def test_kept_reshapings_make_the_same_hulls_again(kept):
    hulls = [obj for obj in kept.Objects if kind_of(obj) == "ReshapedHull"]
    for hull in hulls:
        hull.Digest = ""
        hull.touch()
    kept.recompute()
    assert [bool(hull.Digest) for hull in hulls] == [True, True]
    for label in ("Whole reshaped", "Faces reshaped"):
        assert_as_kept(label, results_of(kept, label))
