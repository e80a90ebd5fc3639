"""The exports that write a document, which is then opened."""

from __future__ import annotations

from pathlib import Path

import FreeCAD as App

from ...api.exporting import Exported
from .. import messages
from ..export_dialog import ExportDialog
from ..resources import tr


class OpeningDialog(ExportDialog):
    @staticmethod
    def tell(result: Exported) -> None:
        ExportDialog.tell(result)
        open_written(result)


def open_written(result: Exported) -> tuple[float, float] | None:
    """Open the document that was written. With a solver's results, returns the range of the stress shown, in MPa."""
    file = next(file for file in result.files if file.suffix.lower() == ".fcstd")
    if any(Path(document.FileName) == file for document in App.listDocuments().values()):
        messages.warn(tr("{} is open, and shows an earlier export. Close it and open it again.").format(file.name))
        return None
    document = App.openDocument(str(file))
    results = file.with_suffix(".frd")
    return _show_results(document, results) if results in result.files else None


def _show_results(document: App.Document, file: Path) -> tuple[float, float] | None:
    import ObjectsFem
    from feminout.importCcxFrdResults import importFrd

    for folder in document.findObjects("App::DocumentObjectGroup"):
        folder.Visibility = False
    importFrd(str(file), ObjectsFem.makeAnalysis(document, "Results"))
    for pipeline in document.findObjects("Fem::FemPostPipeline"):
        view = pipeline.ViewObject
        pipeline.Frame = pipeline.getEnumerationsOfProperty("Frame")[-1]
        document.recompute()
        if "von Mises Stress" in view.getEnumerationsOfProperty("Field"):
            view.Field = "von Mises Stress"
    stresses = [each.vonMises for each in document.findObjects("Fem::FemResultObjectPython") if each.vonMises]
    return (min(stresses[-1]), max(stresses[-1])) if stresses else None
