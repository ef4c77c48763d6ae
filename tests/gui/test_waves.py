"""Waves and the second generation criteria in the workbench."""

import numpy as np
import pytest

from stability_wb import Wave, sgisc
from stability_wb.document import edit, ship_of
from stability_wb.gui.demo import wait_while
from stability_wb.gui.scene.wave import waterline
from stability_wb.gui.session import session
from support import gui


def click_entry(row, column):
    table = session().dock.view.table
    table.clicked.emit(table.model().index(row, column))
    gui.settle()
    return [plot.title for plot in session().dock.view.plot.plots]


def test_the_crest_slider_moves_the_waterline_and_the_curve(barge):
    gui.run("Wave")
    form = session().dock.forms["wave"]
    gui.type_in(form.widgets["height"], "2")
    assert gui.result()["wave_gm_m"] == pytest.approx(2.1667 + 2**2 / (16 * 5), abs=1e-3)
    amidships = gui.result()["gz_m"]
    form.widgets["crest"].setValue(-25)
    assert gui.result()["gz_m"] != pytest.approx(amidships, abs=1e-6)
    wave = session().outcome.stability.load.wave
    assert wave == Wave(100, 2, 25)
    points = waterline(session().ship.hull.mesh, session().ship_view.position, wave).reshape(-1, 3)
    surface = np.sin(2 * np.pi * points[:, 0] / 100)
    assert session().ship_view.position.heights(points) == pytest.approx(surface, abs=1e-6)
    assert session().ship_view.position.trim < -1


def test_a_crew_position_is_picked_and_stored_in_one_undo_step(barge):
    edit(barge, Inputs={"wind_pressure": 400})
    session().set_options("sgisc", {"level": 1})
    steps, panel = barge.Document.UndoCount, gui.run("SecondGeneration")
    assert gui.result()["excessive_acceleration"]["verdict"] == "not evaluated"
    gui.look("Front")
    gui.click_at((30, -10, 8))
    panel.fields.widgets["ServiceSpeed"].setValue(16)
    gui.type_in(panel.measured.widgets["roll_period"], "12,5")
    gui.settle()
    assert "Crew 1" in gui.drawn_texts()
    gui.press("Ok")
    ship = ship_of(barge)
    assert ship.inputs["crew_positions"][0] == pytest.approx((30, -10, 8), abs=0.5)
    assert (ship.inputs["wind_pressure"], ship.conditions[0].inputs["roll_period"]) == (400, 12.5)
    session().set_options("sgisc", {"level": 2})
    direct = sgisc(ship, modes=["dead_ship"]).modes["dead_ship"].level2.values["c"]
    assert gui.result()["dead_ship"]["level2"]["c"] == pytest.approx(direct)
    assert click_entry(2, 2)[0].startswith("GZ by crest position")
    assert click_entry(3, 2)[0].startswith("Roll amplitude")
    assert barge.Document.UndoCount == steps + 1
    gui.run("Rules")
    gui.press("Ok")
    assert ship_of(barge).inputs == ship.inputs


def test_the_domain_can_be_cancelled_and_then_calculated(barge):
    edit(barge, ServiceSpeed=20)
    gui.start("KGDomain")
    wait_while(lambda: not session().runner.busy)
    session().cancel_or_calculate()
    assert "cancelled" in gui.banner()
    session().set_options("kg-domain", {"drafts": "4,5", "level": 1})
    rows = gui.result()["rows"]
    assert rows[1]["pure_loss_kg_m"] == pytest.approx(9.1667 - 0.05, abs=0.01)


def test_the_example_opens_with_a_verdict_and_shows_why_it_is_vulnerable():
    gui.run("OpenExample")
    assert gui.result()["passed"] is True
    assert session().ship_view.position.draft_mid == pytest.approx(9.85, abs=0.05)
    assert session().ship.length == 216
    assert {"B", "G", "M"} <= set(gui.drawn_texts())
    assert gui.in_view(session().ship.hull.mesh.vertices[::200])
    session().ship_view.heel_to(20)
    gui.screenshot("example")
    session().ship_view.heel_to(None)
    session().choose_condition(session().dock.conditions.key_of("Low-GM arrival"))
    assert gui.result()["passed"] is True
    session().set_options("sgisc", {"level": 1})
    gui.run("SecondGeneration")
    assert gui.result()["pure_loss"]["verdict"] == "fail"
    assert click_entry(2, 1)[0].startswith("GM on a wave")
    gui.screenshot("pure-loss")
