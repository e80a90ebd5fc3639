"""Set up a finite-element model on the 3D view, and export or solve it."""

from __future__ import annotations

import os
from typing import Any

from PySide import QtCore, QtWidgets

from ...api.exporting import Exported, begin_export
from ...export import kinds
from ...export.fem import joints
from ...export.fem.free_motion import free_bodies, free_words
from ...export.fem.materials import materials_of
from ...export.options import FemOptions
from ...model.errors import InputError
from ...model.progress import Cancelled
from .. import groups, macros, palette
from ..export_dialog import usual_path
from ..paths import PathField
from ..session import Session
from ..simulation.dialogs import open_written
from ..simulation.fem_loads import Loads
from ..simulation.fem_sheets import JointSheet, MaterialSheet
from ..simulation.stress_scale import StressScale
from ..text import capitalized, counted, tr
from ..view import View
from ..widgets.basics import Label, button, row
from ..widgets.pages import page, scrolling
from ..widgets.quantity_field import QuantityField


class FemView(View):
    name, title, icon, order = "fem", tr("Finite-element model"), "export", 165
    group = groups.CHECK

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.scope: list[str] | None = None
        self._edited = QtCore.QTimer(self, singleShot=True, interval=0)
        self._edited.timeout.connect(self._check)
        self.loads = Loads(session, self._edited.start)
        self.materials, self.joints = (
            MaterialSheet(session, self._edited.start),
            JointSheet(session, self._edited.start),
        )
        self.parts, self.notice, self.outcome = Label(), Label(), Label()
        self.notice.setStyleSheet(f"color: {palette.lettering(self, palette.RED)}")
        self.only = button("", self._toggle_scope, tr("Model only the selected parts with their screws, or all parts"))
        self.mesh_size = QuantityField("mm", tr("a tenth of the largest part"))
        self.allow_free = QtWidgets.QCheckBox(tr("Solve although a body is free to move"))
        self.allow_free.toggled.connect(lambda _: self._edited.start())
        self.table = PathField(tr("Table of joints"), "file", "*.csv", tr("an edited joints.csv, if you have one"))
        self.path = PathField(tr("Folder"), "folder")
        form = QtWidgets.QFormLayout()
        form.addRow(tr("Element size"), self.mesh_size)
        form.addRow(tr("Table"), self.table)
        form.addRow(tr("Folder"), self.path)
        self.pages = QtWidgets.QTabWidget()
        self.pages.addTab(self.loads.page, tr("Loads"))
        self.pages.addTab(self.materials.page, tr("Materials"))
        self.pages.addTab(self.joints.page, tr("Joints"))
        self.pages.addTab(scrolling(page(form, self.allow_free, self.outcome, None)), tr("Output"))
        self.pages.currentChanged.connect(lambda _: self.overlay.highlight())
        self.export = button(tr("Export"), lambda: self._write(False), tr("Write the mesh and the deck"))
        self.solve = button(tr("Solve"), lambda: self._write(True), tr("Run CalculiX too. Cancel keeps the deck."))
        self.column.addLayout(top := row(self.parts, self.only))
        top.setStretch(0, 1)
        self.scale = StressScale()
        self.column.addWidget(self.pages, 1)
        self.column.addWidget(self.scale)
        self.column.addWidget(self.notice)
        self.column.addLayout(row(None, self.export, self.solve))

    def refresh(self) -> None:
        self.scope = [name for name in self.scope or () if name in self.analysis.assembly] or None
        self._chosen = joints.chosen_parts(self.analysis, self.scope)
        self.path.setText(self.path.text() or str(usual_path(kinds.FEM, self.session.document)))
        self.parts.setText(counted(len(self._chosen), tr("{} part"), tr("{} parts")))
        self.only.setText(tr("All parts") if self.scope else tr("Selection only"))
        self.materials.show(self._chosen)
        self.joints.show(self._chosen)
        self._check()

    def leave(self) -> None:
        self._edited.stop()

    def _options(self) -> dict[str, Any]:
        """Those that differ from the defaults. Raises `InputError`."""
        given = {
            "components": self.scope,
            "loads": self.loads.option(),
            **self.materials.options(),
            **self.joints.options(),
            "mesh_size": self.mesh_size.value(),
            "table": self.table.path or None,
            "allow_free": self.allow_free.isChecked(),
        }
        return {name: value for name, value in given.items() if value != getattr(FemOptions(), name)}

    def _check(self) -> None:
        """Say what would keep the model from solving, before any time is spent on it."""
        if not self.is_open:
            return
        self.loads.show()
        try:
            obstacle = self._obstacle(FemOptions(**self._options()))
        except InputError as error:
            obstacle = str(error).removeprefix("materials: ")
        self.notice.setText(capitalized(obstacle))
        self.notice.setVisible(bool(obstacle))
        self.solve.setEnabled(not obstacle)

    def _obstacle(self, options: FemOptions) -> str:
        known, layer = self.analysis, self.overlay.layer("free")
        materials_of(known, self._chosen, options)
        if not self.loads.fixed:
            return tr("To solve, fix at least one face.")
        rows = joints.among(joints.edited_rows(known, options), self._chosen)
        free = free_bodies(known, joints.solids(self._chosen, rows), rows, self.loads.fixed)
        layer.parts((name for body in free for name in body.components), palette.RED, 0.5)
        return f"{free_words(known, free)}." if free and not options.allow_free else ""

    def _write(self, solve: bool) -> None:
        path, options = self.path.path, self._options()
        if solve:
            options["solve"] = True
        finish = begin_export(self.analysis, kinds.FEM.name, path, options)
        macros.record("export_file", self.analysis, kinds.FEM.name, path, **options)

        def work(_: object) -> Exported | InputError | Cancelled:
            try:
                return finish()
            except (InputError, Cancelled) as error:
                return error

        self.outcome.clear()
        self.scale.hide()
        self.session.run(tr("Exporting"), work, lambda result: self._ended(path, result))

    def _ended(self, path: str, result: Exported | InputError | Cancelled) -> None:
        self.pages.setCurrentIndex(3)
        if isinstance(result, Exported):
            self.outcome.setText("\n".join([tr("Wrote {}.").format(path), *(f"• {each}" for each in result.omissions)]))
            if stresses := open_written(result):
                self.scale.show_range(*stresses)
        elif isinstance(result, Cancelled):
            has_deck = os.path.isfile(os.path.join(path, "model.inp"))
            self.outcome.setText(tr("Cancelled. There is a deck in {}.").format(path) if has_deck else tr("Cancelled."))
        else:
            self.outcome.setText(str(result))

    def _toggle_scope(self) -> None:
        selected = list(self.session.selected())
        if not (self.scope or selected):
            raise InputError(tr("Select the parts first."))
        self.scope = None if self.scope else selected
        self.refresh()


VIEWS = [FemView]
