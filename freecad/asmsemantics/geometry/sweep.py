"""How far can one polyhedron move along a twist before it enters another?

Two polyhedra first meet where a corner reaches a triangle or a ridge reaches a ridge. For a slide and for a turn each
such event is solved in closed form, so no positions are sampled and no wall is too thin. Only events that lead into the
material count: an overlap that is there at the start does not stop the motion by itself.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from . import boxes, screw_theory
from .batches import distinct
from .box_pairs import BoxedCorners, meeting
from .frames import Array, Frame, cross, dot, norm, unit
from .patches import is_patched, near_parts, patch_boxes, view_of
from .polyhedron import Polyhedron

FAR = 1e9  # mm: as good as no limit
# A triangle that faces the motion by less than this sine slides past.
GLANCING = 2e-4
_ON_EDGE = 1e-7
_FEW_PAIRS = 500
_SPARE_ANGLE = 1e-3  # radians, for rounding
_BITS = 2 ** np.arange(6, dtype=np.uint8)
# A screw motion is taken as a stair of turns and slides, each slide at most this many mm.
_STAIR = 0.04

# For each event: the amount of motion, the place on the obstacle, and the surfaces' common normal, of any length.
_Events = tuple[Array, Array, Array]


@dataclass(frozen=True, eq=False, slots=True)
class Hit:
    amount: float  # mm of a slide, radians of a turn
    place: Array  # on the obstacle
    normal: Array  # of the surfaces that meet, pointing either way


def sweep(
    mover: Polyhedron,
    obstacle: Polyhedron,
    twist: Array,
    limit: float = FAR,
    behind: float = 0.0,
    start: Frame | None = None,
    any_hit: bool = False,
) -> Hit | None:
    """The first hit within `limit` times a unit twist, with the mover first moved by `start`. Any hit is found sooner.

    Surfaces that have already passed each other by no more than `behind` mm count as hit at once.
    """
    if not screw_theory.turns(twist):
        return slide(mover, obstacle, twist[3:], limit, behind, start, any_hit)
    start, middle = start or Frame.identity(), mover.box.mean(axis=0)
    axis, point = screw_theory.axis_of(twist, start.points(middle))
    frame, advance = Frame.along(point, axis), float(twist[3:] @ axis)
    if abs(advance) * min(limit, math.tau) < _STAIR / 10:
        return _turn(mover, obstacle, frame, min(limit, math.tau), behind, start, any_hit)
    return _screw(mover, obstacle, frame, advance, limit, behind, start)


def slide(
    mover: Polyhedron,
    obstacle: Polyhedron,
    direction: Array,
    limit: float = FAR,
    behind: float = 0.0,
    start: Frame | None = None,
    any_hit: bool = False,
) -> Hit | None:
    """`sweep` along a unit direction."""
    axes = Frame.along(np.zeros(3), direction)
    own_axes = Frame(start.rotation.T @ axes.rotation, axes.origin) if start else axes
    shift = axes.local(start.origin) if start else axes.origin
    below, above = shift - (0, 0, behind), shift + np.array((0, 0, limit))
    if is_patched(mover) or is_patched(obstacle):
        lanes = patch_boxes(mover, own_axes) + np.array((below, above))
        if not (parts := near_parts(mover, lanes, obstacle, patch_boxes(obstacle, axes))):
            return None
        mover, obstacle = parts
    corners, ridges, triangles = _front(mover, own_axes, 1)
    its_corners, its_ridges, its_triangles = _front(obstacle, axes, -1)
    earliest = _Earliest(axes, -behind, limit, any_hit)

    def pairs(moving: BoxedCorners, still: BoxedCorners) -> Iterator[tuple[Array, Array]]:
        return meeting(moving, still, below, shift + np.array((0, 0, earliest.limit)))

    def events() -> Iterator[_Events]:
        for a, b in pairs(corners, its_triangles):
            points = corners.corners.take(a, 0)[:, 0] + shift
            chosen, rise, normals = _rise(points, its_triangles.corners.take(b, 0))
            yield rise, points[chosen] + np.multiply.outer(rise, (0, 0, 1)), normals
        for a, b in pairs(triangles, its_corners):
            points = its_corners.corners.take(b, 0)[:, 0]
            chosen, rise, normals = _rise(points - shift, triangles.corners.take(a, 0))
            yield -rise, points[chosen], normals
        for a, b in pairs(ridges, its_ridges):
            yield _ridges_sliding(ridges.corners.take(a, 0) + shift, its_ridges.corners.take(b, 0))

    return earliest.of(events())


def rings_meet(a: Polyhedron, b: Polyhedron, frame: Frame, margins: Array) -> bool:
    """Whether two triangles come within the margins (2,) of each other, in radius and height about the frame's z."""
    ours, theirs = (_with_radii(patch_boxes(shape, frame))[:, :, (3, 2)] for shape in (a, b))
    if not (parts := near_parts(a, ours + np.array((-margins, margins)), b, theirs)):
        return False
    first, second = (_ringed(frame.local(shape.vertices)[shape.triangles]) for shape in parts)
    return any(True for _ in meeting(first, second, -margins, margins))


