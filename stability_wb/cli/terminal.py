"""Writing to a console, a pipe or a file, whatever its encoding and system."""

import codecs
import errno
import io
import os
import shutil
import sys
import time
import unicodedata

from stability_wb.errors import InputError
from stability_wb.report.table import one_line

_SPELLINGS = {
    "✓": "+", "✗": "x", "⚠": "!", "†": "*", "≥": ">=", "≤": "<=", "−": "-", "–": "-", "—": "-",
    "·": ".", "×": "x", "±": "+/-", "°": "deg", "′": "'", "’": "'", "”": '"', "«": '"', "»": '"',
    "β": "beta", "δ": "delta", "μ": "mu", "φ": "phi",
}  # fmt: skip


def spell_out_missing_symbols() -> None:
    """Redirected output on Windows is in a code page, such as cp1252, that has no ✓ or ≥."""
    codecs.register_error("stability-spelling", _respelt)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="stability-spelling")


def _respelt(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text, at = error.object, error.start
    # Taking the space after the sign keeps a table's columns in line.
    taken = 2 if text.startswith(("≥ ", "≤ "), at) else 1
    return _in_ascii(text[at]), at + taken


def _in_ascii(letter: str) -> str:
    """As a last resort its code, so that two names in another alphabet can be told apart."""
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _SPELLINGS.get(letter) or bare or letter.encode("ascii", "backslashreplace").decode()


class Terminal:
    """Results on standard output; messages, and one line of progress, on standard error."""

    def __init__(self) -> None:
        self._due = time.monotonic() + 1
        self._progress_width = 0

    def progress(self, fraction: float | None, text: str) -> None:
        """Shown on a terminal only, once the work has taken a second."""
        if fraction is not None and time.monotonic() > self._due and sys.stderr.isatty():
            self._due = time.monotonic() + 0.2
            # A line that has wrapped could not be written over.
            line = f"{fraction:4.0%} {one_line(text)}"[: shutil.get_terminal_size().columns - 1]
            print(f"\r{line:{self._progress_width}}", end="", file=sys.stderr, flush=True)
            self._progress_width = len(line)

    def clear_progress(self) -> None:
        """With spaces, since Windows' own console would print an ANSI escape as it stands."""
        if self._progress_width:
            print(f"\r{' ' * self._progress_width}\r", end="", file=sys.stderr, flush=True)
            self._progress_width = 0

    def say(self, message: str) -> None:
        self.clear_progress()
        print(f"stability: {one_line(message)}", file=sys.stderr)

    def result(self, text: str) -> None:
        self.clear_progress()
        try:
            print(text, flush=True)
        except OSError as error:
            # Or Python would try again as it ends, and fail aloud.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            # A reader such as `head` has seen enough. Windows reports that as EINVAL.
            if error.errno not in (errno.EPIPE, errno.EINVAL):
                raise InputError(
                    f"Cannot write the output: {error.strerror}. Send it somewhere else."
                ) from error
