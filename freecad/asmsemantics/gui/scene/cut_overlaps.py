"""In a section, the place that two parts both claim. Without this one cut face would hide the other."""

from __future__ import annotations

import numpy as np
import shapely

from ...geometry import domains
from ...geometry.frames import Frame
from ...kernel.mesh import Mesh
from ...model.assembly import Component
from .. import palette
from . import fills
from .layer import Layer
from .overlay import Overlay

_BEHIND = 0.01  # mm; what lies on the plane itself is cut away


def draw(overlay: Overlay, layer: Layer, plane: Frame, first: Component, second: Component) -> None:
    def region(part: Component, mesh: Mesh) -> domains.Region:
        local = part.frame.inverse() @ plane
        return shapely.union_all(shapely.polygons(local.local(fills.of_section(mesh, local))[..., :2]), grid_size=1e-4)

    def fill(own: Mesh, other: Mesh) -> None:
        shared = domains.areal(region(first, own).intersection(region(second, other)))
        behind = Frame(plane.rotation, plane.origin - _BEHIND * plane.axis)
        outlines = [behind.points(np.pad(ring, ((0, 0), (0, 1)))) for ring in domains.rings(shared)]
        layer.triangles(fills.enclosed(outlines, behind), palette.RED)
        layer.lines(outlines, "#000000", 1.5)

    overlay.meshes.request(first, lambda own: overlay.meshes.request(second, lambda other: fill(own, other)))
