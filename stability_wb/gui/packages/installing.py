"""Installing the optional packages whole or not at all."""

import importlib
import shutil
import sys
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from stability_wb.errors import StabilityError
from stability_wb.files import rename_patiently
from stability_wb.geometry.cutting.kernels import look_for_numba_again
from stability_wb.gui.packages.fetching import fetch, is_importable
from stability_wb.gui.packages.interpreter import Interpreter, ProgramError, find_interpreter
from stability_wb.optional import OFFERED_IN_FREECAD
from stability_wb.progress import checkpoint

TRIAL_BEGINS = 0.75  # as a share of the work


def missing_packages() -> list[str]:
    importlib.invalidate_caches()
    return [package for package in OFFERED_IN_FREECAD if not is_importable(package)]


def install(packages: Sequence[str], target: Path, programs: Sequence[Path] = ()) -> None:
    """Add `packages` to the folder `target`, and put them to use in this process.

    programs: folders in which to look first for Python. A failure leaves `target` as it was.
    """
    try:
        # On the same disk as the target, so that the last step is only renaming.
        beside = next(folder for folder in target.parents if folder.is_dir())
        scratch = Path(tempfile.mkdtemp(prefix="stability-install-", dir=beside))
        try:
            python = find_interpreter(programs, scratch)
            staged = scratch / "packages"
            fetch(python, packages, staged)
            _try(python, packages, staged)
            checkpoint()  # the last at which it can be cancelled
            _move_in(staged, target)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise StabilityError(
            f"Cannot write to {target}: {error.strerror or error}. "
            "Make room, or allow writing there, and try again."
        ) from error
    if target not in map(Path, sys.path):
        sys.path.append(str(target))
    importlib.invalidate_caches()
    if "numba" in packages:
        look_for_numba_again().join()


def _try(python: Interpreter, packages: Sequence[str], staged: Path) -> None:
    checkpoint(TRIAL_BEGINS)
    try:
        python.run("-m", f"{__package__}.trial", staged, *packages)
    except ProgramError as error:
        raise StabilityError(
            f"The packages do not work with this FreeCAD ({str(error).splitlines()[-1]}). "
            "The workbench works without them; try again after updating FreeCAD."
        ) from error


def _move_in(staged: Path, target: Path) -> None:
    entries = sorted(staged.iterdir())
    if taken := [each.name for each in entries if (target / each.name).exists()]:
        raise StabilityError(
            f"{target} already holds {', '.join(taken)}, which FreeCAD has not loaded. "
            "Restart FreeCAD. If that does not help, delete those and try again."
        )
    with ExitStack() as undo:
        for folder in (*reversed(target.parents), target):
            if not folder.is_dir():
                folder.mkdir()
                undo.callback(folder.rmdir)
        for each in entries:
            rename_patiently(each, target / each.name)
            undo.callback(rename_patiently, target / each.name, each)
        undo.pop_all()
