"""What the exports share that copy a document, or build the assembly again from its solids."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

import FreeCAD as App

from ..document import appearance
from ..document.appearance import Appearance
from ..formats import archive, colors, sniffing
from ..formats.colors import Color
from ..formats.xml_text import legible
from ..kernel import brep
from ..kernel.workers import Failure, run_jobs
from ..model.assembly import Address, Brep, Container, Occurrence, Snapshot
from ..model.wording import listed, some
from .request import LONGEST_JOB, Request, Value, safe_names


def used_containers(snapshot: Snapshot) -> dict[str, Container]:
    """The containers above a selected occurrence, each before its members."""
    used: set[str] = set()
    for occurrence in snapshot.occurrences:
        path = occurrence.parent if occurrence.selected else None
        while path is not None and path not in used:
            used.add(path)
            path = snapshot.containers[path].parent
    return {path: container for path, container in snapshot.containers.items() if path in used}


def add_solids(
    document: App.Document, snapshot: Snapshot, looks: Mapping[str, Appearance]
) -> tuple[dict[str, Occurrence], dict[str, Color]]:
    """A Part for each container, and a link for each further occurrence of a product.

    Returns each selected occurrence as the document has it, by its old id, and the colours by the objects' names.
    """
    containers, chosen = used_containers(snapshot), [each for each in snapshot.occurrences if each.selected]
    names = iter(safe_names([*(each.label for each in containers.values()), *(each.label for each in chosen)]))
    objects: dict[str, App.DocumentObject] = {}
    paths: dict[str | None, list[str]] = {None: []}
    members: dict[str | None, list[App.DocumentObject]] = {}
    sources: dict[tuple[Brep, str], App.DocumentObject] = {}
    shades, placed = {}, {}

    def add(kind: str, key: str, thing: Container | Occurrence) -> App.DocumentObject:
        obj = objects[key] = document.addObject(kind, next(names))
        obj.Label, paths[key] = legible(thing.label), [*paths[thing.parent], obj.Name]
        members.setdefault(thing.parent, []).append(obj)
        return obj

    def place(obj: App.DocumentObject, thing: Container | Occurrence) -> None:
        inward = containers[thing.parent].frame.inverse() @ thing.frame if thing.parent else thing.frame
        obj.Placement = brep.placement(inward)

    for key, container in containers.items():
        place(add("App::Part", key, container), container)
    for each in chosen:
        if source := sources.get(product := (each.brep, each.product or each.label)):
            (obj := add("App::Link", each.id, each)).LinkedObject = source
        else:
            obj = sources[product] = add("Part::Feature", each.id, each)
            obj.Shape = brep.load(each.brep)
            if color := colors.commonest(looks.get(each.id, Appearance()).faces):
                shades[obj.Name] = color
        place(obj, each)
        root, *steps = paths[each.id]
        address = Address(document.Name, root, "".join(f"{step}." for step in steps))
        placed[each.id] = replace(each, id=".".join(paths[each.id]), address=address)
    for key in containers:
        objects[key].Group = members[key]
    document.recompute()
    return placed, shades


def appearances(request: Request) -> Mapping[str, Appearance]:
    """By path, as the analysed file has them."""
    if request.file is None or not request.file.is_file():
        return {}
    with sniffing.prepared(request.file, verify=False) as (kind, file):
        if kind == "FCStd":
            return read_looks(request, appearance.in_file, file) or {}
        palette = (read_looks(request, colors.in_step, file) if kind == "STEP" else None) or {}
    request.omit("Each solid has one colour at most, and the file's own attributes are left out.")
    occurrences = request.known.snapshot.occurrences
    return {each.id: Appearance((colors.of_product(palette, each.product),)) for each in occurrences}


def read_looks(request: Request, reader: Callable[[Path], Value], file: Path) -> Value | None:
    (found,) = run_jobs(reader, [(file,)], LONGEST_JOB, request.known.progress)
    if isinstance(found, Failure):
        request.omit(f"The colours and properties could not be read: {found.reason}.")
        return None
    return found


def tell_losses(request: Request, *more: str) -> None:
    if request.file or request.document:
        lost = listed(["sketches", "loose surfaces", "layers", "PMI", *more], most=9)
        request.omit(f"Only the solids are written: {lost} are left out.")


def write_copy(request: Request, members: archive.Members, home: Path) -> None:
    """Of a saved document whose links are relative to `home`."""
    request.holds_all = True
    archive.write(request.path, archive.moved(members, home, request.target.parent))
    if linked := [file.name for file in archive.linked_files(members, home)]:
        request.omit(f"The documents that it links to are not copied, and must stay: {some(linked)}.")


def saved_members(request: Request) -> archive.Members | None:
    """None unless a saved document was analysed."""
    if request.file is None:
        return None
    with sniffing.prepared(request.file) as (kind, file):
        return archive.read(file) if kind == "FCStd" else None
