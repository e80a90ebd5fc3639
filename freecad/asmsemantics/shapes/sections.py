"""The section of an extruded shape, such as a rail, a bar or a tube, which may have been drilled and mitred since."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import compress

import numpy as np
import shapely

from ..geometry import domains
from ..geometry.frames import Array, Frame, norm, unit
from ..geometry.lines import EXACTLY, main_directions
from ..geometry.solid import Face, Solid

# Holes, notches and mitres leave this share of the stock's volume, and of its walls.
_LEAST_LEFT = 0.75
_MOST_DIRECTIONS = 3


@dataclass(frozen=True, eq=False, slots=True)
class Prism:
    frame: Frame  # at its first end; it runs along z
    length: float
    section: domains.Region  # in the frame's x and y

    @property
    def direction(self) -> Array:
        return self.frame.axis


def prism_of(solid: Solid) -> Prism | None:
    """The longest, where there are several: a flat bar is one along each of its edges."""
    if not (directions := _directions(solid)) or not solid.rims.faces:
        return None
    normals = np.concatenate(
        [face.boundary * np.nan if face.kind == "freeform" else face.normal(face.boundary) for face in solid.rims.faces]
    )
    prisms = (prism for direction in directions if (prism := _along(solid, normals, direction)))
    return max(prisms, key=lambda prism: prism.length, default=None)


def _directions(solid: Solid) -> list[Array]:
    """Those that the greatest lengths of straight edges and of cylinders have."""
    steps = [edge.points[-1] - edge.points[0] for edge in solid.edges if edge.kind == "line" and not edge.is_seam]
    cylinders = (face for face in solid.faces if face.kind == "cylinder" and face.edges)
    steps += [face.canonical.axis * np.ptp(face.boundary @ face.canonical.axis) for face in cylinders]
    vectors = np.reshape(steps, (-1, 3))
    return main_directions(unit(vectors), norm(vectors), EXACTLY)[:_MOST_DIRECTIONS]


def _along(solid: Solid, normals: Array, direction: Array) -> Prism | None:
    """The normals are those at the points of `solid.rims`."""
    stations = solid.edge_points @ direction
    frame = Frame.along(solid.center + direction * (stations.min() - solid.center @ direction), direction)
    least, most = solid.rims.ranges(normals @ direction)
    is_wall = (least > -EXACTLY) & (most < EXACTLY)
    walls = list(compress(solid.rims.faces, is_wall))
    length = float(np.ptp(stations))
    faces = list(compress(solid.rims.faces, (least > -EXACTLY) & ~is_wall))
    # Most shapes fail by their largest end alone, and uniting the ends is slow.
    largest = max(faces, key=lambda face: math.dist(*face.box.tolist()), default=None)
    if largest and _LEAST_LEFT * _shadow(largest, frame).area * length > solid.volume:
        return None
    ends = [_shadow(face, frame) for face in faces]
    # Faces that meet leave hairlines between their shadows.
    section = shapely.union_all(shapely.buffer(ends, 1e-3, join_style="mitre")).buffer(-1e-3, join_style="mitre")
    is_filled = _LEAST_LEFT * section.area * length < solid.volume < 1.02 * section.area * length
    if is_filled and sum(face.area for face in walls) > _LEAST_LEFT * section.length * length:
        return Prism(frame, length, section)
    return None


def _shadow(face: Face, frame: Frame) -> domains.Region:
    return domains.enclosed([frame.local(loop)[:, :2] for loop in face.loops])
