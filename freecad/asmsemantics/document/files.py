"""Take a snapshot of a file as it is on disk."""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import FreeCAD as App
import Part

from ..formats import archive, sniffing, step_attributes, step_entities, step_products, step_references
from ..formats.step_references import damaged_file
from ..kernel import brep, workers
from ..model.assembly import Brep, Snapshot
from ..model.errors import InputError
from ..model.progress import Progress
from ..model.settings import Settings
from ..model.verdicts import Problem
from . import opening, review_store
from .objects import ObjectReader
from .occurrences import Scene, Shown, require_solids, snapshot_of
from .products import Mismatch, ProductReader
from .solids import Forms

# The snapshot, and the text of the review that the file holds.
Content = tuple[Snapshot, str | None]
_LONGEST_READ = 3600.0  # seconds
# Each share parses the whole text, which takes a fifth of the time, and memory of ten times the file's size.
_MOST_SHARES, _LEAST_SHARED_BYTES, _MOST_SHARED_BYTES = 4, 1_000_000, 400_000_000


def read(path: Path, settings: Settings, progress: Progress) -> Content:
    """A worker reads it, because a damaged file can crash the kernel, and the user's documents stay untouched."""
    with sniffing.prepared(path) as (kind, file):
        time_limit = max(settings.time_limit, _LONGEST_READ)
        shares = _read_in_shares(path, file.absolute(), time_limit, progress) if kind == "STEP" else ()
        # The search for damage runs on another core, whose worker is then ready for the stages.
        jobs: list[tuple[Any, ...]] = [
            (_content, path.absolute(), kind, file.absolute(), settings, shares),
            (_damage, path, kind, file.absolute()),
        ]
        content, damage = workers.run_jobs(_call, jobs, time_limit, progress)
    if isinstance(content, InputError):
        raise content
    if isinstance(damage, workers.Failure):
        damage = [damaged_file(path.name, f"it could not be checked: {damage.reason}")]
    if isinstance(content, workers.Failure):
        raise InputError(f"{path}: the {kind} file cannot be read: {damage[0].message if damage else content.reason}")
    snapshot, review = content
    snapshot = replace(snapshot, problems=(*damage, *snapshot.problems))
    require_solids(snapshot, str(path))
    return snapshot, review


def _read_in_shares(path: Path, file: Path, time_limit: float, progress: Progress) -> tuple[Brep, ...]:
    """No shares of a small file, and none if anything is amiss: reading it whole then says what."""
    size = file.stat().st_size
    if not _LEAST_SHARED_BYTES <= size <= _MOST_SHARED_BYTES:
        return ()
    # Also on one core: a share's shapes differ from the whole file's by rounding, and results must not vary so.
    count = min(workers.core_count(), _MOST_SHARES, _MOST_SHARED_BYTES // size)
    jobs = [(path.name, file, number, count) for number in range(count)]
    shares = tuple(each for each in workers.run_jobs(_share, jobs, time_limit, progress) if isinstance(each, Brep))
    return shares if len(shares) == count else ()


def _share(name: str, file: Path, number: int, count: int) -> Brep | None:
    if step_products.in_text(text := file.read_bytes(), name).needs_import:
        return None
    with tempfile.TemporaryDirectory(prefix="asmsemantics-") as folder:
        (own := Path(folder, "share.step")).write_bytes(step_entities.share(text, number, count))
        return brep.dump(Part.read(str(own)))


def _damage(path: Path, kind: sniffing.Format, file: Path) -> list[Problem]:
    """What the kernel and FreeCAD pass over in silence."""
    if kind == "FCStd":
        return [damaged_file(linked.name, cause) for linked, cause in archive.damaged_links(file).items()]
    cause = step_entities.damage(file.read_bytes()) if kind == "STEP" else ""
    return [damaged_file(path.name, cause)] if cause else []


def _call(function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except InputError as refusal:
        return refusal


def _content(path: Path, kind: sniffing.Format, file: Path, settings: Settings, shares: tuple[Brep, ...]) -> Content:
    progress, review = Progress(), None
    if kind == "FCStd":
        with opening.native(file) as document:
            scene = ObjectReader(path.name, document, settings, progress).file_scene(by_label=False)
            for name in archive.objects_with_shapes(file):
                if document.getObject(name) is None:
                    scene.leave_out("no_shape", name, f"{name} is left out: this FreeCAD does not know its type")
            review = review_store.read(document)
    elif kind == "STEP":
        scene = _step(path, file, shares, settings, progress)
        review = step_attributes.in_text(file.read_bytes(), str(path)).review
    else:
        scene = _one_shape(path, file, Forms(path.name, progress, sew=kind == "IGES"))
    return snapshot_of(scene, settings, progress), review


def _one_shape(path: Path, file: Path, forms: Forms) -> Scene:
    shape = Part.read(str(file))
    matrix = App.Matrix() if shape.isNull() else shape.Placement.Matrix
    scene = Scene(path.name, "/", [Shown(path.stem, None, path.stem, forms.content(shape), matrix)])
    if forms.is_in_doubt:
        message = f"{path.name} does not say which faces belong to which of some parts that touch; export it as STEP"
        scene.problems.append(Problem("unread_solid", "interfaces", (), message))
    return scene


def _step(path: Path, file: Path, shares: tuple[Brep, ...], settings: Settings, progress: Progress) -> Scene:
    text, scene = step_products.read(file, path.name), None

    def named(*versions: Part.Shape) -> tuple[Scene, Forms]:
        products = ProductReader(path.name, path.stem, progress)
        return products.scene(versions, text.roots), products.forms

    with contextlib.suppress(Mismatch):
        if shares and len((joined := named(*map(brep.load, shares)))[1]) >= text.solids:
            return joined[0]
    with contextlib.suppress(Mismatch):
        if not text.needs_import:
            scene, forms = named(Part.read(str(file)))
    if scene is None:
        with tempfile.TemporaryDirectory(prefix="asmsemantics-") as folder:
            copy, problems = step_references.staged(path, file, Path(folder))
            with opening.step(copy) as document:
                objects = ObjectReader(path.name, document, settings, progress)
                scene, forms = objects.file_scene(by_label=True), objects.forms
        scene.problems += problems
    # The kernel skips a solid whose entities are damaged, and says nothing.
    if not scene.hidden and (lost := text.solids - len(forms)) > 0:
        message = f"{lost} of the solids that {path.name} defines could not be read; export it again"
        scene.problems.append(Problem("unread_solid", "interfaces", (), message))
    return scene
