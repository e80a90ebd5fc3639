"""Find the STEP file that a document was imported from, and make sure that the user has changed nothing since."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import FreeCAD as App

from ..document import appearance, import_notes, opening, outline
from ..document.appearance import Appearance
from ..document.declared import label_of
from ..document.imported_names import is_imported_shape
from ..document.outline import Outline
from ..formats import archive, sniffing
from ..kernel.workers import Failure, run_jobs
from ..model.errors import InputError
from . import rebuilding
from .request import LONGEST_JOB, Request
from .step_writer import BEGINNING

_MOST_TRIED = 3  # each costs an import


@dataclass(frozen=True)
class DocumentState:
    """What the export needs of a document."""

    looks: Mapping[str, Appearance] = field(default_factory=dict)
    uid: str = ""
    noted: tuple[Path, ...] = ()  # the files that are known to have been imported, the latest first
    guessed: tuple[Path, ...] = ()
    outline: Outline = field(default_factory=dict)  # only if there is any such file
    options: opening.ImportOptions = ()


def take(document: App.Document) -> DocumentState:
    looks, noted = appearance.in_document(document), import_notes.files_of(document.Uid)
    present = tuple(filter(os.path.isfile, noted))  # Path.is_file raises where a folder is locked
    lost = [file for file in noted if file not in present]
    guessed = tuple(file for file in _beside(document, lost) if file not in present)
    if not (present or guessed):
        return DocumentState(looks, document.Uid)
    return DocumentState(
        looks, document.Uid, present, guessed, outline.of(document, looks), opening.import_options(document)
    )


def taken(request: Request) -> DocumentState | None:
    """None unless a document was analysed, open or saved."""
    if request.file is None or not request.file.is_file():
        return request.taken
    with sniffing.prepared(request.file, verify=False) as (kind, file):
        return rebuilding.read_looks(request, _take_saved, file) or DocumentState() if kind == "FCStd" else None


def candidates(request: Request, taken: DocumentState) -> Iterator[tuple[Path, str]]:
    """Each file that may be the source, with what the document shows otherwise than a fresh import of it."""
    labels = {entry.label for entry in taken.outline.values()}
    for file in (*taken.noted[:_MOST_TRIED], *taken.guessed[:_MOST_TRIED]):
        (fresh,) = run_jobs(outline.of_step, [(file, taken.options, labels)], LONGEST_JOB, request.known.progress)
        if isinstance(fresh, Failure):
            yield file, "it cannot be read"
        elif 2 * len(fresh) >= len(taken.outline):  # or else it is only a part that was brought in
            yield file, outline.difference(taken.outline, fresh, not request.known.settings.include_hidden)


def check_target(request: Request, taken: DocumentState) -> None:
    if not request.target.is_file():
        return
    if any(map(request.target.samefile, filter(os.path.isfile, archive.with_linked_files(taken.noted)))):
        raise InputError(f"{request.target}: the document was imported from this file, so it is not overwritten")


def _take_saved(file: Path) -> DocumentState:
    with opening.native(file) as document:
        return take(document)


def _beside(document: App.Document, lost: list[Path]) -> list[Path]:
    """Those in its folder with the name of the document, of its top product, or of a source that has moved."""
    if not document.FileName:
        return []
    saved = Path(document.FileName)
    stems = [file.stem for file in lost]
    if any(map(is_imported_shape, document.Objects)):
        stems += [saved.stem, *(label_of(obj) for obj in document.RootObjects)]
    with contextlib.suppress(OSError):
        wanted = {stem.casefold() for stem in stems}
        files = sorted(file for file in saved.parent.iterdir() if file.stem.casefold() in wanted)
        return [file for file in files if sniffing.is_step_name(file) and file.is_file() and not _is_built(file)]
    return []


def _is_built(file: Path) -> bool:
    """By an earlier export. It looks like the document, but has properties that may have been removed since."""
    with file.open("rb") as text:
        return text.read(len(BEGINNING)) == BEGINNING.encode()
