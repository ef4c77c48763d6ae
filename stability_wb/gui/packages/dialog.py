"""Asks before installing the optional packages, and shows how that goes."""

import sys
import time
from pathlib import Path
from typing import Any, ClassVar

import FreeCAD
import FreeCADGui

from stability_wb.errors import StabilityError
from stability_wb.gui.jobs import Runner
from stability_wb.gui.packages.fetching import require_pip
from stability_wb.gui.packages.installing import TRIAL_BEGINS, install, missing_packages
from stability_wb.gui.packages.interpreter import ProgramError
from stability_wb.gui.qt import Qt, QtWidgets, plain_label, tr
from stability_wb.gui.widgets.kernel_line import KernelLine, kernel_account

_USES = {
    "numba": "the compiled kernel, which calculates several times as fast",
    "ezdxf": "DXF drawings",
    "openpyxl": "Excel workbooks",
}
_SECONDS_TO_STOP = 5


def package_folder() -> Path:
    """Where the Addon Manager puts packages. FreeCAD searches it after its own."""
    folder = Path(FreeCAD.getUserAppDataDir(), "AdditionalPythonPackages")
    if tuple(map(int, FreeCAD.Version()[:2])) < (0, 21):
        return folder
    return folder / f"py{sys.version_info.major}{sys.version_info.minor}"


def offer_packages() -> None:
    if InstallDialog.active is None:
        if packages := missing_packages():
            require_pip()
        InstallDialog.active = InstallDialog(packages)
    InstallDialog.active.show()
    InstallDialog.active.raise_()


class InstallDialog(QtWidgets.QDialog):
    """Not modal, so that work can go on during the download."""

    active: ClassVar["InstallDialog | None"] = None

    def __init__(self, packages: list[str]) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        self.setWindowTitle(tr("Install optional packages"))
        self.setAttribute(Qt.WA_DeleteOnClose)
        self._packages = packages
        self.runner = Runner(self._show_progress)
        self.label = plain_label()
        self.label.setMinimumWidth(460)
        self.progress = QtWidgets.QProgressBar()
        self.details = QtWidgets.QPlainTextEdit()
        self.details.setReadOnly(True)
        buttons = QtWidgets.QDialogButtonBox()
        self.install_button = buttons.addButton(
            tr("Install"), QtWidgets.QDialogButtonBox.AcceptRole
        )
        self.close_button = buttons.addButton(tr("Cancel"), QtWidgets.QDialogButtonBox.RejectRole)
        buttons.accepted.connect(self._start)
        buttons.rejected.connect(self.reject)
        column = QtWidgets.QVBoxLayout(self)
        column.setSizeConstraint(QtWidgets.QLayout.SetFixedSize)
        for widget in (self.label, self.progress, self.details, buttons):
            column.addWidget(widget)
        self.progress.hide()
        self.details.hide()
        QtWidgets.QApplication.instance().aboutToQuit.connect(self._stop_pip)
        if packages:
            self.label.setText(self._question())
        else:
            self._conclude(tr("numba, ezdxf and openpyxl are installed already."))

    def _question(self) -> str:
        uses = "\n".join(f"  • {name}: {tr(_USES[name])}" for name in self._packages)
        paragraphs = [tr("Download these with pip, and install them?"), uses]
        if "numba" in self._packages:
            paragraphs.append(tr("With numba that is about 70 MB, and 220 MB on disk."))
        place = tr("FreeCAD's own packages stay as they are. The new ones go into:")
        return "\n\n".join([*paragraphs, f"{place}\n{package_folder()}"])

    def _start(self) -> None:
        self.install_button.hide()
        self.details.hide()
        self.close_button.setText(tr("Cancel"))
        self._show_progress(0, "")
        self.progress.show()
        packages, target = self._packages, package_folder()
        programs = [Path(FreeCAD.getHomePath(), "bin")]
        self.runner.submit(lambda: install(packages, target, programs), self._finish)

    def _show_progress(self, fraction: float | None, package: str) -> None:
        if fraction is not None and fraction >= TRIAL_BEGINS:
            self.label.setText(tr("Checking that the packages work…"))
        else:
            self.label.setText(tr("Fetching {}…").format(package or ", ".join(self._packages)))
        self.progress.setValue(round(100 * (fraction or 0)))

    def _finish(self, error: Any) -> None:
        if not isinstance(error, StabilityError):
            self._conclude(tr("Installed {}.").format(", ".join(self._packages)))
            return
        self._conclude(f"{error}\n\n{tr('Nothing was changed.')}", can_retry=True)
        if isinstance(error.__cause__, ProgramError):
            self.details.setPlainText(str(error.__cause__))
            self.details.show()

    def _conclude(self, text: str, can_retry: bool = False) -> None:
        self.label.setText(text if can_retry else f"{text}\n\n{kernel_account()}")
        self.progress.hide()
        self.install_button.setVisible(can_retry)
        self.close_button.setText(tr("Close"))
        self.close_button.setEnabled(True)
        for line in FreeCADGui.getMainWindow().findChildren(KernelLine):
            line.refresh()

    def reject(self) -> None:
        """Cancel, Escape and the window's own button all come here."""
        if not self.runner.busy:
            InstallDialog.active = None
            super().reject()
            return
        self.label.setText(tr("Stopping…"))
        self.close_button.setEnabled(False)
        # A new job cancels the installation, and is delivered once that has tidied up.
        self.runner.submit(missing_packages, self._stopped)

    def _stopped(self, missing: list[str]) -> None:
        if missing:
            self.reject()
        else:  # too late
            self._finish(None)

    def _stop_pip(self) -> None:
        """Or it would outlive FreeCAD, and leave its files behind."""
        self.runner.cancel()
        deadline = time.monotonic() + _SECONDS_TO_STOP
        while self.runner.busy and time.monotonic() < deadline:
            QtWidgets.QApplication.processEvents()
            time.sleep(0.02)
