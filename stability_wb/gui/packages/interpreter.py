"""Running the Python that FreeCAD embeds as a program of its own."""

import os
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from stability_wb.errors import StabilityError
from stability_wb.progress import checkpoint

_VERSION = f"{sys.version_info.major}.{sys.version_info.minor}"
_DESCRIBE = "import sys, sysconfig; print(sys.implementation.cache_tag, sysconfig.get_platform())"


class ProgramError(StabilityError):
    """The message is all that the program printed."""


@dataclass(frozen=True)
class Interpreter:
    """It sees the packages that this process sees, and works in the folder `scratch`."""

    program: Path
    scratch: Path

    def run(self, *words: str | Path, on_output: Callable[[str], None] | None = None) -> str:
        """Return what it printed. Cancelling the work in hand ends it."""
        # In a file, which unlike a pipe can be read on every system without waiting.
        log = self.scratch / "output.txt"
        with log.open("wb") as output:
            child = subprocess.Popen(
                [self.program, *words],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                cwd=self.scratch,
                env=_environment(),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        try:
            while child.poll() is None:
                checkpoint()
                if on_output:
                    on_output(log.read_text("utf-8", "replace"))
                with suppress(subprocess.TimeoutExpired):
                    child.wait(0.1)
        finally:
            child.kill()
            child.wait()
        printed = log.read_text("utf-8", "replace").strip()
        if child.returncode:
            raise ProgramError(printed or f"Python ended with status {child.returncode}.")
        return printed


def _environment() -> dict[str, str]:
    return os.environ | {
        "PYTHONPATH": os.pathsep.join(os.path.abspath(each) for each in sys.path if each),
        "PYTHONNOUSERSITE": "1",  # where FreeCAD reads that folder, it is on the path already
        "PYTHONIOENCODING": "utf-8",
        "PYTHONUNBUFFERED": "1",
    }


def find_interpreter(folders: Sequence[Path], scratch: Path) -> Interpreter:
    """A Python that takes the same wheels as this one, looked for first in `folders`."""
    wanted = f"{sys.implementation.cache_tag} {sysconfig.get_platform()}"
    for program in _candidates(folders):
        with suppress(ProgramError, OSError):
            python = Interpreter(program, scratch)
            if wanted in python.run("-c", _DESCRIBE).splitlines():
                return python
    raise StabilityError(
        f"No program of Python {_VERSION} came with this FreeCAD. Install the packages in the way "
        "that FreeCAD was installed, or use a download from the FreeCAD project."
    )


def _candidates(folders: Sequence[Path]) -> list[Path]:
    """By name, since `sys.executable` may be FreeCAD itself."""
    prefix = Path(sys.prefix)
    places = [*folders, Path(sys.executable).parent, prefix / "bin", prefix]
    names = f"python{_VERSION}", "python3", "python", "python.exe"
    programs = [place / name for place in places for name in names]
    if on_path := shutil.which(names[0]):
        programs.append(Path(on_path))
    return [each for each in dict.fromkeys(programs) if each.is_absolute() and each.is_file()]
