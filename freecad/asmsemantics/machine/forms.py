"""How pieces and clusters lie about a line: how round they are, and at what angle they stand."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable
from functools import cache, reduce

import numpy as np

from ..geometry.batches import thinned
from ..geometry.frames import Array, Frame, norm
from ..geometry.lines import ROUGHLY
from ..model.assembly import Assembly, Component
from .clusters import GrowingBody
from .pieces import Piece
from .relations import Site

# Its least reach from the axis over its greatest. A hexagon has 0.87, and a square 0.71.
_ROUND = 0.8
_BEARINGS = np.array([(math.cos(turn), math.sin(turn)) for turn in np.arange(16) * math.tau / 16])
_LARGEST = 12  # the pieces that speak for a cluster
_MOST_POINTS = 1500


class Forms:
    def __init__(self, assembly: Assembly) -> None:
        self._assembly = assembly
        self._solids = {key: components[0].solid for key, components in assembly.by_shape.items()}
        self._points, self._steps = cache(self._points_of), cache(self._steps_of)
        self._largest, self._reaches = cache(self._largest_of), cache(self._reach_of)

    def volume(self, piece: Piece) -> float:
        return sum(self._assembly[name].volume for name in piece.components)

    def largest(self, cluster: GrowingBody) -> list[Piece]:
        return self._largest(cluster, cluster.growth)

    def round_radius(self, pieces: Iterable[Piece], site: Site) -> float | None:
        """Their radius, if together they are round about the site's line."""
        reach = self._reach(pieces, site)
        return float(reach.max()) if reach.min() > _ROUND * reach.max() else None

    def least_reach(self, pieces: Iterable[Piece], site: Site) -> float:
        """How far from the site's line they end, on the side where that is nearest."""
        return float(self._reach(pieces, site).min())

    def extent(self, pieces: Iterable[Piece], site: Site) -> tuple[float, float]:
        """Their first and last station along the site's line."""
        stations = [self._stations(component, site) for component in self._components(pieces)] or [np.zeros(1)]
        return min(float(each.min()) for each in stations), max(float(each.max()) for each in stations)

    def heading(self, piece: Piece, site: Site) -> complex:
        """Its argument is four times the angle of the piece's straight edges about the line, so that square corners
        agree. Its size, up to 1, says how well they do."""
        frame, total, length = Frame.along(site.origin, site.axis), 0j, 1e-9
        for component in self._components([piece]):
            steps = component.frame.directions(self._steps(component.solid.key)) @ frame.rotation
            flat = steps[:, 0] + 1j * steps[:, 1]
            total += complex((np.abs(flat) * np.exp(4j * np.angle(flat))).sum())
            length += float(np.abs(flat).sum())
        if abs(total) > 0.6 * length:
            return total / length
        # A part without such edges stands as its weight does.
        aside = complex(*frame.local(self._assembly[piece.item.components[0]].center)[:2])
        return (
            (aside / abs(aside)) ** 4 if abs(aside) > 0.5 * site.radius and length < 4 * site.radius else total / length
        )

    def placing(self, piece: Piece, site: Site) -> complex:
        """As `heading`, but of the axes in which it was modelled. It is 0 unless one of them lies along the line."""
        axes = self._assembly[piece.item.components[0]].frame.rotation.T @ Frame.along(site.origin, site.axis).rotation
        x, y, _ = axes[np.abs(axes[:, 2]).argmin()]
        return complex(x, y) ** 4 if np.abs(axes[:, 2]).max() > math.cos(ROUGHLY) else 0j

    def _reach(self, pieces: Iterable[Piece], site: Site) -> Array:
        reach = [self._reaches(component, site) for component in self._components(pieces)]
        return reduce(np.maximum, reach) if reach else np.array([site.radius])

    def _reach_of(self, component: Component, site: Site) -> Array:
        directions = _BEARINGS @ Frame.along(site.origin, site.axis).rotation[:, :2].T
        own = (directions @ component.frame.rotation @ self._points(component.solid.key)).max(axis=1)
        return own + directions @ (component.frame.origin - site.origin)

    def _components(self, pieces: Iterable[Piece]) -> list[Component]:
        return [self._assembly[name] for piece in pieces for name in piece.components[:_LARGEST]]

    def _stations(self, component: Component, site: Site) -> Array:
        frame = component.frame
        return site.axis @ frame.rotation @ self._points(component.solid.key) + site.axis @ (frame.origin - site.origin)

    def _largest_of(self, cluster: GrowingBody, growth: int) -> list[Piece]:
        parts = [piece for piece in cluster.pieces if piece.role == "part"] or cluster.pieces
        return heapq.nlargest(_LARGEST, parts, key=self.volume)

    def _points_of(self, key: str) -> Array:
        """As columns (3, n)."""
        solid = self._solids[key]
        curves = [thinned(edge.points, 24) for edge in solid.edges]
        # A ball or a tyre bulges beyond its edges.
        bulging = [face.box for face in solid.faces if face.kind in ("sphere", "torus") and len(face.edges) < 2]
        for low, high in bulging:
            curves.append((low + high) / 2 + np.concatenate((np.diag(high - low), np.diag(low - high))) / 2)
        points = np.concatenate(curves) if curves else solid.box
        return np.ascontiguousarray(thinned(points, _MOST_POINTS).T)

    def _steps_of(self, key: str) -> Array:
        edges = self._solids[key].edges
        steps = np.reshape([e.points[-1] - e.points[0] for e in edges if e.kind == "line" and not e.is_seam], (-1, 3))
        return steps[norm(steps) > 0]
