"""What is bought, what is standard and what is made, with the reading that came second."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide import QtWidgets

from ...api.items import correct_item
from ...api.review import revoke
from ...model.items import CORRECTIONS, Item, Rival
from ...shapes.description import shape_key
from .. import groups, labels, palette
from ..marking import Form
from ..session import Session
from ..text import quantity, tr, words
from ..view import TableView
from ..widgets.basics import button
from ..widgets.table import Row
from ..widgets.why import sentence

_GROUPS = {
    "bought": tr("Bought"),
    "standard": tr("Standard"),
    "made": tr("Made"),
    "surplus": tr("No part of the product"),
}
_COLORS = {group: palette.series(index) for index, group in enumerate(_GROUPS)}
_CHOICES = {kind: words(kind) for kind in CORRECTIONS} | {"made": tr("made part"), "other": tr("other bought item")}
_CLOSE_CALL = 0.6  # of confidence


class ItemsView(TableView):
    name, title, icon, order = "items", tr("Made and bought"), "shopping", 220
    group, primary = groups.ORDER, True
    columns = (tr("Item"), tr("Kind"), "×")
    empty = tr("There are no components.")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.correct_button = button(tr("Correct…"), self.correct, tr("Say what the picked items are"))
        self.table.bar.addWidget(self.correct_button)
        self.table.menu = self._menu

    def refresh(self) -> None:
        self.table.set_rows(self.rows())
        self.table.expand(lambda row: row.cells[0] == _GROUPS["bought"])
        self.explain([])

    def rows(self) -> list[Row]:
        alike: dict[str, dict[tuple[object, ...], list[Item]]] = {group: {} for group in _GROUPS}
        parts = self.analysis.functions.standard_parts
        for item in self.analysis.items:
            # As the order list names it: a nut takes the thread of its screw.
            if item.source == "standard" and (part := parts.get(item.components[0])):
                item = replace(item, name=part.designation)
            which = shape_key(self.analysis.assembly, item.components[0]) if item.source == "made" else item.name
            alike["surplus" if item.surplus else item.source].setdefault((_kind(item), which), []).append(item)
        return [
            Row(
                (_GROUPS[group], None, sum(map(len, lines.values()))),
                [name for items in lines.values() for item in items for name in item.components],
                children=sorted(map(self._line, lines.values()), key=lambda row: row.texts[1::-1]),
                color=_COLORS[group],
            )
            for group, lines in alike.items()
            if lines
        ]

    def explain(self, rows: list[Row]) -> None:
        super().explain(rows)
        self.correct_button.setEnabled(bool(_items(rows)))

    def correct(self) -> None:
        items = _items(self.table.selected())
        if not items:
            return
        first, components = items[0], [item.components[0] for item in items]
        about = tr("What is {}? This holds for every item of its shape.").format(first.name)
        form = Form(tr("Correct item"), about)
        self.kind_box = kinds = QtWidgets.QComboBox()
        for kind, text in _CHOICES.items():
            kinds.addItem(text, kind)
        kinds.setCurrentIndex(max(kinds.findData(_correction(first)), 0))
        self.name_field = name = QtWidgets.QLineEdit(placeholderText=tr("Named by its sizes"), maxLength=200)
        name.setText(first.name if first.decision else "")
        form.fields.addRow(tr("Kind"), kinds)
        form.fields.addRow(tr("Order as"), name)
        form.ask(
            lambda: self.session.call(correct_item, components, kinds.currentData(), name.text(), form.reason.text())
        )

    def _menu(self, rows: list[Row]) -> Iterator[tuple[str, Callable[[], object]]]:
        yield tr("Select"), lambda: self.session.select([name for row in rows for name in row.components])
        if not (items := _items(rows)):
            return
        yield tr("Correct…"), self.correct
        if len(rows) == 1 and (rival := items[0].rival) and (kind := _correction(rival)) in CORRECTIONS:
            components = [item.components[0] for item in items]
            yield tr("It is: {}").format(_CHOICES[kind]), partial(self.session.call, correct_item, components, kind)
        if decisions := {item.decision.subject: item.decision for item in items if item.decision}:
            yield tr("Take back the correction"), lambda: self.session.call(revoke, *decisions.values())

    def _line(self, items: Sequence[Item]) -> Row:
        """Like items, which the least certain of them speaks for."""
        doubtful = min(items, key=lambda item: item.confidence)
        children = [
            Row(
                (labels.of_items(self.analysis.assembly, item.components, self.analysis.items), None, None),
                item.components,
                **_explained([item]),
            )
            for item in items
        ]
        name = doubtful.name + " ?" * (doubtful.confidence < _CLOSE_CALL)
        components = [component for item in items for component in item.components]
        explained = _explained(sorted(items, key=lambda item: item is not doubtful))
        return Row((name, _kind(doubtful), len(items)), components, children=children, **explained)


def _items(rows: Sequence[Row]) -> list[Item]:
    return [item for row in rows for item in row.item or ()]


def _correction(reading: Item | Rival) -> str:
    return "made" if reading.source == "made" else reading.kind or "other"


def _kind(item: Item) -> str:
    return words(item.surplus or item.kind)


def _explained(items: Sequence[Item]) -> dict:
    item = items[0]
    lines = [item.name + (tr(", drawn as {} solids").format(len(item.components)) if item.components[1:] else "")]
    for output in item.outputs:
        text = tr("It drives by an output of Ø{}") if output.drives else tr("It has an idle output or an input of Ø{}")
        lines.append(text.format(quantity(2 * output.radius, "mm")))
    if rival := item.rival:
        what = _CHOICES.get(_correction(rival)) or words(rival.kind)
        lines.append(
            (tr("It could well be: {}.") if item.confidence < _CLOSE_CALL else tr("Runner-up: {}.")).format(what)
        )
        lines += [tr("Against that: {}.").format("; ".join(map(sentence, rival.why_not)))] * bool(rival.why_not)
    return {"detail": "\n".join(lines), "evidence": item.evidence, "item": items}


VIEWS = [ItemsView]
