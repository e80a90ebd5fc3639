"""Measurements in a folder. An entry that is damaged, or that other code wrote, is measured again."""

from __future__ import annotations

import contextlib
import dataclasses
import hashlib
import io
import pickle
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from .errors import InputError

_FILE = "asmsemantics-cache.sqlite"
_PACKAGE = __name__.rsplit(".", 2)[0]
_NUMPY = {"dtype", "ndarray", "_reconstruct", "_frombuffer", "scalar"}


class DiskCache:
    def __init__(self, folder: str) -> None:
        try:
            Path(folder).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot be used as a cache folder: {error.strerror}") from error
        self._file = Path(folder, _FILE)

    def read(self, topic: str, keys: Sequence[str]) -> dict[str, Any]:
        found = {}
        with self._opened() as database:
            for key in keys if database else ():
                name = f"{topic}/{key}"
                row = database.execute("SELECT seal, data FROM entries WHERE name = ?", (name,)).fetchone()
                if row and isinstance(row[1], bytes) and row[0] == _seal(name, row[1]):
                    with contextlib.suppress(pickle.UnpicklingError, AttributeError, ImportError, EOFError):
                        found[key] = _DataOnly(io.BytesIO(row[1])).load()
        return found

    def write(self, topic: str, values: Mapping[str, Any]) -> None:
        entries = {f"{topic}/{key}": pickle.dumps(value, pickle.HIGHEST_PROTOCOL) for key, value in values.items()}
        with self._opened() as database:
            if database and entries:
                rows = [(name, _code(), _seal(name, data), data) for name, data in entries.items()]
                database.execute("DELETE FROM entries WHERE code != ?", (_code(),))
                database.executemany("INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?)", rows)

    @contextlib.contextmanager
    def _opened(self) -> Iterator[Any]:
        """A connection, or None. A cache that fails costs time, never the run."""
        database, usable, damaged = None, False, False
        try:
            database = sqlite3.connect(self._file, timeout=10)
            database.execute("CREATE TABLE IF NOT EXISTS entries (name TEXT PRIMARY KEY, code, seal, data)")
            usable = True
            yield database
            database.commit()
        except sqlite3.Error as error:
            damaged = not isinstance(error, sqlite3.OperationalError)  # as opposed to locked, full or read-only
        finally:
            if database:
                database.close()
        if damaged:
            with contextlib.suppress(OSError):
                self._file.unlink()
        if not usable:
            yield None


class _DataOnly(pickle.Unpickler):
    """Builds arrays and our own dataclasses and calls nothing else: a cache folder may come from someone else."""

    def find_class(self, module: str, name: str) -> Any:
        if module.partition(".")[0] == "numpy" and name in _NUMPY:
            return super().find_class(module, name)
        if module.startswith(f"{_PACKAGE}.") and not module.endswith("__main__") and "." not in name:
            found = super().find_class(module, name)
            if isinstance(found, type) and dataclasses.is_dataclass(found):
                return found
        raise pickle.UnpicklingError(f"{module}.{name} is not data")


def _seal(name: str, data: bytes) -> bytes:
    return hashlib.blake2b(name.encode() + data, key=_code(), digest_size=16).digest()


@cache
def _code() -> bytes:
    """A digest of the add-on's code and tables: a version number would miss changes between releases."""
    digest = hashlib.blake2b(digest_size=16)
    for file in sorted(Path(__file__).parents[1].rglob("*")):
        if file.suffix in (".py", ".toml", ".csv"):
            digest.update(file.read_bytes())
    return digest.digest()
