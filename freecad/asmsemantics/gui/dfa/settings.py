"""The dialog for what geometry cannot tell of a part."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from PySide import QtWidgets

from ...data import materials
from ...model.dfa import SECURING, Assessment, HandledItem
from ..text import tr, words
from ..widgets.basics import Label
from ..widgets.panel_form import PanelForm

_UNSET = -10  # one step below 0 %, which a spin box shows as its special text
_AXES = {"+X": (1, 0, 0), "−X": (-1, 0, 0), "+Y": (0, 1, 0), "−Y": (0, -1, 0), "+Z": (0, 0, 1), "−Z": (0, 0, -1)}


class SettingsDialog(PanelForm):
    """On OK it calls `apply` with the settings that were changed, as `set_dfa` takes them."""

    def __init__(
        self,
        title: str,
        part: Assessment,
        item: HandledItem,
        chosen: Mapping[str, Any],
        apply: Callable[[dict[str, Any]], bool],
    ) -> None:
        super().__init__(tr("Part settings"))
        self._apply = apply
        self.editors: dict[str, Any] = {}
        form = QtWidgets.QFormLayout(self)
        form.addRow(Label(title, bold=True))

        material = self._add("material", tr("Material"), QtWidgets.QComboBox(editable=True))
        material.addItems(["", *materials.DENSITIES])
        material.setCurrentText(chosen.get("material", ""))
        material.lineEdit().setPlaceholderText(tr("automatic") if "material" in chosen else part.material.name)
        density = QtWidgets.QDoubleSpinBox(decimals=0, maximum=30_000, singleStep=100, suffix=" kg/m³")
        density.setSpecialValueText(tr("the material's"))
        self._add("density", tr("Density"), density).setValue(chosen.get("density", 0))

        found = {**part.traits, "necessary": item.necessary}
        for name, label in (
            ("flexible", tr("Flexible")),
            ("sticky", tr("Sticky")),
            ("tangling", tr("Tangles or nests")),
            ("abrasive", tr("Abrasive")),
            ("obstructed", tr("Hard to reach")),
            ("necessary", tr("Must be a separate part")),
        ):
            degree = QtWidgets.QSpinBox(minimum=_UNSET, maximum=100, singleStep=10, suffix=" %")
            shown = name in found and name not in chosen
            degree.setSpecialValueText(tr("automatic ({:.0%})").format(found[name]) if shown else tr("automatic"))
            self._add(name, label, degree).setValue(round(100 * chosen[name]) if name in chosen else _UNSET)

        securing = self._add("securing", tr("Secured by"), QtWidgets.QComboBox())
        securing.addItem(tr("automatic"), None)
        for name in SECURING:
            securing.addItem(words(name), name)
        securing.setCurrentIndex(max(0, securing.findData(chosen.get("securing"))))
        axis = self._add("insertion_axis", tr("Goes in along"), QtWidgets.QComboBox())
        axis.addItems([tr("automatic"), *_AXES, *[tr("as set")] * ("insertion_axis" in chosen)])
        axis.setCurrentIndex(axis.count() - 1 if "insertion_axis" in chosen else 0)

        self.add_buttons(self.accept)
        self._before = self._values()

    def accept(self) -> None:
        now = self._values()
        changed = {name: value for name, value in now.items() if value != self._before[name]}
        if changed.get("material") and now["density"]:
            changed["density"] = now["density"]
        if not changed or self._apply(changed):
            super().accept()

    def _add(self, name: str, label: str, editor: Any) -> Any:
        self.layout().addRow(label, editor)
        self.editors[name] = editor
        return editor

    def _values(self) -> dict[str, Any]:
        axis = self.editors["insertion_axis"]
        degrees = {name: box.value() for name, box in self.editors.items() if isinstance(box, QtWidgets.QSpinBox)}
        return {name: None if value < 0 else value / 100 for name, value in degrees.items()} | {
            "material": self.editors["material"].currentText().strip() or None,
            "density": self.editors["density"].value() or None,
            "securing": self.editors["securing"].currentData(),
            "insertion_axis": _AXES.get(axis.currentText(), "as set") if axis.currentIndex() else None,
        }
