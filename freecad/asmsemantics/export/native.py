"""A new document with one of FreeCAD's own Assemblies. It is built in a worker, so the user sees none come and go."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import FreeCAD as App

from ..formats.colors import Color
from ..kernel.brep import load, placement
from ..model.assembly import Occurrence
from ..model.errors import InputError, printable
from . import palette
from .request import Request


@dataclass(frozen=True, eq=False)
class AssemblyPart:
    id: str
    label: str
    members: tuple[Occurrence, ...]


def check_version(request: Request) -> None:
    if tuple(map(int, App.Version()[:2])) < (1, 1):  # its joints and moves refer to their parts in another way
        raise InputError(f"{request.target}: an Assembly can be written by FreeCAD 1.1 or later only")


def build_in_worker(request: Request, build: Callable[..., list[str]], *contents: object) -> None:
    """`build(path, name, *contents)` saves the document, and returns what the user should know."""
    request.known.progress.begin("Building the assembly")
    request.omissions += request.in_worker(build, request.path, request.known.assembly.name, *contents)


def add_assembly(
    document: App.Document, name: str, bodies: Sequence[AssemblyPart], groups_all: bool = True
) -> tuple[App.DocumentObject, Mapping[str, App.DocumentObject], dict[str, Color]]:
    """The Assembly, its Parts by id, and the colours by the objects' names. Equal shapes are links to one.

    Unless it `groups_all`, a body of one solid has no Part round it: with its origin, that is nine objects more.
    """
    assembly = document.addObject("Assembly::AssemblyObject", "Assembly")
    assembly.Label = printable(Path(name).stem)
    parts, colors, firsts = {}, {}, dict[str, App.DocumentObject]()
    for number, body in enumerate(bodies):
        part = document.addObject("App::Part", "Group") if groups_all or len(body.members) > 1 else None
        members = []
        for occurrence in body.members:
            if first := firsts.get(occurrence.brep.key):
                member = document.addObject("App::Link", "Component")
                member.LinkedObject = first
            else:
                member = firsts[occurrence.brep.key] = document.addObject("Part::Feature", "Component")
                member.Shape = load(occurrence.brep)
            member.Placement, member.Label = placement(occurrence.frame), printable(occurrence.label)
            colors[member.Name] = palette.rgb(palette.of_group(number))
            members.append(member)
        parts[body.id] = members[0] if part is None else part
        if part is None:
            members[0].Label, members[0].Label2 = printable(body.label), members[0].Label
            continue
        part.Group = members
        part.Label = printable(
            f"{body.label} (body)" if any(each.label == body.label for each in body.members) else body.label
        )
    assembly.Group = list(parts.values())
    return assembly, parts, colors


def finish(assembly: App.DocumentObject) -> None:
    """All is in its place, so nothing is recomputed: that would solve the whole, which takes far longer."""
    assembly.Type = "Assembly"
    for each in assembly.Document.Objects:
        each.purgeTouched()
