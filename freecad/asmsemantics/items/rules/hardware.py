"""Rod ends, standoffs, slot nuts and springs."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...data import threads
from ...data.weights import DECISIVE, HINT, SIGN, TELLING
from ...geometry.figures import is_inch_figure
from ...geometry.frames import Array, Frame, norm
from ...geometry.lines import are_coaxial, are_square, distance_to_line
from ...shapes.description import shape_of
from ...weighing.cues import opposes, supports, within
from ..cluster import Cluster
from ..profile import Profile
from ..reading import Guess, Reading, Room, sizes_text

_HEXAGON = 2 / math.sqrt(3)  # its corners over its flats
# The threads of such hardware, the commonest first: a hole of 2.5 mm is the core of M3 more often than it is M2.5.
_SIZES = ("M3", "M5", "M4", "M2.5", "M2", "M6", "M8", "#4", "#6", "#8", "#10", "1/4")
_LEAST_WALL = 1.35  # outside over the thread's diameter


def _thread(hole: float, outside: float) -> str:
    """The thread of a hole, in the system in which the outside is a round figure."""
    is_inch = is_inch_figure(outside)
    fitting = (fit.thread for fit in threads.fitting(hole) if fit.thread.coarse and fit.thread.size in _SIZES)
    found = [thread for thread in fitting if _LEAST_WALL * thread.major < outside]
    found.sort(key=lambda thread: ((thread.system == "inch") != is_inch, _SIZES.index(thread.size)))
    return found[0].name if found else f"Ø{hole:.3g}"


def rod_end(cluster: Cluster) -> Iterator[Guess]:
    """An eye with a ball in it, on a shank that points at the ball."""
    box, (least, middle, most) = cluster.box
    if not 10 < most < 250 or not 1.25 < most / middle < 5 or middle > 3.5 * least or len(cluster.holes) > 8:
        return
    shanks = [
        each
        for each in cluster.rounds
        if each.wrap > 5 and are_coaxial(box.origin, box.axis, each.center, each.axis, 0.1 * middle)
    ]
    if not shanks:
        return
    balls = [
        frame.points(face.canonical.origin)
        for solid, frame in cluster.solids
        for face in solid.faces
        if face.kind == "sphere" and face.canonical.radius > 0.2 * middle
    ]
    eyes = [hole for hole in cluster.holes if are_square(hole.axis, box.axis, 0.4) and hole.diameter > 0.15 * middle]
    eyes = [eye for eye in eyes if distance_to_line(eye.center, shanks[0].center, shanks[0].axis) < 0.05 * middle]
    places: list[Array] = [*(eye.center for eye in eyes), *balls]
    stations = [float(box.local(place)[2]) for place in places]
    if not places or np.ptp(stations) > 0.1 * middle or abs(most / 2 - abs(stations[0]) - middle / 2) > 0.25 * middle:
        return
    eye = min(eyes, key=lambda each: each.diameter, default=None)
    frame = Frame.along(places[0], eye.axis if eye else box.rotation[:, 0])
    sizes = {"outer_diameter": middle, "length": most} | ({"inner_diameter": eye.diameter} if eye else {})
    has_ball = any(math.dist(ball, places[0]) < 0.1 * middle for ball in balls)
    name = f"rod end Ø{sizes_text((middle, most))}"
    yield Reading(
        "rod_end",
        name,
        frame,
        sizes,
        rooms=(Room.tube(frame, -middle / 2, middle / 2, middle), Room.box(box, cluster.sizes)),
    ).given(
        supports("It is one eye on a shank", SIGN + HINT),
        supports("The eye has a ball, or a seat for one", SIGN, has_ball, topic="ball"),
    )


def standoff(cluster: Cluster) -> Iterator[Guess]:
    if not cluster.is_single or not 2.9 < cluster.sizes[0] < 14 or cluster.sizes[1] > 1.25 * cluster.sizes[0]:
        return
    if not cluster.axes or not (profile := Profile.about(cluster, cluster.axes[0])).bores:
        return
    flats = profile.spans.min(axis=1)
    across, hole = profile.typical(flats, flats**2), min(each.diameter for each in profile.bores)
    hexagon = (np.abs(profile.radius / (flats + 1e-9) - 0.565) < 0.025) & (flats > 0.9 * across)
    low, high = profile.extent(flats > 0.85 * across)
    hexagonal = float(profile.heights[hexagon].sum())
    is_hex, is_clinched = hexagonal > 0.6 * (high - low), 0 < hexagonal < 1.1 and high - low > across
    if not (is_hex or profile.is_turned) or profile.bolt_holes or profile.cross_holes:
        return
    is_male = profile.length - (high - low) > 0.8 * hole
    is_tapped_twice = len(profile.bores) == 2 and all(each.is_blind for each in profile.bores)
    thread = _thread(hole, across)
    name = f"standoff {thread} x {round(high - low, 2):g}{' male-female' * is_male}"
    sizes = {"length": high - low, "inner_diameter": hole, "width_across_flats" if is_hex else "outer_diameter": across}
    if is_clinched:
        sizes |= {"head_height": hexagonal, "head_diameter": profile.widest}
    # A coupling nut is stouter, and a plain nut shorter.
    is_long = high - low > 1.05 * across
    yield Reading("standoff", name, profile.centred(low, high), sizes).given(
        supports(
            "It is a hexagon bar, longer than a nut",
            DECISIVE + SIGN if across < 8.1 else TELLING + HINT,
            is_hex and is_long,
            topic="form",
        ),
        supports("It has a thread at each end", TELLING + HINT, is_tapped_twice or (is_male and is_hex), topic="form"),
        supports("It has a thin hexagon head to clinch it", TELLING + HINT, is_clinched, topic="form"),
        within("Hole over outside", hole / across, (0.33, 0.75)),
        within("Length over outside", (high - low) / across, (0.7, 20)),
    )


def slot_nut(cluster: Cluster) -> Iterator[Guess]:
    """Its shape is any small block's: where it lies, or its name, tells it."""
    least, middle, most = cluster.sizes
    if least < 1.4 or middle > 22 or not 5 < most < 45 or most > 4.5 * middle or not 1 <= len(cluster.holes) <= 3:
        return
    hole = min(cluster.holes, key=lambda each: float(norm(each.center - cluster.box[0].origin)))
    is_round = any(not each.is_hole and each.wrap > 5 and each.diameter > 0.9 * most for each in cluster.rounds)
    sizes = {"inner_diameter": hole.diameter, "length": most}
    reading = Reading(
        "slot_nut",
        f"slot nut {_thread(hole.diameter, most)}",
        Frame.along(hole.center, hole.axis),
        sizes,
        rooms=(Room.box(*cluster.box),),
    )
    yield reading.given(
        within("Its hole", hole.diameter, (2, 10.5), unit="mm"),
        within("Share of its box that is solid", cluster.fill, (0.35, np.inf)),
        opposes("It is round", TELLING, is_round),
        opposes("It is a hexagon", SIGN, abs(most / middle - _HEXAGON) < 0.02),
    )


def spring(cluster: Cluster) -> Iterator[Guess]:
    if not cluster.is_single or cluster.fill > 0.65 or not (coil := shape_of(cluster.solid).coil):
        return
    points = coil.frame.local(cluster.points)
    length, outside = float(np.ptp(points[:, 2])), 2 * float(norm(points[:, :2]).max())
    wire = math.sqrt(4 * cluster.volume / (math.pi * math.tau * coil.radius * coil.turns))
    sizes = {"outer_diameter": outside, "length": length, "wire_diameter": wire}
    name = f"spring Ø{sizes_text((outside, length))}, wire about {wire:.1f}"
    yield Reading("spring", name, coil.frame, sizes).given(
        supports("It is a coil of wire", DECISIVE, value=round(coil.turns, 1))
    )
