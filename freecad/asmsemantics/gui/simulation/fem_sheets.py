"""The materials and the joints of a finite-element model, as tables to edit."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence

from PySide import QtCore, QtWidgets

from ...export.fem import joints
from ...export.fem.materials import Stated, stated_material
from ..session import Session
from ..text import read_quantity, tooltip, tr
from ..widgets.basics import Label, row
from ..widgets.pages import page
from ..widgets.quantity_field import QuantityField
from .sheet import Editable, Sheet


class MaterialSheet:
    """A row for each material that the file names, and one for the parts that have none."""

    def __init__(self, session: Session, changed: Callable[[], object]) -> None:
        self._session = session
        self._parts: dict[str, list[str]] = {}
        self._answers: dict[str, str] = {}
        self.sheet = _sheet((tr("Material"), tr("Parts"), tr("Take it as")), self._highlight, changed)
        hint = tr("Type a material such as aluminium, or Young's modulus and Poisson's ratio such as 9 GPa 0.35.")
        self.page = page(self.sheet, Label(hint, faint=True))

    def show(self, chosen: Collection[str]) -> None:
        self._answers |= self.sheet.changed(2)
        stated: dict[str, list[Stated]] = {}
        self._parts = {}
        for name in chosen:
            own = stated_material(self._session.analysis, name)
            self._parts.setdefault(own.name, []).append(name)
            stated.setdefault(own.name, []).append(own)
        rows = {
            name: (name or tr("none stated"), self._session.labels(self._parts[name], 2), Editable(_stiffness(first)))
            for name, (first, *_) in sorted(stated.items(), key=lambda item: (bool(item[1][0].elastic), item[0]))
        }
        _fill(self.sheet, rows, {2: self._answers})

    def options(self) -> dict[str, object]:
        answers = self.sheet.changed(2)
        # By component, because `material` would answer for the unknown names too.
        given = {name: text for key, text in answers.items() for name in ([key] if key else self._parts[key])}
        return {"materials": given} if given else {}

    def _highlight(self, key: str) -> None:
        self._session.overlay.highlight(self._parts[key])


class JointSheet:
    def __init__(self, session: Session, changed: Callable[[], object]) -> None:
        self._session, self._changed = session, changed
        self._rows: dict[str, joints.Row] = {}
        self._edits: dict[int, dict[str, str]] = {1: {}, 2: {}}
        self.sheet = _sheet((tr("Joint"), tr("Model"), tr("Pretension")), self._highlight, changed)
        self.bolts = QtWidgets.QComboBox(toolTip=tr("How bolts are modelled"))
        self.bolts.addItems(joints.Bolt.MODELS)
        self.pretension = QuantityField("N", tr("pretension (N)"))
        self.friction = QtWidgets.QDoubleSpinBox(maximum=2, singleStep=0.05, value=0.2, prefix=tr("friction") + " ")
        self.page = page(self.sheet, row(QtWidgets.QLabel(tr("Bolts")), self.bolts, self.pretension, self.friction))
        for signal in (self.bolts.currentTextChanged, self.pretension.editingFinished, self.friction.editingFinished):
            signal.connect(self._set_bolts)

    def show(self, chosen: Collection[str]) -> None:
        for column, edits in self._edits.items():
            edits |= self.sheet.changed(column)
        self._rows = {each.id: each for each in joints.among(joints.usual_rows(self._session.analysis), chosen)}
        rows = {
            key: (
                f"{self._session.labels(each.components)}: {each.description}",
                Editable(self.bolts.currentText() if isinstance(each, joints.Bolt) else each.model, each.MODELS),
                Editable(self.pretension.text()) if isinstance(each, joints.Bolt) else "",
            )
            for key, each in self._rows.items()
        }
        _fill(self.sheet, rows, self._edits)

    def options(self) -> dict[str, object]:
        """Raises `InputError`."""
        return {
            "bolts": self.bolts.currentText(),
            "pretension": self.pretension.value() or 0.0,
            "friction": self.friction.value(),
            "models": self.sheet.changed(1),
            "pretensions": {key: read_quantity(text, "N") for key, text in self.sheet.changed(2).items()},
        }

    def _set_bolts(self, *_: object) -> None:
        """Those that the user has not set one by one."""
        for column, text in ((1, self.bolts.currentText()), (2, self.pretension.text())):
            own = self.sheet.changed(column)
            for key, each in self._rows.items():
                if isinstance(each, joints.Bolt):
                    self.sheet.set_usual(key, column, text)
                    self.sheet.cell(key, column).setText(own.get(key, text))
        self._changed()

    def _highlight(self, key: str) -> None:
        each = self._rows[key]
        self._session.overlay.highlight(each.components, () if isinstance(each, joints.Bolt) else (key,))


def _sheet(headings: Sequence[str], picked: Callable[[str], object], changed: Callable[[], object]) -> Sheet:
    sheet = Sheet(headings, picked)
    sheet.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Ignored)
    sheet.setMinimumHeight(110)
    sheet.itemChanged.connect(lambda _: changed())
    for column, heading in enumerate(headings):
        if heading in (tr("Model"), tr("Pretension")):
            sheet.horizontalHeader().setSectionResizeMode(column, QtWidgets.QHeaderView.Fixed)
            sheet.setColumnWidth(column, 80)
    return sheet


def _fill(
    sheet: Sheet, rows: Mapping[str, tuple[str, str | Editable, str | Editable]], edits: dict[int, dict[str, str]]
) -> None:
    """The edits of these rows go back into the sheet. The others wait, in case their rows come back."""
    with QtCore.QSignalBlocker(sheet):
        sheet.setRowCount(0)
        sheet.keys.clear()
        for key, cells in rows.items():
            sheet.add(key, *cells)
            sheet.item(sheet.rowCount() - 1, 0).setToolTip(tooltip(cells[0]))
        for column, texts in edits.items():
            for key in texts.keys() & rows.keys():
                sheet.cell(key, column).setText(texts.pop(key))


def _stiffness(stated: Stated) -> str:
    if stated.elastic:
        return f"{stated.elastic.modulus / 1000:.4g} GPa {stated.elastic.poisson:g}"
    return "?" if stated.name else "steel"
