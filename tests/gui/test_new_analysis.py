"""The analysis that the manual adds in one file is in the dock and the menu."""

import pytest

from stability_wb.gui.commands import TOOLBARS
from stability_wb.gui.commands.command import menu_of
from stability_wb.gui.session import session
from stability_wb.gui.widgets.layout import discard
from support import gui
from support.new_analysis import reserve_buoyancy


def test_one_new_file_gives_a_menu_entry_a_form_and_a_result(barge, tmp_path):
    with reserve_buoyancy(tmp_path):
        commands = {each.name: each for each in menu_of("Loading", TOOLBARS["Loading"])}
        commands["ShowReserve"].Activated()
        try:
            assert gui.result()["reserve_t"] == pytest.approx(20500 - 10250)
            assert session().dock.analyses.combo.currentText() == "Reserve buoyancy"
            box = session().dock.forms["reserve"].widgets["allowance"]
            gui.click_on(box)
            gui.xdotool("key", "ctrl+a")
            gui.type_keys("1250")
            assert gui.result()["reserve_t"] == pytest.approx(9000)
            gui.screenshot("new-analysis")
        finally:
            gui.run("GZCurve")
            discard(session().dock.forms.pop("reserve"))


def test_a_result_without_a_button_is_in_the_menu(barge):
    gui.run("ShowSections")
    assert gui.result()["area_m2"] == pytest.approx([100] * 101)
