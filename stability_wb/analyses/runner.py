"""Runs an analysis for any front end: remembers its result, and lets it be cancelled."""

import threading
import time
import traceback
from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from stability_wb.analyses.declaration import Analysis
from stability_wb.analyses.options import Use, keys_for, options_in
from stability_wb.errors import CancelledError, StabilityError
from stability_wb.model.ship import Ship
from stability_wb.progress import watched
from stability_wb.report.sheet import Sheet
from stability_wb.rules.criterion import Verdict
from stability_wb.store import Shelf


class _Answer(NamedTuple):
    """ship: with the options that stand in place of its own values."""

    ship: Ship | None
    result: Any


# A shelf each, so that a run of quick results does not push out a slow one.
_answers: defaultdict[Analysis, Shelf[_Answer]] = defaultdict(lambda: Shelf(3))


def result_of(analysis: Analysis, ship: Ship | None, options: Any = None) -> Any:
    """What `analysis.run` gives. It is calculated once for the same ship and options."""
    return _answer(analysis, ship, options or analysis.options()).result


def known_result(analysis: Analysis, ship: Ship, options: Any) -> Any:
    """The result if it is remembered, and else None."""
    answer = _answers[analysis].get((ship, options))
    return None if answer is None else answer.result


def sheet_of(analysis: Analysis, ship: Ship | None, options: Any = None) -> Sheet:
    """The sheet of the result, after any files that the options name are written."""
    options = options or analysis.options()
    ship, result = _answer(analysis, ship, options)
    sheet = analysis.sheet(ship, result, **_keywords(options, Use.SHEET))
    if sheet.verdict is not None and not (isinstance(sheet.verdict, Verdict) and sheet.grounds):
        raise TypeError(
            f"The sheet of '{analysis.key}' needs a Verdict and grounds. Use with_verdict."
        )
    if analysis.write and getattr(options, "output", None):
        return analysis.write(ship, result, sheet, **_keywords(options, Use.WRITE))
    return sheet


def as_asked(ship: Ship, options: Any) -> Ship:
    """The ship with those options that are given in place of its own values."""
    for key, each in options_in(options).items():
        if each.on_ship and (value := getattr(options, key)) != each.default:
            ship = each.on_ship(ship, value)
    return ship


def _answer(analysis: Analysis, ship: Ship | None, options: Any) -> _Answer:
    keywords = _keywords(options, Use.RUN)
    if ship is None:  # its input is then a file, which may have changed
        return _Answer(None, analysis.run(None, **keywords))

    def calculate() -> _Answer:
        asked = as_asked(ship, options)
        return _Answer(asked, analysis.run(asked, **keywords))

    return _answers[analysis].recall((ship, options), calculate)


def _keywords(options: Any, use: Use) -> dict[str, Any]:
    return {key: getattr(options, key) for key in keys_for(options, use)}


class Job(threading.Thread):
    """Work on a thread of its own, which stops at its next checkpoint once `cancelled` is set.

    result: what the work returned or raised. fault: the traceback, if that was no user's error.
    rests_until: the `time.monotonic()` before which it passes no checkpoint.
    """

    def __init__(self, work: Callable[[], Any]) -> None:
        super().__init__(name="stability-job", daemon=True)
        self._work = work
        self.cancelled = False
        self.rests_until = 0.0
        self.progress: tuple[float | None, str] = (None, "")
        self.result: Any = None
        self.fault = ""

    def run(self) -> None:
        try:
            with watched(self._checkpoint):
                self.result = self._work()
        except StabilityError as error:
            self.result = error
        except Exception as error:
            self.result = error
            self.fault = traceback.format_exc()

    def _checkpoint(self, fraction: float | None, text: str) -> None:
        if (rest := self.rests_until - time.monotonic()) > 0:
            time.sleep(rest)
        if self.cancelled:
            raise CancelledError
        if fraction is not None:
            self.progress = fraction, text
