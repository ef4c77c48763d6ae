from pathlib import Path

import FreeCAD
import pytest


@pytest.fixture
def document(monkeypatch):
    # Imported into a plain Python, FreeCAD does not find its own modules.
    monkeypatch.syspath_prepend(Path(FreeCAD.getResourceDir(), "Mod"))
    before = set(FreeCAD.listDocuments())
    yield FreeCAD.newDocument()
    for name in set(FreeCAD.listDocuments()) - before:
        FreeCAD.closeDocument(name)
