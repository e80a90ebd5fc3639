"""Draws a diagram. Nodes and labels keep their size under zoom, and a label shows only where it has room."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from typing import Any

import numpy as np
from PySide import QtCore, QtGui, QtWidgets

from ...analysis.diagram import Diagram, Edge, Node
from ...geometry.frames import Array, dot, norm
from ...model.machine_wording import JOINT_NOUNS
from .. import kinds, palette
from ..text import tooltip, tr
from ..widgets.wrapping import fitting

# Colour, width and dashes, so that colour is never the only sign. Later ones are drawn on top.
EDGE_STYLES = {
    "clearance": (kinds.COLORS["clearance"], 1.3, QtCore.Qt.DashLine),
    "contact": (kinds.COLORS["contact"], 1.6, QtCore.Qt.SolidLine),
    "fit": (kinds.COLORS["fit"], 2.0, QtCore.Qt.DotLine),
    "fastened": (palette.PURPLE, 2.6, QtCore.Qt.SolidLine),
    "joint": (palette.BLUE, 2.6, QtCore.Qt.SolidLine),
    "interference": (kinds.COLORS["interference"], 3.4, QtCore.Qt.SolidLine),
}
_MARGIN = np.array((42.0, 26.0))
_REACH = 6.0  # pixels within which a click hits
_MOST_LABELS = 150
_WIDEST_LABEL = 170  # pixels
_WRAPPED = QtCore.Qt.AlignCenter | QtCore.Qt.TextWordWrap
_CELL = 6  # pixels of the grid that keeps labels apart


class Canvas(QtWidgets.QWidget):
    picked = QtCore.Signal(object)  # a Node, an Edge, or None
    activated = QtCore.Signal(object)

    def __init__(self) -> None:
        super().__init__(mouseTracking=True, minimumHeight=180)
        self.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Expanding)
        self.setFocusPolicy(QtCore.Qt.ClickFocus)
        self.describe: Callable[[Any], str] = lambda thing: ""
        self.set_diagram(Diagram([], []), np.zeros((0, 2)), [])

    def set_diagram(self, diagram: Diagram, places: Array, colors: list[str]) -> None:
        self.diagram, self._places, self._colors = diagram, places, colors
        self._ends = np.array([edge.ends for edge in diagram.edges], dtype=np.int64).reshape(-1, 2)
        self._weights = np.bincount(self._ends.ravel(), minlength=len(places)) + np.array(
            [len(node.components) for node in diagram.nodes]
        )
        self._step = float(np.median(norm(np.subtract(*places[self._ends.T])))) if diagram.edges else 2.0
        self._strands = _strands(diagram.edges)
        self.selected: Collection[Node | Edge] = ()
        self._dragged_from: Array | None = None
        self._dragged = False
        self.fit()

    def fit(self) -> None:
        places = self._places if len(self._places) else np.zeros((1, 2))
        low, high = places.min(axis=0), places.max(axis=0)
        scales = np.maximum(self._size - 2 * _MARGIN, 20) / np.maximum(high - low, 1e-6)
        self._scale = np.minimum(scales, min(scales.min() * 1.8, 170 / self._step))  # some stretch uses the room
        self._offset = self._size / 2 - (low + high) / 2 * self._scale
        self._fitted = True
        self.update()

    def zoom(self, factor: float, about: Array) -> None:
        spacing = self._step * self._scale.min() * factor
        if (factor < 1 or spacing < 2000) and (factor > 1 or spacing > 0.5):
            self._scale, self._offset = self._scale * factor, about + (self._offset - about) * factor
            self._fitted = False
            self.update()

    def select(self, things: Collection[Node | Edge]) -> None:
        """Without `picked`. The first is brought into sight."""
        self.selected = things
        if things and not self.rect().contains((place := self.position(next(iter(things)))).toPoint()):
            self._offset = self._offset + self._size / 2 - (place.x(), place.y())
        self.update()

    def position(self, thing: Node | Edge) -> QtCore.QPointF:
        nodes = list(thing.ends) if isinstance(thing, Edge) else [self.diagram.nodes.index(thing)]
        return QtCore.QPointF(*self._points[nodes].mean(axis=0))

    def at(self, point: Array) -> Node | Edge | None:
        points = self._points
        if len(points) and (distances := norm(points - point) - self._radii).min() < _REACH / 2:
            return self.diagram.nodes[distances.argmin()]
        if not len(self._ends):
            return None
        starts, steps = points[self._ends[:, 0]], points[self._ends[:, 1]] - points[self._ends[:, 0]]
        along = (dot(point - starts, steps) / np.maximum(dot(steps, steps), 1e-9)).clip(0, 1)
        distances = norm(starts + steps * along[:, None] - point)
        return self.diagram.edges[distances.argmin()] if distances.min() < _REACH else None

    @property
    def _size(self) -> Array:
        return np.array((self.width(), self.height()), dtype=float)

    @property
    def _points(self) -> Array:
        return self._places * self._scale + self._offset

    @property
    def _boldness(self) -> float:
        """Less where the nodes are crowded."""
        crowding = (self._scale.prod() * np.ptp(self._places, axis=0).clip(1).prod() / len(self._places)) ** 0.5
        return float(np.clip(crowding / 45, 0.4, 1.0))

    @property
    def _radii(self) -> Array:
        return (3.5 + np.sqrt(self._weights)).clip(max=14) * self._boldness

    def resizeEvent(self, event: QtGui.QResizeEvent) -> None:
        if self._fitted:
            self.fit()

    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        self.zoom(1.0018 ** event.angleDelta().y(), _place(event))
        event.accept()

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        if factor := {"+": 1.3, "=": 1.3, "-": 1 / 1.3}.get(event.text()):
            self.zoom(factor, self._size / 2)
        else:
            event.ignore()

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        self._dragged_from, self._dragged = _place(event), False

    def mouseMoveEvent(self, event: QtGui.QMouseEvent) -> None:
        place = _place(event)
        if self._dragged_from is None:
            self.setToolTip(tooltip(self.describe(thing)) if (thing := self.at(place)) else "")
        elif self._dragged or norm(place - self._dragged_from) > 4:
            self._offset = self._offset + place - self._dragged_from
            self._dragged_from, self._dragged, self._fitted = place, True, False
            self.update()

    def mouseReleaseEvent(self, event: QtGui.QMouseEvent) -> None:
        clicked, self._dragged_from = self._dragged_from is not None and not self._dragged, None
        if clicked and event.button() == QtCore.Qt.LeftButton:
            thing = self.at(_place(event))
            self.select([thing] if thing else ())
            self.picked.emit(thing)

    def mouseDoubleClickEvent(self, event: QtGui.QMouseEvent) -> None:
        if thing := self.at(_place(event)):
            self.activated.emit(thing)
        else:
            self.fit()

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        painter = QtGui.QPainter(self)
        painter.fillRect(self.rect(), palette.paper(self))
        painter.setPen(palette.ink(self, 0.25))
        painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
        if self.diagram.nodes:
            painter.setRenderHint(QtGui.QPainter.Antialiasing, len(self._ends) < 1500)
            near_nodes, near_edges = self._neighbourhood()
            for near in (False, True):
                painter.setOpacity(1.0 if near else 0.18)
                self._draw_edges(painter, near_edges == near)
                self._draw_nodes(painter, near_nodes == near)
            self._draw_labels(painter, near_nodes, near_edges)
        else:
            painter.setPen(palette.ink(self, 0.7))
            painter.drawText(self.rect(), QtCore.Qt.AlignCenter, tr("Arranging the graph"))
        painter.end()

    def _neighbourhood(self) -> tuple[Array, Array]:
        """Masks of the nodes and the edges that are selected or next to it; of all, where nothing is."""
        if not self.selected:
            return np.ones(len(self._places), bool), np.ones(len(self._ends), bool)
        chosen = set(self.selected)
        nodes = np.array([node in chosen for node in self.diagram.nodes])
        edges = np.array([edge in chosen for edge in self.diagram.edges], dtype=bool) | nodes[self._ends].any(axis=1)
        nodes[self._ends[edges]] = True
        return nodes, edges

    def _in_sight(self, points: Array) -> Array:
        return ((points > -20) & (points < self._size + 20)).all(axis=-1)

    def _draw_edges(self, painter: QtGui.QPainter, mask: Array) -> None:
        ends, boldness = self._points[self._ends], self._boldness
        mask = mask & (ends.max(axis=1) > 0).all(axis=1) & (ends.min(axis=1) < self._size).all(axis=1)
        steps = ends[:, 1] - ends[:, 0]
        across = steps[:, ::-1] * (1, -1) / np.maximum(norm(steps), 1e-9)[:, None]
        for kind, (edges, shifts) in self._strands.items():
            color, width, dashes = EDGE_STYLES[kind]
            lines = (ends[edges] + (across[edges] * shifts[:, None] * 3.4 * boldness)[:, None])[mask[edges]]
            # Qt draws a line of one pixel many times faster than a wider one.
            width = 1.0 if len(lines) > 400 else max(width * boldness, 1.0)
            painter.setPen(QtGui.QPen(QtGui.QColor(color), width, dashes))
            painter.drawLines([QtCore.QLineF(*line) for line in lines.reshape(-1, 4).tolist()])

    def _draw_nodes(self, painter: QtGui.QPainter, mask: Array) -> None:
        points, radii, chosen = self._points, self._radii, set(self.selected)
        plain, marked = QtGui.QPen(palette.ink(self, 0.7), 1), QtGui.QPen(palette.ink(self), 3)
        for index in np.flatnonzero(mask & self._in_sight(points)).tolist():
            node, (x, y), radius = self.diagram.nodes[index], points[index], radii[index]
            painter.setPen(marked if node in chosen else plain)
            painter.setBrush(QtGui.QColor(self._colors[index]))
            outline = QtCore.QRectF(x - radius, y - radius, 2 * radius, 2 * radius)
            if node.collapsed and len(node.components) > 1:
                painter.drawRoundedRect(outline, 3, 3)
            else:
                painter.drawEllipse(outline)

    def _draw_labels(self, painter: QtGui.QPainter, nodes: Array, edges: Array) -> None:
        font = self.font()
        font.setPointSizeF(max(font.pointSizeF() * 0.88, 7))
        painter.setFont(font)
        painter.setPen(palette.ink(self))
        metrics, backing = painter.fontMetrics(), palette.paper(self)
        backing.setAlpha(205)
        taken = np.zeros((self.width() // _CELL + 1, self.height() // _CELL + 1), dtype=bool)
        if self._boldness > 0.6:
            points = self._points[nodes]
            taken[tuple((points[((points >= 0) & (points < self._size)).all(axis=1)] // _CELL).astype(np.int64).T)] = (
                True
            )
        room = int(self._size.prod() / 7000) + 8
        for text, (x, y), clear, near in self._labels(nodes, edges):
            painter.setOpacity(1.0 if near else 0.4)
            text = fitting(text, metrics, _WIDEST_LABEL)
            size = metrics.boundingRect(0, 0, _WIDEST_LABEL, 0, _WRAPPED, text)
            width, height = size.width() + 4, size.height()
            left = int(min(max(x - width / 2, 1), self.width() - width - 1))
            for top in (int(y + clear), int(y - clear - height)) if clear else (int(y - height / 2),):
                cells = taken[
                    left // _CELL : (left + width) // _CELL + 1, top // _CELL + 1 : (top + height) // _CELL + 1
                ]
                if 0 <= top <= self.height() - height and not cells.any():
                    cells[:] = True
                    painter.fillRect(left, top + 1, width, height - 2, backing)
                    painter.drawText(left, top, width, height, _WRAPPED, text)
                    room -= 1
                    break
            if not room:
                return

    def _labels(self, nodes: Array, edges: Array) -> Iterator[tuple[str, Array, float, bool]]:
        """The most important first, with its place, the distance to keep, and whether it is near the selection."""
        points, radii, chosen = self._points, self._radii, set(self.selected)
        indices = np.flatnonzero(self._in_sight(points)).tolist()
        indices.sort(
            key=lambda index: (self.diagram.nodes[index] not in chosen, not nodes[index], -self._weights[index])
        )
        for index in indices[:_MOST_LABELS]:
            yield self.diagram.nodes[index].label, points[index], radii[index] + 1, nodes[index]
        middles = points[self._ends].mean(axis=1)
        for index in np.flatnonzero(edges & self._in_sight(middles))[: 4 * _MOST_LABELS]:
            edge = self.diagram.edges[index]
            if edge.motion or edge.fastenings > 1:
                yield tr(JOINT_NOUNS[edge.motion]) if edge.motion else f"{edge.fastenings}×", middles[index], 0, True


def _strands(edges: list[Edge]) -> dict[str, tuple[Array, Array]]:
    """For each kind, its edges, and how many lines beside the middle each is drawn. A gap beside more says little."""
    found: dict[str, list[tuple[int, float]]] = {kind: [] for kind in EDGE_STYLES}
    for index, edge in enumerate(edges):
        drawn = sorted(edge.kinds - {"clearance"} or edge.kinds)
        for place, kind in enumerate(drawn):
            found[kind].append((index, place - (len(drawn) - 1) / 2))
    return {kind: (np.array(rows)[:, 0].astype(np.int64), np.array(rows)[:, 1]) for kind, rows in found.items() if rows}


def _place(event: QtGui.QMouseEvent) -> Array:
    point = event.position() if hasattr(event, "position") else event.pos()  # Qt 6, Qt 5
    return np.array((point.x(), point.y()), dtype=float)
