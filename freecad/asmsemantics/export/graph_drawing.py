"""The graph as an SVG drawing, with fasteners folded into the edges that they make."""

from __future__ import annotations

import re
from itertools import accumulate

import numpy as np

from ..analysis import diagram, diagram_layout
from ..model.known import Known
from . import palette
from .markup import Html, joined, swatch, tag

_MOST_NODES = 120  # beyond that, each body is one node
_SCALE = 66, 56  # pixels for a unit of the layout, across and down; labels are wider than high
_MARGIN = 90, 44
_LONGEST_ROW = 14
_INK = "#1d2730"
_STYLES = {  # the gravest first
    "interference": ("overlap", palette.INTERFACES["interference"]),
    "joint": ("joint", "#0072b2"),
    "fastened": ("fastened", _INK),
    "fit": ("harmless overlap", palette.INTERFACES["fit"]),
    "contact": ("contact", palette.INTERFACES["contact"]),
    "clearance": ("clearance", palette.INTERFACES["clearance"]),
}


def drawing(known: Known) -> Html:
    groups = [body.id for body in known.machine.bodies]
    made = diagram.build(known, fold=True)
    if collapsed := len(made.nodes) > _MOST_NODES and len(groups) > 2:
        made = diagram.build(known, fold=True, collapsed=set(groups))
    # The layout is higher than wide, and a page is the other way round.
    places = diagram_layout.arrange(made, known.progress)[:, ::-1]
    places = (places - places.min(axis=0)) * _SCALE + _MARGIN
    width, height = places.max(axis=0) + _MARGIN
    colors = {group: palette.of_group(index) for index, group in enumerate(groups)}
    kinds = [next(kind for kind in _STYLES if kind in edge.kinds) for edge in made.edges]
    lines = [_line(made, edge, kind, places) for edge, kind in zip(made.edges, kinds)]
    dots, labels = [], []
    for node, (x, y) in zip(made.nodes, places.round(1).tolist()):
        dots.append(tag("circle", tag("title", node.label), cx=x, cy=y, r=9, fill=colors.get(node.group or "", "#fff")))
        rows = (tag("tspan", row, x=x, dy=14) for row in _rows(node.label))
        labels.append(tag("text", tag("title", node.label), *rows, x=x, y=y + 9))
    # A large graph shrinks to two thirds, and then scrolls.
    size = f"max-width:{width:.0f}px;min-width:{width * 2 / 3:.0f}px"
    svg = tag("svg", *lines, *dots, *labels, viewBox=f"0 0 {width:.0f} {height:.0f}", style=size, role="img")
    legend = (swatch(color, name) for kind, (name, color) in _STYLES.items() if kind in kinds)
    what = "Each dot is a body" if collapsed else "Each dot is a part in the colour of its body"
    caption = tag("p", f"{what}. Fasteners are drawn as the lines that they make.", class_="faint")
    return joined((caption, tag("p", *legend), tag("div", svg, class_="wide")))


def _rows(label: str) -> list[str]:
    """Two at most. What tells like parts apart is at the end, so the middle of a longer label is left out."""
    words = re.findall(rf"\([^()]{{1,10}}\) ?|[^\s_]{{1,{_LONGEST_ROW}}}[\s_]?", label)
    first = _fitting(words)
    last = _fitting(words[first:][::-1])
    head, tail = "".join(words[:first]).strip(), "".join(words[len(words) - last :]).strip()
    return [row for row in (head + "…" * (first + last < len(words)), tail) if row]


def _fitting(words: list[str]) -> int:
    """How many of them fill a row."""
    return sum(length <= _LONGEST_ROW + 1 for length in accumulate(map(len, words)))


def _line(made: diagram.Diagram, edge: diagram.Edge, kind: str, places: np.ndarray) -> Html:
    (x1, y1), (x2, y2) = places[list(edge.ends)].round(1).tolist()
    name, color = _STYLES[kind]
    title = tag("title", f"{' and '.join(made.nodes[end].label for end in edge.ends)}: {edge.motion or name}")
    return tag("line", title, x1=x1, y1=y1, x2=x2, y2=y2, stroke=color, class_=kind)
