"""The user's decisions, as the stages read them: each names components of the present revision."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Decision:
    """One correction, mark, switch or acceptance.

    The stage that reads a kind defines and checks its value. A value holds JSON data only, and no ids of rows and no
    global coordinates, so that it means the same in the next revision: a direction is in the first component's frame.
    """

    kind: str  # "standard_part", "function", "bonded", "bought_in", "joint", "switch", "tolerance", "accepted"...
    components: tuple[str, ...]
    value: Mapping[str, Any] = field(default_factory=dict)
    faces: tuple[tuple[str, ...], ...] = ()  # FreeCAD's face names for each component, where it is about faces
    reason: str = ""
    topic: str = ""  # tells apart decisions of one kind about the same components and faces

    @property
    def subject(self) -> tuple[Any, ...]:
        """A later decision on the same subject replaces an earlier one."""
        faces = self.faces or ((),) * len(self.components)
        return self.kind, self.topic, frozenset(zip(self.components, faces))


@dataclass(frozen=True)
class Review:
    decisions: tuple[Decision, ...] = ()

    def of_kind(self, kind: str) -> list[Decision]:
        return [decision for decision in self.decisions if decision.kind == kind]
