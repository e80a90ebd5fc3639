"""Lead screws, their nuts, and shaft couplings."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...data.weights import DECISIVE, HINT, SIGN, TELLING
from ...geometry.frames import norm
from ...shapes.description import shape_of
from ...shapes.helices import helices_about
from ...weighing.cues import near, opposes, supports, within
from ..cluster import Cluster
from ..profile import main_profile
from ..reading import Guess, Reading, nearest, sizes_text

# Lead over diameter. A fastener's thread of 6 mm or more is finer.
_COARSE = 0.19


def lead_screw(cluster: Cluster) -> Iterator[Guess]:
    box, (least, middle, length) = cluster.box
    if not cluster.is_single or not 4 < middle < 64 or length < 5 * middle or middle > 1.2 * least:
        return
    frame = next((axis for axis in shape_of(cluster.solid).axes if abs(axis.axis @ box.axis) > 0.99), box)
    diameter = 2 * float(norm(frame.local(cluster.points)[:, :2]).max())
    if cluster.fill > 0.82 or diameter > 1.12 * middle:
        return
    helices = [each for each in helices_about(cluster.solid, frame) if each.is_true]
    lead = float(np.median([each.lead for each in helices])) if helices else 0.0
    is_threaded = sum(each.high - each.low for each in helices) > 0.5 * length
    sizes = {"nominal_diameter": diameter, "length": length} | ({"lead": lead} if is_threaded else {})
    name = f"lead screw Ø{diameter:.3g}{f' lead {lead:.2g}' * is_threaded} x {length:.0f}"
    yield Reading("lead_screw", name, cluster.squared(box.origin, frame.axis), sizes).given(
        supports(
            "Its thread is coarser than a fastener's",
            DECISIVE + TELLING + HINT,
            is_threaded and diameter > 5.9 and lead > _COARSE * diameter and length > 10 * diameter,
        ),
        within("Length over diameter", length / diameter, (7, np.inf)),
        within("Share of its box that is solid", cluster.fill, (0.45, np.inf)),
    )


def lead_nut(cluster: Cluster) -> Iterator[Guess]:
    if not 15 < cluster.sizes[2] < 100 or not (profile := main_profile(cluster)) or len(profile.bolt_holes) < 2:
        return
    bore = profile.narrowest
    sizes = {"inner_diameter": bore, "outer_diameter": profile.outside, "flange_diameter": profile.widest}
    plays = 1.1, 0.3 + 0.035 * profile.outside, 1.1
    article, fits = nearest("lead_nut", sizes, plays)
    name = article.name if fits else f"lead nut Ø{bore:.3g}"
    yield Reading("lead_nut", name, profile.centred(), sizes | {"length": profile.length}).given(
        near("Bore, body and flange", tuple(sizes.values()), article.sizes(*sizes), plays, TELLING),
        supports("Its flange has holes", HINT, value=len(profile.bolt_holes)),
    )


def coupling(cluster: Cluster) -> Iterator[Guess]:
    if not 5 < cluster.sizes[0] < 130 or not (profile := main_profile(cluster)):
        return
    length, outside = profile.length, profile.typical(profile.spans.min(axis=1))
    # A slit or a helical cut breaks a bore into pieces, so each end is measured by its edges.
    points = profile.frame.local(cluster.points)
    ends = (points[:, 2] < profile.low + 0.3 * length, points[:, 2] > profile.high - 0.3 * length)
    first, second = sorted(2 * float(norm(points[end, :2]).min()) for end in ends)
    is_round = any(each.diameter > 0.9 * outside for each in profile.journals)
    if not is_round or first < 0.12 * outside or second > 0.75 * outside or not 0.7 < length / outside < 3.5:
        return
    sizes = {"outer_diameter": outside, "length": length}
    article, fits = nearest("coupling", sizes, 0.4)
    middle = (profile.low + profile.high) / 2
    sides = {hole.center[2] > middle for hole in profile.cross_holes if abs(hole.center[2] - middle) > 0.15 * length}
    name = f"coupling {first:.3g} to {second:.3g}, Ø{sizes_text(sizes.values())}"
    dimensions = sizes | {"inner_diameter": first, "second_inner_diameter": second}
    room = profile.tube(outside, first)
    yield Reading("coupling", name, profile.centred(), dimensions, rooms=(room,), is_listed=fits).given(
        supports("Each end has screws to grip a shaft", SIGN, len(sides) == 2),
        supports("Its ends have different bores", HINT, second > first + 0.3),
        near("Outside and length", (outside, length), article.sizes(*sizes), 0.4, SIGN),
        within("Length over outside", length / outside, (1, 2.5), SIGN),
        opposes("It has holes along its axis", SIGN, cluster.is_single and profile.bolt_holes),
    )
