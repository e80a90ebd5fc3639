"""The feeding code, the symmetries and the envelope."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from ...model.dfa import Assessment
from ...model.known import Known
from . import Kind, Property

_PROPERTIES: tuple[tuple[str, Kind, str, Callable[[Assessment], Any]], ...] = (
    ("DfaCode", "text", "The five digits that say how a bowl feeder orients it", lambda part: part.code),
    ("Rotational", "switch", "Whether its envelope is a cylinder", lambda part: part.form.envelope.rotational),
    ("Envelope", "lengths", "L and D, or A, B and C", lambda part: list(part.form.envelope.dimensions)),
    ("Alpha", "angle", "The turn across its own axis that repeats it", lambda part: part.form.symmetry.alpha),
    ("Beta", "angle", "The turn about its own axis that repeats it; 0 for any", lambda part: part.form.symmetry.beta),
    ("HalfTurns", "text", "The envelope's axes about which half a turn repeats it", lambda part: part.form.half_turns),
)


def properties(known: Known) -> Iterator[Property]:
    for name, kind, tooltip, read in _PROPERTIES:
        yield Property(name, kind, tooltip, {component: read(part) for component, part in known.dfa.of.items()})
