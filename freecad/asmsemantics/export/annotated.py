"""A copy of the document with the properties written. A file of another format becomes a new document."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..document import annotation, fingerprints, opening, properties, review_store, saving, view_state
from ..document.appearance import Appearance
from ..formats import archive, grafting
from ..model.assembly import Occurrence, Snapshot
from ..model.settings import Settings
from ..model.wording import some
from . import rebuilding
from .request import Request


@dataclass(frozen=True)
class _Results:
    snapshot: Snapshot
    properties: list[properties.Property]
    review: str | None
    settings: Settings


@dataclass(frozen=True)
class _Saved:
    members: archive.Members
    home: Path  # the folder to which its links are relative


def take(document: Any) -> _Saved:
    """A copy of the document, with the changes that are not saved yet."""
    with tempfile.TemporaryDirectory(prefix="asmsemantics-") as folder:
        document.saveCopy(str(copy := Path(folder, "copy.FCStd")))
        return _Saved(archive.read(copy), Path(document.FileName).absolute().parent)


def write(request: Request) -> None:
    known, saved = request.known, request.taken
    results = _Results(known.snapshot, properties.gather(known), request.review_text, known.settings)
    if request.file and (members := rebuilding.saved_members(request)):
        saved = _Saved(members, request.file.parent)
    if saved is None:
        request.in_worker(_build, results, rebuilding.appearances(request), request.path)
        rebuilding.tell_losses(request)
        return
    members, changed = request.in_worker(_annotate_copy, results, saved)
    if changed:
        request.omit(f"These have changed since the analysis, and have no properties: {some(changed)}.")
    rebuilding.write_copy(request, members, saved.home)


def _annotate_copy(results: _Results, saved: _Saved) -> tuple[archive.Members, list[str]]:
    """The annotated archive, and the labels of the components that it does not show as they were analysed."""
    with opening.copy_of(saved.members, saved.home) as (document, folder):
        view = {} if archive.VIEW in saved.members else view_state.members(document, {}, {})
        snapshot, changed = _found_in(document, results)
        _annotate(document, snapshot, results)
        annotation.check(document)
        holders = [obj.Name for obj in (annotation.holder_in(document), document.getObject(review_store.NAME)) if obj]
        document.saveCopy(str(folder / "after.FCStd"))
        return grafting.grafted(saved.members, archive.read(folder / "after.FCStd"), holders) | view, changed


def _found_in(document: Any, results: _Results) -> tuple[Snapshot, list[str]]:
    """The snapshot with this document's addresses, less what has changed."""
    settings, analysed = replace(results.settings, include_hidden=True), results.snapshot.occurrences
    present = {each.id: each for each in annotation.as_it_is(document, settings).occurrences}
    doubtful = [each for each in analysed if not _is_identical(each, present.get(each.id))]
    now = fingerprints.of(present[each.id] for each in doubtful if each.id in present)
    moved = set(fingerprints.differing(fingerprints.of(doubtful), now))
    kept = tuple(replace(present[each.id], selected=each.selected) for each in analysed if each.id not in moved)
    return replace(results.snapshot, occurrences=kept), [each.label for each in analysed if each.id in moved]


def _is_identical(then: Occurrence, now: Occurrence | None) -> bool:
    """To the last bit, which spares measuring both."""
    return now is not None and then.brep.key == now.brep.key and np.array_equal(then.frame.matrix, now.frame.matrix)


def _annotate(document: Any, snapshot: Snapshot, results: _Results) -> None:
    annotation.write(document, snapshot, results.properties, results.settings.include_hidden)
    if results.review is not None:
        review_store.write(document, results.review, "Review")


def _build(results: _Results, looks: Mapping[str, Appearance], path: Path) -> None:
    with opening.blank() as document:
        placed, shades = rebuilding.add_solids(document, results.snapshot, looks)
        renamed = [
            replace(each, values={placed[key].id: value for key, value in each.values.items() if key in placed})
            for each in results.properties
        ]
        snapshot = replace(results.snapshot, occurrences=tuple(placed.values()), is_whole=True)
        _annotate(document, snapshot, replace(results, properties=renamed))
        saving.save(document, path, colors=shades)
