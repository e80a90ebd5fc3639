"""Pictures of meshes without a GUI: a shaded parallel view with outlines, as a PNG to embed in a page."""

from __future__ import annotations

import base64
import itertools
import struct
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..formats.colors import Color
from ..geometry.batches import ranges
from ..geometry.boxes import box_of
from ..geometry.capping import open_sides
from ..geometry.frames import Array, Frame, cross, dot, norm, perpendicular, unit
from ..kernel.closed_mesh import closed_meshes
from ..kernel.mesh import Mesh
from ..model.assembly import Component
from ..model.known import Known

GREY: Color = (0.80, 0.82, 0.85)
BLUE: Color = (0.20, 0.52, 0.90)
RED: Color = (0.88, 0.20, 0.15)
PALETTE: tuple[Color, ...] = (BLUE, (0.95, 0.62, 0.15), (0.30, 0.70, 0.40), (0.65, 0.45, 0.80))
ISOMETRIC = (1.0, -1.2, 0.9)

OVERSAMPLING = 2
_MARGIN = 0.06  # of the picture, on each side
_LIGHT = unit((-0.35, -0.55, -0.76))  # towards the lamp: right, down, away from the eye
_CREASE = 0.82  # the cosine of the least angle between facets that is drawn as an edge
_SHOWING_THROUGH = 0.35
_PIXELS_AT_ONCE = 100_000  # so that the working arrays stay in the processor's cache
_DEPTH_STEPS = 2**30
_EMPTY = np.iinfo(np.int64).max


@dataclass(frozen=True, eq=False)
class Figure:
    vertices: Array  # (n, 3), global
    triangles: Array  # (m, 3) indices
    colour: Color = GREY
    shows_through: bool = False  # where other figures hide it, it is still seen faintly
    is_closed: bool = False  # so its far side is hidden


class Shapes:
    """Meshes some components once, and gives them as figures."""

    def __init__(self, known: Known, components: Iterable[Component] | None = None) -> None:
        self._meshes = closed_meshes(known, known.assembly if components is None else components)
        meshes = ((key, mesh) for key, mesh in self._meshes.items() if isinstance(mesh, Mesh))
        self._closed = {key for key, mesh in meshes if not len(open_sides(mesh.triangles))}

    def figure(
        self, component: Component, colour: Color = GREY, shows_through: bool = False, moved: Frame | None = None
    ) -> Figure:
        """The component in its place, or moved from there. A shape that could not be meshed gives no triangles."""
        mesh = self._meshes[component.solid.key]
        if not isinstance(mesh, Mesh):
            return Figure(np.empty((0, 3)), np.empty((0, 3), dtype=np.int64))
        frame = moved @ component.frame if moved else component.frame
        return Figure(
            frame.points(mesh.vertices), mesh.triangles, colour, shows_through, component.solid.key in self._closed
        )

    def picture(
        self,
        highlighted: Iterable[Component],
        context: Iterable[Component] = (),
        place: ArrayLike | None = None,
        radius: float = 20.0,
        size: tuple[int, int] = (560, 420),
        eye: ArrayLike = ISOMETRIC,
    ) -> bytes:
        """A PNG of components in colours, seen through their grey context. A place is marked and framed."""
        figures = [self.figure(part, colour, True) for part, colour in zip(highlighted, itertools.cycle(PALETTE))]
        figures += [self.figure(part) for part in context]
        if place is None:
            return render(figures, size, eye)
        view, at = _view(unit(eye), np.array((0.0, 0.0, 1.0))), np.asarray(place, dtype=float)
        # In a parallel view the mark can stand in front of everything and still point at the place.
        ahead = max((float(((at - figure.vertices) @ view[:, 2]).max(initial=0)) for figure in figures), default=0)
        tip = at - view[:, 2] * (ahead + radius)
        figures.append(arrow(tip + (view[:, 0] - view[:, 1]) * radius * 0.4, tip, radius / 50))
        return render(figures, size, eye, focus=at + radius * np.concatenate((view.T, -view.T)))


