"""The names under which components are shown."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..model.assembly import Assembly
from ..model.items import Items
from ..model.wording import some
from .resources import tr

_SOLID = re.compile(r" \(solid \d+\)$")


def label(assembly: Assembly, component: str) -> str:
    """A component's label on one line, or its id where the assembly no longer has it."""
    text = assembly[component].label if component in assembly else component
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


def listed(assembly: Assembly, components: Iterable[str], most: int) -> str:
    """Several labels, such as "Foot, Column and 3 more"."""
    shown = [label(assembly, name) for name in components]
    return some(shown, most, tr("{} and {} more"))


def of_items(assembly: Assembly, components: Iterable[str], items: Items) -> str:
    """Like `listed`, with one label for a bearing that is drawn as 22 solids."""
    shown = []
    for item in {items.of[name].id: items.of[name] for name in components}.values():
        own = [label(assembly, name) for name in item.components]
        shown.append(
            some(dict.fromkeys(_SOLID.sub("", each) for each in own), 1, tr("{} and {} more")) if own[1:] else own[0]
        )
    return some(shown, 4, tr("{} and {} more"))
