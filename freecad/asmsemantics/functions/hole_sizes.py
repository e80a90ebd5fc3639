"""The screw for which a stack of holes was drilled."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache

from ..data import threads
from ..data.threads import System, Thread
from ..geometry.figures import is_multiple
from ..model.conventions import Proposals
from ..model.kinds import FASTENERS
from ..model.stacks import EmptyStack, Stack
from .empty_stacks import HoleRow
from .scene import Scene

# How far a reading is from the standards, on the scale of an error in mm.
_NOMINAL_TAPPED, _PILOT, _BETWEEN_SIZES, _WIDE, _NOMINAL_THROUGH = 0.1, 0.12, 0.14, 0.16, 0.2
_OTHER_SYSTEM, _RARE_SIZE = 0.09, 0.25
_EXACT = 0.004
_TIGHTEST = 0.95  # of the nominal diameter
# Other holes at a round size are as likely for wires, shafts and dowels.
_SMALLEST_NOMINAL_THROUGH, _LARGEST_NOMINAL_THROUGH = 3.0, 6.35


# The screw in a row of holes, each given by its part and its bore, and whether the last of them holds it.
Precedents = Mapping[tuple[tuple[str, float], ...], tuple[Thread, bool]]


def precedents(scene: Scene, stacks: Iterable[Stack]) -> Precedents:
    found = {}
    for stack in stacks:
        shank = stack.shank
        holes = [(x.component, round(x.bore, 3)) for x in stack.layers if x.bore and not x.nut]
        holes = [hole for hole in holes if scene.category(hole[0]) not in FASTENERS]
        if (
            shank.kind == "screw"
            and shank.thread
            and len(holes) > 1
            and all(layer.offset < 0.1 * shank.diameter for layer in stack.layers)
        ):
            has_nut = any(layer.nut for layer in stack.layers)
            is_tapped = not has_nut and holes[-1][1] < 1.01 * shank.diameter
            if is_tapped or stack.layers[-1].is_nut or not has_nut:
                found[tuple(holes)] = shank.thread, is_tapped
    return found


def read(scene: Scene, line: HoleRow, system: System, known: Precedents) -> tuple[HoleRow, EmptyStack | None]:
    """The row from the screw's head on, and the stack for that screw. None where the holes suit no screw."""
    readings = []
    for way in (line, line.turned()):
        way = _without_insert_host(way)
        holes = [(hole, sighting.sign) for hole, sighting in zip(way.holes, way.sightings)]
        floors = [floor for hole, sign in holes for floor in hole.floors[::sign]]
        if len(holes) < 2 or any(floor is not None for floor in floors[:-1]) or any(hole.nut for hole, _ in holes[:-1]):
            continue
        nut = holes[-1][0].nut
        bores = tuple(round(hole.diameter, 3) for hole, _ in holes)
        nominal = nut.dimensions["nominal_diameter"] if nut else None
        own_system = "inch" if all(map(_is_inch_drill, bores[:-1])) else system
        best = best_size(bores, nominal, floors[-1] is not None, own_system, scene.conventions.proposals)
        # The nut and the washers of a missing screw may still be there.
        drilled = (each for each, (hole, _) in zip(zip(way.components, bores), holes) if not hole.nut)
        like = known.get(tuple(each for each in drilled if scene.category(each[0]) not in FASTENERS))
        if like and (like[1] or nut or floors[-1] is None):
            best = -1.0, like[0], like[1] or bool(nut)
        # One part's holes, with a slot or a slit, are as likely for a pin. A thread settles that; a slot is none.
        if best and (not holes[-1][0].is_slot if best[2] else len(way.drilled) > 1):
            error, thread, is_tapped = best
            layers = way.layers(thread.major)
            recess = max(across for across, z in layers[0].corners if z <= layers[0].bore_span[0] + 0.01)
            rank = round(error, 3), recess < 1.45 * thread.major, round(layers[0].thickness, 2), way.components
            readings.append((rank, (way, EmptyStack(way.origin, way.axis, thread, layers, is_tapped))))
    return min(readings, key=lambda reading: reading[0])[1] if readings else (line, None)


def _is_inch_drill(bore: float) -> bool:
    """Whether a bore is in half thousandths or sixty-fourths of an inch, and no round figure in mm."""

    in_mm, *in_inches = (is_multiple(bore, step, 0.0006) for step in (0.01, threads.INCH / 2000, threads.INCH / 64))
    return any(in_inches) and not in_mm


