"""What the parts of one fastening tell of each other: a plain thread's pitch and hand, and a washer's screw."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..data import threads
from ..geometry.lines import are_coaxial
from ..model import designations
from ..model.functions import Fastening
from ..model.kinds import THREADED
from ..model.parts import StandardPart
from .scene import Ledger


def settle(ledger: Ledger) -> None:
    for fastening in ledger.fastenings:
        if not (nominal := fastening.nominal_diameter):
            continue
        parts = {name: part for name in fastening.components if (part := ledger.part(name))}
        threaded = {
            name: part
            for name, part in parts.items()
            if part.category in THREADED and _is_size(part.dimensions.get("nominal_diameter"), nominal)
        }
        changed = {name: _for_screw(part, nominal) for name, part in parts.items() if part.category == "washer"}
        if stated := next(_stated_threads(ledger, fastening, threaded), None):
            changed |= {name: _like(part, *stated) for name, part in threaded.items() if part.pitch_source == "assumed"}
        for name, part in changed.items():
            if part is not parts[name] and not part.corrected:
                _rename(ledger, name, part)


def _stated_threads(
    ledger: Ledger, fastening: Fastening, threaded: dict[str, StandardPart]
) -> Iterator[tuple[str, float, bool]]:
    """The label, the pitch and whether it is left-handed, of each thread that is modelled or declared."""
    scene, nominal = ledger.scene, fastening.nominal_diameter or 0.0
    for name, part in threaded.items():
        if part.pitch_source in ("measured", "declared"):
            yield scene.label(name), part.dimensions["pitch"], part.left_handed
    for component in (scene.assembly[name] for name in fastening.threaded_into):
        for hole in component.declared.holes:
            if hole.thread and hole.thread.pitch and _is_size(hole.thread.major, nominal):
                line = component.frame @ hole.line
                if are_coaxial(line.origin, line.axis, fastening.origin, fastening.axis, nominal / 4):
                    yield component.label, hole.thread.pitch, hole.thread.left_handed


def _is_size(diameter: float | None, nominal: float) -> bool:
    return abs((diameter or 0.0) - nominal) < 0.005 * nominal


def _like(part: StandardPart, label: str, pitch: float, left_handed: bool) -> StandardPart:
    thread = threads.of_size(part.dimensions["nominal_diameter"], pitch)
    if not thread or abs(thread.pitch / pitch - 1) > 0.02:
        return part
    part = designations.with_pitch(part.because("It takes its thread from", label), thread.pitch)
    return designations.renamed(replace(part, left_handed=True), part.standard) if left_handed else part


def _for_screw(washer: StandardPart, nominal: float) -> StandardPart:
    """A washer that passes for the like size of the other system is ordered by its dimensions."""
    screw, guessed = threads.of_size(nominal), threads.of_size(washer.dimensions.get("nominal_diameter", nominal))
    if not screw or not guessed or guessed.system == screw.system or abs(guessed.major / nominal - 1) > 0.12:
        return washer
    dimensions = {**washer.dimensions, "nominal_diameter": nominal}
    return designations.renamed(replace(washer.because("It lies on a screw of", screw.size), dimensions=dimensions))


def _rename(ledger: Ledger, component: str, part: StandardPart) -> None:
    """Each solid of a unit keeps the verdict in its own frame."""
    for mate in ledger.scene.mates(component):
        if own := ledger.part(mate):
            ledger.settled[mate] = replace(part, axis=own.axis, origin=own.origin, center=own.center, faces=own.faces)
