"""What the 3D view draws of a result, its cut-away, and the dock's choosers."""

from itertools import combinations

import FreeCADGui
import numpy as np
import pytest
from pivy import coin

from stability_wb.analyses.declaration import Shown, analyses
from stability_wb.document import edit
from stability_wb.document.solids import to_document
from stability_wb.geometry.mesh import box_mesh
from stability_wb.gui.demo import wait_while
from stability_wb.gui.qt import QtWidgets
from stability_wb.gui.scene import nodes
from stability_wb.gui.scene.camera import look_at_bow, sight_of
from stability_wb.gui.scene.cutting import Cut, CutPlane, middle_of
from stability_wb.gui.scene.flooding import creases
from stability_wb.gui.scene.lettering import plate
from stability_wb.gui.scene.ship_scene import Emphasis
from stability_wb.gui.scene.tags import Tag, laid_out
from stability_wb.gui.session import session
from support import gui

PORT, STARBOARD = "Танк 1 ЛБ", "Wing 1 S"


@pytest.fixture
def winged(barge):
    tanks = [
        {"name": PORT, "purpose": "ballast", "x": [40, 60], "y": [6, 10]},
        {"name": STARBOARD, "purpose": "fuel", "x": [40, 60], "y": [-10, -6]},
    ]
    edit(barge, Compartments=tanks, Damages=[{"name": "Port", "compartments": [PORT]}])
    gui.settle()
    return barge


def show(analysis):
    session().show(analysis)
    gui.settle()


def legend():
    return {key.title for key in session().ship_view.scene.legend.keys}


def choose_cut(title):
    kind = session().dock.cut.kind
    kind.setCurrentIndex(kind.findText(title))
    kind.activated.emit(kind.currentIndex())


def first_hit_from_above(x, y):
    """The height at which the user's own shapes are met, or None."""
    view, matrix = FreeCADGui.ActiveDocument.ActiveView, to_document(session().axes)
    action = coin.SoRayPickAction(coin.SbViewportRegion(*view.getSize()))
    action.setRay(coin.SbVec3f(*(matrix @ (x, y, 50, 1))[:3].tolist()), coin.SbVec3f(0, 0, -1))
    action.apply(view.getSceneGraph())
    hit = action.getPickedPoint()
    return None if hit is None else hit.getPoint()[2] / matrix[2, 2]


def test_a_result_draws_what_it_is_about(winged):
    assert {"B", "G", "M"} <= set(gui.drawn_texts())
    show("hydrostatics")
    assert gui.drawn_texts() == []
    show("compartments")
    assert legend() == {"Water ballast", "Fuel oil", "Unassigned"}
    session().ship_view.emphasise(Emphasis(compartments=[PORT]))
    assert gui.drawn_texts().count(PORT) == 1
    assert session().ship_view.emphasis.compartments == [PORT]
    show("damage")
    gui.screenshot("scene-damage")
    assert {"Open to the sea", "Flood water"} <= legend()
    assert {PORT, STARBOARD, "G"} & set(gui.drawn_texts()) == {PORT}


def test_the_breach_is_drawn_though_the_ship_sinks(barge):
    hold = {"name": "Hold", "purpose": "void", "x": [5, 95]}
    edit(barge, Compartments=[hold], Damages=[{"name": "All", "compartments": ["Hold"]}])
    show("damage")
    assert session().ship_view.position is None
    assert "Hold" in gui.drawn_texts()
    assert {"Open to the sea", "Flood water"} & legend() == {"Open to the sea"}


def test_overlaps_are_in_the_legend(barge):
    tanks = [
        {"name": name, "purpose": "void", "x": [x, x + 20]} for name, x in (("A", 0), ("B", 9))
    ]
    edit(barge, Compartments=tanks)
    show("compartments")
    assert "Overlap" in legend()


def test_the_cut_opens_the_hull_towards_the_viewer_and_goes_with_the_dock(winged):
    undos = winged.Document.UndoCount
    show("compartments")
    choose_cut("Cut along")
    assert session().dock.cut.reading.text() == "Centreline"
    assert (first_hit_from_above(50, -5), first_hit_from_above(50, 5)) == (None, pytest.approx(10))
    gui.look("Rear")
    wait_while(lambda: first_hit_from_above(50, 5) is not None)
    session().dock.cut.slider.setValue(80)
    assert session().ship_view.cut == (1, pytest.approx(8))
    assert gui.drawn_texts() == [PORT]
    gui.screenshot("scene-cut")
    session().dock.close()
    assert first_hit_from_above(50, 9) == pytest.approx(10)
    assert session().ship_view.cut is None
    assert winged.Document.UndoCount == undos
    shown = FreeCADGui.getMainWindow().findChildren(QtWidgets.QLabel, "StabilityLegend")
    assert not any(each.isVisible() for each in shown)


def test_a_cut_at_a_wall_closes_the_space_behind_it():
    box = box_mesh((0, 0, 0), (10, 4, 2))
    face = CutPlane.of(Cut(1, 0), -1, box).face(box)
    assert middle_of(face) == pytest.approx((5, 0, 1), abs=0.01)
    assert np.unique(creases(box).round(3).reshape(-1, 3), axis=0).max(axis=0).tolist() == [
        10,
        4,
        2,
    ]


def test_names_at_one_point_do_not_overprint(barge):
    sight = sight_of(barge.Document.Name, session().axes)
    tags = [Tag(np.array([50.0, 0, 5]), f"Tank {n}", "#000000") for n in range(10)]
    node = nodes.group(laid_out(tags, sight, []))
    node.ref()
    plates = node.getChild(0).getChild(0).getChildren()
    points = [plates[n].getChild(0).translation.getValue().getValue() for n in range(2, 12)]
    size = plate("Tank 0", "#000000", True)[:2]
    for first, second in combinations(map(sight.pixel_of, points), 2):
        assert (np.abs(first - second) >= size).any()


@pytest.mark.parametrize("camera", ["Orthographic", "Perspective"])
def test_the_ship_fills_the_view_once(barge, camera):
    name, view = barge.Document.Name, FreeCADGui.ActiveDocument.ActiveView
    view.setCameraType(camera)
    look_at_bow(name)
    show("hydrostatics")
    sight = sight_of(name, session().axes)
    shares = np.array([*map(sight.pixel_of, session().ship.hull.mesh.vertices)]) / sight.size
    assert 0 < shares.min() < shares.max() < 1
    assert np.ptp(shares, axis=0).max() > 0.7
    view.zoomIn()
    chosen = sight_of(name, session().axes)
    show("sections")
    assert sight_of(name, session().axes).eye == chosen.eye
    assert sight_of(name, session().axes).span == chosen.span


def test_results_stand_under_their_groups_and_a_tooltip_has_the_whole_name(barge):
    combo, under = session().dock.analyses.combo, {}
    for row in range(combo.count()):
        if combo.model().item(row).isEnabled():
            under[combo.itemData(row)] = under["heading"]
        else:
            under["heading"] = combo.itemText(row).capitalize()
    del under["heading"]
    assert under == {key: each.group for key, each in analyses(Shown.DOCK).items()}
    barge.Document.Condition.Label = "Full load <departure>"
    gui.settle()
    assert "Full load &lt;departure&gt;" in session().dock.conditions.combo.toolTip()