def crossing(a: Polyhedron, b: Polyhedron) -> Array | None:
    """A place where the two surfaces cross as they stand: the one case in which a sweep has no start."""
    none = np.zeros(3)
    for one, other in (a, b), (b, a):
        ridges, triangles = _standing(one)[0], _standing(other)[1]
        for first, second in meeting(ridges, triangles, none, none):
            lines, corners = ridges.corners.take(first, 0), triangles.corners.take(second, 0)
            normals = _normals(corners)
            heights = dot(lines - corners[:, :1], normals[:, None])
            through = heights[:, 0] * heights[:, 1] < 0
            if not through.any():
                continue
            lines, heights = lines[through], heights[through]
            share = heights[:, :1] / (heights[:, :1] - heights[:, 1:])
            points = lines[:, 0] + share * (lines[:, 1] - lines[:, 0])
            if len(found := points[_on_triangles(points, corners[through], normals[through])]):
                return found[0]
    return None


@dataclass
class _Earliest:
    frame: Frame
    least: float
    limit: float  # falls with each hit, so that later events can be passed over
    any_hit: bool

    def of(self, batches: Iterator[_Events]) -> Hit | None:
        best = None
        for amounts, places, normals in batches:
            counted = np.flatnonzero((amounts >= self.least) & (amounts <= self.limit))
            if len(counted):
                first = counted[amounts[counted].argmin()]
                self.limit = max(float(amounts[first]), 0.0)
                best = Hit(self.limit, self.frame.points(places[first]), unit(self.frame.directions(normals[first])))
                if self.any_hit or not self.limit:
                    break
        return best


def _standing(shape: Polyhedron) -> tuple[BoxedCorners, ...]:
    def boxed() -> tuple[BoxedCorners, ...]:
        return tuple(BoxedCorners.boxed(shape.vertices[rows]) for rows in (shape.ridges, shape.triangles))

    return view_of(shape, "standing", boxed)


def _front(shape: Polyhedron, axes: Frame, sense: int) -> tuple[BoxedCorners, ...]:
    """The corners, ridges and triangles that face along the z of the axes, or against it, in those axes."""

    def boxed() -> tuple[BoxedCorners, ...]:
        facing = shape.normals @ (sense * axes.axis) > GLANCING
        ridges = shape.ridges.compress(facing[shape.ridge_sides[:, 0]] | facing[shape.ridge_sides[:, 1]], 0)
        vertices = shape.vertices @ axes.rotation
        indices = distinct(ridges)[:, None], ridges, shape.triangles.compress(facing, 0)
        return tuple(BoxedCorners.boxed(vertices.take(rows, 0)) for rows in indices)

    return view_of(shape, (sense, axes.rotation.tobytes()), boxed)


def _normals(corners: Array) -> Array:
    return cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])


