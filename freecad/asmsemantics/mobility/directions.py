"""An interface's free-motion and force-transfer directions, from its surfaces."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, Frame, cross, dot, norm, unit
from ..geometry.solid import Face
from ..model.assembly import Assembly, Component
from ..model.interfaces import Interface
from ..model.mobility import Motion
from . import tangency
from .freedom import Freedom, described, named, tolerance
from .roles import InterfaceRole

# Two parts that share a surface can move as that surface slides in itself.
_SYMMETRY: dict[str, Motion] = {
    "plane": "planar",
    "cylinder": "cylindrical",
    "cone": "revolute",
    "torus": "revolute",
    "sphere": "spherical",
}
# Sampled normals are this far off, in radians, where a surface is only fitted.
_NORMAL_NOISE = 5e-3


def freedom_of(reading: InterfaceRole, others: list[Interface], assembly: Assembly, play: float) -> Freedom:
    """What one interface leaves free, in global coordinates. The pair's others turn x and y to where they matter."""
    interface, patch = reading.interface, reading.interface.patch
    center, axis, points = interface.center, interface.axis, interface.points
    size = max(float(norm(points - center).max(initial=0.0)), play)
    play += patch.separation
    if reading.wrench is not None:
        gauge = screw_theory.Gauge(center, max(size, 1.0))
        return described(screw_theory.split(gauge.unit_wrenches(reading.wrench[None]), 0.5)[1], gauge, 0.0)
    origin = interface.origin
    if reading.axis:
        origin, axis = reading.axis
    if axis is not None and (reading.axis or patch.geometry in ("cylinder", "cone")):
        origin = origin + axis * ((center - origin) @ axis)
        size = max(float(np.abs((points - origin) @ axis).max(initial=0.0)), 0.1 * size)
    if reading.role == "thread":
        return named("helical", origin, axis, size, play, advance=reading.pitch / math.tau)
    if reading.role == "pivot":
        return named("revolute", origin, axis, size, play, _across(interface, origin, axis, others))
    if reading.axis:
        return named("cylindrical", origin, axis, size, play, _across(interface, origin, axis, others))
    if patch.geometry in _SYMMETRY:
        return named(_SYMMETRY[patch.geometry], origin, axis, size, play, _across(interface, origin, axis, others))
    normals = interface.normals
    if patch.geometry in ("line", "point") and len(normals) and np.ptp(normals, axis=0).max() < _NORMAL_NOISE:
        return _at_tangency(interface, others, assembly, size, play)
    if patch.geometry == "circle" and axis is not None:
        # Normals that are square to a rim's chords lean along it, and would stop the turn about its axis.
        along = unit(cross(axis, points - origin))
        normals = unit(normals - along * dot(normals, along)[:, None])
    return _from_normals(points, normals, screw_theory.Gauge(center, size), play)


def _at_tangency(
    interface: Interface, others: list[Interface], assembly: Assembly, size: float, play: float
) -> Freedom:
    center, normal = interface.center, unit(interface.normals.mean(axis=0))
    if interface.geometry == "line":
        plain = named("line", center, normal, size, play, interface.axis)
    else:
        plain = named("point", center, normal, size, play, _across(interface, center, normal, others))
    sides = [
        touching(assembly[name], faces, center) for name, faces in zip(interface.components, interface.face_indices)
    ]
    if interface.grazing or sides[0] is None or sides[1] is None:
        return plain
    return replace(plain, directions=tangency.about_centers(plain.directions, (sides[0], sides[1])))


def touching(component: Component, faces: tuple[int, ...], point: Array) -> tuple[Face, Frame] | None:
    """Of these faces, the one whose surface is nearest to a global point, with its frame."""
    candidates = [component.solid.faces[index] for index in faces]
    if len(candidates) > 1:
        local = component.frame.local(point[None])
        candidates.sort(key=lambda face: abs(float(face.surface.distance(local)[0])))
    return (candidates[0], component.frame) if candidates else None


def _from_normals(points: Array, normals: Array, gauge: screw_theory.Gauge, play: float) -> Freedom:
    """Any other contact pushes along its normals, at every one of its points."""
    rows = gauge.wrenches(screw_theory.forces(points, normals)) / gauge.size
    limit = max(tolerance(play, gauge), _NORMAL_NOISE) * math.sqrt(max(len(rows), 1))
    return described(screw_theory.split(rows, limit)[1], gauge, max(play, _NORMAL_NOISE * gauge.size))


def _across(interface: Interface, origin: Array, axis: Array | None, others: list[Interface]) -> Array | None:
    """Where x points: along the edge that two planes share, towards the next pin, or along the longest side."""
    for other in others[:4]:
        if other is interface:
            continue
        offset = other.origin - origin
        if axis is None:
            return offset
        if other.axis is not None and norm(edge := cross(axis, other.axis)) > 0.1:
            return edge
        if norm(cross(axis, offset)) > 0.1:
            return offset
    if interface.geometry != "plane" or not interface.patch.outline:
        return None
    steps = np.diff(interface.patch.outline[0], axis=0)
    return interface.frame.directions(steps[np.argmax(norm(steps).round(4))]) if len(steps) else None
