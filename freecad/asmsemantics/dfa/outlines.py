"""A part's outlines, and their steps and grooves (section 5.1). Coordinates are the envelope's."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ..geometry.domains import Region, polygons
from ..geometry.frames import Array
from ..model.dfa import Envelope, FeatureKind, FormFeature, View
from .skin import Skin

# The envelope's axes that lie in the view along each axis, as in Table 4.
IN_VIEW = ((1, 2), (0, 2), (0, 1))
SMALL = 0.01  # of the outline's area: rule 5
_BLUR = 0.002  # of the outline's width and height: facets lie this far inside the surface


def outline(skin: Skin, envelope: Envelope, along: int) -> Region:
    """The part's shadow along an axis, without its holes."""
    across = list(IN_VIEW[along])
    # In units of the envelope, so that a thin sheet's edge is seen as sharply as its face.
    scale = envelope.extents[across]
    corners = envelope.frame.local(skin.corners)[:, across] / scale
    facing = skin.normals @ envelope.frame.rotation[:, along]
    sizes = np.bincount(skin.owners, minlength=len(facing))
    seen = (np.abs(facing) > 1e-5) & (facing > np.where(skin.planar, 0.0, -0.2)) & (sizes > 3)
    starts = np.cumsum(sizes) - sizes
    boxes = shapely.box(*np.minimum.reduceat(corners, starts).T, *np.maximum.reduceat(corners, starts).T)
    shadow = reach = shapely.Polygon()
    waiting = np.flatnonzero(seen)
    waiting = waiting[np.argsort(-(skin.areas * np.abs(facing))[waiting], kind="stable")]
    # The large facets come first and hide most of the others.
    batch = 8
    while len(waiting):
        facets, waiting = np.sort(waiting[:batch]), waiting[batch:]
        pieces = _projected(facets, skin, corners)
        shadow = _filled(shapely.union_all([shadow, *pieces[~shapely.covers(reach, pieces)]]))
        if len(waiting):
            reach = shadow.simplify(_BLUR / 8).buffer(_BLUR / 2, join_style="mitre")
            shapely.prepare(reach)
            waiting = waiting[~shapely.covers(reach, boxes[waiting])]
        batch *= 6
    return shapely.transform(_healed(shadow), lambda points: points * scale)


def _projected(facets: Array, skin: Skin, corners: Array) -> Array:
    chosen = np.isin(skin.owners, facets)
    lines = shapely.linestrings(corners[chosen], indices=np.searchsorted(facets, skin.owners[chosen]))
    pieces = shapely.convex_hull(lines)
    for index in np.flatnonzero(skin.planar[facets]):
        loop = shapely.polygons(shapely.get_coordinates(lines[index])).simplify(_BLUR / 8, preserve_topology=False)
        pieces[index] = loop if loop.is_valid else loop.buffer(0)
    return pieces[shapely.area(pieces) > 1e-12]


def _filled(region: Region) -> Region:
    shells = [shapely.Polygon(polygon.exterior) for polygon in polygons(region)]
    return shells[0] if len(shells) == 1 else shapely.union_all(shells)


def _healed(shadow: Region) -> Region:
    """Without the cracks between the facets of neighbouring faces."""
    grown = _filled(shadow.simplify(_BLUR / 8).buffer(_BLUR, join_style="mitre"))
    return grown.buffer(-_BLUR, join_style="mitre").simplify(_BLUR / 4)


def profile(along_x: Region, along_y: Region) -> Region:
    """A rotational part's side view with its flats and slots filled in: Proj* of equation 2."""
    both = along_x.union(along_y)
    return _filled(both.union(shapely.transform(both, lambda points: points * (-1, 1))))


def outline_features(shadow: Region, view: View) -> Iterator[FormFeature]:
    """What the outline leaves free of its rectangle. Of a profile, only those to one side of the axis."""
    along = "xyz".index(view) if view != "profile" else 1
    low, high = np.reshape(shadow.bounds, (2, 2))
    # A slightly smaller rectangle parts the corners that meet where a round outline touches it.
    margin = 2 * _BLUR * (high - low)
    for gap in polygons(shapely.box(*(low + margin), *(high - margin)).difference(shadow)):
        if gap.area < 4 * margin.prod() or (view == "profile" and gap.bounds[0] < 0):
            continue
        ring = shapely.get_coordinates(gap.exterior)
        at_low, at_high = ring <= low + margin * 1.001, ring >= high - margin * 1.001
        ring = np.where(at_low, low, np.where(at_high, high, ring))
        area = float(shapely.polygons(ring).area)
        small = bool(area < SMALL * shadow.area)
        kind = "other" if small else _kind(at_low.any(axis=0) | at_high.any(axis=0))
        region = in_space(ring, along)
        box = np.array((region.min(axis=0), region.max(axis=0)))
        yield FormFeature(kind, view, np.eye(3)[along], area, box, region=region, small=small, round=view == "profile")


def _kind(sides: Array) -> FeatureKind:
    """Rules 2 to 4, by whether a gap touches an upright and a level side of the rectangle.

    The outline reaches every side, so a gap meets two opposite ones only where a sharp edge ends in a corner.
    """
    if sides.sum() == 1:
        return "groove"
    return "step" if sides.all() else "other"


def in_space(points: Array, along: int) -> Array:
    return np.insert(points, along, 0.0, axis=1)


def rings(shadow: Region, along: int) -> tuple[Array, ...]:
    return tuple(in_space(shapely.get_coordinates(polygon.exterior), along) for polygon in polygons(shadow))
