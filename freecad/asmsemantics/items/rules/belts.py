"""Belts and their pulleys."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...data.bought import Article, articles
from ...data.weights import HINT, SIGN, TELLING
from ...geometry.frames import Array, Frame, norm
from ...geometry.solid import Circle, Solid
from ...weighing.cues import opposes, supports, within
from ..cluster import Cluster
from ..profile import Profile, main_profile
from ..reading import Guess, Reading, sizes_text

_STOCK_TEETH = (16, 20, 30, 36, 40, 60, 80)  # of GT2 pulleys
_LEAST_CORNERS = 20  # of ten teeth
_STOCK_BORES = (3, 4, 5, 6, 6.35, 8, 10, 12)
_STOCK_WIDTHS = (5, 6, 6.35, 9, 9.525, 10, 12, 12.7, 15, 16, 20, 25, 30)


def pulley(cluster: Cluster) -> Iterator[Guess]:
    if not 8 < cluster.sizes[2] < 400 or cluster.sizes[0] < 4 or not (profile := main_profile(cluster)):
        return
    widest, bore = profile.widest, profile.narrowest
    if not profile.is_turned or not 1.5 < bore < 0.75 * widest or profile.length > 2.2 * widest:
        return
    for low, high, diameter in _treads(profile):
        below, above = (
            float(profile.radius[profile.between(*span)].max(initial=0)) * 2 / diameter
            for span in ((profile.low, low), (high, profile.high))
        )
        corners = _corners(profile, (low + high) / 2, diameter)
        belt, teeth = _teeth(corners, diameter)
        is_flanged = 1.04 < min(below, above) < 1.9
        plain = next((count for count in _STOCK_TEETH if abs(_tips(articles("belt")[0], count) - diameter) < 0.3), 0)
        is_stock = plain and is_flanged and 6 <= high - low < 12
        sizes = {"inner_diameter": bore, "outer_diameter": diameter, "width": high - low, "flange_diameter": widest}
        name = f"pulley Ø{sizes_text((diameter, high - low))}"
        if belt or is_stock:
            belt = belt or articles("belt")[0]
            count, pitch = teeth or plain, belt.dimensions["pitch"]
            sizes |= {"teeth": count, "pitch": pitch, "pitch_diameter": count * pitch / math.pi}
            name = f"{' or '.join(each.name for each in _belts_like(belt, count, diameter))} {count}T"
        name, rooms = f"{name}, bore {bore:.3g}", (profile.tube(widest, bore),)
        yield Reading("pulley", name, profile.centred(low, high), sizes, rooms=rooms, is_listed=bool(is_stock)).given(
            supports("Its teeth have a belt's pitch", SIGN + SIGN * is_flanged, teeth, teeth, topic="teeth"),
            supports(
                "It has teeth between flanges", SIGN, is_flanged and len(corners) >= _LEAST_CORNERS, topic="teeth"
            ),
            supports("Its tread is that of a stock pulley", SIGN, is_stock, topic="teeth"),
            supports("A flange stands on each side", SIGN, is_flanged),
            supports("Its hub has set screws", SIGN, (teeth or is_flanged) and profile.cross_holes),
            supports("Its bore is a stock one", HINT, any(abs(bore - each) < 0.06 for each in _STOCK_BORES)),
            opposes("It has holes for bolts, as made pulleys do", TELLING, cluster.is_single and profile.bolt_holes),
            within("Tread over the widest", diameter / widest, (0.5, 1)),
            within("The tread's share of the length", (high - low) / profile.length, (0.33, 1)),
        )


def _treads(profile: Profile) -> list[tuple[float, float, float]]:
    """The longest stretches of one diameter, with that diameter."""
    breaks = np.flatnonzero(np.abs(np.diff(profile.radius)) > 0.08) + 1
    runs = [
        (float(profile.levels[first]), float(profile.levels[last]), 2 * float(profile.radius[first:last].max()))
        for first, last in zip((0, *breaks), (*breaks, len(profile.radius)))
    ]
    return sorted((run for run in runs if run[1] - run[0] > 2 and run[2] > 0), key=lambda run: run[0] - run[1])[:3]


def _tips(belt: Article, teeth: int) -> float:
    return teeth * belt.dimensions["pitch"] / math.pi - 2 * belt.dimensions["pitch_line"]


def _belts_like(belt: Article, teeth: int, diameter: float) -> list[Article]:
    """With the commoner belts that it may be a loose drawing of: GT2 and MXL differ by a hundredth."""
    commoner = articles("belt")[: articles("belt").index(belt)]
    return [*(each for each in commoner if abs(_tips(each, teeth) - diameter) < 0.3), belt]


def _corners(profile: Profile, station: float, diameter: float) -> Array:
    """Where edges (n, 2) cross a station near a tread's surface."""
    crossings = []
    for solid, frame in profile.cluster.solids:
        lines = np.reshape([edge.points[[0, -1]] for edge in solid.edges if not edge.circle], (-1, 2, 3))
        lines = (profile.frame.inverse() @ frame).points(lines)
        crossings.append(lines[(lines[:, 0, 2] < station) != (lines[:, 1, 2] < station), 0, :2])
    points = np.concatenate(crossings)
    points = points[norm(points) > max(diameter / 2 - 4, 0.36 * diameter)]
    # The corners of a faceted cylinder are no teeth.
    return points if len(points) and np.ptp(norm(points)) > 0.3 else points[:0]


