"""Work off the main thread, where only the latest request counts."""

import time
from collections.abc import Callable
from typing import Any

import FreeCAD

from stability_wb.analyses.runner import Job
from stability_wb.errors import StabilityError
from stability_wb.gui.qt import QtCore, tr

_POLL_MS = 8
_GIVE_WAY_S = 0.025
_REPORT_S = 0.2  # between reports of progress, each of which repaints the window


class Runner:
    """Runs one job at a time. A new one supersedes the last, whose result is never delivered."""

    def __init__(self, on_progress: Callable[[float | None, str], None] | None = None) -> None:
        self._on_progress = on_progress
        self.began = time.monotonic()  # the latest job
        self._running: Job | None = None
        self._waiting: Job | None = None
        self._deliver: Callable[[Any], None] = lambda _: None  # of the latest job
        self._reported: tuple[float | None, str] | None = None
        self._report_due = 0.0
        # Polled, so that no worker ever touches Qt.
        self._timer = QtCore.QTimer()
        self._timer.setInterval(_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._running is not None or self._waiting is not None

    def submit(self, work: Callable[[], Any], deliver: Callable[[Any], None]) -> None:
        """Give `deliver`, on the main thread, what `work` returns or the error that it raises."""
        self.cancel()
        self._waiting, self._deliver = Job(work), deliver
        self.began, self._reported, self._report_due = time.monotonic(), None, 0.0
        self._timer.start()
        self._poll()

    def cancel(self) -> None:
        self._waiting = None
        if self._running:
            self._running.cancelled = True

    def give_way(self) -> None:
        """Let the main thread paint. Each call into Qt would else wait its turn for Python."""
        if self._running:
            self._running.rests_until = time.monotonic() + _GIVE_WAY_S

    def _poll(self) -> None:
        job = self._running
        if job and job.is_alive():
            is_news = job.progress != self._reported and time.monotonic() >= self._report_due
            if self._on_progress and is_news and not job.cancelled:
                self._reported, self._report_due = job.progress, time.monotonic() + _REPORT_S
                self._on_progress(*job.progress)
            return
        self._running, self._waiting = self._waiting, None
        if self._running:
            self._running.start()
        else:
            self._timer.stop()
        if job is None:
            return
        result = job.result
        if job.fault:
            FreeCAD.Console.PrintLog(job.fault)
            message = tr("A fault in the workbench stopped this: {}. Please report it.")
            result = StabilityError(message.format(repr(result)))
        if not job.cancelled:
            self._deliver(result)
