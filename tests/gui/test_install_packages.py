"""Installing the optional packages, and the line that says which kernel is in use."""

import errno
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import FreeCAD
import FreeCADGui
import pytest

from stability_wb.gui.demo import wait_while
from stability_wb.gui.packages import installing
from stability_wb.gui.packages.dialog import InstallDialog, package_folder
from stability_wb.gui.qt import QtWidgets
from stability_wb.gui.widgets.kernel_line import KernelLine
from support import gui
from support.packages import fetched_wheels, lend_pip, write_wheel

CHECKOUT = Path(__file__).parents[2]
PACKAGES = ["numba", "ezdxf", "openpyxl"]
lacking = pytest.mark.skipif(any(map(find_spec, PACKAGES)), reason="a package is installed")
# A numba that compiles nothing. Its cut is numpy's, with volumes too large by a given share.
PLAIN_NUMBA = """
from stability_wb.geometry.cutting import numpy_kernel
class config:
    CACHE_DIR = ""
def cut(*arguments):
    numpy_kernel.cut(*arguments)
    arguments[-1][:] *= 1 + {}
def njit(**options):
    return lambda function: function.__globals__.update(cut=cut)
"""
SECOND_START = """
import ezdxf, openpyxl
from stability_wb.geometry.cutting import kernel_name, numba_kernel
print("kernel", kernel_name(), "kept", len(numba_kernel._cut_planes.stats.cache_hits), flush=True)
"""


@pytest.fixture
def offered(tmp_path, monkeypatch):
    """A folder of small wheels. No test that uses it may leave anything installed."""
    lend_pip(monkeypatch, tmp_path)
    for name in PACKAGES:
        write_wheel(tmp_path, name, PLAIN_NUMBA.format(0) * (name == "numba"))
    path = list(sys.path)
    yield tmp_path
    if InstallDialog.active:
        InstallDialog.active.reject()
        wait_while(lambda: InstallDialog.active is not None)
    assert sys.path == path
    assert installing.missing_packages() == PACKAGES
    data = Path(FreeCAD.getUserAppDataDir())
    assert [*data.glob("AdditionalPythonPackages"), *data.glob("stability-install-*")] == []


def begin():
    gui.start("InstallPackages")
    InstallDialog.active.install_button.click()
    return InstallDialog.active


def failure():
    dialog = begin()
    wait_while(lambda: dialog.runner.busy)
    assert dialog.label.text().endswith("Nothing was changed.")
    assert dialog.install_button.isVisible()
    return dialog.label.text()


@lacking
def test_without_pip_it_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pip", None)
    gui.start("InstallPackages")
    assert "apt install python3-pip" in gui.message()
    assert InstallDialog.active is None


@lacking
@pytest.mark.usefixtures("offered")
def test_it_asks_first_and_takes_no_for_an_answer():
    gui.start("InstallPackages")
    dialog = InstallDialog.active
    assert all(each in dialog.label.text() for each in [*PACKAGES, str(package_folder())])
    assert not dialog.runner.busy
    dialog.close_button.click()
    assert InstallDialog.active is None


@lacking
def test_a_package_that_cannot_be_fetched_stops_them_all(offered):
    next(offered.glob("openpyxl*")).unlink()
    assert "Check the network" in failure()
    assert "openpyxl" in InstallDialog.active.details.toPlainText()
    gui.screenshot("install-failed")


@lacking
def test_a_numba_that_needs_another_numpy_is_refused(offered):
    write_wheel(offered, "numba", needs=["numpy>=99"])
    write_wheel(offered, "numpy", version="99.0")
    assert "No release suits the packages that FreeCAD has" in failure()


@lacking
@pytest.mark.parametrize(
    ("source", "reason"),
    [("import os; os._exit(9)", "status 9"), (PLAIN_NUMBA.format(0.01), "differs from numpy's")],
    ids=["crashes", "disagrees"],
)
def test_a_kernel_that_fails_its_trial_is_not_installed(offered, source, reason):
    write_wheel(offered, "numba", source)
    assert reason in failure()


@lacking
def test_no_bundled_module_is_copied_and_a_failed_move_is_undone(offered, monkeypatch):
    # As when the bundle has scipy's files, but not the record by which pip knows it.
    write_wheel(offered, "unrecorded", module="scipy")
    write_wheel(offered, "ezdxf", needs=["unrecorded"])
    moved = []

    def rename(source, target):
        if source.name == "openpyxl":
            moved.extend(each.name for each in (*source.parent.iterdir(), *target.parent.iterdir()))
            raise OSError(errno.ENOSPC, "No space left on device")
        source.replace(target)

    monkeypatch.setattr(installing, "rename_patiently", rename)
    assert "No space left" in failure()
    assert {name.removesuffix("-1.0.dist-info") for name in moved} == set(PACKAGES)


