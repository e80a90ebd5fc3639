"""Where each key of a TOML text is, which `tomllib` does not say."""

from __future__ import annotations

import re

KeyPath = tuple[str | int, ...]
_NAME = r"""(?:[\w-]+|"[^"]*"|'[^']*')"""
_DOTTED = rf"{_NAME}(?:\s*\.\s*{_NAME})*"
_HEADER = re.compile(rf"\s*(\[\[?)\s*({_DOTTED})\s*\]")
_ASSIGNMENT = re.compile(rf"\s*({_DOTTED})\s*=")


def line_of(text: str, path: KeyPath) -> int:
    """The line of the key, or of the nearest table or inline value that holds it."""
    lines = _key_lines(text)
    return next((lines[path[:end]] for end in range(len(path), 0, -1) if path[:end] in lines), 1)


def key_on(text: str, line: int) -> str | None:
    """The key that is set on a line, with its table."""
    paths = [path for path, at in _key_lines(text, every=line).items() if at == line]
    return dotted(max(paths, key=len)) if paths else None


def dotted(path: KeyPath) -> str:
    return ".".join(part for part in path if isinstance(part, str))


def _key_lines(text: str, every: int | None = None) -> dict[KeyPath, int]:
    """The first line of each key; on the line `every`, also a key that is set again."""
    found: dict[KeyPath, int] = {}
    table: KeyPath = ()
    counts: dict[KeyPath, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.match(line):
            table = _split(header[2])
            if header[1] == "[[":
                counts[table] = counts.get(table, -1) + 1
                table = (*table, counts[table])
            path = table
        elif assignment := _ASSIGNMENT.match(line):
            path = (*table, *_split(assignment[1]))
        else:
            continue
        for end in range(1, len(path) + 1):
            found.setdefault(path[:end], number)
        if number == every:
            found[path] = number
    return found


def _split(name: str) -> KeyPath:
    return tuple(part.strip("\"'") for part in re.findall(_NAME, name))
