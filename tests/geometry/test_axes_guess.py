import itertools

import numpy as np
import pytest

from stability_wb import Hull, HullForm, Mesh
from stability_wb.formats.hull.mesh_file import read_mesh
from stability_wb.geometry.axes import DIRECTIONS, Axes
from stability_wb.geometry.axes_guess import guess_directions
from stability_wb.geometry.mesh import box_mesh
from stability_wb.model.plausibility import with_doubts

SHIP = HullForm(120, 20, 11, 7, 0.68, -1, bulb=True).mesh(0.5)
TURNS = [(bow, up) for bow, up in itertools.product(DIRECTIONS, repeat=2) if bow[1] != up[1]]


def open_half(mesh):
    centres = mesh.triangles.mean(axis=1)
    return Mesh(mesh.vertices, mesh.faces[(centres[:, 1] > 0) & (centres[:, 2] < 10.999)])


@pytest.mark.parametrize("mesh", [SHIP, open_half(SHIP)], ids=["whole", "open half"])
def test_every_way_of_lying_is_recognised(mesh):
    turned = (mesh.transformed(Axes(bow=bow, up=up).matrix.T) for bow, up in TURNS)
    assert [guess_directions(each) for each in turned] == TURNS


def test_a_barge_with_a_deckhouse_is_not_upside_down():
    barge = Mesh.joined([box_mesh((0, -10, 0), (80, 10, 5)), box_mesh((5, -4, 5), (15, 4, 16))])
    assert guess_directions(barge) == ("+x", "+z")


@pytest.mark.parametrize("name", ["dtmb5415.stl", "kvlcc2_half_lq.stl", "cheetah/cheetah.obj"])
def test_real_hulls_turned_end_for_end_are_recognised(shared, name):
    mesh = read_mesh(shared / "hulls/mesh" / name)
    assert guess_directions(mesh) == ("+x", "+z")
    assert guess_directions(mesh.transformed(np.diag([-1, -1, 1, 1]))) == ("-x", "+z")


@pytest.mark.parametrize(
    ("axes", "doubt"),
    [
        (Axes(), None),
        (Axes(scale=200), "km long"),
        (Axes(unit="mm"), "m long"),
        (Axes(origin=(0, 0, 7)), "keel at z = -7"),
        (Axes(origin=(0, -10, 0)), "middle at y = 10"),
        (Axes(bow="-x"), "bow towards -x"),
        (Axes(up="+y"), "deck towards -y"),
    ],
)
def test_an_implausible_hull_gets_one_warning(axes, doubt):
    warnings = with_doubts(Hull(SHIP.transformed(axes.matrix))).warnings
    assert [doubt in warning for warning in warnings] == ([True] if doubt else [])