def _teeth(points: Array, diameter: float) -> tuple[Article | None, int]:
    """The belt whose pitch a tread's teeth have, and their number, from their corners."""
    if len(points) < _LEAST_CORNERS:
        return None, 0
    angles, depth = np.sort(np.arctan2(points[:, 1], points[:, 0])), diameter / 2 - float(norm(points).min())
    found: list[tuple[int, float, Article | None]] = []
    for belt in articles("belt"):
        pitch = belt.dimensions["pitch"]
        teeth = round((diameter + 2 * belt.dimensions["pitch_line"]) * math.pi / pitch)
        error = abs(_tips(belt, teeth) - diameter)
        # A gear's teeth are deeper.
        if (
            10 <= teeth <= len(points) / 2
            and error < 0.12 * pitch + 0.05
            and depth < 0.55 * pitch
            and _repeats(angles, teeth)
        ):
            found.append((teeth, -error, belt))
    teeth, _, best = max(found, key=lambda each: each[:2], default=(0, 0.0, None))
    return best, teeth


def _repeats(angles: Array, count: int) -> bool:
    """Whether rising angles fall on one another when they are turned by one part in `count`."""
    step = math.tau / count
    around = np.concatenate((angles, angles + math.tau))
    following = around[np.searchsorted(around, angles + 0.99 * step)]
    return bool(np.mean(following < angles + 1.01 * step) > 0.8)


def belt(cluster: Cluster) -> Iterator[Guess]:
    """A thin band that stands on its edge: a loop, an open run round its pulleys, or a straight strip."""
    box, (least, middle, most) = cluster.box
    if not cluster.is_single or most < 30:
        return
    is_strip = least < 3 and middle < 32 and most > 6 * middle
    if not is_strip and (cluster.fill > 0.45 or (not 2.5 < least < 60 and not 2.5 < middle < 60)):
        return
    for across in (1,) if is_strip else (0, 1):
        frame, width = Frame.along(box.origin, box.rotation[:, across]), cluster.sizes[across]
        rim, arcs = _rim(cluster.solid, frame, width)
        thickness = 2 * cluster.volume / width / (rim + 1e-9)
        other_rim, _ = _rim(cluster.solid, Frame.along(box.origin, -frame.axis), width)
        if thickness > min(6, 0.7 * width) or rim < 12 * width or abs(rim - other_rim) > 0.05 * rim:
            continue
        centers = {tuple(arc.center.round(0)) for arc in arcs}
        is_frame = all(abs(arc.sweep - math.pi / 2) < 0.02 for arc in arcs)
        has_teeth = cluster.face_count > 80 and rim / cluster.face_count < 8 and most > 8 * thickness
        sizes = {"width": width} | ({} if has_teeth else {"length": rim / 2})
        name = f"belt {width:.3g} wide" + ("" if has_teeth else f", about {rim / 2:.0f} long")
        yield Reading("belt", name, frame, sizes).given(
            supports("It is a thin band", HINT if is_strip else SIGN, value=round(thickness, 2)),
            supports("It bends round several centres", SIGN, len(centers) >= 2 and not is_frame, len(centers)),
            supports("It has a stock width", HINT, any(abs(width - each) < 0.06 for each in _STOCK_WIDTHS)),
            supports("It has teeth", SIGN + HINT * is_strip, has_teeth),
            opposes("It has holes", TELLING, (cluster.holes and not arcs) or len(cluster.holes) > 1),
        )


def _rim(solid: Solid, frame: Frame, width: float) -> tuple[float, list[Circle]]:
    """The length of the edges on one side, and those of their arcs that could lie on a pulley."""
    level = frame.origin @ frame.axis + width / 2
    ends = np.reshape([edge.points[end] for edge in solid.edges for end in (0, -1)], (-1, 2, 3))
    is_level = (np.abs(ends @ frame.axis - level) < 0.05).all(axis=1).tolist()
    edges = [edge for edge, is_kept in zip(solid.edges, is_level) if is_kept and not edge.is_seam]
    circles = (edge.circle for edge in edges if edge.circle)
    arcs = [each for each in circles if each.radius > 4 and each.sweep > 0.5]
    return sum(edge.length for edge in edges), arcs
