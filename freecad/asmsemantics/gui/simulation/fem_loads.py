"""Supports, forces and pressures on the faces that the user picks in the 3D view."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide import QtWidgets

from ...geometry.frames import unit
from ...model.errors import InputError
from ...tolerancing.features import face_index, feature
from .. import palette
from ..session import Session
from ..text import quantity, tr
from ..widgets.basics import button, row
from ..widgets.pages import page
from ..widgets.quantity_field import QuantityField
from ..widgets.table import Row, Table


@dataclass(frozen=True)
class _Load:
    force: tuple[float, ...] | None = None
    pressure: float | None = None

    @property
    def text(self) -> str:
        """As the export takes it."""
        if self.force:
            return " ".join(f"{each:.10g}" for each in self.force) + " N"
        return "fixed" if self.pressure is None else f"{self.pressure:.10g} MPa"

    @property
    def words(self) -> str:
        if self.force:
            return ", ".join(f"{axis} {quantity(each, 'N')}" for axis, each in zip("XYZ", self.force) if each)
        return tr("fixed") if self.pressure is None else quantity(self.pressure, "MPa")


class Loads:
    def __init__(self, session: Session, changed: Callable[[], object]) -> None:
        self._session, self._changed = session, changed
        self._loads: dict[tuple[str, str], _Load] = {}
        invitation = tr("Select faces in the 3D view, then fix them or load them.")
        self.table = Table((tr("Face"), tr("Load")), invitation, filterable=False)
        self.force = [QuantityField("N", "0 N") for _ in "XYZ"]
        self.pressure = QuantityField("MPa", tr("such as 6 bar"))
        self.fix = button(tr("Fix"), lambda: self._put(_Load()), tr("Hold the selected faces still"))
        self.push = button(tr("Force"), self._put_force, tr("Spread this force evenly over each selected face"))
        self.press = button(tr("Pressure"), self._put_pressure, tr("Press on the selected faces"))
        self.remove = button(tr("Remove"), self._remove, tr("Take the picked rows off the list"))
        forces = (each for axis, field in zip("XYZ", self.force) for each in (QtWidgets.QLabel(axis), field))
        self.page = page(self.table, row(*forces, self.push), row(self.pressure, self.press, self.fix, self.remove))
        self.table.picked.connect(lambda rows: self.remove.setEnabled(bool(rows)))

    @property
    def fixed(self) -> set[str]:
        """The components that have a fixed face."""
        return {name for (name, _), load in self._loads.items() if load == _Load()}

    def option(self) -> dict[str, str]:
        return {f"{name}.{face}": load.text for (name, face), load in self._loads.items()}

    def show(self) -> None:
        """In the table and in the 3D view. A load whose face is gone is dropped."""
        assembly, layer, rows = self._session.analysis.assembly, self._session.overlay.layer("loads"), []
        for (name, face), load in list(self._loads.items()):
            try:
                place = feature(assembly, (name, face_index(assembly[name], face)))
            except (InputError, KeyError):
                del self._loads[name, face]
                continue
            rows.append(Row((f"{self._session.label(name)} {face}", load.words), (name,), item=(name, face)))
            color = palette.BLUE if load == _Load() else palette.ORANGE
            layer.faces(name, [place.face.index], color)
            if load.force:
                tail = place.point - unit(np.array(load.force)) * place.component.solid.size / 2
                layer.arrow(tail, place.point, palette.RED)
            layer.label(place.point, load.words, palette.RED)
        self.table.set_rows(rows)
        self.remove.setEnabled(False)

    def _put_force(self) -> None:
        if not any(force := tuple(field.value() or 0.0 for field in self.force)):
            raise InputError(tr("Give the force along X, Y or Z first."))
        self._put(_Load(force=force))

    def _put_pressure(self) -> None:
        if not (pressure := self.pressure.value()):
            raise InputError(tr("Give the pressure first."))
        self._put(_Load(pressure=pressure))

    def _put(self, load: _Load) -> None:
        """On the selected faces, or else on those of the picked rows."""
        faces = [(name, face) for name, own in self._session.selected().items() for face in own]
        if not (faces := faces or [picked.item for picked in self.table.selected()]):
            raise InputError(tr("Select a face in the 3D view first."))
        self._loads |= dict.fromkeys(faces, load)
        self._session.select([])
        self._changed()

    def _remove(self) -> None:
        for picked in self.table.selected():
            del self._loads[picked.item]
        self._changed()
