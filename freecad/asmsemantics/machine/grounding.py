"""Which body stands still, and where the parts go that nothing joins to it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from ..geometry.disjoint_sets import DisjointSets
from ..geometry.frames import norm
from ..model.assembly import Assembly
from .clusters import Clusters, GrowingBody
from .context import Candidate, by_cluster
from .forms import Forms

_STANDING = re.compile(r"(?<![a-z])(base|frame|ground|chassis|stand|bed|gestell|sockel|b[aâ]ti|socle)", re.IGNORECASE)
_LARGEST_FACES = 4
_MOST_TRIED = 12  # of the largest bodies
# For the ground: volume, footprint, number of joints, name, being neither an output nor a wheel in a fork, and
# standing at one end of an arm.
_WEIGHTS = (1.0, 1.0, 0.5, 1.0, 1.0, 1.0)
_ARM = 3  # joints in a row


class Grounding:
    def __init__(self, assembly: Assembly, clusters: Clusters, forms: Forms, joints: Sequence[Candidate]) -> None:
        self._assembly, self._clusters, self._forms, self._joints = assembly, clusters, forms, joints
        self._centers = np.array([component.center for component in assembly])

    def join_all(self, chosen: Sequence[str]) -> GrowingBody | None:
        """Fasten each island by its own ground to the nearest part of the largest, and return the ground of all.

        That is the cluster of the `chosen` component, where the user has named one.
        """
        clusters = self._clusters
        placeable = (c for c in clusters if any(piece.role != "aside" and piece.components for piece in c.pieces))
        islands = DisjointSets(joint.ends for joint in self._joints).groups(placeable)
        if not islands:
            return None
        held = (c for island in islands for c in island if any({*chosen} & {*p.components} for p in c.pieces))
        ground = next(held, None)
        main, *others = sorted(islands, key=lambda each: (ground not in each, -sum(c.volume for c in each)))
        ground = ground or self._ground(main)
        placed = [(name, cluster) for cluster in main for piece in cluster.pieces for name in piece.components]
        boxes = np.array([self._assembly[name].box for name, _ in placed])
        for island in others:
            own = self._ground(island)
            largest = self._forms.largest(own)[0]
            low, high = self._assembly[largest.item.components[0]].box
            gaps = norm(np.maximum(0, np.maximum(boxes[:, 0] - high, low - boxes[:, 1])))
            nearest = int(np.argmin(gaps + 0.01 * norm((boxes.sum(axis=1) - low - high) / 2)))
            # What stands well apart, or has a mechanism of its own, is on the floor or on a frame that is not drawn.
            is_near = len(island) == 1 and gaps[nearest] < 0.25 * norm(high - low)
            own.presumed.append(largest)
            clusters.merge(clusters.now(placed[nearest][1] if is_near else ground), own)
        return clusters.now(ground)

    def _ground(self, island: Sequence[GrowingBody]) -> GrowingBody:
        if len(island) == 1:
            return island[0]
        grounded = self._assembly.grounded
        for cluster in island if grounded else ():
            if any(name in grounded for piece in cluster.pieces for name in piece.components):
                return cluster
        at, turned = by_cluster(self._joints), set()
        for joint in self._joints:
            turned |= {self._clusters.of(site.pieces[1]) for site in joint.reading.sites if site.kind == "output"}
            if joint.reading.rotor and "wheel" in joint.reading.cues and "fork" in joint.reading.cues:
                turned.add(self._clusters.of(joint.reading.rotor))
        # A machine has one frame, and several pistons, legs or wheels.
        alike = Counter(f"{cluster.volume:.5g}" for cluster in island)
        single = [cluster for cluster in island if alike[f"{cluster.volume:.5g}"] < 3]
        likely = sorted(single or island, key=lambda cluster: -cluster.volume)[:_MOST_TRIED]
        cues = np.array(
            [
                (
                    each.volume,
                    self._footprint(each),
                    len(at[each]),
                    self._is_named(each),
                    each not in turned,
                    each not in turned and alike[f"{each.volume:.5g}"] == 1 and _starts_an_arm(each, at),
                )
                for each in likely
            ]
        )
        return likely[int(np.argmax(cues / np.maximum(cues.max(axis=0), 1e-9) @ _WEIGHTS))]

    def _footprint(self, cluster: GrowingBody) -> float:
        """The area of its largest flat face on which the whole could stand."""
        areas = [0.0]
        for piece in self._forms.largest(cluster)[:3]:
            component = self._assembly[piece.item.components[0]]
            flat = [face for face in component.solid.faces if face.kind == "plane" and face.edges]
            for face in sorted(flat, key=lambda face: -norm(np.ptp(face.box, axis=0)))[:_LARGEST_FACES]:
                point = face.boundary[0]
                if ((component.frame.local(self._centers) - point) @ face.normal(point) < 0).mean() > 0.95:
                    areas.append(face.area)
        return max(areas)

    def _is_named(self, cluster: GrowingBody) -> bool:
        largest = self._assembly[self._forms.largest(cluster)[0].item.components[0]]
        return any(_STANDING.search(name) for name in largest.names)


def _starts_an_arm(body: GrowingBody, at: Mapping[GrowingBody, Sequence[Candidate]]) -> bool:
    """Whether links follow it one after another. The pulleys and wheels that they carry do not count."""
    last = None
    for _ in range(_ARM):
        onward = [joint for joint in at[body] if joint is not last and not joint.reading.rotor]
        if len(onward) != 1 or onward[0].loops:
            return False
        last, body = onward[0], onward[0].other(body)
    return True
