"""The assembly in one sentence, each part of which leads to the view behind it."""

from __future__ import annotations

from dataclasses import dataclass
from html import escape

from PySide import QtCore, QtWidgets

from ..api.analysis import Analysis
from ..api.ordering import order_list
from ..model.machine_wording import Description
from . import palette
from .finding_rows import alarms
from .text import counted, tr


@dataclass(frozen=True)
class _Phrase:
    text: str
    view: str
    color: str = palette.BLUE


class Headline(QtWidgets.QLabel):
    """`linkActivated` gives a view's name."""

    def __init__(self) -> None:
        super().__init__(textFormat=QtCore.Qt.RichText, wordWrap=True)
        self.setMinimumWidth(1)
        self.setTextInteractionFlags(QtCore.Qt.LinksAccessibleByMouse | QtCore.Qt.LinksAccessibleByKeyboard)
        self.sentence = ""  # as plain text

    def describe(self, analysis: Analysis) -> None:
        machine = Description.of(analysis.machine, analysis.items)
        phrases = [
            *(_Phrase(text, "mechanism") for text in machine.counts),
            _to_fix(analysis),
            *_to_get(analysis),
        ]
        self.sentence = f"{machine.kind}: {', '.join(phrase.text for phrase in phrases)}"
        kind = self._link(_Phrase(machine.kind, "graph"))
        self.setText(f"<big><b>{kind}:</b> {', '.join(map(self._link, phrases))}</big>")

    def _link(self, phrase: _Phrase) -> str:
        color = palette.lettering(self, phrase.color)
        return f'<a href="{phrase.view}" style="color: {color}">{escape(phrase.text).replace(" ", "&nbsp;")}</a>'


def _to_fix(analysis: Analysis) -> _Phrase:
    if grave := alarms(analysis):
        return _Phrase(counted(len(grave), tr("{} thing to fix"), tr("{} things to fix")), "findings", palette.RED)
    if analysis.problems:
        return _Phrase(tr("nothing to fix in what was checked"), "findings")
    return _Phrase(tr("nothing to fix"), "findings", palette.GREEN)


def _to_get(analysis: Analysis) -> list[_Phrase]:
    """For one unit. What is only proposed for empty holes is not counted."""
    lines = order_list(analysis, 1)
    counts = {
        tr("{:,} to order"): sum(line.quantity for line in lines if line.status in ("present", "cut")),
        tr("{:,} to make"): sum(line.quantity for line in lines if line.status == "made"),
    }
    return [_Phrase(text.format(count), "shopping") for text, count in counts.items() if count]
