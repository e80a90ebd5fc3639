"""The order list: what is bought, cut and made, and apart from it what the empty holes want."""

from __future__ import annotations

from PySide import QtWidgets

from ...api.ordering import order_list, set_order_units
from ...model import designations
from ...model.functions import Proposal
from ...model.orders import Purchase
from .. import groups, labels, palette
from ..fixing import populating
from ..session import Session
from ..text import length, tr, words
from ..view import TableView
from ..widgets.basics import button, row
from ..widgets.table import Row
from ..widgets.units import Units

_COLORS = {"present": palette.BLUE, "proposed": palette.ORANGE}
_SECTIONS = {
    "standard": tr("Standard parts"),
    "bought": tr("Bought items"),
    "cut": tr("Cut lengths"),
    "made": tr("Made parts"),
    "proposed": tr("Proposed for empty holes"),
}


class ShoppingView(TableView):
    name, title, icon, order = "shopping", tr("Order list"), "shopping", 200
    group, primary = groups.ORDER, True
    columns = (tr("Item"), tr("Notes"), "×")
    empty = tr("There are no components.")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.copy = button(tr("Copy all"), self._copy, tr("Copy the whole list, to paste it into an order"))
        self.units = Units(
            tr("How many units of the product to order for"), lambda units: session.call(set_order_units, units)
        )
        self.table.bar.addWidget(self.units)
        self.table.bar.addWidget(self.copy)
        self.populate = button(tr("Populate holes…"), lambda: populating.ask(session), icon="populate")
        self.column.addLayout(row(None, self.populate))

    def refresh(self) -> None:
        self.table.set_rows(self.rows(), expanded=True)
        self.units.show_value(self.analysis.settings.order_units)
        self.copy.setEnabled(bool(self.table.rows))
        self.pick([])
        has_proposals = bool(self.analysis.functions.proposals)
        self.populate.setVisible(has_proposals)
        self.overlay.set_legend({tr("proposed screw"): _COLORS["proposed"]} if has_proposals else {})

    def rows(self) -> list[Row]:
        groups, order = [], order_list(self.analysis)
        for section, title in _SECTIONS.items():
            if lines := [line for line in order if line.section == section]:
                total, color = sum(line.quantity for line in lines), _COLORS.get(section, palette.BLUE)
                groups.append(Row((title, "", total), children=[self._row(line) for line in lines], color=color))
        return groups

    def _row(self, line: Purchase) -> Row:
        cells = with_noun(line), ", ".join(line.notes), line.quantity
        if line.status != "proposed":
            first_id = line.components[0]
            part = self.analysis.functions.standard_parts.get(first_id) if line.section == "standard" else None
            # A standard's number does not tell most people a lock nut from a plain one.
            kind = designations.noun_of(part) if part else line.category
            names = labels.of_items(self.analysis.assembly, line.components, self.analysis.items)
            details = [line.designation, f"{words(kind)}: {names}", *line.notes]
            if line.length:
                details.append(tr("{} in all").format(length(line.length * line.quantity)))
            evidence = (part or self.analysis.items.of[first_id]).evidence
            return Row(cells, line.components, detail="\n".join(details), evidence=evidence, item=line)
        first = self._proposals(line)[0]
        detail = tr("For {}, with a grip of {}").format(self.session.labels(line.components), length(first.grip_length))
        return Row(cells, line.components, detail=detail, evidence=first.evidence, item=line)

    def _copy(self) -> None:
        lines = [
            "\t".join(
                " ".join(text.split())
                for text in (
                    str(each.item.quantity),
                    each.item.designation,
                    words(each.item.category),
                    group.texts[0],
                    each.texts[1],
                )
            )
            for group in self.table.rows
            for each in group.children
        ]
        QtWidgets.QApplication.clipboard().setText("\n".join(lines))

    def _proposals(self, line: Purchase) -> list[Proposal]:
        wanted = line.category, line.designation
        proposals = self.analysis.functions.proposals
        return [screw for screw in proposals if wanted in (("screw", screw.designation), *screw.hardware)]

    def reveal(self, components: list[str]) -> None:
        self.pick(self.table.reveal(components))

    def zoom(self, picked: Row) -> None:
        self.overlay.zoom_to(name for each in picked.children or (picked,) for name in each.components)

    def pick(self, rows: list[Row]) -> None:
        """An arrow stands for each proposed screw; with nothing picked, for all of them."""
        lines = [each.item for picked in rows for each in picked.children or (picked,)]
        layer = self.overlay.highlight(name for line in lines if line.status != "proposed" for name in line.components)
        proposals = {screw: None for line in lines if line.status == "proposed" for screw in self._proposals(line)}
        for screw in proposals if rows else self.analysis.functions.proposals:
            layer.arrow(screw.origin, screw.origin + screw.length * screw.axis, _COLORS["proposed"])
        self.overlay.fade(bool(rows))
        self.explain(rows)


def with_noun(line: Purchase) -> str:
    """A standard's number does not tell most people a bearing from a screw."""
    has_number = line.section in ("standard", "proposed") and line.designation[:2].isupper()
    return f"{words(line.category)} {line.designation}" if has_number else line.designation


VIEWS = [ShoppingView]
