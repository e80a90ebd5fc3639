"""What the review commands do: save and load the review, and compare with an earlier revision."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtWidgets

from ..api.analysis import Analysis
from ..api.review import baseline_report, compare, load_review, save_review
from ..review.changes import Changes
from . import macros, messages, panel, paths
from .resources import counted, tr
from .session import Session

_REVIEWS = f"{tr('Reviews')} (*.json)"
_REVISIONS = f"{tr('Reports and CAD files')} (*.json *.FCStd *.step *.stp *.stpZ *.STEP *.STP *.iges *.igs *.brep)"


@dataclass(frozen=True)
class Comparison:
    name: str
    baseline: dict[str, Any]  # its report, so that the next analysis is compared without reading it again
    analysis: Analysis
    changes: Changes


_comparisons: WeakKeyDictionary[Session, Comparison] = WeakKeyDictionary()


def comparison_of(session: Session) -> Comparison | None:
    found = _comparisons.get(session)
    if found and found.analysis.document is not session.document:
        del _comparisons[session]
        return None
    return found


def compare_with(session: Session, path: str) -> None:
    def work(analysis: Analysis) -> Comparison:
        baseline = baseline_report(path, analysis)
        return Comparison(Path(path).name, baseline, analysis, compare(baseline, analysis))

    def show(comparison: Comparison) -> None:
        _comparisons[session] = comparison
        panel.show().open_view("changes")
        session.changed.emit()

    macros.record("compare", path, session.analysis, result="changes")
    session.run(tr("Comparing"), work, show)


def compare_again(session: Session, earlier: Comparison, then: Callable[[], object]) -> None:
    """After the document was analysed again."""

    def show(changes: Changes) -> None:
        _comparisons[session] = Comparison(earlier.name, earlier.baseline, session.analysis, changes)
        then()

    session.run(tr("Comparing"), lambda analysis: compare(earlier.baseline, analysis), show)


def ask_to_compare(session: Session) -> QtWidgets.QFileDialog:
    return ask_for_file(
        session, tr("Compare with an earlier revision"), _REVISIONS, lambda path: compare_with(session, path)
    )


def ask_to_load(session: Session) -> QtWidgets.QFileDialog:
    def load(path: str) -> None:
        if session.call(load_review, path):
            panel.show().open_view("review")

    return ask_for_file(session, tr("Load decisions"), _REVIEWS, load)


def ask_to_save(session: Session) -> QtWidgets.QFileDialog:
    def save(path: str) -> None:
        save_review(session.analysis, path)
        macros.record("save_review", session.analysis, path)
        count = counted(len(session.analysis.decisions), tr("{} decision"), tr("{} decisions"))
        messages.inform(tr("Saved {} to {}.").format(count, path))

    name = Path(session.document.FileName or "assembly").stem
    return ask_for_file(session, tr("Save decisions"), _REVIEWS, save, f"{name}.review.json")


def ask_for_file(
    session: Session, title: str, kinds: str, then: Callable[[str], object], new: str = ""
) -> QtWidgets.QFileDialog:
    """With a `new` name, it asks where to save."""
    document = session.document
    folder = Path(document.FileName).parent if document.FileName else ""

    def use(path: str) -> None:
        with messages.refusals(again=lambda: use(path)):
            then(path)

    def chosen(path: str) -> None:
        """The user may have gone on working meanwhile."""
        if session.document is document is App.ActiveDocument:
            session.ensure(then=lambda: use(path))
        else:
            messages.refuse(tr("That file was chosen for another document. Choose it again there."))

    dialog = paths.choose(
        Gui.getMainWindow(), title, "new file" if new else "file", os.path.join(folder, new), kinds, chosen
    )
    dialog.setDefaultSuffix(Path(new).suffix)
    return dialog
