"""The fourteen mobilities of Foucault and Léon, which tell one-sided contacts from two-sided ones."""

from __future__ import annotations

import math

import numpy as np

from ..geometry.frames import Array, Frame, norm
from ..geometry.lines import openings
from ..model.interfaces import Cylindrical
from ..model.mobility import Fit, Motion
from .freedom import Freedom
from .roles import InterfaceRole

_BY_MOTION: dict[Motion, Fit] = {
    "fixed": "anchorage",
    "revolute": "pin_joint",
    "prismatic": "prismatic_fit",
    "helical": "helical_fit",
    "cylindrical": "cylindrical_fit",
    "planar": "bilateral_plane",
    "spherical": "spherical_fit",
    "annular": "linear_annular_fit",
    "line": "rectilinear_fit",
    "point": "punctual",
}
# A normal with a smaller share along a direction does not stop a motion that way.
_GLANCING = 0.02


def two_sided(motion: Motion) -> Fit | None:
    return _BY_MOTION.get(motion)


def fit_of(freedom: Freedom, readings: list[InterfaceRole], parts: list[Freedom]) -> Fit | None:
    """The name of a pair's freedom, given the interfaces that constrain it and what each leaves free."""
    bearing = [reading.interface for reading in readings if reading.role in ("contact", "play", "holds")]
    normals = np.concatenate([np.empty((0, 3)), *(interface.normals for interface in bearing)])
    if freedom.motion == "fixed":
        thread = next((part.axis for part in parts if part.advance), None)
        if thread is not None and any(_sides(normals, thread)):
            return "helical_fit_unidirectional"
    elif freedom.axis is not None and all(reading.role != "pivot" for reading in readings):
        one_sided = sum(_sides(normals, freedom.axis)) == 1
        if freedom.motion == "revolute" and one_sided:
            return "cylindrical_fit_unidirectional"
        if freedom.motion == "planar" and one_sided:
            return "support_plane"
        in_a_bore = any(isinstance(row, Cylindrical) and row.wrap > 1.01 * math.pi for row in bearing)
        if freedom.motion == "prismatic" and not in_a_bore and not _surround(normals, freedom.axis):
            return "n_planes"
    return two_sided(freedom.motion)


def _sides(normals: Array, axis: Array) -> tuple[bool, bool]:
    along = normals @ axis
    return bool((along > _GLANCING).any()), bool((along < -_GLANCING).any())


def _surround(normals: Array, axis: Array) -> bool:
    """Whether the normals leave no way out across the axis."""
    flat = (normals @ Frame.along(np.zeros(3), axis).rotation)[:, :2]
    flat = flat[norm(flat) > 0.5]
    return len(flat) > 2 and openings(flat).max() < math.pi - _GLANCING
