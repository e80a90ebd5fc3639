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
from . import formats, opening, review_store
from .objects import ObjectReader
from .occurrences import Scene, Shown, require_solids, snapshot_of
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
            if kind in ("IGES", "BREP"):
                scene, review = _one_shape(path, file, Forms(progress, sew=kind == "IGES")), None
            else:
                scene, review = _objects(path, file, kind == "STEP", settings, progress)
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


def _objects(path: Path, file: Path, is_step: bool, settings: Settings, progress: Progress) -> tuple[Scene, str | None]:
    with (opening.step if is_step else opening.native)(file) as document:
        reader = ObjectReader(path.name, document, settings, progress)
        scene, review = reader.file_scene(by_label=is_step), review_store.read(document)
    # The kernel skips a solid whose entities are damaged, and says nothing.
    if is_step and not scene.hidden and (lost := formats.solids_listed(file) - len(reader.forms)) > 0:
        message = f"{lost} of the solids that {path.name} defines could not be read; export it again"
        scene.problems.append(Problem("unread_solid", "interfaces", (), message))
    return scene, review
