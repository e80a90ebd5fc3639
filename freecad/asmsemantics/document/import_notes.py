"""Which STEP files were imported into which document. FreeCAD does not record it.

The notes are kept in the user's folder, so that no document is changed and none carries a path to other people.
"""

from __future__ import annotations

import contextlib
import json
from pathlib import Path

import FreeCAD as App

from ..formats.output import write_whole
from ..model.errors import InputError

_MOST_NOTES = 1000


def add(uid: str, file: Path) -> None:
    """For the document of this `Uid`. A note that cannot be stored is no reason to stop an import or an export."""
    note = uid, str(file.absolute())
    with contextlib.suppress(OSError, InputError):
        _store().parent.mkdir(parents=True, exist_ok=True)
        write_whole(_store(), json.dumps([note, *(other for other in _notes() if other != note)][:_MOST_NOTES]))


def files_of(uid: str) -> list[Path]:
    """The latest first. They may have been changed or removed since."""
    return [Path(file) for noted, file in _notes() if noted == uid]


def _notes() -> list[tuple[str, str]]:
    try:
        return [(str(uid), str(file)) for uid, file in json.loads(_store().read_bytes())]
    except (OSError, ValueError, TypeError, RecursionError):
        return []


def _store() -> Path:
    return Path(App.getUserAppDataDir(), "AsmSemantics", "imports.json")
