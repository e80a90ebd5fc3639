"""Take a snapshot of a file, a document or some shapes."""

from __future__ import annotations

import gzip
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import FreeCAD as App
import Part

from ..kernel import brep, workers
from ..model.assembly import Brep, Occurrence, Snapshot
from ..model.settings import Settings


def read(source: Any, settings: Settings) -> Snapshot:
    workers.warm_up()
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        if path.suffix.lower() == ".fcstd":
            return read(App.openDocument(str(path)), settings)
        with tempfile.TemporaryDirectory() as folder:
            if path.suffix.lower() == ".stpz":
                path = Path(folder, "unpacked.step")
                path.write_bytes(gzip.decompress(Path(source).read_bytes()))
            return _snapshot(Path(source).name, {"Solid": Part.read(str(path))})
    if isinstance(source, dict):
        return _snapshot("shapes", source)
    roots = [obj for obj in source.Objects if not obj.Parents and obj.Visibility]
    return _snapshot(source.Label, dict(leaf for root in roots for leaf in _leaves(root, "")))


def _leaves(root: Any, path: str) -> Iterator[tuple[str, Part.Shape]]:
    obj = root.getSubObject(path, retType=1)
    children = obj.getSubObjects() if obj else ()
    if obj and not children:
        yield f"{root.Name}.{path}".rstrip("."), Part.getShape(root, path)
    for name in children:
        shown, child = obj.isElementVisible(name[:-1]), obj.getSubObject(name, retType=1)
        if child and (shown > 0 or (shown < 0 and child.Visibility)):
            yield from _leaves(root, path + name)


def _snapshot(name: str, shapes: dict[str, Part.Shape]) -> Snapshot:
    occurrences = []
    dumped: dict[int, tuple[Part.Shape, Brep]] = {}
    for path, shape in shapes.items():
        solids = [] if shape.isNull() else shape.Solids
        for number, solid in enumerate(solids, 1):
            frame = brep.frame_of(solid.Placement)
            # Occurrences of one shape share their shell, once the placement is left out.
            shell = solid.childShapes(False, False)[0].hashCode()
            if shell not in dumped:
                bare = Part.Shape(solid)
                bare.Placement = App.Placement()
                dumped[shell] = bare, brep.dump(bare)
            label = path if len(solids) == 1 else f"{path}{number}"
            occurrences.append(Occurrence(label, None, label, dumped[shell][1], frame))
    return Snapshot(name, tuple(occurrences))
