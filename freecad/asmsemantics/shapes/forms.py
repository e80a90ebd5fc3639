"""Shapes that have a job but no catalogue: sleeves and bands."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..geometry.frames import Array, Frame
from ..geometry.lines import distance_to_line, principal_axes
from ..geometry.solid import Solid
from ..model.parts import Category, StandardPart
from .description import shape_of

_MOST_SLEEVE_FACES = 24


@dataclass(frozen=True, eq=False)
class Sleeve:
    """A slender part round one through hole."""

    center: Array
    axis: Array
    bore: float
    outside: float
    length: float

    def as_part(self, category: Category, sizes: Mapping[str, float], name: str) -> StandardPart:
        """As the nut or the insert that the screw in it shows it to be."""
        origin = self.center - self.axis * self.length / 2
        part = StandardPart(category, None, sizes, name, self.axis, origin, self.center, confidence=0.6)
        return replace(part, extent=(0.0, self.length), drawn_diameter=self.bore)


def sleeve(solid: Solid) -> Sleeve | None:
    if len(solid.faces) > _MOST_SLEEVE_FACES or len(found := shape_of(solid).holes) != 1:
        return None
    hole = found[0]
    if hole.floors != (None, None) or distance_to_line(solid.center, hole.origin, hole.axis) > 0.1 * hole.diameter:
        return None
    profile = shape_of(solid).profile_about(Frame.along(hole.origin, hole.axis))
    outside, length = 2 * profile.radius, profile.length
    if outside > 3.4 * hole.diameter:
        return None
    return Sleeve(solid.center, hole.axis, hole.diameter, outside, length)


def mean_thickness(solid: Solid) -> float:
    return 2 * solid.volume / sum(face.area for face in solid.faces)


def is_band(solid: Solid, thickest: float) -> bool:
    """A thin loop that stands on its edge. A gasket or a circuit board lies flat."""
    if shape_of(solid).holes:
        return False
    thickness = mean_thickness(solid)
    points = solid.edge_points - solid.center
    across = principal_axes(points)[0]
    planes = [face for face in solid.faces if face.kind == "plane"]
    edgewise = sum(face.area for face in planes if abs(face.canonical.axis @ across) > 0.99)
    return (
        thickness < thickest
        and edgewise < 0.45 * 2 * solid.volume / thickness
        and float(np.ptp(points @ across)) < 0.3 * solid.size
    )
