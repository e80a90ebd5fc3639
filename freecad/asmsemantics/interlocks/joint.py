"""What a joint feature turns out to be, before it has a name."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from ..geometry.frames import Array
from ..model.interlocks import Compound

Form = Literal[
    "plain",
    "tapered",
    "dovetail",
    "round",
    "bead",
    "tee",
    "hook",
    "scarf",
    "stairs",
    "stepped",
    "round+flat",
    "taper+plain",
]


@dataclass(frozen=True, eq=False)
class FormJoint:
    """Surfaces are indices into the feature; directions are in the first part's frame."""

    form: Form
    closed: bool
    compound: Compound
    direction: Array  # in which the base stops the first part
    base: tuple[int, ...]
    walls: tuple[int, ...]
    corners: tuple[int, ...]
    owner: int | None  # the part that has the tongue
    undercut: float = 0.0  # the Euler angle in radians, where an undercut takes it past half a turn
    dimensions: dict[str, float] = field(default_factory=dict)
