"""The joints and ties that need no finding: the user's, and those of the document's author."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..geometry.frames import cross, unit
from ..model.authored import AuthoredJoint, Limits
from ..model.decisions import SetGround, SetJoint
from ..model.errors import InputError
from ..model.known import Known
from ..model.machine import JointMotion
from .pieces import Piece, Pieces
from .relations import Relations, Site, Tie

_AUTHORED: dict[str, JointMotion] = {
    "revolute": "revolute",
    "cylindrical": "cylindrical",
    "slider": "prismatic",
    "ball": "spherical",
    "screw": "helical",
}
_Z = (0.0, 0.0, 1.0)


class Given:
    def __init__(self, known: Known) -> None:
        self._known = known
        self._set: list[tuple[str, str, SetJoint]] = []
        for decision in known.review.of_kind(SetJoint.kind):
            names = decision.components
            if len(set(names)) == len(names) == 2 and all(name in known.assembly for name in names):
                with contextlib.suppress(InputError):  # the mobility stage names it as a problem
                    self._set.append((names[0], names[1], decision.read(SetJoint)))
        for pivot in (each for each in known.mobility.pivots if each.by_user):
            frame = known.assembly[pivot.components[0]].frame
            origin, axis = frame.local(pivot.origin).tolist(), (pivot.axis @ frame.rotation).tolist()
            self._set.append((*pivot.components, SetJoint("revolute", tuple(origin), tuple(axis))))
            self._set.append((pivot.components[0], pivot.bolt, SetJoint("fixed")))
        self.ground = next((each.components for each in reversed(known.review.of_kind(SetGround.kind))), ())
        self.parted = [(a, b) for a, b, joint in self._set if joint.motion != "fixed"]

    def within_items(self) -> list[str]:
        """Components between which the user has set a joint, though they are of one item that has none."""
        of = self._known.items.of
        turning = {name for item in self._known.items for output in item.outputs for name in output.components}
        return [a for a, b in self.parted if of[a] is of[b] and (a in turning) == (b in turning)]

    def add_to(self, relations: Relations, pieces: Pieces, carriers: dict[Piece, Piece]) -> None:
        def piece(name: str) -> Piece:
            return carriers.get(pieces.of[name], pieces.of[name])

        relations.ties += (Tie((piece(bond[0]), piece(name)), "bonded") for bond in self._bonds() for name in bond[1:])
        relations.sites += self._set_sites(pieces)
        # Authors place screws with whatever joint comes to hand.
        joints = [j for j in self._known.assembly.joints if all(pieces.of[c] not in carriers for c in j.components)]
        self._add_authored(relations, joints, piece)
        for members in self._authored_groups(joints):
            parts = [each for each in dict.fromkeys(map(piece, members)) if each.role == "part"]
            relations.ties += (Tie((parts[0], other), "grouped") for other in parts[1:])

    def _bonds(self) -> list[tuple[str, ...]]:
        functions = self._known.functions
        fixed = [(a, b) for a, b, joint in self._set if joint.motion == "fixed"]
        return [*(bond for bond in functions.bonds if bond not in functions.bought_in), *fixed]

    def _add_authored(self, relations: Relations, joints: list[AuthoredJoint], piece: Callable[[str], Piece]) -> None:
        # FreeCAD's screw joint holds nothing in place, so authors add another joint, which is not meant as one.
        screwed = {frozenset(joint.components) for joint in joints if joint.type == "screw"}
        for joint in joints:
            first, second = map(piece, joint.components)
            if first.role == "aside" or second.role == "aside":
                continue
            if joint.type == "fixed" and not any(port.kind == "bearing" for port in (*first.ports, *second.ports)):
                relations.ties.append(Tie((first, second), "fixed"))
            elif joint.type == "screw" or (joint.type in _AUTHORED and frozenset(joint.components) not in screwed):
                relations.sites.append(self._authored_site(joint, (first, second)))

    def _authored_groups(self, joints: list[AuthoredJoint]) -> list[Sequence[str]]:
        """What a joint moves as one, and what is grounded."""
        moved = dict.fromkeys(end.members for joint in joints if joint.type in _AUTHORED for end in joint.ends)
        return [*moved, sorted(self._known.assembly.grounded)]

    def _set_sites(self, pieces: Pieces) -> Iterator[Site]:
        assembly = self._known.assembly
        for a, b, joint in self._set:
            if joint.motion == "fixed" or (joint.motion == "helical" and not joint.pitch):
                continue
            frame, ends = assembly[a].frame, (pieces.of[a], pieces.of[b])
            for end in ends:
                end.role = "part"
            origin = assembly[b].center if joint.origin is None else frame.points(np.array(joint.origin))
            axis = unit(frame.directions(np.array(joint.axis or _Z)))
            motion = "spherical" if joint.motion == "free" else joint.motion
            radius = self._journal(a, b)
            yield Site(
                "set", ends, (a, b), origin, axis, radius, motion, pitch=joint.pitch, is_free=joint.motion == "free"
            )

    def _authored_site(self, joint: AuthoredJoint, ends: tuple[Piece, Piece]) -> Site:
        first, second = joint.ends
        origin, axis = np.array(joint.origin), unit(joint.axis)
        if joint.type == "slider":
            limits = _from_here(joint.travel, float((np.array(second.origin) - origin) @ axis))
        else:
            own, other = np.array(first.across), np.array(second.across)
            limits = _from_here(joint.swing, math.degrees(math.atan2(cross(own, other) @ axis, own @ other)))
        radius, motion = self._journal(*joint.components), _AUTHORED[joint.type]
        return Site("authored", ends, joint.components, origin, axis, radius, motion, pitch=joint.pitch, limits=limits)

    def _journal(self, a: str, b: str) -> float:
        """A likely radius for a pin between two components."""
        return min(self._known.assembly[name].solid.size for name in (a, b)) / 15


def _from_here(limits: Limits, here: float) -> Limits:
    low, high = (None if limit is None else limit - here for limit in limits)
    return low, high
