"""Slotted aluminium profiles."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ...data.threads import INCH
from ...data.weights import HINT, SIGN
from ...geometry.figures import is_multiple
from ...geometry.frames import Frame
from ...geometry.lines import are_parallel
from ...shapes.description import shape_of
from ...shapes.sections import Prism
from ...weighing.cues import opposes, supports
from ..cluster import Cluster
from ..reading import Guess, Reading, sizes_text

# The side of a section is a multiple of its system's module.
_MODULES = (20, 30, 40, 45, 15, 25, 10, INCH, 1.5 * INCH)
_PLAY = 0.3
_ROUND = 0.8  # of its box: a circle covers less, and a profile with one rounded corner more


def extrusion(cluster: Cluster) -> Iterator[Guess]:
    if not cluster.is_single or cluster.sizes[0] < 9.5 or cluster.sizes[1] > 185:
        return
    is_slotted = cluster.face_count >= 14 and cluster.fill < 0.92
    is_bar = cluster.sizes[2] > 2 * cluster.sizes[1] and (is_slotted or cluster.fill > 0.85)
    if not is_bar and not (is_slotted and (_module(*cluster.sizes[:2]) or _module(*cluster.sizes[1:]))):
        return
    frame, (width, depth, length) = cluster.box
    slots: list[bool] = []
    if is_slotted and cluster.fill > 0.12 and (prism := _by_end_face(cluster) or shape_of(cluster.solid).prism):
        frame, length = cluster.squared(frame.origin, prism.direction), prism.length
        turn = (frame.inverse() @ prism.frame).matrix
        section = shapely.transform(prism.section, lambda points: points @ turn[:2, :2].T + turn[:2, 3])
        width, depth = sorted(np.ptp(np.reshape(section.bounds, (2, 2)), axis=0).tolist())
        if section.convex_hull.area < _ROUND * width * depth:
            return
        slots = list(_slots(section, width))
    module = _module(width, depth)
    if not module and not any(slots):
        return
    is_inch = module in (INCH, 1.5 * INCH)
    code = "".join(f"{side / INCH * 10 if is_inch else side:.0f}" for side in (width, depth)) + " inch" * is_inch
    name = f"{code if module else f'profile {sizes_text((width, depth))}'} x {round(length, 1):g}"
    sizes = {"width": width, "height": depth, "length": length}
    yield Reading("extrusion", name, frame, sizes).given(
        supports("Its section is on a profile system's grid", SIGN, module, sizes_text((width, depth))),
        supports("Slots run along it", SIGN, len(slots) >= 3 or (module and len(slots) == 2), len(slots)),
        supports("They are undercut", SIGN + HINT * (sum(slots) >= 3), any(slots), sum(slots)),
        supports("It has a core hole", HINT, slots and _has_core(cluster, frame, width)),
        supports("It is a long bar", HINT, module and length > 4 * depth and (not is_slotted or len(slots) >= 4)),
        opposes("It is thinner than it is wide", SIGN, length < 0.7 * width),
    )


def _by_end_face(cluster: Cluster) -> Prism | None:
    """A bar that is cut square shows its section, also where its walls are freeform faces."""
    box, (*_, length) = cluster.box
    planes = (face for face in cluster.solid.faces if face.kind == "plane" and len(face.edges) >= 12)
    for face in planes:
        if are_parallel(face.canonical.axis, box.axis) and 0.9 < cluster.volume / (face.area * length) < 1.02:
            return Prism(face.canonical.frame, length, face.domain)
    return None


def _module(width: float, depth: float) -> float | None:
    def spans(side: float, module: float, most: int) -> bool:
        return 1 <= round(side / module) <= most and is_multiple(side, module, _PLAY)

    return next((each for each in _MODULES if spans(width, each, 1 + (each >= 20)) and spans(depth, each, 4)), None)


def _has_core(cluster: Cluster, frame: Frame, width: float) -> bool:
    return any(are_parallel(hole.axis, frame.axis) and hole.diameter < 0.4 * width for hole in cluster.holes)


def _slots(section: shapely.Geometry, width: float) -> Iterator[bool]:
    """For each slot in the section's outline, whether it widens behind its mouth."""
    box = np.reshape(section.bounds, (2, 2))
    # Without a skin, rounded corners and ribs do not join the slots.
    inset = 0.02 * width
    inner = shapely.box(*(box[0] + inset), *(box[1] - inset))
    for pocket in shapely.get_parts(inner.difference(section)):
        mouth = pocket.intersection(inner.exterior.buffer(1e-3))
        if mouth.is_empty or not 0.008 * width**2 < pocket.area < 0.2 * width**2:
            continue
        spread, own = (np.reshape(each.bounds, (2, 2)) for each in (mouth, pocket))
        along = int(np.ptp(spread, axis=0).argmax())
        if np.ptp(spread, axis=0).min() > inset:  # a corner
            continue
        depths = np.linspace(own[0, 1 - along], own[1, 1 - along], 14)[1:-1]
        cuts = [[(own[0, along] - 1, depth), (own[1, along] + 1, depth)] for depth in depths]
        widths = shapely.length(
            shapely.intersection(shapely.linestrings(np.array(cuts)[..., :: 1 - 2 * along]), pocket)
        )
        if abs(depths[0] - spread[0, 1 - along]) > abs(depths[-1] - spread[0, 1 - along]):
            widths = widths[::-1]
        yield bool((widths > 1.25 * np.minimum.accumulate(widths)).any())
