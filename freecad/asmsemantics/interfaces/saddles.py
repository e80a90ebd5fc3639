"""Where two hollow tori meet, as the grooves of crossed rollers do. No ball sweeps either, yet each bulges one way."""

from __future__ import annotations

import numpy as np

from ..geometry.frames import Array, dot
from ..geometry.tables import TORUS
from .pair import Pair
from .spots import spot
from .tangencies import Tangencies

_COARSE, _FINE = (np.stack(np.meshgrid(*[np.linspace(-1, 1, n)] * 2), axis=-1).reshape(-1, 2) for n in (33, 9))


def saddles(pair: Pair, reach: float) -> Tangencies:
    a, b, result = pair.a.faces, pair.b.faces, Tangencies([], [])
    i, j = pair.face_pairs
    hollow = (a.kinds[i] == TORUS) & (b.kinds[j] == TORUS) & (a.senses[i] < 0) & (b.senses[j] < 0)
    for f, g in zip(i[hollow].tolist(), j[hollow].tolist()):
        # With parallel axes, their hollow directions coincide.
        if abs(a.axes[f] @ pair.b.frame.directions(b.axes[g])) < 0.99 and (nearest := _nearest(pair, f, g)):
            point, normal, gap = nearest
            if gap < -pair.tolerance:
                result.dents.append(point - normal * pair.tolerance)
            elif gap <= reach:
                result.found.append(spot(pair, pair.a, ((f,), (g,)), point, normal, gap, method="numeric"))
    return result


def _nearest(pair: Pair, f: int, g: int) -> tuple[Array, Array, float] | None:
    """The point (1, 3) of the first face with the least gap, its normal and that gap, if the faces are level there."""
    face, other = pair.a.solid.faces[f], pair.b.faces
    low, high = np.reshape(face.domain.bounds, (2, 2))
    at, width, steps = (low + high) / 2, (high - low) / 2, _COARSE
    for shrink in (8, 3, 3, 3, 3, 3):
        uv = at + width * steps
        points, normals = face.surface.point(uv), -face.surface.normal_at(uv)
        feet = other.project(np.full(len(uv), g), pair.b.frame.local(points))
        facing = -dot(normals, pair.b.frame.directions(feet.normal))
        on = face.covers((uv + np.pi) % (2 * np.pi) - np.pi) & other.covers(np.full(len(uv), g), feet.uv)
        if not (on := on & (facing > 0.7)).any():
            return None
        best = int(np.where(on, feet.distance, np.inf).argmin())
        at, width, steps = uv[best], width / shrink, _FINE
    return (points[[best]], normals[[best]], float(feet.distance[best])) if facing[best] > 0.9995 else None
