"""The kinds of interface as the workbench shows them: an overlap that is drawn so on purpose must not look alarming."""

from __future__ import annotations

from ..analysis.diagram import kind_of as of
from ..model.interfaces import Interface
from ..model.known import Known
from . import palette
from .text import tr, words

# The gravest first.
COLORS = {"interference": palette.RED, "fit": palette.ORANGE, "contact": palette.GREEN, "clearance": palette.SKY}


def name(kind: str) -> str:
    return tr("harmless overlap") if kind == "fit" else words(kind)


def grouped(known: Known) -> dict[str, list[Interface]]:
    found: dict[str, list[Interface]] = {kind: [] for kind in COLORS}
    for interface in known.interfaces:
        found[of(known, interface)].append(interface)
    return found
