"""Liquids against closed forms and the independent solver's table."""

from dataclasses import replace

import numpy as np
import pytest

from stability_wb import Condition, Hull, InputError, Ship, Weight, gz_curve, load_hull
from stability_wb.geometry.mesh import box_mesh
from stability_wb.model.compartment import Cell, Compartment
from stability_wb.model.condition import Fill
from stability_wb.solver.loaded_ship import LoadedShip

BOX = Hull(box_mesh((0, -10, 0), (100, 10, 10)))
TANK = Compartment("Tank", [Cell((40, 60), (-6, 6), (1, 9))], purpose="liquid-cargo")
INERTIA = 20 * 12**3 / 12


def loaded(fill, tank=TANK, **options):
    condition = Condition("Test", [Weight("Rest", 9290, (50, 0, 6))], [fill], **options)
    return LoadedShip(Ship(BOX, compartments=[tank], conditions=[condition]), condition)


def solid_gm(stability):
    draft = stability.load.mass / 1.025 / 2000
    return draft / 2 + 400 / 12 / draft - stability.load.cog[2]


def test_a_slack_box_tank_follows_the_wall_sided_formula():
    stability = loaded(Fill("Tank", 0.5, 1.0))
    heel, lost = np.radians([5, 15, 25]), INERTIA / 10250
    expected = np.sin(heel) * (solid_gm(stability) - lost + (20 / 3 - lost) * np.tan(heel) ** 2 / 2)
    assert gz_curve(stability.ship, heels=np.degrees(heel)).gz == pytest.approx(expected, abs=1e-6)
    assert stability.gm == pytest.approx(solid_gm(stability) - lost)


@pytest.mark.parametrize("amount", [{"mass": 432}, {"volume": 480}, {"sounding": 2}])
def test_every_measure_gives_the_same_fill(amount):
    (tank,) = loaded(Fill("Tank", **amount)).load.tanks
    assert (tank.fraction, tank.mass, tank.sounding, tank.cog[2]) == pytest.approx(
        (0.25, 432, 2, 2)
    )


def test_the_steel_deduction_takes_from_capacity_and_free_surface():
    (tank,) = loaded(Fill("Tank", 0.5, 1.0), replace(TANK, steel_deduction=0.02)).load.tanks
    assert (tank.mass, tank.free_surface_moment) == pytest.approx((0.98 * 960, 0.98 * INERTIA))


def test_the_moment_method_takes_a_sine_from_gz_and_names_itself():
    stability = loaded(Fill("Tank", 0.5, 1.0), free_surface="actual")
    curve = gz_curve(stability.ship, heels=[50])
    frozen = gz_curve(BOX, 10250, stability.load.cog, [50]).gz
    assert curve.gz == pytest.approx(frozen - INERTIA / 10250 * np.sin(np.radians(50)), abs=1e-6)
    assert "moments at the actual levels" in curve.method


def test_the_maximum_moment_is_that_of_the_widest_level():
    cells = [Cell((40, 60), (-2, 2), (1, 5)), Cell((40, 60), (-6, 6), (5, 9))]
    fill, tank = Fill("Tank", 0.1, 1.0), replace(TANK, cells=cells)
    moments = [
        loaded(fill, tank, free_surface=method).load.tanks[0].free_surface_moment
        for method in ("actual", "maximum")
    ]
    assert moments == pytest.approx([INERTIA / 27, INERTIA])


def test_the_98_per_cent_rule_frees_ballast_and_corrects_cargo_at_5_degrees():
    ballast = loaded(Fill("Tank", 0.985, 1.0), replace(TANK, purpose="ballast"), rule_98=True)
    assert ballast.gm == pytest.approx(solid_gm(ballast))
    cargo = loaded(Fill("Tank", 1.0, 1.0), rule_98=True)
    # The ullage of 0.02 × 12 × 8 m² is a wedge in the top corner.
    surface = np.sqrt(2 * 1.92 / np.tan(np.radians(5))) / np.cos(np.radians(5))
    assert cargo.gm == pytest.approx(solid_gm(cargo) - 20 * surface**3 / 12 / cargo.load.mass)


@pytest.mark.parametrize("fraction", [1e-7, 0.01, 0.5, 0.98, 1 - 1e-7])
def test_work_done_in_heeling_raises_g_above_b(fraction):
    stability = loaded(Fill("Tank", fraction))
    upright, heeled = stability.at(0), stability.at(85)
    rise = [np.diff(p.heights([p.cob, p.cog]))[0] for p in (upright, heeled)]
    assert stability.curve.area(0, 85) == pytest.approx(rise[1] - rise[0], abs=2e-5)


def test_the_barge_and_dtmb_5415_match_the_independent_solver(shared):
    rooms = {
        "Cargo 2": (Cell((15, 50), (-7, 7), (1.5, 10)), 0.6, 0.9),
        "Cargo 1": (Cell((50, 85), (-7, 7), (1.5, 10)), 0.9, 0.9),
        "Bottom": (Cell((15, 50), (-7, 7), (0, 1.5)), 0.3, 1.025),
    }
    fuel = {"Fuel": (Cell((72, 90), (-5, 5), (-5, 3)), 0.5, 0.85)}
    for hull, tanks, weight, expected in (
        (BOX, rooms, (3500, (49, 0, 6)), [0.4308, 1.1252, 1.9187, 2.0286, 1.7175, 1.2181]),
        (
            load_hull(shared / "hulls/mesh/dtmb5415.stl"), fuel, (8400, (70, 0, 7.6)),
            [0.3258, 0.6584, 0.9857, 1.0814, 0.9419, 0.6559],
        ),
    ):  # fmt: skip
        ship = Ship(hull, compartments=[Compartment(n, [t[0]]) for n, t in tanks.items()])
        fills = [Fill(name, *tank[1:]) for name, tank in tanks.items()]
        condition = Condition("Test", [Weight("Ship", *weight)], fills)
        curve = gz_curve(ship, condition=condition, heels=range(10, 61, 10))
        assert curve.gz == pytest.approx(expected, abs=2e-4)


@pytest.mark.parametrize(
    ("fill", "message"),
    [
        (Fill("Tank", 1.01), "'Tank' is overfilled: 101 %"),
        (Fill("Tank", mass=2000), "it takes 1728 t"),
        (Fill("Tank", sounding=9), "it takes 8 m"),
        (Fill("Tnak", 0.5), "Did you mean 'Tank'"),
    ],
)
def test_a_bad_fill_is_named(fill, message):
    with pytest.raises(InputError, match=message):
        loaded(fill)
