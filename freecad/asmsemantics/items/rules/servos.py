"""Hobby and bus servos: a box whose output stands on its middle plane, half its width from one end."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...data.weights import HINT, SIGN, TELLING
from ...geometry.frames import Frame
from ...model.items import Output
from ...weighing.cues import near, opposes, supports, within
from ..cluster import Cluster
from ..profile import Profile
from ..reading import Guess, Reading, Room, nearest, sizes_text


def servo(cluster: Cluster) -> Iterator[Guess]:
    least, _, most = cluster.sizes
    if least < 7 or not 18 < most < 160 or most > 6 * least or cluster.fill < 0.08:
        return
    for axis in cluster.axes:
        offset = axis.local(cluster.solid.center)
        if 0.08 * least < np.abs(offset[:2]).max() < 0.8 * least + 5 and np.abs(offset[:2]).min() < 0.1 * least:
            yield from _about(Profile.about(cluster, _lengthwise(axis, offset[0], offset[1])))


def _lengthwise(axis: Frame, x: float, y: float) -> Frame:
    """With x towards the case's far end."""
    x, y = (np.sign(x), 0) if abs(x) > abs(y) else (0, np.sign(y))
    return Frame(axis.rotation @ np.array(((x, -y, 0), (y, x, 0), (0, 0, 1))), axis.origin)


def _about(profile: Profile) -> Iterator[Guess]:
    far, side, close, other_side = (profile.typical(reach, profile.spans[:, 1] ** 2) for reach in profile.reach.T[:4])
    length, width = far + close, side + other_side
    boxed = (profile.spans[:, 1] > 0.75 * width) & (profile.reach[:, 0] > 0.75 * far)
    if abs(side - other_side) > 0.12 * width or not boxed.any() or width < 6:
        return
    low, high = _longest(profile, boxed)
    eared = (
        profile.between(low, high)
        & (profile.reach[:, 0] > far + 0.2 * width)
        & (profile.reach[:, 2] > close + 0.2 * width)
    )
    has_ears = bool(eared.any())
    # The ears are near the top. Without them, the horn stands out further than the idler.
    is_upright = sum(profile.extent(eared)) > low + high if has_ears else profile.high - high >= low - profile.low
    if not is_upright:
        profile, low, high = profile.flipped(), -high, -low
    sizes = {"length": length, "width": width, "height": high - low}
    plays = 0.3 + 0.03 * length, 0.3 + 0.03 * width, 0.2 * (high - low)
    article, fits = nearest("servo", sizes, plays)
    horn = _output(profile, high, width, has_ears)
    outputs = [horn]
    if not has_ears:
        idler = _output(profile.flipped(), -low, width, False)
        if idler.length or any(each.low < low + 1 for each in profile.bores) or "Dynamixel" in article.name:
            outputs.append(replace(idler, drives=False))
    rooms = Room(profile.frame, (-close, -width / 2, low), (far, width / 2, high)), profile.tube(width)
    name = article.name if fits else f"servo {sizes_text(sizes.values(), 0)}"
    solid = profile.cluster.volume / (length * width * (high - low))
    stands_out = horn.length > 0.04 * width
    # Where the case is drawn in pieces, so is what turns.
    is_open = fits and not profile.cluster.is_single and any(each.high > high - 0.2 * width for each in profile.bores)
    may_be_shell = fits and has_ears and (stands_out or is_open)
    least_solid = 0.1 if may_be_shell else 0.7 if profile.cluster.is_single else 0.35
    yield Reading("servo", name, profile.centred(low, high), sizes, tuple(outputs), rooms, is_listed=fits).given(
        near("Its case", tuple(sizes.values()), article.sizes(*sizes), plays, TELLING),
        supports("A round output stands out near one end", SIGN, stands_out, topic="output"),
        supports("Its case opens there for one", SIGN, is_open, topic="output"),
        supports("It has an ear at each end", SIGN + HINT, has_ears),
        opposes("Nothing stands out on its axis", HINT, not stands_out and not is_open),
        within("Length over width", length / width, (1.35, 2.5)),
        within("Height over width", (high - low) / width, (0.85, 2.8)),
        within("The output's distance from the end, over the width", close / width, (0.28, 0.65)),
        within("Share of its case that is solid", solid, (least_solid, np.inf)),
    )


def _longest(profile: Profile, mask: np.ndarray) -> tuple[float, float]:
    """The longest stretch of such slices, across the joints between a case's pieces."""
    ends = np.flatnonzero(np.diff(np.concatenate(([0], mask | (profile.heights < 0.3), [0]))))
    low, high = max(profile.levels[ends].reshape(-1, 2).tolist(), key=lambda stretch: stretch[1] - stretch[0])
    kept = mask & profile.between(low, high)
    return profile.extent(kept) if kept.any() else (low, high)


def _output(profile: Profile, face: float, width: float, has_turret: bool) -> Output:
    """A hobby servo's spline stands on a turret, which belongs to the case."""
    above = profile.between(face, profile.high)
    if has_turret and (spline := above & (profile.radius < 0.3 * width)).any():
        face = profile.extent(spline)[0]
        above = profile.between(face, profile.high)
    radius = min(float(profile.radius[above].max()), 0.6 * width) if above.any() else 0.36 * width
    return Output(profile.at(face), profile.frame.axis, radius, profile.high - face)