def _without_insert_host(line: HoleRow) -> HoleRow:
    """A stack ends with its insert, though the hole that holds the insert goes on."""
    holes = line.holes
    inserts = [at for at, hole in enumerate(holes) if hole.nut and hole.nut.category == "insert"]
    if not inserts:
        return line
    insert = line.sightings[inserts[0]]
    middle = insert.shift + insert.sign * (holes[inserts[0]].start + holes[inserts[0]].end) / 2
    before = [
        at
        for at, s in enumerate(line.sightings)
        if max(s.shift + s.sign * z for z in (holes[at].start, holes[at].end)) < middle
    ]
    kept = [*before, inserts[0]]
    sightings, components = tuple(line.sightings[at] for at in kept), tuple(line.components[at] for at in kept)
    return replace(line, sightings=sightings, components=components)


@lru_cache(maxsize=4096)
def best_size(
    bores: tuple[float, ...], nut: float | None, is_blind: bool, system: System, rules: Proposals
) -> tuple[float, Thread, bool] | None:
    """The likeliest thread for these bores: how far they are from its standard, and whether the last is tapped."""
    sizes = (t for t in threads.coarse_threads() if rules.smallest <= t.major <= rules.largest)
    suited = (thread for thread in sizes if not nut or abs(nut - thread.major) <= 0.01)
    found = (_as_drilled_for(thread, bores, bool(nut), is_blind, system, rules.hole_tolerance) for thread in suited)
    return min(filter(None, found), key=lambda reading: reading[0], default=None)


def _as_drilled_for(
    thread: Thread, bores: tuple[float, ...], has_nut: bool, is_blind: bool, system: System, tolerance: float
) -> tuple[float, Thread, bool] | None:
    widest_core = 0.96 if thread.major <= _LARGEST_NOMINAL_THROUGH else 0.88
    is_pilot = not has_nut and threads.RULE_OF_THUMB - 0.005 < bores[-1] / thread.major < widest_core
    if has_nut:  # it settles the size, and holes for cutting by laser or for reaming are drawn a little small
        bores = tuple(max(bore, thread.major) if bore >= _TIGHTEST * thread.major else bore for bore in bores)
    *passing, last = (_as_clearance(bore, thread, tolerance, is_pilot) for bore in bores)
    error = max(passing)
    # Only holes that are drilled exactly for it speak for a system that the rest of the design does not use.
    if error == math.inf or (thread.system != system and not has_nut and error > _EXACT):
        return None
    penalty = _OTHER_SYSTEM * (thread.system != system) + _RARE_SIZE * (not thread.is_common)
    core = 0.0 if has_nut else min(abs(bores[-1] - size) for size in (thread.minor, thread.tap_drill))
    if core <= tolerance:
        return error + core + penalty, thread, True
    if is_pilot and not penalty:
        return error + _PILOT, thread, True
    if abs(bores[-1] - thread.major) < 0.02 and error < _NOMINAL_THROUGH:
        return error + _NOMINAL_TAPPED + penalty, thread, True
    if last == math.inf or is_blind or not thread.is_common:
        return None
    may_be_nominal = _SMALLEST_NOMINAL_THROUGH <= thread.major <= _LARGEST_NOMINAL_THROUGH
    return (error + last + penalty, thread, False) if may_be_nominal or max(error, last) < _NOMINAL_THROUGH else None


def _as_clearance(bore: float, thread: Thread, tolerance: float, is_over_pilot: bool) -> float:
    """How far a bore is from a clearance hole for the thread; infinite where it is none."""
    if abs(bore - thread.major) < 0.02:
        return _NOMINAL_THROUGH
    error = min(abs(bore - size) for size in thread.clearance_holes)
    if error <= tolerance and bore > thread.major:
        return min(error, _BETWEEN_SIZES)
    if thread.major < bore < thread.clearance_holes[-1]:
        return _BETWEEN_SIZES
    # Printed parts have wide holes, and screws cut their own threads in them.
    return _WIDE if is_over_pilot and 1 < bore / thread.major < 1.3 else math.inf


def usual_system(scene: Scene) -> System:
    """The thread system of most of the screws and nuts that are there."""
    parts = (part for part in scene.parts.verdicts.values() if part.category in ("screw", "nut"))
    found = [thread.system for part in parts if (thread := threads.of_size(part.nominal_diameter))]
    return "inch" if 2 * found.count("inch") > len(found) else "metric"
