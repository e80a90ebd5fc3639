"""The writer of each kind of export."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import FreeCAD as App

from . import annotated, exploded, graph, instructions, kinds, review_page, step, step_source, tables
from .fem import folder
from .mechanism import assembly, mjcf, ros, urdf
from .request import Request


@dataclass(frozen=True)
class Writer:
    write: Callable[[Request], None]  # writes `request.path`; the workbench calls it in a thread
    take: Callable[[App.Document], object] = lambda _: None  # reads what it needs of an open document, beforehand


WRITERS: Mapping[kinds.ExportKind, Writer] = {
    kinds.HTML: Writer(review_page.write),
    kinds.STEP: Writer(step.write, step_source.take),
    kinds.ANNOTATED: Writer(annotated.write, annotated.take),
    kinds.TABLES: Writer(tables.write),
    kinds.GRAPH: Writer(graph.write),
    kinds.ASSEMBLY: Writer(assembly.write),
    kinds.URDF: Writer(urdf.write),
    kinds.ROS: Writer(ros.write),
    kinds.MJCF: Writer(mjcf.write),
    kinds.INSTRUCTIONS: Writer(instructions.write),
    kinds.EXPLODED: Writer(exploded.write),
    kinds.FEM: Writer(folder.write),
}
