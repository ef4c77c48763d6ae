"""Run by test_install_packages.py in a FreeCAD of its own: a user installs the real packages."""

import FreeCADGui
import numpy as np
import pytest

from stability_wb.geometry.cutting import kernel_name
from stability_wb.gui import files
from stability_wb.gui.demo import wait_while
from stability_wb.gui.lines_output import export_lines
from stability_wb.gui.packages.dialog import InstallDialog, package_folder
from stability_wb.gui.widgets.kernel_line import KernelLine
from support import gui
from support.packages import fetched_wheels, lend_pip


def test_from_the_slow_kernel_to_the_fast_one(barge, tmp_path, monkeypatch):
    lend_pip(monkeypatch, fetched_wheels())
    assert kernel_name() == "numpy"
    line = KernelLine()
    FreeCADGui.getMainWindow().statusBar().addPermanentWidget(line)
    line.job_took(30)
    gui.click_on(line.button)
    dialog = InstallDialog.active
    gui.screenshot("install-question")
    gui.click_on(dialog.install_button)
    gui.screenshot("install-progress")
    wait_while(lambda: dialog.runner.busy, seconds=600)
    gui.screenshot("install-done")
    assert dialog.label.text().startswith("Installed numba"), dialog.details.toPlainText()
    gui.click_on(dialog.close_button)

    assert kernel_name() == "numba"
    assert (line.label.text(), line.button.isVisible()) == ("Fast kernel", False)
    added = {each.name.partition("-")[0].lower() for each in package_folder().iterdir()}
    assert {"numba", "llvmlite", "ezdxf", "openpyxl"} <= added
    assert not added & {"numpy", "fonttools", "pyparsing"}
    assert str(package_folder()) not in np.__file__
    gui.run("FloatingPosition")
    assert gui.result()["gm_m"] == pytest.approx(13 / 6)
    export_lines(str(tmp_path / "lines.dxf"))
    files.export(str(tmp_path / "conditions.xlsx"))
    wait_while(lambda: len(list(tmp_path.glob("[lc]*"))) < 2)
    assert "ENTITIES" in (tmp_path / "lines.dxf").read_text()
