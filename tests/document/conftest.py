import FreeCAD
import pytest


@pytest.fixture
def document():
    before = set(FreeCAD.listDocuments())
    yield FreeCAD.newDocument()
    for name in set(FreeCAD.listDocuments()) - before:
        FreeCAD.closeDocument(name)
