"""Read a face's surface: as a canonical one where it is one, else as a NURBS with its trimming loops."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import Part

from ..geometry import domains, fitting
from ..geometry.frames import Array, Frame, unit
from ..geometry.freeform import Freeform, Knots
from ..geometry.surfaces import Surface
from .brep import KERNEL_ERRORS, attribute

# Spread evenly but with no period, so that the turns of a helix cannot pass for a simpler surface.
_SAMPLES = (0.5 + np.arange(24)[:, None] * np.array((0.7548776662, 0.5698402910))) % 1 * 0.96 + 0.02


def read_surface(face: Part.Face, boundary: Array) -> tuple[Surface | Freeform, int, tuple[Array, ...]]:
    """The surface, the face's sense on it, and the trimming loops of a freeform one."""
    stored = attribute(face, "Surface")
    flip = -1 if attribute(face, "Orientation") == "Reversed" else 1
    if isinstance(stored, Part.Plane):
        return Surface("plane", Frame.along(tuple(stored.Position), tuple(stored.normal(0, 0) * flip))), 1, ()
    u0, u1, v0, v1 = attribute(face, "ParameterRange")
    u, v = u0 + 0.47 * (u1 - u0), v0 + 0.47 * (v1 - v0)
    middle = np.array(tuple(stored.value(u, v)))
    surface = _stored_canonical(stored, middle)
    if surface is None:
        surface = _fitted(stored, (_SAMPLES * (u1 - u0, v1 - v0) + (u0, v0)).tolist(), boundary)
    if surface is None:
        return _freeform(face, stored)
    outward = np.array(tuple(stored.normal(u, v))) * flip
    sense = 1 if outward @ surface.normal_at(surface.uv(middle)) > 0 else -1
    if surface.kind == "plane":
        return Surface("plane", Frame.along(surface.origin, surface.axis * sense)), 1, ()
    return surface, sense, ()


def _stored_canonical(stored: Part.GeometrySurface, middle: Array) -> Surface | None:
    if isinstance(stored, Part.Cylinder | Part.Sphere):
        frame = Frame.along(tuple(stored.Center), tuple(stored.Axis))
        return Surface("cylinder" if isinstance(stored, Part.Cylinder) else "sphere", frame, stored.Radius)
    if isinstance(stored, Part.Cone) and 1e-6 < abs(stored.SemiAngle) < np.pi / 2 - 1e-6:
        apex, axis = np.array(tuple(stored.Apex)), np.array(tuple(stored.Axis))
        frame = Frame.along(apex, axis if (middle - apex) @ axis > 0 else -axis)
        return Surface("cone", frame, half_angle=abs(stored.SemiAngle))
    if isinstance(stored, Part.Toroid):
        frame = Frame.along(tuple(stored.Center), tuple(stored.Axis))
        torus = Surface("torus", frame, stored.MinorRadius, stored.MajorRadius)
        spindle = replace(torus, major_radius=-torus.major_radius)
        return spindle if abs(spindle.distance(middle)) < abs(torus.distance(middle)) else torus
    return None


def _fitted(stored: Part.GeometrySurface, samples: list[list[float]], boundary: Array) -> Surface | None:
    try:
        points = np.array([tuple(stored.value(u, v)) for u, v in samples])
        normals = unit([tuple(stored.normal(u, v)) for u, v in samples])
    except KERNEL_ERRORS:
        return None
    return fitting.canonical(points, normals, boundary)


def _freeform(face: Part.Face, stored: Part.GeometrySurface) -> tuple[Freeform, int, tuple[Array, ...]]:
    if not isinstance(stored, Part.BSplineSurface):
        face, stored = _as_nurbs(face)
    u0, u1, v0, v1 = stored.bounds()
    periods = (u1 - u0) * stored.isUPeriodic(), (v1 - v0) * stored.isVPeriodic()
    if periods[0]:
        stored.setUNotPeriodic()
    if periods[1]:
        stored.setVNotPeriodic()
    poles = np.array([[tuple(pole) for pole in row] for row in stored.getPoles()])
    # Opening a periodic surface that is not rational leaves its weights at zero.
    rational = stored.isURational() or stored.isVRational()
    weights = np.array(stored.getWeights())[..., None] if rational else np.ones((*poles.shape[:2], 1))
    bounds = np.array(face.ParameterRange).reshape(2, 2).T
    surface = Freeform(
        Knots(stored.UDegree, np.array(stored.UKnotSequence), periods[0]),
        Knots(stored.VDegree, np.array(stored.VKnotSequence), periods[1]),
        np.concatenate((poles * weights, weights), axis=2),
        bounds,
    )
    return surface, -1 if face.Orientation == "Reversed" else 1, _trim(face, bounds)


def _as_nurbs(face: Part.Face) -> tuple[Part.Face, Part.BSplineSurface]:
    """A B-spline surface, and a face whose trimming curves are in its parameters."""
    try:
        converted = face.toNurbs().Faces[0]
        stored = converted.Surface
        return converted, stored if isinstance(stored, Part.BSplineSurface) else stored.toBSpline()
    except KERNEL_ERRORS:  # as on a closed ellipse whose seam is a rounding error off; a fit keeps the parameters
        patch = Part.RectangularTrimmedSurface(face.Surface, *face.ParameterRange)
        return face, patch.toBSpline(1e-5, "C1", "C1", 8, 8, 200)


def _trim(face: Part.Face, bounds: Array) -> tuple[Array, ...]:
    size = np.maximum(bounds[1] - bounds[0], 1e-12)
    curves = []
    for wire in face.Wires:
        # A wire lists a seam once, though it bounds the face on both sides.
        edges = wire.childShapes()
        for edge in [*edges, *(edge.reversed() for edge in edges if edge.isSeam(face))]:
            found = face.curveOnSurface(edge)
            if found is None:
                continue
            curve, first, last = found
            points = _pcurve(curve, first, last, size)
            curves.append(points[::-1] if edge.Orientation == "Reversed" else points)
    return tuple(loop * size for loop in domains.chain([curve / size for curve in curves], 1e-7))


def _pcurve(curve: Part.Geom2d.Curve2d, first: float, last: float, size: Array) -> Array:
    """Points (n, 2) of a trimming curve, halving the step until the chords follow it."""

    def at(parameters: Array) -> Array:
        return np.array([(point.x, point.y) for point in map(curve.value, parameters.tolist())])

    parameters = np.linspace(first, last, 5)
    points = at(parameters)
    while len(points) < 500:
        chords, offsets = (points[2::2] - points[:-2:2]) / size, (points[1::2] - points[:-2:2]) / size
        chords = unit(chords)
        if np.abs(chords[:, 0] * offsets[:, 1] - chords[:, 1] * offsets[:, 0]).max() < 5e-4:
            break
        parameters = np.linspace(first, last, 2 * len(points) - 1)
        finer = np.empty((len(parameters), 2))
        finer[::2], finer[1::2] = points, at(parameters[1::2])
        points = finer
    return points