def arrow(start: ArrayLike, end: ArrayLike, radius: float) -> Figure:
    """A red arrow whose shaft has this radius."""
    step = np.subtract(end, start)
    length = float(norm(step))
    neck = max(length - 7 * radius, length / 2)
    radii, heights = np.array(((0, radius, radius, 2.6 * radius, 0), (0, 0, neck, neck, length)))
    sides = 12
    angles = np.arange(sides) * 2 * np.pi / sides
    rings = np.stack(np.broadcast_arrays(*np.multiply.outer((np.cos(angles), np.sin(angles)), radii), heights), -1)
    here = np.arange(rings.size // 3).reshape(sides, -1)
    beside = np.roll(here, -1, axis=0)
    halves = (here[:, :-1], beside[:, :-1], beside[:, 1:]), (here[:, :-1], beside[:, 1:], here[:, 1:])
    triangles = np.concatenate([np.stack(half, axis=-1).reshape(-1, 3) for half in halves])
    return Figure(Frame.along(start, step).points(rings.reshape(-1, 3)), triangles, RED, shows_through=True)


def render(
    figures: Sequence[Figure],
    size: tuple[int, int] = (560, 420),
    eye: ArrayLike = ISOMETRIC,
    up: ArrayLike = (0, 0, 1),
    focus: Array | None = None,
) -> bytes:
    """A PNG on white, seen from the direction `eye`. It frames the points (n, 3) of `focus`, or else everything."""
    width, height = size[0] * OVERSAMPLING, size[1] * OVERSAMPLING
    figures = [figure for figure in figures if len(figure.triangles)]
    if not figures:
        return png_of(np.ones((height, width, 3), dtype=np.float32))
    view = _view(unit(eye), unit(up))
    framed = [figure.vertices for figure in figures] if focus is None else [focus]
    low, high = box_of(np.concatenate([box_of(points @ view) for points in framed]))  # all at once takes gigabytes
    scale = (1 - 2 * _MARGIN) / max((high[0] - low[0]) / width, (high[1] - low[1]) / height, 1e-9)
    shift = (width / 2, height / 2, 0) - (low + high) / 2 * scale
    placed = [(figure, _seen(figure, figure.vertices @ view * scale + shift, width, height)) for figure in figures]
    image, _ = _paint(placed, width, height)
    if through := [entry for entry in placed if entry[0].shows_through and len(entry[1])]:
        _show_through(image, through)
    return png_of(image)


def _show_through(image: Array, placed: Sequence[tuple[Figure, Array]]) -> None:
    """Paints only the window that they fill, which is mostly small."""
    low, high = box_of(np.concatenate([corners.reshape(-1, 3) for _, corners in placed]))[:, :2]
    (left, top), (right, bottom) = np.clip((low - 2, high + 3), 0, image.shape[1::-1]).astype(int).tolist()
    shifted = [(figure, corners - (left, top, 0)) for figure, corners in placed]
    front, covered = _paint(shifted, right - left, bottom - top)
    window = image[top:bottom, left:right]
    window += (front - window) * (covered * np.float32(_SHOWING_THROUGH))[..., None]


def png_of(image: Array) -> bytes:
    """Of an oversampled image (height, width, 3), with colours from 0 to 1."""
    steps = range(OVERSAMPLING)
    total = sum(image[row::OVERSAMPLING, column::OVERSAMPLING] for row in steps for column in steps)
    return _png(np.rint(np.clip(total / OVERSAMPLING**2, 0, 1) * 255).astype(np.uint8))


def data_uri(png: bytes) -> str:
    """The picture as the `src` of an `img`."""
    return "data:image/png;base64," + base64.b64encode(png).decode("ascii")


def _view(eye: Array, up: Array) -> Array:
    """Columns: right, down, and away from the eye."""
    right = cross(up, eye)
    right = unit(right) if norm(right) > 1e-6 else perpendicular(eye)
    return np.array((right, cross(right, eye), -eye)).T


def _seen(figure: Figure, points: Array, width: int, height: int) -> Array:
    """The corners (m, 3, 3) of those of its triangles that may show, from its vertices in pixels."""
    x, y = (points[:, axis].take(figure.triangles.T) for axis in (0, 1))
    # In a large assembly, nearly all lie between the middles of the pixels.
    (left, right), (top, bottom) = (np.ceil(np.array((v.min(axis=0), v.max(axis=0))) - 0.5) for v in (x, y))
    kept = (np.maximum(left, 0) < np.minimum(right, width)) & (np.maximum(top, 0) < np.minimum(bottom, height))
    if figure.is_closed:
        kept &= (x[1] - x[0]) * (y[2] - y[0]) < (x[2] - x[0]) * (y[1] - y[0])
    return points.take(figure.triangles.compress(kept, 0), 0)


def _paint(placed: Sequence[tuple[Figure, Array]], width: int, height: int) -> tuple[Array, Array]:
    """The image (height, width, 3) of triangles (m, 3, 3) in pixels, and which pixels they cover."""
    corners = np.concatenate([triangles for _, triangles in placed])
    owners = np.repeat(np.arange(len(placed)), [len(triangles) for _, triangles in placed])
    normals = unit(cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    normals *= np.where(normals[:, 2:] > 0, -1, 1)
    offsets = dot(normals, corners[:, 0])
    nearest = _nearest(corners, normals, offsets, width, height)

    colours = np.array([figure.colour for figure, _ in placed])[owners]
    colours *= (0.55 + 0.5 * np.clip(normals @ _LIGHT, 0, 1))[:, None]
    image = np.concatenate((colours, [(1, 1, 1)])).astype(np.float32).take(nearest, 0)
    for down, right in ((0, 1), (1, 0)):
        changes = np.flatnonzero(nearest[: height - down, : width - right] != nearest[down:, right:])
        rows, columns = np.divmod(changes, width - right)
        a, b = nearest[rows, columns], nearest[rows + down, columns + right]
        # A step between parallel faces shows as a point of one that lies off the plane of the other.
        x, y = columns + 0.5, rows + 0.5
        own, other = normals.take(a, 0), normals.take(b, 0)
        depth = (offsets[a] - own[:, 0] * x - own[:, 1] * y) / np.minimum(own[:, 2], -1e-9)
        stepped = np.abs(dot(np.stack((x, y, depth), axis=1), other) - offsets[b]) > 1.5
        edge = (a < 0) | (b < 0) | (owners[a] != owners[b]) | (dot(own, other) < _CREASE) | stepped
        image[rows[edge], columns[edge]] *= 0.2
    return image, nearest >= 0


def _nearest(corners: Array, normals: Array, offsets: Array, width: int, height: int) -> Array:
    """The index of the triangle seen in each pixel (height, width), or -1."""
    low, high = corners[..., 2].min(initial=0), corners[..., 2].max(initial=0)
    slopes = np.column_stack((-normals[:, :2], offsets)) / np.minimum(normals[:, 2:], -1e-9)
    # Depth and index in one integer, so that one minimum finds both.
    buffer = np.full(width * height, _EMPTY)
    for triangle, row, first, count in _spans(corners, width, height):
        column, span = ranges(first, count)
        start = slopes[triangle, 1] * (row + 0.5) + slopes[triangle, 2]
        depth = (slopes[triangle, 0][span] * (column + 0.5) + start[span] - low) / max(high - low, 1e-9)
        keys = (np.clip(depth, 0, 1) * _DEPTH_STEPS).astype(np.int64) << 32 | triangle[span]
        np.minimum.at(buffer, (row * width)[span] + column, keys)
    return np.where(buffer == _EMPTY, -1, buffer & 0xFFFFFFFF).reshape(height, width)


def _spans(corners: Array, width: int, height: int) -> Iterator[tuple[Array, Array, Array, Array]]:
    """Batches of runs of pixels, each as its triangle, its row, its first column and its length."""
    order = np.argsort(corners[..., 1], axis=1)
    xs, ys = (np.asfortranarray(np.take_along_axis(corners[..., axis], order, axis=1)) for axis in (0, 1))
    top, bottom = (np.clip(np.ceil(ys[:, corner] - 0.5), 0, height).astype(np.int64) for corner in (0, 2))
    for batch in _batches(bottom - top):
        row, triangle = ranges(top[batch], (bottom - top)[batch])
        triangle += batch.start
        (x0, x1, x2), (y0, y1, y2), y = xs.T.take(triangle, 1), ys.T.take(triangle, 1), row + 0.5
        long = x0 + (x2 - x0) * (y - y0) / np.maximum(y2 - y0, 1e-12)
        short = x1 + (y - y1) * np.where(
            y < y1, (x1 - x0) / np.maximum(y1 - y0, 1e-12), (x2 - x1) / np.maximum(y2 - y1, 1e-12)
        )
        left, right = (
            np.clip(np.ceil(side(long, short) - 0.5), 0, width).astype(np.int64) for side in (np.minimum, np.maximum)
        )
        for some in _batches(right - left):
            yield triangle[some], row[some], left[some], (right - left)[some]


def _batches(counts: Array) -> Iterator[slice]:
    cuts = np.flatnonzero(np.diff(np.cumsum(counts) // _PIXELS_AT_ONCE)) + 1
    bounds = [0, *cuts.tolist(), len(counts)]
    return map(slice, bounds, bounds[1:])


def _png(pixels: Array) -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    height, width, _ = pixels.shape
    rows = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))  # each starts with its filter: none
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    body = chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows.tobytes())) + chunk(b"IEND", b"")
    return b"\x89PNG\r\n\x1a\n" + body
