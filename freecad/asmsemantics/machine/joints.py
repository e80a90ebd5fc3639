"""The chosen readings as joints between bodies."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping

from ..model.known import Known
from ..model.machine import Basis, Body, MachineJoint
from ..model.verdicts import content_id
from . import cues
from .clusters import Clusters, GrowingBody
from .context import Candidate
from .pieces import Pieces
from .readings import twists_of
from .relations import Site

_BASES: Mapping[str, Basis] = {"set": "user", "authored": "author"}


def joint_of(
    candidate: Candidate,
    known: Known,
    pieces: Pieces,
    clusters: Clusters,
    bodies: Mapping[GrowingBody, Body],
    depth: Mapping[GrowingBody, int],
) -> MachineJoint:
    reading, site = candidate.reading, candidate.reading.site
    parent, child = sorted(map(clusters.now, candidate.ends), key=lambda end: (depth[end], -end.volume))
    is_forward = clusters.of(site.pieces[0]) is parent
    low, high = site.limits
    limits = (low, high) if is_forward else (None if high is None else -high, None if low is None else -low)
    pitch = site.pitch if reading.motion == "helical" else None
    output = next((each for each in reading.sites if each.drives), None)
    first, second = (
        _part_at(site, end, known, clusters, pieces) or bodies[end].components[0] for end in (parent, child)
    )
    return MachineJoint(
        id=content_id("joint", tuple(sorted((bodies[parent].id, bodies[child].id)))),
        name=f"{bodies[child].name} on {bodies[parent].name}",
        bodies=(bodies[parent].id, bodies[child].id),
        motion=reading.motion,
        axis=None if reading.motion == "spherical" else site.axis,
        origin=site.origin,
        twists=twists_of(reading.motion, site.origin, site.axis, pitch),
        components=(first, second),
        confidence=1 / (1 + math.exp(-min(reading.score, 20.0))),
        evidence=cues.evidence(reading.cues),
        basis=_BASES.get(site.kind, "geometry"),
        pitch=pitch,
        actuator=output.pieces[0].item.id if output else None,
        driven=output is not None or ("ram" in reading.cues and depth[parent] > 0),  # the frame is no barrel
        limits=limits,
        interfaces=tuple(touch.interface.id for touch in parent.meetings[child].touches),
        size=site.radius,
    )


def _part_at(site: Site, cluster: GrowingBody, known: Known, clusters: Clusters, pieces: Pieces) -> str | None:
    """The part of a body that a site names, or else the one that holds the site's bearing, horn or other hardware."""
    for piece, name in zip(site.pieces, site.components):
        if clusters.of(piece) is cluster and piece.role == "part" and name in piece.components:
            return name
    reached = [name for piece in site.pieces if clusters.of(piece) is cluster for name in piece.item.components]
    seen = set(reached)
    while reached:
        areas: dict[str, float] = defaultdict(float)
        for name in reached:
            for interface in known.interfaces.of(name):
                other = interface.other(name)
                if other not in seen and clusters.of(pieces.of[other]) is cluster:
                    areas[other] += interface.shared_area
        if parts := [name for name in areas if pieces.of[name].role == "part"]:
            return max(parts, key=lambda name: round(areas[name], 3))
        reached = list(areas)
        seen.update(reached)
    return None
