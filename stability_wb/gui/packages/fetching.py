"""Fetching packages with pip, without a second copy of any that FreeCAD has."""

import json
import re
import shutil
import sys
from collections.abc import Sequence
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from stability_wb.errors import MissingPackageError, StabilityError
from stability_wb.gui.packages.interpreter import Interpreter, ProgramError
from stability_wb.progress import checkpoint

# Wheels only: building one would need a compiler, and would run the package's own code.
_INSTALL = (
    "-m", "pip", "install", "--only-binary=:all:", "--no-user", "--no-input", "--no-color",
    "--progress-bar=off", "--disable-pip-version-check",
)  # fmt: skip
_STEP = re.compile(
    r"^ *(?:Collecting|Downloading|Processing|Using cached) (?:\S*[/\\])?(\w+)", re.M
)


def is_importable(module: str) -> bool:
    """Without importing it. A bare folder of that name does not count."""
    try:
        spec = find_spec(module)
    except ValueError:  # loaded, though not from a file
        return True
    return spec is not None and spec.origin is not None


def require_pip() -> None:
    if not is_importable("pip"):
        raise MissingPackageError(
            "FreeCAD's Python has no pip, which installs packages. If FreeCAD came from a Linux "
            "distribution, install its package of pip (sudo apt install python3-pip). Otherwise "
            f"run 'python -m ensurepip' with the Python in {sys.prefix}. Then try again."
        )


def fetch(python: Interpreter, packages: Sequence[str], folder: Path) -> None:
    """Put `packages`, and those of their needs that are lacking here, into the new `folder`."""
    # With --target alone pip overlooks what is installed, and would bring another numpy. So it
    # first plans as if for this Python, and then installs only what that plan lists.
    pins, report = python.scratch / "pins.txt", python.scratch / "plan.json"
    pins.write_text(
        "\n".join(f"{name}=={version}" for name, version in _present().items()), "utf-8"
    )
    _pip(python, (0.05, 0.45), "--dry-run", "--report", report, "--constraint", pins, *packages)
    plan = [each["metadata"] for each in json.loads(report.read_bytes())["install"]]
    folder.mkdir()
    if needed := [f"{each['name']}=={each['version']}" for each in plan]:
        _pip(python, (0.45, 0.7), "--target", folder, "--no-deps", "--no-compile", *needed)
    _drop_second_copies(folder)


def _present() -> dict[str, str]:
    """The version of each package here. Of two copies, the first on the path counts."""
    versions = {"numpy": np.__version__}
    for each in metadata.distributions():
        facts = each.metadata.json
        name, version = str(facts.get("name", "")), str(facts.get("version", ""))
        # pip refuses the whole list for one name or version that is not in the standard form.
        is_standard = re.fullmatch(r"\d+(\.\d+)*((a|b|rc|\.post|\.dev)\d+)*(\+\w+)?", version)
        if is_standard and re.fullmatch(r"[A-Za-z\d]([\w.-]*[A-Za-z\d])?", name):
            versions.setdefault(re.sub(r"[-_.]+", "-", name).lower(), version)
    return versions


def _pip(python: Interpreter, shares: tuple[float, float], *words: str | Path) -> None:
    """shares: of the whole installation, done before and after this call."""

    def follow(output: str) -> None:
        steps = _STEP.findall(output)
        done = len(steps) / (len(steps) + 6)  # pip does not say how many there will be
        checkpoint(shares[0] + done * (shares[1] - shares[0]), steps[-1] if steps else "")

    try:
        python.run(*_INSTALL, *words, on_output=follow)
    except ProgramError as error:
        raise StabilityError(f"pip could not fetch the packages. {_remedy(str(error))}") from error


def _remedy(output: str) -> str:
    """By pip's words, since its exit status does not tell these causes apart."""
    if "no such option" in output:
        return "It is older than 22.2: update pip, and try again."
    if "No space left" in output or "not enough space" in output:
        return "The disk is full: make room, and try again."
    if "ResolutionImpossible" in output:
        return f"No release suits the packages that FreeCAD has, such as numpy {np.__version__}."
    return "Check the network connection and any proxy, and try again."


def _drop_second_copies(folder: Path) -> None:
    """pip takes a bundled package for missing if its record was left out of the bundle."""
    unwanted = {"bin", "Scripts", "share", "__pycache__"}
    for each in metadata.distributions(path=[str(folder)]):
        entries = {file.parts[0] for file in each.files or ()} - {"..", *unwanted}
        modules = (entry.removesuffix(".py") for entry in entries)
        if any(module.isidentifier() and is_importable(module) for module in modules):
            unwanted |= entries
    for path in (folder / entry for entry in unwanted):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
