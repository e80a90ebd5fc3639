"""What a document shows, object by object, to tell whether it is still as the import of a STEP file has made it."""

from __future__ import annotations

import tempfile
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

import FreeCAD as App
import numpy as np
import Part

from ..formats import sniffing, step_references, step_spelling
from ..formats.colors import Color
from ..model.progress import Progress
from . import appearance, opening
from .appearance import Appearance
from .declared import label_of
from .selection import Picks
from .structure import Node
from .walk import Walk

_TOLERANCE = 1e-5  # mm


@dataclass(frozen=True)
class Entry:
    label: str
    is_hidden: bool
    look: Appearance
    # Of a shape: its global place, and enough to tell that it was replaced. Solids are compared more closely later.
    figures: tuple[float, ...]


# By the labels from the top down, each with a count for those that repeat. A container comes before its members.
Outline = dict[tuple[tuple[str, int], ...], Entry]


def of(document: App.Document, looks: Mapping[str, Appearance]) -> Outline:
    every, shown = (Walk(document.Label, document, Picks(), hidden, Progress()) for hidden in (True, False))
    hidden = {node.path for node in shown.hidden}
    outline: Outline = {}
    keys: dict[str, tuple[tuple[str, int], ...]] = {}
    repeats: Counter[object] = Counter()
    for leaf in every.leaves:
        # An endless line, such as a datum axis, does not survive saving.
        if not (isinstance(shape := getattr(leaf.source, "Shape", None), Part.Shape) and _is_bounded(shape)):
            continue
        for node in (node for node in leaf.lineage() if node.path not in keys):
            above, label = keys[node.parent.path] if node.parent else (), _label(node)
            repeats[above, label] += 1
            keys[node.path] = (*above, (label, repeats[above, label]))
            figures = (*node.matrix.A, *_sizes(shape)) if node is leaf else ()
            outline[keys[node.path]] = Entry(label, node.path in hidden, looks[node.path], figures)
    return outline


def of_step(path: Path, options: opening.ImportOptions, labels: Collection[str]) -> Outline:
    """Of a fresh import that spells names as these labels do. Call it in a worker."""
    with sniffing.prepared(path, verify=False) as (_, file), tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, f"{path.stem}.stp")  # what has no name is called after the file
        if text := step_spelling.as_labelled(file.read_bytes(), labels):
            copy.write_bytes(text)
            file, _ = step_references.staged(path, copy, Path(folder))
        elif file != path:
            file = file.rename(copy)
        with opening.as_imported(file, options) as (document, colors):
            return of(document, appearance.in_document(document, colors))


def difference(present: Outline, imported: Outline, heed_hiding: bool) -> str:
    """The first thing that the user has changed, such as "Cover is hidden". Empty if there is none."""
    if added := next((entry for key, entry in present.items() if key not in imported), None):
        return f"{added.label} is new, renamed or regrouped"
    if lacking := next((entry for key, entry in imported.items() if key not in present), None):
        return f"{lacking.label} is deleted"
    # An import without the GUI keeps no colours.
    has_colors = any(any(entry.look.faces) for entry in present.values())
    for key, now in present.items():
        then = imported[key]
        if heed_hiding and now.is_hidden != then.is_hidden:
            return f"{now.label} is {'hidden' if now.is_hidden else 'shown'}"
        if len(now.figures) != len(then.figures) or not np.allclose(now.figures, then.figures, 0, _TOLERANCE):
            return f"{now.label} is moved or changed"
        if now.look.override or (has_colors and _colors(now.look) != _colors(then.look)):
            return f"{now.label} has another colour"
        if _properties(now.look) != _properties(then.look):
            return f"{now.label} has properties of its own"
    return ""


def _label(node: Node) -> str:
    return step_spelling.as_saved(label_of(node.obj)) if node.obj else node.name


def _is_bounded(shape: Part.Shape) -> bool:
    return not shape.isNull() and shape.countElement("Vertex") > 0


def _sizes(shape: Part.Shape) -> tuple[float, ...]:
    counts = [shape.countElement(kind) for kind in ("Solid", "Face", "Edge", "Vertex")]
    return (*counts, 0.0 if counts[0] else shape.Length)


def _colors(look: Appearance) -> tuple[Color | None, ...]:
    return look.faces if len(set(look.faces)) > 1 else look.faces[:1] or (None,)


def _properties(look: Appearance) -> tuple[object, ...]:
    return look.of_product, look.of_link, look.unwritten
