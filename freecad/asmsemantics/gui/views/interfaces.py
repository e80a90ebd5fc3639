"""Every contact, interference and clearance."""

from __future__ import annotations

from PySide import QtWidgets

from ...api.interfaces import interface_shape
from ...document.transaction import one_undo_step
from ...model.interfaces import Interface
from .. import groups, kinds, messages, palette
from ..session import Session
from ..text import Measure, quantity, tr, words
from ..view import TableView
from ..widgets.basics import button, row
from ..widgets.table import Row


class InterfacesView(TableView):
    name, title, icon, order = "interfaces", tr("Interfaces"), "interfaces", 30
    group = groups.SUMMARY
    columns = (tr("Parts"), tr("Shape"), tr("Size"))
    empty = tr("No parts touch, overlap or come close.")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.kind = QtWidgets.QComboBox()
        self.kind.addItem(tr("All kinds"), "")
        for kind, color in kinds.COLORS.items():
            self.kind.addItem(palette.swatch(color), kinds.name(kind), kind)
        self.kind.currentIndexChanged.connect(self._kind_chosen)
        self.table.bar.addWidget(self.kind)
        tip = tr("Add the exact surface, curve or overlap to the document, to measure or to export it")
        self.extract = button(tr("Add as a shape"), self._extract, tip)
        self.column.addLayout(row(None, self.extract))

    def show_kind(self, kind: str) -> None:
        self.kind.setCurrentIndex(self.kind.findData(kind))

    def refresh(self) -> None:
        super().refresh()
        self.overlay.set_legend({kinds.name(kind): color for kind, color in kinds.COLORS.items()})

    def rows(self) -> list[Row]:
        chosen = [rows for kind, rows in kinds.grouped(self.analysis).items() if self.kind.currentData() in ("", kind)]
        return [interface_row(self.session, each) for rows in chosen for each in rows]

    def explain(self, rows: list[Row]) -> None:
        self.extract.setVisible(len(rows) == 1)
        self.why.explain(*(explanation(self.session, rows[0].item) if len(rows) == 1 else ("", ())))

    def _extract(self) -> None:
        session, interface = self.session, self.table.selected()[0].item

        def add(shape: object) -> None:
            with session.own_edits(), one_undo_step(session.document, "Add an interface"):
                # A binder is reference geometry, which the next analysis does not take for a part.
                binder = session.document.addObject("PartDesign::ShapeBinder", "Interface")
                binder.Shape = shape
                binder.Label = f"{words(interface.kind).capitalize()}: {session.labels(interface.components)}"
                binder.purgeTouched()
            messages.inform(tr("Added “{}” to the document.").format(binder.Label))

        session.call_in_thread(tr("Building the shape"), add, interface_shape, interface.id)

    def _kind_chosen(self) -> None:
        self.overlay.highlight()
        self.refresh()


def interface_row(session: Session, interface: Interface) -> Row:
    convention = session.analysis.functions.conventions.get(interface.id)
    return Row(
        (
            " – ".join(map(session.label, interface.components)),
            words(convention.name if convention else interface.geometry),
            size(interface),
        ),
        interface.components,
        (interface.id,),
        color=kinds.COLORS[kinds.of(session.analysis, interface)],
        item=interface,
        keywords=f"{words(interface.kind)} {words(interface.geometry)}",
    )


def size(interface: Interface) -> Measure:
    """The one figure that says most about it."""
    if interface.kind == "interference":
        return Measure(interface.volume, "mm3")
    if interface.kind == "clearance":
        return Measure(interface.gap)
    return Measure(interface.area, "mm2") if interface.area else Measure(interface.length)


def explanation(session: Session, interface: Interface) -> tuple[str, tuple]:
    """The text and the evidence for `Why`."""
    figures = [
        f"{name} {quantity(value, unit)}"
        for name, value, unit in (
            (tr("gap"), interface.gap, "mm"),
            (tr("depth"), interface.depth, "mm"),
            (tr("volume"), interface.volume, "mm3"),
            (tr("area"), interface.area, "mm2"),
            (tr("length"), interface.length, "mm"),
        )
        if value
    ]
    lines = [", ".join([f"{words(interface.kind).capitalize()} ({words(interface.geometry)})", *figures])]
    for component, faces in zip(interface.components, interface.faces):
        lines.append(f"{session.label(component)}: {', '.join(faces[:6])}{'…' if len(faces) > 6 else ''}")
    if convention := session.analysis.functions.conventions.get(interface.id):
        lines.append(tr("Read as: {}").format(words(convention.name)))
    return "\n".join(lines), convention.evidence if convention else ()


VIEWS = [InterfacesView]
