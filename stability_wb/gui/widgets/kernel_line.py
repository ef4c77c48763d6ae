"""One line that says which kernel calculates, and offers the fast one after a slow job."""

import FreeCADGui

from stability_wb.geometry.cutting.kernels import KernelState, kernel_state
from stability_wb.gui.actions import tooltip
from stability_wb.gui.qt import Qt, QtCore, QtWidgets, smaller, tr

_SLOW_SECONDS = 2.0
_POLL_MS = 300
_WORDS = {
    KernelState.COMPILED: ("Fast kernel", "The compiled kernel is in use."),
    KernelState.LOADING: (
        "Fast kernel loading…",
        "The compiled kernel is loading. Until then the slower numpy kernel is in use.",
    ),
    KernelState.MISSING: (
        "Slow kernel",
        "The numpy kernel is in use. The package numba gives the same results several times as "
        "fast: choose Stability → Install optional packages.",
    ),
    KernelState.BROKEN: (
        "Slow kernel",
        "numba is installed but did not load, so the slower numpy kernel is in use. Restart "
        "FreeCAD. If that does not help, remove numba and llvmlite, and install them again.",
    ),
    KernelState.TURNED_OFF: (
        "Slow kernel",
        "The slower numpy kernel is in use, because STABILITY_KERNEL asks for it.",
    ),
}


def kernel_account() -> str:
    """Which kernel is in use, and how to get the fast one."""
    return tr(_WORDS[kernel_state()][1])


class KernelLine(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._has_waited = False
        self.label = QtWidgets.QLabel()
        self.label.setTextFormat(Qt.PlainText)
        self.label.setFont(smaller(self.font()))
        self.button = QtWidgets.QToolButton()
        self.button.setText(tr("Speed up…"))
        self.button.setToolTip(tr("Offers to install numba, for the compiled kernel."))
        self.button.clicked.connect(lambda *_: FreeCADGui.runCommand("Stability_InstallPackages"))
        row = QtWidgets.QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.label)
        row.addWidget(self.button)
        # As tall with the button as without, so that nothing moves when it appears.
        self.setFixedHeight(self.button.sizeHint().height())
        self.setSizePolicy(QtWidgets.QSizePolicy.Maximum, QtWidgets.QSizePolicy.Fixed)
        self._timer = QtCore.QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        """Never loads numba, nor waits for it."""
        state = kernel_state()
        name, account = _WORDS[state]
        self.label.setText(tr(name))
        self.label.setToolTip(tooltip(tr(account)))
        self.button.setVisible(self._has_waited and state is KernelState.MISSING)
        if state is KernelState.LOADING:
            self._timer.start(_POLL_MS)

    def job_took(self, seconds: float) -> None:
        """After one slow job the offer stays, until numba is installed."""
        self._has_waited |= seconds >= _SLOW_SECONDS
        self.refresh()
