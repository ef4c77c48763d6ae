"""Whether damage and waves are solved by the shortcuts of docs/methods.md, or the long way."""

import os

from stability_wb.errors import InputError


def takes_shortcuts() -> bool:
    """Yes, unless STABILITY_SHORTCUTS is off. Remembered results are keyed by this too."""
    word = os.environ.get("STABILITY_SHORTCUTS", "").strip().lower()
    if word not in ("", "on", "off"):
        raise InputError(f"STABILITY_SHORTCUTS is '{word}'. Set it to on or off, or unset it.")
    return word != "off"