def _wedge(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def _on_triangles(points: Array, corners: Array, normals: Array) -> Array:
    """Whether points in the planes of the triangles lie on them."""
    spokes = corners - points[:, None]
    weights = dot(cross(spokes, spokes[:, (1, 2, 0)]), normals[:, None])
    return (weights > -_ON_EDGE * dot(normals, normals)[:, None]).all(axis=1)


def _rise(points: Array, corners: Array) -> tuple[Array, Array, Array]:
    """Which points lie under or over their triangles; how far along z the triangles are, and their normals."""
    spokes = corners - points[:, None]
    weights = _wedge(spokes[:, (1, 2, 0)], spokes[:, (2, 0, 1)])
    whole = weights.sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        weights /= whole[:, None]
    chosen = np.flatnonzero((weights > -_ON_EDGE).all(axis=1) & (np.abs(whole) > 1e-12))
    return chosen, dot(weights[chosen], spokes[chosen, :, 2]), _normals(corners[chosen])


def _ridges_sliding(ours: Array, theirs: Array) -> _Events:
    along, across, between = ours[:, 1] - ours[:, 0], theirs[:, 1] - theirs[:, 0], theirs[:, 0] - ours[:, 0]
    spread = _wedge(along, across)
    with np.errstate(divide="ignore", invalid="ignore"):
        s, u = _wedge(between, across) / spread, _wedge(between, along) / spread
    met = (np.abs(s - 0.5) < 0.5 + _ON_EDGE) & (np.abs(u - 0.5) < 0.5 + _ON_EDGE) & (np.abs(spread) > 1e-10)
    places = theirs[met, 0] + u[met, None] * across[met]
    return places[:, 2] - ours[met, 0, 2] - s[met] * along[met, 2], places, cross(along[met], across[met])


class _Ringed(BoxedCorners):
    """The boxes are in radius and height, which a turn does not change."""

    def coming_to(self, still: _Ringed, a: Array, b: Array, limit: float, behind: float) -> tuple[Array, Array]:
        """Of pairs of these and of others, those whose bearings overlap at some time of the turn."""
        if len(a) <= _FEW_PAIRS or limit >= math.tau:
            return a, b
        middles, halves = self.bearings
        back = behind / np.maximum(self.low[0], 1e-9)
        apart = still.bearings[0].take(b) - (middles + (limit - back) / 2).take(a)
        apart = np.abs(apart - math.tau * np.rint(apart / math.tau))
        kept = (apart <= (halves + (limit + back) / 2).take(a) + still.bearings[1].take(b)).nonzero()[0]
        return a.take(kept), b.take(kept)

    @cached_property
    def bearings(self) -> tuple[Array, Array]:
        """Of the middle of each, and half the angle that it covers."""
        x, y, _ = np.ascontiguousarray(self.corners.T)
        spread = np.arctan2(x[0] * y - y[0] * x, x[0] * x + y[0] * y)
        least, most = spread.min(axis=0), spread.max(axis=0)
        is_on_axis = self.low[0] <= _SPARE_ANGLE * self.high[0]
        halves = np.where(is_on_axis, math.tau, (most - least) / 2 + _SPARE_ANGLE)
        return np.arctan2(y[0], x[0]) + (least + most) / 2, halves


class _Round:
    """What of a polyhedron may reach into a box, about an axis."""

    def __init__(self, shape: Polyhedron, vertices: Array, frame: Frame, near: Array) -> None:
        """The box `near` and the vertices are in the frame."""
        self._shape, self._vertices, self._frame = shape, vertices, frame
        self._outside = np.concatenate((vertices < near[0], vertices > near[1]), axis=1) @ _BITS  # a bit for each side
        self.triangles = _ringed(vertices.take(shape.triangles.take(self._inside(shape.triangles), 0), 0))

    @cached_property
    def corners(self) -> _Ringed:
        return _ringed(self._vertices.take(distinct(self._shape.ridges.take(self._ridge_rows, 0))[:, None], 0))

    @cached_property
    def ridges(self) -> _Ringed:
        return _ringed(self._vertices.take(self._shape.ridges.take(self._ridge_rows, 0), 0))

    @cached_property
    def ridge_normals(self) -> Array:
        """(k, 2, 3)"""
        return self._shape.normals.take(self._shape.ridge_sides.take(self._ridge_rows, 0), 0) @ self._frame.rotation

    @cached_property
    def _ridge_rows(self) -> Array:
        return self._inside(self._shape.ridges)

    def _inside(self, rows: Array) -> Array:
        return (np.bitwise_and.reduce(self._outside.take(rows.T)) == 0).nonzero()[0]

    def reached(self, corners: BoxedCorners, corner: Array, triangle: Array, sense: int) -> tuple[Array, Array]:
        """Of pairs of a turning corner and a triangle, those that meet its plane at a bearing that it covers.

        In a bore every corner is level with a whole ring of triangles, and this spares most the exact test.
        """
        if len(corner) > _FEW_PAIRS:
            radius, height = corners.low.take(corner, 1)
            rise, offset, lean, facing, half = self._planes.take(triangle, 1)
            with np.errstate(divide="ignore", invalid="ignore"):
                arrival = facing + sense * np.arccos((offset - rise * height) / (radius * lean))
            kept = (np.abs(arrival - math.tau * np.rint(arrival / math.tau)) <= half).nonzero()[0]
            corner, triangle = corner[kept], triangle[kept]
        return corners.corners.take(corner, 0)[:, 0], self.triangles.corners.take(triangle, 0)

    @cached_property
    def _planes(self) -> Array:
        """Rows: the normal's z, the plane's offset, the normal's length across z, its bearing from the triangle's
        middle, and half the angle that the triangle covers.
        """
        corners, normals = self.triangles.corners, _normals(self.triangles.corners)
        middles, half = self.triangles.bearings
        facing = _bearing(normals) - middles
        return np.array((normals[:, 2], dot(normals, corners[:, 0]), norm(normals[:, :2]), facing, half))


def _swept_box(vertices: Array, angle: float, margin: float) -> Array:
    """A box that holds the vertices while they turn about z by up to the angle, either way."""
    box, radius = boxes.box_of(vertices), float(norm(vertices[:, :2]).max())
    box[:, :2] = np.clip(box[:, :2] + np.array(((-1,), (1,))) * radius * angle, -radius, radius)
    return boxes.grown(box, margin + 1e-6)


def _with_radii(rows: Array, angle: float = 0.0, margin: float = 0.0) -> Array:
    """Boxes (n, 2, 4) whose last coordinate is the radius. They hold the given ones while those turn about z."""
    low, high = rows[:, 0, :2], rows[:, 1, :2]
    nearest, furthest = np.maximum(np.maximum(low, -high), 0), np.maximum(-low, high)
    found = np.empty((len(rows), 2, 4))
    found[:, :, :3], found[:, 0, 3], found[:, 1, 3] = rows, norm(nearest), norm(furthest)
    if angle or margin:
        way = found[:, 1, 3:] * angle + margin
        found[:, 0, :2] -= way
        found[:, 1, :2] += way
    return found


def _ringed(corners: Array) -> _Ringed:
    x, y, heights = np.ascontiguousarray(corners.T)  # each (corners of one, n)
    following = (np.arange(len(x)) + 1) % len(x)
    dx, dy = x[following] - x, y[following] - y
    shares = (-(x * dx + y * dy) / np.maximum(dx * dx + dy * dy, 1e-18)).clip(0, 1)
    inner = np.sqrt(((x + shares * dx) ** 2 + (y + shares * dy) ** 2).min(axis=0))
    if len(x) == 3:
        sides = x * dy - y * dx
        inner[(sides > 0).all(axis=0) | (sides < 0).all(axis=0)] = 0
    low, high = (inner, heights.min(axis=0)), (np.sqrt((x * x + y * y).max(axis=0)), heights.max(axis=0))
    return _Ringed(corners, np.array(low), np.array(high))


def _turn(
    mover: Polyhedron, obstacle: Polyhedron, frame: Frame, limit: float, behind: float, start: Frame, any_hit: bool
) -> Hit | None:
    if not len(mover.triangles) or not len(obstacle.triangles):
        return None
    own_frame = start.inverse() @ frame
    if is_patched(mover) or is_patched(obstacle):
        arcs = _with_radii(patch_boxes(mover, own_frame), limit, behind)
        if not (parts := near_parts(mover, arcs, obstacle, _with_radii(patch_boxes(obstacle, frame)))):
            return None
        mover, obstacle = parts
    moving, standing = own_frame.local(mover.vertices), frame.local(obstacle.vertices)
    reach = _swept_box(moving, limit, behind)
    if not boxes.meet(reach, boxes.box_of(standing)):
        return None
    theirs = _Round(obstacle, standing, frame, reach)
    if not len(theirs.triangles.corners):
        return None
    ours = _Round(mover, moving, own_frame, _swept_box(theirs.triangles.corners.reshape(-1, 3), limit, behind))
    earliest, none = _Earliest(frame, 0.0, limit, any_hit), np.zeros(2)

    def pairs(turning: _Ringed, still: _Ringed) -> Iterator[tuple[Array, Array]]:
        for a, b in meeting(turning, still, none, none):
            yield turning.coming_to(still, a, b, earliest.limit, behind)

    def events() -> Iterator[_Events]:
        if not any_hit and not any(len(a) for a, _ in pairs(ours.triangles, theirs.triangles)):
            return  # as in most steps of a linkage
        for a, b in pairs(ours.corners, theirs.triangles):
            yield _corners_turning(*theirs.reached(ours.corners, a, b, 1), 1)
        for a, b in pairs(ours.triangles, theirs.corners):
            yield _corners_turning(*ours.reached(theirs.corners, b, a, -1), -1)
        for a, b in pairs(ours.ridges, theirs.ridges):
            lines = ours.ridges.corners.take(a, 0), theirs.ridges.corners.take(b, 0)
            yield from _ridges_turning(*lines, ours.ridge_normals.take(a, 0), theirs.ridge_normals.take(b, 0))

    def ahead(angles: Array, places: Array, normals: Array) -> _Events:
        angles = angles % math.tau
        return np.where((math.tau - angles) * norm(places[:, :2]) < behind, 0.0, angles), places, normals

    return earliest.of(ahead(*batch) for batch in events())


def _bearing(points: Array) -> Array:
    return np.arctan2(points[:, 1], points[:, 0])


def _turned(points: Array, angles: Array) -> Array:
    cosine, sine, x, y = np.cos(angles), np.sin(angles), points[:, 0], points[:, 1]
    return np.column_stack((cosine * x - sine * y, sine * x + cosine * y, points[:, 2]))


def _corners_turning(points: Array, corners: Array, sense: int) -> _Events:
    """Where points that turn about z, forwards or backwards, go in through their triangles."""
    normals = _normals(corners)
    swing = norm(points[:, :2]) * norm(normals[:, :2])
    wanted = dot(normals, corners[:, 0]) - normals[:, 2] * points[:, 2]
    reached = (np.abs(wanted) < swing) & (norm(normals[:, :2]) > GLANCING * norm(normals))
    points, corners, normals = points[reached], corners[reached], normals[reached]
    angles = _bearing(normals) + sense * np.arccos(wanted[reached] / swing[reached]) - _bearing(points)
    arrived = _turned(points, angles)
    met = _on_triangles(arrived, corners, normals)
    if sense > 0:
        return angles[met], arrived[met], normals[met]
    return -angles[met], points[met], _turned(normals[met], -angles[met])


def _ridges_turning(ours: Array, theirs: Array, our_sides: Array, their_sides: Array) -> Iterator[_Events]:
    """A turning line covers a hyperboloid, which another line meets at most twice."""
    along, across = ours[:, 1] - ours[:, 0], theirs[:, 1] - theirs[:, 0]
    # The pairs of points at one height are (s0 + t * ds, u0 + t * du) along the two ridges.
    steep = np.hypot(along[:, 2], across[:, 2])
    steep[steep < 1e-9] = np.nan
    ds, du, gap = across[:, 2] / steep, along[:, 2] / steep, (theirs[:, 0, 2] - ours[:, 0, 2]) / steep
    s0, u0 = gap * du, -gap * ds
    p, dp = ours[:, 0, :2] + s0[:, None] * along[:, :2], ds[:, None] * along[:, :2]
    q, dq = theirs[:, 0, :2] + u0[:, None] * across[:, :2], du[:, None] * across[:, :2]
    a, b, c = dot(dp, dp) - dot(dq, dq), dot(p, dp) - dot(q, dq), dot(p, p) - dot(q, q)
    with np.errstate(divide="ignore", invalid="ignore"):
        larger = -b - np.copysign(np.sqrt(b * b - a * c), b)
        shares = [(s0 + t * ds, u0 + t * du) for t in (larger / a, c / larger)]
    for s, u in shares:
        met = (np.abs(s - 0.5) < 0.5 + _ON_EDGE) & (np.abs(u - 0.5) < 0.5 + _ON_EDGE)
        starts, places = ours[met, 0] + s[met, None] * along[met], theirs[met, 0] + u[met, None] * across[met]
        angles, least = _bearing(places) - _bearing(starts), GLANCING * norm(places[:, :2])
        leads = _wedge(starts[:, None], our_sides[met]).max(axis=1) > least
        entered = leads & (_wedge(places[:, None], their_sides[met]).min(axis=1) < -least)
        yield angles[entered], places[entered], cross(_turned(along[met], angles), across[met])[entered]


def _screw(
    mover: Polyhedron, obstacle: Polyhedron, frame: Frame, advance: float, limit: float, behind: float, start: Frame
) -> Hit | None:
    """Skip to where the two come within each other's radii and heights, and go on from there by stairs."""
    ours, theirs = (_ringed(frame.local(shape.vertices)[shape.triangles]) for shape in (mover.moved(start), obstacle))
    twist, stair = screw_theory.rotation(frame.axis, frame.origin, advance), min(_STAIR / abs(advance), math.tau)
    for begin, end in _shared_heights(ours, theirs, advance, limit):
        for angle in np.arange(begin, end, stair).tolist():
            step = min(stair, limit - angle)
            before = Frame.from_matrix(screw_theory.exp(angle * twist)) @ start
            if hit := _turn(mover, obstacle, frame, step, behind, before, False):
                return Hit(angle + hit.amount, hit.place, hit.normal)
            after = Frame.from_matrix(screw_theory.exp((angle + step) * twist)) @ start
            rise = step * advance * frame.axis
            turned = Frame(after.rotation, after.origin - rise)
            if hit := slide(mover, obstacle, unit(rise), step * abs(advance), behind, turned):
                return Hit(angle + hit.amount / abs(advance), hit.place, hit.normal)
    return None


def _shared_heights(
    ours: BoxedCorners, theirs: BoxedCorners, advance: float, limit: float
) -> list[tuple[float, float]]:
    """The ranges of the angle, rising, in which some two triangles overlap in radius and in height."""
    rise = advance * limit
    ranges = [np.empty((0, 2))]
    for a, b in meeting(ours, theirs, np.array((0, min(rise, 0))), np.array((0, max(rise, 0)))):
        heights = np.column_stack((theirs.low[1, b] - ours.high[1, a], theirs.high[1, b] - ours.low[1, a]))
        heights += (-_STAIR, _STAIR)
        ranges.append(np.unique(np.sort(heights / advance, axis=1).clip(0, limit).round(3), axis=0))
    merged: list[tuple[float, float]] = []
    for begin, end in sorted(np.concatenate(ranges).tolist()):
        if merged and begin <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((begin, end))
    return merged
