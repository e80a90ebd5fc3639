r"""How FreeCAD's import spells names beyond ASCII.

A script's import reads them as UTF-8. File > Open by default converts nothing: it shows an escape such as \X2\00C9\X0\
as it stands, and each byte above 127 as two signs. The user may also choose a code page there.
"""

from __future__ import annotations

import re
from collections.abc import Collection

from . import step_entities
from .step_entities import Entities
from .text import decoded

_NAMING = ("PRODUCT", "NEXT_ASSEMBLY_USAGE_OCCURRENCE")
_ESCAPE = re.compile(r"\\(?:X[24]?|S)\\")
_UNSAVED = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufdd0-\ufdef\ufffe\uffff]")


def as_saved(label: str) -> str:
    """FreeCAD replaces what XML cannot or should not hold."""
    return _UNSAVED.sub("_", label)


def real_name(label: str) -> str:
    """Of an imported object, as far as its label still tells."""
    try:
        name = label if label.isascii() else decoded(label.encode("latin-1").decode().encode("latin-1"))
    except UnicodeError:
        name = label
    return step_entities.unescaped(name) if _ESCAPE.search(name) else name


def as_labelled(text: bytes, labels: Collection[str]) -> bytes | None:
    """The text from which a script's import makes these saved labels. None if the text as it is will do."""
    entities = Entities(text, _NAMING)

    def converted(raw: bytes) -> str:
        return step_entities.unescaped(raw.decode(entities.encoding, "replace"))

    names = {raw for entity in entities.values() for raw in entity.strings}
    foreign = [raw for raw in names if not raw.isascii() or _ESCAPE.search(raw.decode())]
    for spelled in (_unconverted, converted):
        if any(as_saved(spelled(raw).strip()) in labels for raw in foreign):
            return step_entities.with_strings(text, _NAMING, spelled)
    return None


def _unconverted(raw: bytes) -> str:
    return raw.replace(b"\\\\", b"\\").decode("latin-1").encode().decode("latin-1")
