import FreeCAD  # Importing Part first crashes the interpreter.
import pytest


@pytest.fixture
def document():
    """An empty document. It is closed afterwards, with any others that the test has opened."""
    before = set(FreeCAD.listDocuments())
    yield FreeCAD.newDocument("Scene")
    for name in set(FreeCAD.listDocuments()) - before:
        FreeCAD.closeDocument(name)
