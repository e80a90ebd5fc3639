"""Whether a part is rotational, and the smallest cylinder or box round it (section 4.1)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np
import shapely
from shapely import affinity

from ..geometry.frames import Array, Frame, cross, norm, unit
from ..geometry.lines import distance_to_line, main_directions
from ..geometry.screw_theory import rotation_matrices
from ..geometry.spans import span_of
from ..model.dfa import Envelope
from ..model.verdicts import Evidence
from ..shapes.symmetry import FaceMarks
from .skin import Skin

_ROUND = 0.93  # of its circumscribed circle, the least that an irregular outline fills and still rolls
_REGULAR_SIDES = range(5, 11)  # with more sides an outline is round
_ROOMIEST_CYLINDER = 1.6  # times the box; a square head has π/2
_ONE_DIRECTION = 4.5e-4  # radians
_SKEW_GAIN = 0.95  # a box that is skew to the faces must be this much smaller than one that follows them
_ANY_GAIN = 0.99  # and one that follows no axis of inertia, where no faces give a box
_POINTS_AT_ONCE = 5000  # keeps the working arrays in the processor's cache


def envelope_of(marks: FaceMarks, skin: Skin) -> tuple[Envelope, Evidence]:
    # Most turned parts show it at once, and need no box to compare with.
    for point, axis in islice(_axes(marks, skin, []), 1):
        if (plain := _as_rotational(point, axis, marks, skin, None)) and plain[0] > 0.5:
            return _cylinder_envelope(plain[1], axis, marks, skin), plain[3]
    directions = _main_directions(marks, skin)
    rotation = _along_symmetry(_smallest_box(marks, skin, directions), marks, skin.points)
    box = _box_envelope(rotation, skin.points, marks)
    readings = [
        reading
        for point, axis in _axes(marks, skin, [*directions[:3], *rotation.T])
        if (reading := _as_rotational(point, axis, marks, skin, float(box.extents.prod())))
    ]
    if not readings:
        return box, Evidence("no axis has a round or regular outline, or faces of revolution for half of the area")
    _, point, axis, evidence = max(readings, key=lambda reading: round(reading[0], 3))
    return _cylinder_envelope(point, axis, marks, skin), evidence


def _main_directions(marks: FaceMarks, skin: Skin) -> list[Array]:
    """Normals of planes and axes of round faces, by the area that has them."""
    kinds, _, axes = marks.surfaces
    areas = skin.by_face(skin.areas) * ~np.isin(kinds, ("freeform", "sphere"))
    return main_directions(axes, areas, _ONE_DIRECTION)[:6]


def _axes(marks: FaceMarks, skin: Skin, directions: list[Array]) -> Iterator[tuple[Array | None, Array]]:
    """The axes of the largest round faces, then directions whose outline may be a regular polygon."""
    kinds, origins, axes = marks.surfaces
    areas = skin.by_face(skin.areas) * ~np.isin(kinds, ("freeform", "plane"))
    for _ in range(3):
        if areas.any():
            face = areas.argmax()
            areas[marks.coaxial(axes[face], origins[face])] = areas[face] = 0
            yield origins[face], axes[face]
    if marks.freeform.any() and (rims := [edge.circle for edge in marks.solid.edges if edge.circle]):
        rim = max(rims, key=lambda circle: circle.radius * circle.sweep)
        yield rim.center, rim.axis
    for index, direction in enumerate(directions):
        if all(abs(direction @ earlier) < 1 - 1e-5 for earlier in directions[:index]):
            yield None, direction


def _as_rotational(
    point: Array | None, axis: Array, marks: FaceMarks, skin: Skin, box_volume: float | None
) -> tuple[float, Array, Array, Evidence] | None:
    """With how good a reading it is: the share of the area that is of revolution about the axis.

    Without the volume of the smallest box, only a round or regular outline counts.
    """
    frame = Frame.along(marks.center if point is None else point, axis)
    local = frame.local(skin.points)
    widths = np.ptp(local[:, 0]), np.ptp(local[:, 1])
    if max(widths) > 2.1 * min(widths):
        return None
    hull = _hull(local[:, :2])
    middle = shapely.get_coordinates(hull.centroid)[0] if point is None else np.zeros(2)
    circle = math.pi * float(norm(local[:, :2] - middle).max()) ** 2
    if box_volume and circle * np.ptp(local[:, 2]) > _ROOMIEST_CYLINDER * box_volume:
        return None
    through = frame.points(np.append(middle, 0.0))
    if point is None and distance_to_line(marks.center, through, axis) < 2 * marks.tolerance:
        through = marks.center
    areas = skin.by_face(skin.areas)
    share = float(areas[round_faces(marks, skin, axis, through, dominant=True)].sum() / areas.sum())
    if hull.area > _ROUND * circle:
        return share, through, axis, Evidence("its outline fills its circle", hull.area / circle, f"over {_ROUND}")
    if hull.area > 0.74 * circle:
        for sides in reversed(_REGULAR_SIDES):
            turned = affinity.rotate(hull, 360 / sides, tuple(middle))
            if hull.difference(turned).area < 0.002 * hull.area:
                return share, through, axis, Evidence("its outline is regular, with sides", sides, "5 or more")
    if box_volume and share > 0.5:
        return share, through, axis, Evidence("share of the area that is of revolution", share, "over 0.5")
    return None


def round_faces(marks: FaceMarks, skin: Skin, axis: Array, point: Array, dominant: bool = False) -> Array:
    """For each face, whether it is turned about the axis.

    A plane needs a rim about the axis of over half a turn; with `dominant`, one longer than its other edges.
    """
    found = marks.coaxial(axis, point)
    for index in np.flatnonzero(found & (marks.surfaces[0] == "plane")):
        sweep = rim = rest = 0.0
        for edge in marks.solid.faces[index].edges:
            if edge.circle and math.hypot(*cross(edge.circle.center - point, axis)) < marks.tolerance:
                sweep, rim = sweep + edge.circle.sweep, rim + edge.length
            elif dominant and not (edge.circle and edge.circle.sweep > 3.1):
                rest += edge.length
        found[index] = rim > rest if dominant else sweep > 1.05 * math.pi
    if marks.freeform.any():
        twist = np.abs((unit(cross(skin.centers - point, axis[None])) * skin.normals).sum(axis=1))
        found |= marks.freeform & (skin.by_face(twist * skin.areas) < 0.003 * skin.by_face(skin.areas))
    return found


def _cylinder_envelope(point: Array, axis: Array, marks: FaceMarks, skin: Skin) -> Envelope:
    if (marks.solid.center - point) @ axis < np.mean(span_of((skin.points - point) @ axis)):
        axis = -axis  # the heavier end is up
    x = marks.reversing_axis(axis)
    x = marks.bearing(axis) if x is None else x
    offsets = skin.points - point
    low, high = span_of(offsets @ axis)
    diameter = 2 * float(distance_to_line(offsets, 0.0, axis).max())
    frame = Frame(np.array((x, cross(axis, x), axis)).T, point + axis * (low + high) / 2)
    return Envelope(frame, np.array((diameter, diameter, high - low)), True)


def _box_envelope(rotation: Array, points: Array, marks: FaceMarks) -> Envelope:
    local = points @ rotation
    low, high = local.min(axis=0), local.max(axis=0)
    origin = rotation @ (low + high) / 2
    offset = (marks.solid.center - origin) @ rotation
    # The centre of volume settles what the sizes leave open, so that the frame is the same in every pose.
    order = np.argsort(-(high - low) + np.abs(offset) / (high - low) * marks.tolerance, kind="stable")
    x, y, _ = (rotation * np.where(offset > 0, -1, 1)).T[order]
    return Envelope(Frame(np.array((x, y, cross(x, y))).T, origin), (high - low)[order], False)


def _smallest_box(marks: FaceMarks, skin: Skin, directions: list[Array]) -> Array:
    """The rotation whose columns are the box's axes."""
    points = skin.points - skin.points.mean(axis=0)
    upright = [
        np.array((a, unit(cross(cross(a, b), a)), unit(cross(a, b)))).T
        for index, a in enumerate(directions)
        for b in directions[index + 1 :]
        if abs(a @ b) < 0.99
    ]
    extremes = _extremes(points, directions)
    inertia = marks.principal_axes
    resting = [_resting_on(direction, points) for direction in directions[:3]]
    resting += [_resting_on(direction, extremes) for direction in (*directions[3:], *inertia.T)]
    best, least = None, math.inf
    gain = _SKEW_GAIN if upright else _ANY_GAIN
    blocky = any(_is_slab(skin, direction) for direction in directions[:3])
    for candidates in (upright, [inertia], resting, () if blocky else _searched(extremes)):
        if len(candidates):
            rough = _volumes(np.array(candidates), extremes)
            # Of boxes that are as good as equal, the first follows the largest faces.
            candidate = candidates[int(np.argmax(rough <= rough.min() * 1.001))]
            if (volume := float(np.ptp(points @ candidate, axis=0).prod())) < least * gain:
                best, least = candidate, volume
    if best is None:
        raise ValueError("its size is not a number")
    return best


