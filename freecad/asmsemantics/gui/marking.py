"""The forms with which the user corrects a function or marks parts."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import FreeCADGui as Gui
from PySide import QtWidgets

from ..api import functions, review
from ..api.functions import set_convention, set_function
from ..model.errors import InputError
from ..model.kinds import FUNCTIONS
from ..model.verdicts import Finding
from . import panel
from .session import Session
from .text import tr, words
from .widgets.basics import Label, button, row
from .widgets.panel_form import PanelForm
from .widgets.quantity_field import QuantityField

_CONVENTIONS = {
    "press_fit": "holds",
    "thread": "thread",
    "snap_fit": "holds",
    "seal": "yields",
    "gear_mesh": "meshes",
    "running_fit": "guides",
}


class Form(PanelForm):
    """A decision with its reason."""

    def __init__(self, title: str, about: str) -> None:
        super().__init__(title)
        self.reason = QtWidgets.QLineEdit(placeholderText=tr("Optional"))
        self.fields = QtWidgets.QFormLayout(self)
        self.fields.addRow(Label(about))

    def ask(self, act: Callable[[], object]) -> Form:
        """`act` is called on OK, and the form stays if that gives nothing."""
        self.fields.addRow(tr("Reason"), self.reason)
        self.add_buttons(lambda: act() and self.accept())
        panel.ask(self)
        return self

    def choice(
        self, label: str, names: Sequence[str | None], none: str, current: str | None
    ) -> Callable[[], str | None]:
        """A list that also takes a name of the user's own. Returns the getter."""
        self.box = box = QtWidgets.QComboBox(editable=True)
        shown = {words(name) or none: name for name in (*names, current)}
        box.addItems(list(shown))
        box.setCurrentText(words(current) or none)
        self.fields.addRow(label, box)
        return lambda: shown.get(box.currentText().strip(), "_".join(box.currentText().split()))


def selection(session: Session, least: int = 1) -> list[str]:
    chosen = list(session.selected())
    if len(chosen) < least:
        raise InputError(
            tr("Select a part first.") if least == 1 else tr("Select two parts or more, or a subassembly.")
        )
    return chosen


def correct_function(session: Session, components: Sequence[str]) -> Form:
    form = Form(tr("Set function"), tr("The function of {}:").format(session.labels(components)))
    now = session.analysis.functions.of.get(components[0])
    chosen = form.choice(tr("Function"), [None, *FUNCTIONS], tr("structural part"), now.name if now else None)
    return form.ask(lambda: session.call(set_function, list(components), chosen(), reason=form.reason.text()))


def correct_convention(session: Session, pairs: Sequence[Sequence[str]]) -> Form:
    about = tr("What does the overlap of {} stand for?").format(session.labels(pairs[0]))
    form = Form(tr("Explain overlap"), about)
    chosen = form.choice(tr("It stands for"), [*_CONVENTIONS, None], tr("nothing: it is a clash"), "press_fit")

    def act() -> object:
        effect = _CONVENTIONS.get(chosen() or "", "none")
        return session.call(set_convention, [list(pair) for pair in pairs], chosen(), effect, reason=form.reason.text())

    return form.ask(act)


def _about(findings: Sequence[Finding]) -> str:
    return findings[0].message if len(findings) == 1 else tr("{} findings").format(len(findings))


def accept(session: Session, findings: Sequence[Finding]) -> Form:
    form = Form(tr("Accept"), _about(findings))
    form.reason.setPlaceholderText(tr("Why it may stay"))
    return form.ask(lambda: session.call(review.accept, [finding.id for finding in findings], form.reason.text()))


def mark_to_fix(session: Session, findings: Sequence[Finding], note: str) -> Form:
    form = Form(tr("Flag to fix"), _about(findings))
    form.reason.setText(note)
    form.ask(lambda: session.call(review.mark_to_fix, [finding.id for finding in findings], form.reason.text()))
    form.fields.labelForField(form.reason).setText(tr("Note"))
    return form


def mark_bonded(session: Session, components: Sequence[str]) -> None:
    session.call(functions.mark_bonded, list(components))


def mark_bought_in(session: Session, components: Sequence[str]) -> Form:
    about = tr("Order {} as one thing, whose inside raises no findings.").format(session.labels(components))
    form = Form(tr("Mark as bought in"), about)
    form.name = QtWidgets.QLineEdit(_name_of_pick(session, components))
    form.fields.addRow(tr("Order as"), form.name)
    return form.ask(
        lambda: session.call(functions.mark_bought_in, list(components), form.name.text(), reason=form.reason.text())
    )


def _name_of_pick(session: Session, components: Sequence[str]) -> str:
    """As the file names it: FreeCAD's import relabels a second 92005A112 as 92005A113."""
    if len(picked := Gui.Selection.getSelection()) != 1:
        return ""
    assembly = session.analysis.assembly
    names = {path: each.product or each.label for path, each in assembly.containers.items()}
    names |= {name: assembly[name].occurrence.product or assembly[name].label for name in components}
    return next((text for path, text in names.items() if path.rpartition(".")[2] == picked[0].Name), picked[0].Label)


def require_gap(session: Session) -> Form:
    form = Form(tr("Demand a least gap"), tr("Select parts in the 3D view or the tree, and take them for each side."))
    sides: list[list[str]] = [[], []]
    labels = [Label(), Label()]

    def take(side: int, components: list[str]) -> None:
        sides[side] = components
        labels[side].setText(session.labels(components) or tr("nothing yet"))

    chosen = list(session.selected())
    form.takers = [button(tr("Take selection"), lambda side=side: take(side, selection(session))) for side in (0, 1)]  # type: ignore[misc]
    for side, title in enumerate((tr("Between"), tr("And"))):
        take(side, chosen[side : side + 1] if len(chosen) == 2 else [] if side else chosen)
        line = row(labels[side], form.takers[side])
        line.setStretch(0, 1)
        form.fields.addRow(title, line)
    form.gap = QuantityField("mm")
    form.gap.set_value(2.0)
    form.fields.addRow(tr("At least"), form.gap)
    return form.ask(
        lambda: session.call(
            functions.require_gap, sides[0], sides[1], form.gap.value() or 0.0, reason=form.reason.text()
        )
    )
