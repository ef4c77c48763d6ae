"""For the tests that install the optional packages into a FreeCAD that lacks them."""

import os
import zipfile
from pathlib import Path

import pytest


def fetched_wheels():
    """The folder with wheels of pip and of the packages, for this FreeCAD's Python."""
    folder = os.environ.get("STABILITY_WHEELS", "")
    if not folder or not list(Path(folder).glob("pip-*.whl")):
        reason = "no wheels; set STABILITY_WHEELS to their folder"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return Path(folder)


def lend_pip(monkeypatch, offered):
    """A pip that sees only the wheels in the folder `offered`."""
    monkeypatch.syspath_prepend(max(fetched_wheels().glob("pip-*.whl")))
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(offered))


def write_wheel(folder, name, source="", version="1.0", needs=(), module=None):
    record = f"{name}-{version}.dist-info"
    facts = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}"]
    files = {
        f"{module or name}/__init__.py": source,
        f"{record}/METADATA": "\n".join([*facts, *(f"Requires-Dist: {each}" for each in needs)]),
        f"{record}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    files[f"{record}/RECORD"] = "".join(f"{path},,\n" for path in [*files, f"{record}/RECORD"])
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        for path, text in files.items():
            wheel.writestr(path, text)
