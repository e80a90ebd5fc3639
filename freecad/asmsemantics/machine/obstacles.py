"""What a motion between two clusters would have to break or push through."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, dot, norm
from .clusters import Clusters, GrowingBody
from .relations import MADE_TO_MOVE, Site, Touch

# A face that a motion meets at a smaller sine only grazes it.
_GLANCING = 0.12
_LEAST_TURN = np.radians(6)  # that a joint must have room for
_LEAST_SLIDE = 0.3  # mm
_PINS = MADE_TO_MOVE | {"pinned", "thread"}
_DEEPEST = 0.5  # mm. A deeper overlap is a clash, which says nothing of how the parts bear.
_TOUCHING = 0.7  # holes nearer to each other than this share of their radius are those of one screwed joint


def of_sites(others: Iterable[Site]) -> Iterator[str]:
    """The cues against a motion that these sites do not allow."""
    holes: list[Site] = []
    for site in others:
        if site.kind == "authored":
            yield "fixed"
        elif site.is_tight:
            yield "second_screw"
        elif site.kind in _PINS or (site.kind == "fit" and site.play < 0.15 * site.radius):
            yield "second_pin"
        elif site.kind == "holes" and site.gap > _TOUCHING * site.radius:
            yield "distant_hole"
        elif site.kind == "holes":
            yield "second_hole"
            if holes and not holes[0].is_in_line(site):
                yield "hole_pattern"
            holes.append(site)


def of_touches(
    touches: Iterable[Touch], twist: Array, near: float, mover: GrowingBody, clusters: Clusters
) -> list[str]:
    """The cue, if faces stop the twist. Points nearer to a turn's axis than `near` hardly move, and do not count."""
    firm: set[float] = set()
    slight: set[float] = set()
    for touch in touches:
        patch = touch.interface.patch
        if patch.penetration > _DEEPEST or not len(touch.points):
            continue
        velocities = screw_theory.velocity(twist, touch.points)
        speeds = norm(velocities)
        closing = dot(velocities, touch.normals) * (1 if clusters.of(touch.pieces[0]) is mover else -1)
        room = _LEAST_TURN if screw_theory.turns(twist) else _LEAST_SLIDE
        meets = (np.abs(closing) > _GLANCING * speeds) & (np.abs(closing) * room > patch.separation) & (speeds > near)
        (firm if touch.is_firm else slight).update(np.sign(closing[meets]).tolist())
        if len(firm) == 2:
            return ["blocked"]
    return ["hemmed_in"] if len(firm | slight) == 2 else ["stopped"] if firm else []