def _is_slab(skin: Skin, direction: Array) -> bool:
    """Whether large planes bound it on both sides. Its smallest box then rests on one of its faces."""
    heights, facing = skin.centers @ direction, skin.normals @ direction
    low, high = span_of(skin.points @ direction)
    ends = ((facing > 0.9999) & (heights > high - 0.01), (facing < -0.9999) & (heights < low + 0.01))
    return all(skin.areas[end].sum() > 0.03 * skin.areas.sum() for end in ends)


def _along_symmetry(box: Array, marks: FaceMarks, points: Array) -> Array:
    """The box turned onto an axis of half a turn, where it has missed one and that costs little room."""
    if any(marks.repeats(2 * np.outer(axis, axis) - np.eye(3)) for axis in box.T):
        return box
    for axis in box.T:
        if (across := marks.reversing_axis(axis)) is not None:
            turned = np.array((across, cross(axis, across), axis)).T
            before, after = _volumes(np.array((box, turned)), points)
            if after * _SKEW_GAIN**2 < before:
                return turned
    return box


def _resting_on(direction: Array, points: Array) -> Array:
    """The smallest box with this axis, which has a side flush with the hull of the outline."""
    plane = Frame.along(np.zeros(3), direction).rotation[:, :2]
    hull = _hull(points @ plane)
    corners = shapely.get_coordinates(hull.simplify(1e-4 * math.sqrt(hull.area)))
    sides = unit(np.diff(corners, axis=0))
    areas = np.ptp(corners @ sides.T, axis=0) * np.ptp(corners @ (sides[:, ::-1] * (-1, 1)).T, axis=0)
    x = plane @ sides[areas.argmin()]
    return np.array((x, cross(direction, x), direction)).T


