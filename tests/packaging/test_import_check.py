"""scripts/check_imports.py accepts what the layers allow and names what they do not."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "scripts" / "check_imports.py"


def check(folder: Path, file: str, source: str) -> subprocess.CompletedProcess[str]:
    package = folder / "stability_wb"
    (package / file).parent.mkdir(parents=True)
    (package / "__init__.py").touch()
    (package / file).write_text(source)
    return subprocess.run([sys.executable, SCRIPT, package], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("file", "source"),
    [
        ("solver/gz.py", "from stability_wb.geometry.mesh import Mesh"),
        ("solver/gz.py", "from . import newton\nfrom ..model import hull"),
        ("geometry/mesh.py", "from stability_wb import errors, files, optional, progress"),
        ("report/booklet.py", "from stability_wb import __version__"),
        ("rules/grain.py", "from ..model.basis import Topic\nfreeboard = ship.basis.depth"),
        ("document/ship.py", "import FreeCAD, Part"),
        ("cli/main.py", "from stability_wb.document import ship"),
        ("gui/qt.py", "from PySide import QtCore"),
        ("gui/scene.py", "from pivy import coin\nfrom stability_wb.gui.qt import QtCore"),
        ("__init__.py", "from stability_wb.formats.hulls import load_hull"),
        ("__main__.py", "from stability_wb.cli.main import main"),
    ],
)
def test_an_import_along_the_layers_is_accepted(tmp_path: Path, file: str, source: str) -> None:
    result = check(tmp_path, file, source)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize(
    ("file", "source", "reason"),
    [
        ("geometry/mesh.py", "import stability_wb.solver.gz", "geometry may not import solver"),
        ("geometry/mesh.py", "from stability_wb import model", "geometry may not import model"),
        ("model/__init__.py", "from ..rules import is_code", "model may not import rules"),
        ("rules/sgisc/roll.py", "from ... import report", "rules may not import report"),
        ("solver/gz.py", "from stability_wb import load_hull", "solver may not import __init__"),
        ("errors.py", "from stability_wb.model import hull", "errors may not import model"),
        ("gui/dock.py", "from stability_wb.cli import main", "gui may not import cli"),
        ("cli/main.py", "from stability_wb.gui import dock", "cli may not import gui"),
        ("__init__.py", "from . import document", "__init__ may not import document"),
        ("formats/brep.py", "def read(): import Part", "must work without FreeCAD"),
        ("formats/brep.py", "optional.require('FreeCAD', 'Reading')", "must work without FreeCAD"),
        ("document/ship.py", "import FreeCADGui", "only gui may import FreeCADGui"),
        ("report/plots.py", "from pivy import coin", "only gui may import pivy"),
        ("gui/dock.py", "from PySide6.QtCore import Qt", "Qt is imported only in"),
        ("cli/main.py", "importlib.import_module('navaltoolbox')", "benchmarks only"),
        ("rules/grain.py", "from ..model.basis.survey import survey_of", "from ship.basis"),
        ("rules/grain.py", "freeboard = self.ship.depth - draft", "reads depth"),
        ("design/limits.py", "length = ship.inputs.get('rule_length')", "reads rule_length"),
        ("rules/roll.py", "is_ferry = 'passenger_ship' in inputs", "reads passenger_ship"),
        ("util.py", "", "no place in the order of layers"),
    ],
)
def test_a_forbidden_import_is_named_with_its_place(
    tmp_path: Path, file: str, source: str, reason: str
) -> None:
    result = check(tmp_path, file, source)
    assert result.returncode == 1
    assert result.stdout.startswith(f"stability_wb/{file}:1: ")
    assert reason in result.stdout


def test_a_circle_of_imports_is_named_even_within_a_function(tmp_path):
    check(tmp_path, "solver/gz.py", "def late():\n    from stability_wb.solver.load import Load")
    (tmp_path / "stability_wb/solver/load.py").write_text("from stability_wb.solver import gz")
    result = check(tmp_path, "model/ship.py", "")
    assert result.returncode == 1
    assert "import each other" in result.stdout
    assert "stability_wb.solver.load" in result.stdout
