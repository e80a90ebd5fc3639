"""What the colours mean."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape

from PySide import QtCore, QtWidgets

from ..resources import tr

_MOST_ENTRIES = 14


class Legend(QtWidgets.QLabel):
    def __init__(self) -> None:
        super().__init__(textFormat=QtCore.Qt.RichText, wordWrap=True)
        self.setMinimumWidth(1)
        self.hide()

    def set_entries(self, colors: Mapping[str, str], mark: str = "■") -> None:
        """A colour for each name."""
        entries = [
            f'<span style="color:{color}">{mark}</span>&nbsp;{escape(name[:40]).replace(" ", "&nbsp;")}'
            for name, color in list(colors.items())[:_MOST_ENTRIES]
        ]
        if len(colors) > _MOST_ENTRIES:
            entries.append(escape(tr("and {} more").format(len(colors) - _MOST_ENTRIES)))
        self.setText("&nbsp;&nbsp; ".join(entries))
        self.setVisible(bool(entries))
