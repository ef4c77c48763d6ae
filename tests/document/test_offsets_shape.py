import FreeCAD
import numpy as np
import pytest

from stability_wb.document.meshing import Snapshot
from stability_wb.document.offsets_shape import offsets_solid
from stability_wb.formats.offsets import read_offsets
from stability_wb.geometry.axes import Axes
from stability_wb.geometry.lofting import OffsetBody, Offsets, OffsetSection, offsets_mesh
from support.offsets import (
    CHINE_SECTION,
    CHINE_VOLUME,
    REAL_FILES,
    WIGLEY_VOLUME,
    text_of,
    wigley_rows,
)


def prism(points, first=0, last=20, **options):
    return OffsetBody(
        tuple(OffsetSection(x, np.array(points, float)) for x in (first, last)), **options
    )


def test_wigley_is_two_sides_and_a_deck(tmp_path):
    (tmp_path / "a.csv").write_text(text_of(wigley_rows()))
    solid = offsets_solid(read_offsets(tmp_path / "a.csv"))
    assert solid.isValid()
    assert len(solid.Faces) == 4
    assert solid.Volume == pytest.approx(WIGLEY_VOLUME * 1e9, rel=1e-6)


def test_chines_are_edges():
    solid = offsets_solid(Offsets((prism(CHINE_SECTION, kind="lines"),)))
    assert solid.Volume == pytest.approx(CHINE_VOLUME * 1e9)
    assert len(solid.Faces) == 8


def test_overlapping_bodies_are_united():
    skeg = prism([(1, -1), (2, -1), (2, 1), (1, 1)], 2, 6, kind="rings")
    solid = offsets_solid(Offsets((prism([(3, 0), (3, 2)]), skeg)))
    assert solid.ShapeType == "Solid"
    assert solid.Volume == pytest.approx((20 * 12 + 4) * 1e9)


@pytest.mark.parametrize("name", REAL_FILES)
def test_real_offsets_give_a_valid_solid_that_agrees_with_the_mesh(shared, name):
    if name.endswith("xlsx"):
        pytest.importorskip("openpyxl")
    offsets = read_offsets(shared / "hulls/offsets" / name, **REAL_FILES[name])
    solid = offsets_solid(offsets)
    assert solid.ShapeType == "Solid"
    assert solid.isValid()
    document = FreeCAD.newDocument("Offsets")
    try:
        item = document.addObject("Part::Feature", "Hull")
        item.Shape = solid
        hull = Snapshot([item]).hull(name, Axes(), "auto")
    finally:
        FreeCAD.closeDocument(document.Name)
    assert hull.mesh.volume == pytest.approx(offsets_mesh(offsets).volume, rel=1e-3)
