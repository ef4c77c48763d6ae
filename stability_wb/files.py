"""Writing files whole or not at all."""

import os
import secrets
import shutil
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from stability_wb.errors import InputError

FilePath = str | os.PathLike[str]


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block ends well."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{secrets.token_hex(6)}{target.suffix}")
    try:
        yield scratch
        if target.is_file():
            shutil.copymode(target, scratch)
        rename_patiently(scratch, target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {_cause_and_remedy(error, target)}") from error
    finally:
        with suppress(OSError):
            scratch.chmod(stat.S_IWRITE)  # Windows deletes no read-only file
        with suppress(OSError):
            scratch.unlink()


def rename_patiently(source: Path, target: Path) -> None:
    """On Windows a virus scanner holds a new file for a moment, and it cannot be renamed."""
    for seconds in (0.05, 0.15, 0.4):
        try:
            source.replace(target)
            return
        except PermissionError:
            time.sleep(seconds)
    source.replace(target)


def _cause_and_remedy(error: OSError, target: Path) -> str:
    cause = error.strerror or error
    if not (isinstance(error, PermissionError) and os.path.isfile(target)):
        return f"{cause}. Choose another name or folder."
    if not target.stat().st_mode & stat.S_IWRITE:
        return "it is read-only. Allow writing to it, or choose another name."
    return f"{cause}. Close it if another program has it open, or choose another name or folder."


def write_whole(path: FilePath, content: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)