@lacking
@pytest.mark.parametrize("how", ["cancel", "quit"])
def test_stopping_ends_the_program_that_is_running(offered, how):
    mark = offered / "process"
    hang = f"import os, time; os.mkdir({str(mark)!r} + str(os.getpid())); time.sleep(600)"
    write_wheel(offered, "numba", hang)
    dialog = begin()
    wait_while(lambda: not list(offered.glob("process*")) or dialog.progress.value() < 75)
    if how == "cancel":
        dialog.close_button.click()
        wait_while(lambda: InstallDialog.active is not None)
    else:
        dialog._stop_pip()
    with pytest.raises(ProcessLookupError):
        os.kill(int(next(offered.glob("process*")).name.removeprefix("process")), 0)


def test_with_every_package_there_it_installs_nothing(monkeypatch):
    monkeypatch.setattr(installing, "OFFERED_IN_FREECAD", ("numpy",))
    gui.start("InstallPackages")
    dialog = InstallDialog.active
    text, can_install = dialog.label.text(), dialog.install_button.isVisible()
    dialog.close_button.click()
    assert "installed already" in text
    assert not can_install


def test_the_line_offers_numba_only_after_a_slow_job_without_it(monkeypatch):
    monkeypatch.delenv("STABILITY_KERNEL", raising=False)
    line, is_slow = KernelLine(), find_spec("numba") is None
    wait_while(lambda: "loading" in line.label.text())
    assert line.label.text() == ("Slow kernel" if is_slow else "Fast kernel")
    line.job_took(0.3)
    assert line.button.isHidden()
    line.job_took(30)
    assert line.button.isHidden() != is_slow
    assert line.height() <= QtWidgets.QToolButton(text="Cancel").sizeHint().height()
    monkeypatch.setenv("STABILITY_KERNEL", "numpy")
    line.refresh()
    assert line.button.isHidden()
    assert "STABILITY_KERNEL" in line.label.toolTip()


@lacking
def test_the_real_packages_work_at_once_and_after_a_restart(tmp_path):
    """In another FreeCAD with its own profile, since numba cannot be unloaded from this one."""
    if not list(fetched_wheels().glob(f"numba-*-cp3{sys.version_info.minor}-*")):
        pytest.skip("the wheels are for another Python")
    workbench = tmp_path / "Mod/Stability"
    installed = Path(FreeCAD.getUserAppDataDir(), "Mod/Stability")
    shutil.copytree(installed, workbench, ignore=shutil.ignore_patterns("__pycache__"))
    # As good as read-only, for root too.
    (workbench / "stability_wb/geometry/cutting/__pycache__").touch()
    shutil.copy(CHECKOUT / "scripts/lib/user.cfg", tmp_path)
    probe = Path(__file__).with_name("probe_install.py")
    (tmp_path / "arguments").write_text(f"{probe}\0-p\0no:cacheprovider\0")
    (tmp_path / "second_start.py").write_text(SECOND_START)
    profile = "FREECAD_USER_HOME", "FREECAD_USER_DATA", "FREECAD_USER_TEMP", "XDG_CACHE_HOME"
    environment = os.environ | dict.fromkeys(profile, str(tmp_path))
    environment["STABILITY_PYTEST_ARGUMENTS"] = str(tmp_path / "arguments")
    environment["STABILITY_PYTEST_STATUS"] = str(tmp_path / "status")
    environment.pop("STABILITY_KERNEL", None)

    def run(program, script):
        with (tmp_path / "log").open("w") as log:
            other = subprocess.Popen(
                [program, "-u", "user.cfg", script],
                cwd=tmp_path,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        try:  # With events running, or it would stall on a clipboard that this FreeCAD owns.
            wait_while(lambda: other.poll() is None, seconds=600)
        finally:
            other.kill()
            FreeCADGui.getMainWindow().activateWindow()
        return (tmp_path / "log").read_text()

    log = run("freecad", Path(__file__).with_name("run_in_freecad.py"))
    assert "1 passed" in log, log
    assert "kernel numba kept 1" in run("freecadcmd", "second_start.py")
    shutil.rmtree(
        tmp_path / "AdditionalPythonPackages"
    )  # pytest keeps its folders, and it is large
    assert installing.missing_packages() == PACKAGES
