"""The order of assembly as an exploded view of FreeCAD's Assembly workbench, with moves for each step."""

from __future__ import annotations

import builtins
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import FreeCAD as App

from ..document import opening
from ..document.saving import save
from ..geometry.frames import Array
from ..model.errors import printable
from ..model.wording import listed
from .instruction_text import taken_in
from .native import AssemblyPart, add_assembly, build_in_worker, check_version, finish
from .request import Request


@dataclass(frozen=True, eq=False)
class _Move:
    label: str
    parts: tuple[str, ...]
    offset: Array


def write(request: Request) -> None:
    check_version(request)
    assembly, table = request.known.assembly, request.known.assembly_plan
    steps = list(table.walk())
    parts, part_of = [], dict[str, str]()
    for insertion in (insertion for _, step, _ in steps if not step.steps for insertion in step.insertions):
        members = tuple(assembly[name].occurrence for name in insertion.components)
        parts.append(AssemblyPart(insertion.components[0], insertion.name, members))
        part_of |= dict.fromkeys(insertion.components, insertion.components[0])
    rest = [part for part in assembly if part.id not in part_of and part.id not in request.known.items.surplus]
    parts += [AssemblyPart(part.id, part.label, (part.occurrence,)) for part in rest]
    part_of |= {part.id: part.id for part in rest}
    if rest:
        request.omit(f"These have no step, and no move of their own: {listed(part.label for part in rest)}.")
    moves = []
    for number, step, _ in reversed(steps):  # the view takes it apart
        together: dict[bytes, tuple[Array, list[str]]] = {}
        for insertion in (insertion for insertion in step.insertions if insertion.exploded.any()):
            _, moved = together.setdefault((insertion.exploded.round(3) + 0.0).tobytes(), (insertion.exploded, []))
            moved += dict.fromkeys(part_of[name] for name in insertion.components if name in part_of)
        label = f"Step {number}: {'subassembly' if step.steps else taken_in(step)}"
        moves += [_Move(label, tuple(moved), offset) for offset, moved in together.values()]
    build_in_worker(request, _write_document, parts, moves)


def _write_document(path: Path, name: str, bodies: Sequence[AssemblyPart], moves: Sequence[_Move]) -> list[str]:
    from PySide import QtCore

    vars(builtins).setdefault("QtCore", QtCore)  # without the GUI, Assembly's module uses the name and never imports it
    import CommandCreateView

    with opening.blank() as document:
        assembly, parts, colors = add_assembly(document, name, bodies, groups_all=False)
        view = assembly.newObject("Assembly::ViewGroup", "Exploded_Views").newObject("App::FeaturePython", "Order")
        CommandCreateView.ExplodedView(view)
        view.Label = "Order of assembly"
        objects = [document.addObject("App::FeaturePython", "Move") for _ in moves]
        for each, move in zip(objects, moves):
            CommandCreateView.ExplodedViewStep(each)
            each.Label, each.MovementTransform = (
                printable(move.label),
                App.Placement(App.Vector(*move.offset), App.Rotation()),
            )
            each.References = assembly, [f"{parts[part].Name}." for part in move.parts]
        assembly.Group = [*assembly.Group, *objects]
        view.Group = objects
        finish(assembly)
        proxies = {each.Name: ("CommandCreateView", "ViewProviderExplodedViewStep") for each in objects}
        save(document, path, proxies | {view.Name: ("CommandCreateView", "ViewProviderExplodedView")}, colors)
    return []