def _searched(points: Array) -> Array:
    """Small boxes with no regard to the faces: the best of many, each improved by ever smaller turns."""
    draw = np.random.default_rng(0)
    quaternions = unit(draw.normal(size=(300, 4)))  # which spread evenly over all turns
    tried = rotation_matrices(2 * np.arccos(quaternions[:, :1]) * unit(quaternions[:, 1:]))
    best = tried[np.argsort(_volumes(tried, points))[:3]]
    for reach in 0.15 * 0.6 ** np.arange(12):
        nudges = rotation_matrices(2 * reach * draw.normal(size=(30, 3)))
        nudges[0] = np.eye(3)
        tried = best[:, None] @ nudges
        best = tried[np.arange(3), _volumes(tried.reshape(-1, 3, 3), points).reshape(3, -1).argmin(axis=1)]
    return best


def _volumes(rotations: Array, points: Array) -> Array:
    return np.ptp(points @ rotations.transpose(1, 0, 2).reshape(3, -1), axis=0).reshape(-1, 3).prod(axis=1)


def _extremes(points: Array, directions: list[Array]) -> Array:
    """Few points with nearly the same hull."""
    if len(points) <= 150:
        return points
    some = points[:: max(1, len(points) // 4000)]
    # Directions are spread evenly over the part as if it were as wide as it is long.
    spread, axes = np.linalg.eigh(np.cov(some.T))
    even = (np.random.default_rng(0).normal(size=(80, 3)) / np.sqrt(spread.clip(1e-9))) @ axes.T
    ways = np.concatenate((even, np.reshape(directions, (-1, 3))))

    def outermost(few: Array) -> Array:
        heights = ways @ few.T
        return few[np.unique((heights.argmin(axis=1), heights.argmax(axis=1)))]

    batches = np.array_split(points, len(points) // _POINTS_AT_ONCE + 1)
    return outermost(np.concatenate(list(map(outermost, batches))) if len(batches) > 1 else points)


def _hull(points: Array) -> shapely.Geometry:
    return shapely.convex_hull(shapely.linestrings(points))
