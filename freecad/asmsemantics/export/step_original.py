"""The user's own STEP text as the model, so that all that it holds survives."""

from __future__ import annotations

import filecmp
import os
import re
import shutil
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ..document import files, import_notes
from ..document.products import occurrences_by_path
from ..document.twins import twins
from ..formats import archive, sniffing, step_attributes, step_entities, step_products
from ..formats.output import Manifest
from ..model.assembly import Snapshot
from ..model.errors import InputError
from ..model.wording import counted, some
from . import step_source
from .options import StepOptions
from .request import Request
from .step_model import ProductUse, StepModel
from .step_source import DocumentState

_HAS_NUMBER_ITEMS = re.compile(rb"FILE_SCHEMA[\s(']*AP242", re.IGNORECASE)


def original_model(request: Request[StepOptions], taken: DocumentState | None) -> StepModel | None:
    """None where there is no STEP file that shows the analysed model."""
    if taken:
        step_source.check_target(request, taken)
    if named := request.options.original:
        return _named(request, Path(named).absolute(), taken)
    if taken:
        return _found(request, taken)
    if request.file and request.file.is_file() and _kind_of(request.file) == "STEP":
        return _same_solids(request, request.file)
    return None


def _named(request: Request[StepOptions], source: Path, taken: DocumentState | None) -> StepModel | None:
    if (kind := _kind_of(source)) != "STEP":
        raise InputError(f"original: {source} is {kind}, not STEP")
    if model := _same_solids(request, source):
        request.omit(f"Names, colours and properties are those of {source.name}, whatever the document has.")
        if taken:
            import_notes.add(taken.uid, source)
    return model


def _found(request: Request[StepOptions], taken: DocumentState) -> StepModel | None:
    """A file that the user has not named must hold all that the document does, and no more."""
    if not request.known.snapshot.is_whole:
        return None
    refusals = []
    for source, change in step_source.candidates(request, taken):
        if not change and (paths := _paths_in(source, request)) is not None:
            request.omit(
                f"The document shows the same model as {source}, so the export is that file with the results added."
                " It has that file's layers, PMI, transparency and header, and none of the document's sketches."
            )
            return _model(request, source, paths)
        refusals.append(f"{source.name} is not used: {change or 'its solids are not those that were analysed'}.")
    if refusals:
        request.omit(f"{refusals[0]} The file is built from the solids.")
    return None


def _same_solids(request: Request[StepOptions], source: Path) -> StepModel | None:
    if (paths := _paths_in(source, request)) is None:
        request.omit(f"{source.name} does not show the model that was analysed, so the file is built from the solids.")
        return None
    return _model(request, source, paths)


def _kind_of(file: Path) -> sniffing.Format:
    with sniffing.prepared(file, verify=False) as (kind, _):
        return kind


def _model(request: Request[StepOptions], source: Path, paths: Mapping[str, str]) -> StepModel:
    with sniffing.prepared(source, verify=False) as (_, file):
        text = step_attributes.without_ours(file.read_bytes())
    _bring_part_files(source, request)
    request.holds_all = True
    roots = step_products.in_text(text, source.name).roots
    sites = {
        path: ProductUse(root.number, chain, not product.members)
        for path, (root, chain, product) in occurrences_by_path(roots, source.stem).items()
    }
    end = step_entities.end_of_data(text)
    if end is None or not roots:
        raise InputError(f"{source}: it has no product to which attributes could be added")
    return StepModel(
        text[:end],
        text[end:],
        step_entities.last_number(text),
        roots[0].number,
        _at_sites(paths, sites),
        Counter(site.chain[-1] for site in sites.values() if site.chain),
        is_ap242=bool(_HAS_NUMBER_ITEMS.search(text)),
    )


def _paths_in(source: Path, request: Request[StepOptions]) -> dict[str, str] | None:
    """Each component's path in the file, in which hidden parts are numbered too. None if the models differ."""
    known = request.known
    analysed = known.snapshot.occurrences
    if source == request.file and request.file_is_current and not known.snapshot.hidden:
        return {each.id: each.id for each in analysed}

    def read(include_hidden: bool) -> Snapshot:
        return files.read(source, replace(known.settings, include_hidden=include_hidden), known.progress)[0]

    present = read(True).occurrences
    # A part that was deleted from the document must not come back. Hidden ones are not known by their shapes.
    is_complete = len(present) == len(analysed) or (
        known.snapshot.hidden and len(read(False).occurrences) == len(analysed)
    )
    paths = twins(analysed, present) if is_complete else {}
    return paths if len(paths) == len(analysed) else None


def _at_sites(paths: Mapping[str, str], sites: Mapping[str, ProductUse]) -> dict[ProductUse, dict[str, str]]:
    """Each component at the deepest site on its path. What lies below are solids, or the tree of a part file."""
    # FreeCAD's import puts several top products into a container of its own.
    is_wrapped = not any(path.partition("/")[0] in sites for path in paths.values())
    found: dict[ProductUse, dict[str, str]] = {}
    for component, path in paths.items():
        steps = path.split("/")
        start = 1 if is_wrapped else 0
        depth = next((end for end in range(len(steps), start, -1) if "/".join(steps[start:end]) in sites), 0)
        site = sites["/".join(steps[start:depth])] if depth else replace(next(iter(sites.values())), is_part=False)
        found.setdefault(site, {})["/".join(steps[depth:])] = component
    return found


def _bring_part_files(source: Path, request: Request[StepOptions]) -> None:
    """A file that names its parts' files needs them in the same places beside it."""
    home = Path(os.path.normpath(source.parent))
    if home.resolve() == request.target.parent:
        return
    parts = [part for part in archive.with_linked_files([source])[1:] if part.is_file()]
    earlier = Manifest(request.target.parent, request.target.name)
    for part in (part for part in parts if part.is_relative_to(home)):
        copy, there = (folder / part.relative_to(home) for folder in (request.path.parent, earlier.folder))
        if copy == request.path:
            raise InputError(f"{request.target}: one of the part files of {source.name} has this name")
        # A copy that the user has put there must not become ours, which a later export would remove.
        if earlier.is_ours(there) or not (there.is_file() and filecmp.cmp(part, there, shallow=False)):
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(part, copy)
    if outside := [part.name for part in parts if not part.is_relative_to(home)]:
        request.omit(f"{counted(len(outside), 'part file')} outside its folder could not be copied: {some(outside)}.")
