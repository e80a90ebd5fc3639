"""What a part's name says of its stuff, its teeth or its maker, where its shape cannot."""

from __future__ import annotations

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Literal

from .. import data
from ..model.assembly import Component

_RATED = re.compile(
    r"(?<![a-z\d.])\d+(\.\d+)? ?(v(olts?|dc|ac)?|amps?|watts?|mah|rpm)(?![a-z\d])|\.(ste?p|ige?s)\b", re.I
)
Stuff = Literal["soft", "soft_part", "lead", "wood", "toothed", "screw", "wood_screw", "horn", "void"]
_MATERIALS = ("soft", "wood", "wood_screw")


def is_called(component: Component, stuff: Stuff) -> bool:
    names = (name[:200] for name in (*component.names, component.declared.material))
    return any(_says(name, stuff) for name in names)


def _says(name: str, stuff: Stuff) -> bool:
    """A cable clip is no cable, and a spring seat no spring. But a rubber cap is rubber, and an oak plate oak."""
    patterns = _patterns()
    hit = patterns[stuff].search(name)
    if not hit or (stuff != "wood" and patterns["holders"].search(name)):
        return False
    return stuff in _MATERIALS or not patterns["companions"].search(name, hit.end())


def is_of_a_catalogue(name: str) -> bool:
    """By a rating, by the ending of a downloaded file, or by what it is. The author's own units are called so."""
    patterns, name = _patterns(), name[:200]
    is_own = patterns["holders"].search(name) or patterns["wholes"].search(name)
    # A word that follows is the noun, as in "camera gimbal".
    is_goods = any(not re.search("[A-Za-z]{4}", name[hit.end() :]) for hit in patterns["goods"].finditer(name))
    return not is_own and (is_goods or bool(_RATED.search(name)))


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    lists = tomllib.loads((files(data) / "stuff_names.toml").read_text(encoding="utf-8"))
    # A word ends where a lower-case letter does not follow, so that "FoamPad" and "foam_2" have it and "foamy" has not.
    return {
        key: re.compile(rf"(?:(?<![A-Za-z])|(?<=[a-z])(?=[A-Z]))(?i:(?:{'|'.join(words)})s?)(?![a-z])")
        for key, words in lists.items()
    }
