"""Take a snapshot of a file as it is on disk."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path

import FreeCAD as App
import Part

from ..kernel import workers
from ..kernel.brep import KERNEL_ERRORS
from ..model.assembly import Snapshot
from ..model.errors import InputError
from ..model.progress import Progress
from ..model.settings import Settings
from ..model.verdicts import Problem
from . import formats, opening, review_store, step_text
from .objects import ObjectReader
from .occurrences import Scene, Shown, require_solids, snapshot_of
from .products import Mismatch, ProductReader
from .solids import Forms

# The snapshot, and the text of the review that the file holds.
Content = tuple[Snapshot, str | None]
_LONGEST_READ = 3600.0  # seconds


def read(path: Path, settings: Settings, progress: Progress) -> Content:
    """Where the user has work open, a worker reads it: that keeps the GUI alive, and the work safe from a crash."""
    if not (App.GuiUp or App.listDocuments()):
        return _read_here(path, settings, progress)
    limit = max(settings.time_limit, _LONGEST_READ)
    (result,) = workers.run_jobs(_read_for_another, [(os.getcwd(), path, settings)], limit, progress)
    if isinstance(result, workers.Failure):
        raise InputError(f"{path}: cannot be read: {result.reason}")
    if isinstance(result, str):
        raise InputError(result)
    return result


def _read_for_another(folder: str, path: Path, settings: Settings) -> Content | str:
    try:
        with contextlib.chdir(folder):
            return _read_here(path, settings, Progress())
    except InputError as error:
        return str(error)


def _read_here(path: Path, settings: Settings, progress: Progress) -> Content:
    with formats.prepared(path) as (kind, file):
        try:
            review = None
            if kind == "FCStd":
                with opening.native(file) as document:
                    scene = ObjectReader(path.name, document, settings, progress).file_scene(by_label=False)
                    review = review_store.read(document)
            elif kind == "STEP":
                scene = _step(path, file, settings, progress)
            else:
                scene = _one_shape(path, file, Forms(progress, sew=kind == "IGES"))
            snapshot = snapshot_of(scene, settings, progress)
        except InputError:
            raise
        except (*KERNEL_ERRORS, OSError) as error:
            raise InputError(f"{path}: the {kind} file is damaged: {error}") from error
    require_solids(snapshot, str(path))
    return snapshot, review


def _one_shape(path: Path, file: Path, forms: Forms) -> Scene:
    shape = Part.read(str(file))
    matrix = App.Matrix() if shape.isNull() else shape.Placement.Matrix
    return Scene(path.name, "/", [Shown(path.stem, None, path.stem, forms.content(shape), matrix)])


def _step(path: Path, file: Path, settings: Settings, progress: Progress) -> Scene:
    text, scene = step_text.read(file), None
    if not text.needs_import:
        with contextlib.suppress(Mismatch):
            products = ProductReader(path.name, path.stem, progress)
            scene, forms = products.scene(Part.read(str(file)), text.roots), products.forms
    if scene is None:
        with opening.step(file) as document:
            objects = ObjectReader(path.name, document, settings, progress)
            scene, forms = objects.file_scene(by_label=True), objects.forms
    # The kernel skips a solid whose entities are damaged, and says nothing.
    if not scene.hidden and (lost := text.solids - len(forms)) > 0:
        message = f"{lost} of the solids that {path.name} defines could not be read; export it again"
        scene.problems.append(Problem("unread_solid", "interfaces", (), message))
    return scene
