"""A tapped part that travels along its screw, as opposed to one that the screw draws home."""

from __future__ import annotations

import re

from ..data import threads
from ..model.kinds import FASTENERS
from ..model.stacks import Layer, Stack
from .scene import Scene

_ROOM = 2.0  # diameters of bare thread on each side of what travels
LONG = 12.0  # diameters
_TRAPEZOIDAL = re.compile(r"(?<![a-z])(tr ?\d|acme|trapez|lead.?(screw|nut))", re.I)


def is_trapezoidal(scene: Scene, stack: Stack, layer: Layer) -> bool:
    """Whether a bore is the nut of a trapezoidal thread. Its sizes are round, so a wrong bore can have them too."""
    shank = stack.shank
    thread = threads.other_drawn_as(shank.drawn, layer.diameter)
    if not thread or thread.is_for_pipes or layer.feature or scene.category(shank.component) == "screw":
        return False
    both = shank.component, layer.component
    if any(scene.items.of[name].kind in ("lead_screw", "lead_nut") for name in both):
        return True
    if scene.items.of[layer.component].source != "made":
        return False
    names = (text for name in both for text in scene.assembly[name].names)
    return any(map(_TRAPEZOIDAL.search, names)) or travels(scene, stack, [layer])


def travels(scene: Scene, stack: Stack, holders: list[Layer]) -> bool:
    """Whether one thread holds a shank that turns in other parts, with room to run along it."""
    if len(holders) != 1 or holders[0].floor is not None:
        return False
    shank, holder = stack.shank, holders[0]
    others = [layer for layer in stack.layers if layer is not holder]
    if not others or any(layer.component == holder.component for layer in others):
        return False
    if min(max(x.start - holder.end, holder.start - x.end) for x in others) < _ROOM * shank.diameter:
        return False
    frame = {layer.component for layer in others if scene.category(layer.component) not in FASTENERS}
    interfaces = [interface for part in frame for interface in scene.interfaces.between(part, holder.component)]
    if interfaces:
        return all(abs(interface.normals @ shank.axis).max(initial=0.0) < 0.1 for interface in interfaces)
    stands_out = min(holder.start, shank.length - holder.end) > _ROOM * shank.diameter
    return stands_out and not holder.is_nut and shank.length > LONG * shank.diameter
