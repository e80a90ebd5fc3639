"""A review as it is stored: each decision with the revision in which its parts were last seen."""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ..geometry.frames import Array, Frame
from ..model.review import Decision
from ..model.rows import Row, vector
from . import stored
from .layout import Layout

FORMAT = 1
_DIRECTIONS, _POINTS = ("axis", "direction"), ("origin", "point")
# FreeCAD replaces these when it saves the document.
_NOT_IN_XML = re.compile(r"[\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]")


@dataclass(frozen=True, eq=False)
class FaceMark:
    """How a face is found again when its number has changed."""

    kind: str
    area: float
    center: Array  # global


@dataclass(frozen=True, eq=False)
class Entry:
    decision: Decision  # it names the components of `layout`
    layout: Layout
    frame: Frame | None = None  # the first component's, where the value has a direction or a point
    marks: tuple[Mapping[str, FaceMark], ...] = field(default=())  # for each component, by the face's name


Record = tuple[Entry, ...]


def vector_role(key: str, value: Any) -> str | None:
    """ "direction" or "point" for the parts of a decision's value that are in its first component's frame."""
    if not (isinstance(value, list | tuple) and len(value) == 3 and all(isinstance(x, int | float) for x in value)):
        return None
    last = key.rpartition("_")[2]
    return "direction" if last in _DIRECTIONS else "point" if last in _POINTS else None


def to_text(record: Record) -> str:
    """JSON with a line for each field of a decision and for each component, so that a diff shows what was decided."""
    layouts = list(dict.fromkeys(entry.layout for entry in record))
    decisions = [
        _block("{}", [f"{_json(key)}: {_json(value)}" for key, value in _row(entry, layouts).items()], 2)
        for entry in record
    ]
    revisions = [_block("[]", [_json(row) for row in layout.rows()], 2) for layout in layouts]
    lines = [f'"decisions": {_block("[]", decisions, 1)}', f'"revisions": {_block("[]", revisions, 1)}']
    return _block("{}", [f'"format": {FORMAT}', *lines], 0) + "\n"


def from_text(text: str | bytes, name: str) -> Record:
    """Raises `InputError`, which starts with the name."""
    content = stored.parse(text, name, "review")
    stored.check_format(content, name, "review", "revisions", FORMAT)
    with stored.refusing_damage(name, "review"):
        revisions = stored.typed(content["revisions"], list, "revisions")
        layouts = [Layout.from_rows(stored.typed(rows, list, "a revision")) for rows in revisions]
        return tuple(_entry(row, layouts) for row in stored.typed(content["decisions"], list, "decisions"))


def is_review(path: Path) -> bool:
    """Even a damaged one. A report has no key "revisions", and a quote within a text is escaped."""
    with contextlib.suppress(OSError):
        # Without its zero bytes, UTF-16 reads like UTF-8.
        return path.is_file() and bool(re.search(rb'"revisions"\s*:\s*\[', path.read_bytes().replace(b"\0", b"")))
    return False


def _row(entry: Entry, layouts: list[Layout]) -> Row:
    decision = entry.decision
    marks = [{face: [m.kind, round(m.area, 6), vector(m.center)] for face, m in each.items()} for each in entry.marks]
    row = {
        "kind": decision.kind,
        "topic": decision.topic,
        "components": decision.components,
        "faces": decision.faces,
        "value": dict(decision.value),
        "reason": decision.reason,
        "revision": layouts.index(entry.layout) + 1,
        "frame": entry.frame and (entry.frame.matrix[:3].ravel().round(9) + 0.0).tolist(),
        "face_marks": marks,
    }
    return {key: value for key, value in row.items() if value or key == "components"}


def _entry(row: Any, layouts: list[Layout]) -> Entry:
    stored.typed(row, dict, "a decision")
    decision = Decision(
        stored.typed(row["kind"], str, "kind"),
        stored.texts(row["components"], "components"),
        stored.typed(row.get("value", {}), dict, "value"),
        tuple(stored.texts(names, "faces") for names in stored.typed(row.get("faces", []), list, "faces")),
        stored.typed(row.get("reason", ""), str, "reason"),
        stored.typed(row.get("topic", ""), str, "topic"),
    )
    if not 1 <= (number := stored.typed(row["revision"], int, "revision")) <= len(layouts):
        raise ValueError(f"a decision names revision {number}, which is not there")
    layout = layouts[number - 1]
    if unknown := [component for component in decision.components if component not in layout.index]:
        raise ValueError(f"a decision names {unknown[0]!r}, which revision {number} does not list")
    marks = tuple({face: _mark(*mark) for face, mark in each.items()} for each in row.get("face_marks", []))
    if [set(names) for names in decision.faces] != [set(each) for each in marks]:
        raise ValueError("a decision's faces and its face_marks differ")
    if decision.faces and len(decision.faces) != len(decision.components):
        raise ValueError("a decision needs one list of faces for each component")
    frame = Frame.from_matrix(_numbers([*row["frame"], 0, 0, 0, 1], 16, "frame")) if "frame" in row else None
    return Entry(decision, layout, frame, marks)


def _mark(kind: str, area: float, center: list[float]) -> FaceMark:
    return FaceMark(kind, float(_numbers([area], 1, "an area")[0]), _numbers(center, 3, "a face's centre"))


def _numbers(values: list[Any], count: int, name: str) -> Array:
    if len(values) != count or not all(isinstance(value, int | float) for value in values):
        raise ValueError(f"{name} lacks a number")
    return np.array(values, dtype=float)


def _json(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False, allow_nan=False)
    return _NOT_IN_XML.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def _block(brackets: str, items: list[str], depth: int) -> str:
    indent = "\n" + "  " * depth
    return brackets[0] + ",".join(f"{indent}  {item}" for item in items) + (indent if items else "") + brackets[1]
