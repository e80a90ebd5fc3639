"""Empty holes that want screws: among like holes that have them, or in a model that draws its other screws."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely

from ..geometry.frames import Frame
from ..model.functions import Proposal
from ..model.stacks import HolePattern
from ..model.verdicts import Evidence
from ..model.wording import counted, listed
from ..shapes.description import shape_of
from .design import Design
from .faults import Fault
from .unfastened import loose_parts

_HABIT = 3  # so many joints show how a model is drawn
_NEARLY_ALL = 0.8


def check(design: Design) -> Iterator[Fault]:
    functions = design.functions
    proposals = {proposal.id: proposal for proposal in functions.proposals}
    started = [pattern for pattern in functions.hole_patterns if pattern.fastenings and pattern.proposals]
    joints = {f.pattern or f.id for f in functions.fastenings if f.clamps and f.threaded_into}
    # Some draw one screw of each pattern, as a sample.
    draws_samples = len(started) >= max(_HABIT, len(joints)) and all(len(p.fastenings) == 1 for p in started)
    bare = _bare_joints(design, proposals)
    # Parts that only rest on the others show as well that screws are left out.
    undrawn = len(bare) + len(loose_parts(design)) if bare else 0
    draws_all = len(joints) >= max(_HABIT, _NEARLY_ALL * (len(joints) + undrawn))
    left_out = [] if draws_all else [*bare]
    for pattern in started:
        if draws_samples:
            left_out.append(pattern)
        elif len(pattern.proposals) <= len(pattern.fastenings) or not _is_a_choice(design, pattern):
            yield from _missing(design, pattern, proposals)
    for pattern in bare if draws_all else ():
        yield from _missing(design, pattern, proposals)
    if left_out:
        yield _note([proposals[name] for pattern in left_out for name in pattern.proposals], design)


def _bare_joints(design: Design, proposals: dict[str, Proposal]) -> list[HolePattern]:
    """The patterns without any screw, between parts that no other screw joins."""
    empty = [pattern for pattern in design.functions.hole_patterns if pattern.proposals and not pattern.fastenings]
    fastenings = design.functions.fastenings if empty else ()
    screwed = {frozenset(pair) for fastening in fastenings for pair in combinations(fastening.components[1:], 2)}
    item_of = design.known.items.of

    def is_bare(screw: Proposal) -> bool:
        ends = screw.components[0], screw.components[-1]
        return screw.presumed_fastened and frozenset(ends) not in screwed and item_of[ends[0]] is not item_of[ends[1]]

    return [pattern for pattern in empty if len(pattern.proposals) > 1 and is_bare(proposals[pattern.proposals[0]])]


def _is_a_choice(design: Design, pattern: HolePattern) -> bool:
    """Whether the holes are there to choose from: they fill an area, or both parts have more of them.

    One screw is too few wherever it is put, unless it is a pivot or a stop.
    """
    stack, count = pattern.in_line[0], len(pattern.in_line) + len(pattern.fastenings)
    layers = [layer for layer in stack.layers if not layer.nut and design.category(layer.component) != "washer"]
    like_holes = [
        sum(abs(hole.diameter - x.diameter) < 0.01 for hole in shape_of(design.assembly[x.component].solid).holes)
        for x in layers
    ]
    if min(like_holes, default=0) > count and len(pattern.fastenings) > 1:
        return True
    own = set(pattern.fastenings)
    filled = [f.origin for f in design.functions.fastenings if f.id in own]
    places = Frame.along(stack.origin, stack.axis).local(np.array([*filled, *(s.origin for s in pattern.in_line)]))
    points = shapely.points(places[:, :2])
    depths = shapely.distance(points, shapely.MultiPoint(points).convex_hull.buffer(0.01).exterior)
    return bool((depths > 2 * stack.thread.major).sum() > 1)


def _missing(design: Design, pattern: HolePattern, proposals: dict[str, Proposal]) -> Iterator[Fault]:
    filled, count = len(pattern.fastenings), len(pattern.fastenings) + len(pattern.proposals)
    for screw in (proposals[name] for name in pattern.proposals):
        message = f"{listed(map(design.label, screw.components))} have a fastener in "
        message += f"{f'only {filled}' if filled else 'none'} of {count} like holes. Add {screw.designation}."
        figures = {"nominal_diameter": screw.nominal_diameter, "length": screw.length}
        why = (*screw.evidence, Evidence("Like holes of these parts that have a fastener", filled))
        yield Fault("missing_fastener", "warning", screw.components, message, screw.origin, figures, evidence=why)


def _note(screws: Sequence[Proposal], design: Design) -> Fault:
    parts = tuple(dict.fromkeys(part for screw in screws for part in screw.components))
    message = f"The model leaves out {counted(len(screws), 'screw')}, in {listed(map(design.label, parts))}. "
    message += "The order list has them as proposed."
    why = (Evidence("So many joints lack their screws that it is a way of drawing, and no oversight"),)
    return Fault("fasteners_left_out", "info", parts, message, screws[0].origin, evidence=why)
