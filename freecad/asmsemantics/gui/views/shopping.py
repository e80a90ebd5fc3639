"""What to order: the parts that are in the model, and apart from them those that its empty holes want."""

from __future__ import annotations

from ...model.functions import Proposal, Purchase
from .. import palette
from ..text import length, tr, words
from ..view import TableView
from ..widgets.table import Row

_COLORS = {"present": palette.BLUE, "proposed": palette.ORANGE}


class ShoppingView(TableView):
    name = "shopping"
    title = tr("Shopping list")
    icon = "shopping"
    order = 110
    columns = (tr("Item"), tr("Kind"), "×")
    empty = tr("There are no standard parts, and no empty holes that want any.")

    def refresh(self) -> None:
        self.table.set_rows(self.rows(), expanded=True)
        self.pick([])
        self.overlay.set_legend({words(status): color for status, color in _COLORS.items()})

    def rows(self) -> list[Row]:
        groups = []
        for status, title in (("present", tr("In the model")), ("proposed", tr("Proposed for empty holes"))):
            if lines := [line for line in self.analysis.functions.shopping_list if line.status == status]:
                total = sum(line.quantity for line in lines)
                groups.append(
                    Row((title, "", total), children=[self._row(line) for line in lines], color=_COLORS[status])
                )
        return groups

    def _row(self, line: Purchase) -> Row:
        cells = line.designation, words(line.category), line.quantity
        if line.status == "present":
            part = self.analysis.functions.standard_parts.get(line.components[0])
            evidence = part.evidence if part and line.category != "bought_in" else ()
            return Row(
                cells, line.components, detail=self.session.labels(line.components), evidence=evidence, item=line
            )
        first = self._proposals(line)[0]
        detail = tr("For {}, with a grip of {}").format(self.session.labels(line.components), length(first.grip_length))
        return Row(cells, line.components, detail=detail, evidence=first.evidence, item=line)

    def _proposals(self, line: Purchase) -> list[Proposal]:
        wanted = line.category, line.designation
        return [
            row for row in self.analysis.functions.proposals if wanted in (("screw", row.designation), *row.hardware)
        ]

    def pick(self, rows: list[Row]) -> None:
        """An arrow stands for each proposed screw; with nothing picked, for all of them."""
        lines = [each.item for row in rows for each in row.children or (row,)]
        layer = self.overlay.highlight(name for line in lines if line.status == "present" for name in line.components)
        proposals = {row: None for line in lines if line.status == "proposed" for row in self._proposals(line)}
        for row in proposals if rows else self.analysis.functions.proposals:
            layer.arrow(row.origin, row.origin + row.length * row.axis, _COLORS["proposed"])
        self.overlay.fade(bool(rows))
        self.explain(rows)


VIEWS = [ShoppingView]
