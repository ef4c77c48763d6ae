"""Where compiled code is kept between starts."""

import os
import secrets
import sys
from pathlib import Path


def cache_folder(source: Path) -> Path | None:
    """None if it can lie beside the module `source`, as it does by default; else the user's."""
    if _is_writable(source.with_name("__pycache__")):
        return None
    if sys.platform == "win32":
        caches = os.environ.get("LOCALAPPDATA") or "~/AppData/Local"
    elif sys.platform == "darwin":
        caches = "~/Library/Caches"
    else:
        caches = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    return Path(os.path.expanduser(caches), "stability-wb", "numba")


def _is_writable(folder: Path) -> bool:
    # numba asks this of tempfile, which on Windows goes on trying names where access is denied.
    probe = folder / secrets.token_hex(6)
    try:
        folder.mkdir(exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True
