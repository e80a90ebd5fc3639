"""The form of the robot exports. Each edit goes into the review at once, as one undo step."""

from __future__ import annotations

from PySide import QtCore, QtGui, QtWidgets

from ...data.materials import DENSITIES
from ...export.kinds import ExportKind
from ...export.mechanism.chosen import chosen_in
from ...export.mechanism.limits import swept_limits
from ...export.options import Option
from ...model.errors import InputError
from .. import macros
from ..export_dialog import ExportDialog
from ..resources import tr
from ..session import Session
from ..widgets.basics import button, row
from ..widgets.table import Row, Table
from .robot_fields import RobotFields
from .robot_table import HEADINGS, Cell, RobotRow, material_of_all, rows_of

_LISTED = ("link", "joint", "mass")


class RobotDialog(ExportDialog):
    works_while_busy = True  # or each entry would take the keys away from the next field
    explains_kind = False  # the list needs the room

    def __init__(self, kind: ExportKind, session: Session) -> None:
        self._latest = session.analysis  # ahead of the session's while that catches up with an edit
        self._rows: dict[str, RobotRow] = {}
        self._key = ""  # of the row whose fields show
        super().__init__(kind, session)
        self.cancel.setText(tr("Close"))
        self._fill()
        session.changed.connect(self._follow)
        session.picked.connect(self._reveal)
        self.finished.connect(self._let_go)

    def cell(self, key: str, column: str) -> Cell:
        return self._rows[key].cells[column]

    def enter(self, cell: Cell, text: str) -> bool:
        analysis = self._latest
        try:
            for call in cell.edit(text.strip()) if cell.edit else ():
                with self.session.own_edits():
                    analysis = call.function(analysis, *call.arguments, **call.keywords)
                macros.record_call(call.function.__name__, (analysis, *call.arguments), call.keywords, "analysis")
        except InputError as error:
            self.say(str(error))
            return False
        self._warn_of_replacing()
        self._latest = analysis
        self.session.adopt(analysis)
        self._fill()
        return True

    def save(self) -> None:
        if not self.editor.commit():
            return
        if self.session.shown in (None, self._latest):
            super().save()
        else:
            self.session.adopt(self._latest, super().save)

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        """Enter ends an entry, and must not start the export."""
        if self.path.hasFocus() or event.key() not in (QtCore.Qt.Key_Return, QtCore.Qt.Key_Enter):
            super().keyPressEvent(event)

    def _add(self, option: Option) -> None:
        if option.name == "names":
            self.table = Table([HEADINGS[name] for name in _LISTED], filterable=False)
            self.table.picked.connect(self._pick)
            self.table.activated.connect(lambda each: self.session.overlay.zoom_to(each.components))
            self.editor = RobotFields(self.enter)
            self.column.addWidget(self.table, 1)
            self.column.addWidget(self.editor)
        elif option.name == "up":
            self._add_common(option)

    def _add_common(self, up: Option) -> None:
        """What holds for the whole robot."""
        self.fields[up.name] = axis = QtWidgets.QComboBox(toolTip=tr("The document's axis that points up"))
        axis.addItems([tr("{} is up").format(choice.upper()) for choice in up.choices])
        axis.setMinimumContentsLength(6)
        self._readers[up.name] = lambda: up.choices[axis.currentIndex()] if axis.currentIndex() else None
        self.material = QtWidgets.QComboBox(toolTip=tr("Give all made parts one material"))
        self.material.addItems([tr("All made of…"), *DENSITIES])
        self.material.activated.connect(self._set_all_materials)
        self.sweep = button(tr("Find travel"), self._sweep, tr("Find where each joint first hits something"))
        self.form.addRow(line := row(axis, self.material, self.sweep))
        line.setStretch(1, 1)

    def _set_all_materials(self, index: int) -> None:
        self.material.setCurrentIndex(0)
        if index:
            self.enter(material_of_all(self._latest), self.material.itemText(index))

    def _pick(self, rows: list[Row]) -> None:
        if rows:
            self._go_to(rows[0].item)

    def _reveal(self, components: list[str]) -> None:
        """A click on the model finds its link."""
        wanted = set(components)
        if key := next((key for key, each in self._rows.items() if not wanted.isdisjoint(each.components)), None):
            self._go_to(key)

    def _go_to(self, key: str) -> None:
        self.editor.commit()
        self._key = key
        self._show_current(keep_typing=False)

    def _show_current(self, keep_typing: bool = True) -> None:
        picked = self._rows.get(self._key)
        self.table.select(lambda each: each.item == self._key)
        self.editor.show_cells(picked.cells if picked else {}, keep_typing)
        if self.session.shown:
            self.session.overlay.highlight(picked.components if picked else ())

    def _sweep(self) -> None:
        def start() -> None:
            session.run(tr("Finding the travel"), lambda known: swept_limits(known, chosen_in(known)), announce)

        def announce(_: object) -> None:
            session.changed.emit()  # the form may be gone by now

        session = self.session
        self.editor.commit()
        session.adopt(self._latest, start)

    def _follow(self) -> None:
        if self.session.shown:
            self._latest = self.session.shown
            self._fill()

    def _let_go(self) -> None:
        self.session.changed.disconnect(self._follow)
        self.session.picked.disconnect(self._reveal)
        self.editor.show_cells({}, keep_typing=False)  # or losing the focus would enter what Escape has dropped
        if self.session.shown:
            self.session.overlay.highlight()

    def _fill(self) -> None:
        """After a new material it waits for the analysis."""
        if not self._latest.has("machine"):
            return
        self._rows = {each.key: each for each in rows_of(self._latest)}
        self.table.set_rows([_listed(each) for each in self._rows.values()])
        if self._key not in self._rows:
            self._key = max(self._rows, key=lambda key: "actuator" in self._rows[key].cells)  # the first joint
        self._show_current()


def _listed(row: RobotRow) -> Row:
    """On one line where that can be, so that the list shows many."""
    cells = [row.cells.get(name, Cell("")) for name in _LISTED]
    detail = ", ".join(cell.text for cell in cells if cell.text)
    return Row([cell.brief or cell.text for cell in cells], row.components, detail=detail, item=row.key)
