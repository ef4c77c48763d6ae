"""Work off the main thread, where only the latest request counts."""

import threading
import time
import traceback
from collections.abc import Callable
from typing import Any

import FreeCAD

from stability_wb.errors import CancelledError, StabilityError
from stability_wb.gui.qt import QtCore, tr
from stability_wb.progress import watched

_POLL_MS = 8
_REPORT_S = 0.2  # between reports of progress, each of which repaints the window


class _Job(threading.Thread):
    def __init__(self, work: Callable[[], Any], deliver: Callable[[Any], None]) -> None:
        super().__init__(name="stability-job", daemon=True)
        self.work, self.deliver = work, deliver
        self.cancelled = False
        self.progress: tuple[float | None, str] = (None, "")
        self.reported: tuple[float | None, str] | None = None
        self.report_due = 0.0
        self.result: Any = None
        self.fault = ""

    def run(self) -> None:
        try:
            with watched(self._checkpoint):
                self.result = self.work()
        except StabilityError as error:
            self.result = error
        except Exception as error:
            self.fault = traceback.format_exc()
            message = tr("A fault in the workbench stopped this: {}. Please report it.")
            self.result = StabilityError(message.format(repr(error)))

    def _checkpoint(self, fraction: float | None, text: str) -> None:
        if self.cancelled:
            raise CancelledError
        if fraction is not None:
            self.progress = fraction, text


class Runner:
    """Runs one job at a time. A new one supersedes the last, whose result is never delivered."""

    def __init__(self, on_progress: Callable[[float | None, str], None] | None = None) -> None:
        self._on_progress = on_progress
        self.began = time.monotonic()  # the latest job
        self._running: _Job | None = None
        self._waiting: _Job | None = None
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
        self._waiting, self.began = _Job(work, deliver), time.monotonic()
        self._timer.start()
        self._poll()

    def cancel(self) -> None:
        self._waiting = None
        if self._running:
            self._running.cancelled = True

    def _poll(self) -> None:
        job = self._running
        if job and job.is_alive():
            is_news = job.progress != job.reported and time.monotonic() >= job.report_due
            if self._on_progress and is_news and not job.cancelled:
                job.reported, job.report_due = job.progress, time.monotonic() + _REPORT_S
                self._on_progress(*job.progress)
            return
        self._running, self._waiting = self._waiting, None
        if self._running:
            self._running.start()
        else:
            self._timer.stop()
        if job and job.fault:
            FreeCAD.Console.PrintLog(job.fault)
        if job and not job.cancelled:
            job.deliver(job.result)
