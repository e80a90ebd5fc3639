"""Whether two solids are one shape, however a file stores and places them."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..geometry.batches import thinned
from ..geometry.frames import Array, cross, norm, perpendicular, unit
from ..geometry.lines import part_across
from ..geometry.solid import DEFLECTION, Solid
from .edges import Wires
from .helices import Coil

Likeness = Literal["same", "mirrored", "different"]
# How well a length repeats from one export to the next, as a share of itself.
PRECISION = 5e-4
# Places that lie in no plane of symmetry, in units of the shape's reach.
_PROBES = np.array(((0.83, 0.41, 0.57), (-0.37, 0.79, -0.61), (0.29, -0.67, 0.73)))
# Each probe sums a wave of the distance, in radians for each reach. Plain distances cancel out over a bolt circle.
_WAVES = (1.0, 37.0, 211.0)
_MOST_TIES = 512
_LEAST_SHIFT = 5 * DEFLECTION  # mm, that tells two arrangements apart


@dataclass(frozen=True, slots=True)
class Signature:
    """Lengths in mm that no pose, no order of faces and no splitting of faces changes. They can be stored."""

    # The cube root of the volume; the edges' length, and their three radii of gyration.
    sizes: tuple[float, ...]
    arrangement: tuple[float, ...]  # of its faces, each of which counts alike, so that one small hole shows
    reflection: tuple[float, ...]  # its mirror image's arrangement
    twist: float  # of its edges, which tells the hand of a helix

    def mirrored(self) -> Signature:
        return replace(self, arrangement=self.reflection, reflection=self.arrangement, twist=-self.twist)

    def likeness(self, other: Signature) -> Likeness:
        """A shape with a plane of symmetry is the "same" as its mirror image."""
        if not all(
            math.isclose(*pair, rel_tol=PRECISION, abs_tol=2 * DEFLECTION) for pair in zip(self.sizes, other.sizes)
        ):
            return "different"
        if self._is_arranged_as(other):
            return "same"
        return "mirrored" if self._is_arranged_as(other.mirrored()) else "different"

    def _is_arranged_as(self, other: Signature) -> bool:
        own, theirs = ((*each.arrangement, *each.reflection, each.twist) for each in (self, other))
        return all(abs(a - b) <= _LEAST_SHIFT for a, b in zip(own, theirs))


def signature_of(solid: Solid, wires: Wires, coil: Coil | None) -> Signature:
    whole, faces = wires.moments, wires.face_moments
    # About the edges' own centroid: the kernel's centre of a freeform volume can be a tenth of a millimetre out.
    radii = np.sqrt(np.linalg.eigvalsh(whole.second - np.outer(whole.offset, whole.offset)).clip(0))
    sizes = (solid.volume ** (1 / 3), float(whole.length), *radii.tolist())
    # A freeform surface may be split into faces anywhere.
    sites = faces.offset[(faces.length > 0) & [face.kind != "freeform" for face in solid.faces]]
    # A round wire has no edges along it.
    return Signature(sizes, *_arrangements(sites), wires.twist + (coil.hand if coil else 0.0))


def _arrangements(sites: Array) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """How far the sites (n, 3) lie from each probe and from its mirror image, in the sites' own frames."""
    if len(sites) < 2:
        return (0.0,) * len(_PROBES), (0.0,) * len(_PROBES)
    sites = sites - sites.mean(axis=0)
    reach = float(norm(sites).max())
    probes = np.concatenate((_PROBES, _PROBES * (1, 1, -1))) * reach
    waves = np.tile(_WAVES, 2) / max(reach, DEFLECTION)
    distances = (norm(sites[:, None] - probes @ axes) - reach for axes in _own_axes(sites, reach))
    sums = [(np.sin(each * waves) / waves).sum(axis=0) for each in distances]
    lengths = (np.max(sums, axis=0) / len(sites) ** 0.5).tolist()
    return tuple(lengths[: len(_PROBES)]), tuple(lengths[len(_PROBES) :])


def _own_axes(sites: Array, reach: float) -> list[Array]:
    """Right-handed axes, as rows: towards a farthest site, and towards one that is farthest from that line."""
    tie = 1e-3 * reach + DEFLECTION
    if reach < tie:
        return [np.eye(3)]
    found = []
    for x in unit(thinned(sites[norm(sites) > reach - tie], _MOST_TIES)):
        aside = part_across(sites, x)
        distances = norm(aside)
        seconds = unit(aside[distances > distances.max() - tie]) if distances.max() > 2 * tie else [perpendicular(x)]
        found += [np.array((x, y, cross(x, y))) for y in seconds]
    return found
