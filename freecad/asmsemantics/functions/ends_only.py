"""Screws and rivets that are drawn as their ends only: a head on a stack of holes with nothing in them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry.frames import Frame
from ..model.functions import Fastening
from ..model.stacks import EmptyStack, Stack
from ..model.verdicts import Evidence, content_id
from . import hole_sizes
from .empty_stacks import HoleRow
from .scene import Ledger, Scene

_WIDEST_HEAD, _TALLEST_HEAD = 2.6, 1.9  # in bores; the height includes a stub of shank


def claim(ledger: Ledger, hole_rows: Sequence[HoleRow], filled: Sequence[Stack]) -> list[EmptyStack]:
    """Enter the fasteners that heads stand for. Returns the stacks that are truly empty, and open for a screw."""
    scene, empty = ledger.scene, []
    system = hole_sizes.usual_system(scene) if hole_rows else "metric"
    precedents = hole_sizes.precedents(scene, filled if hole_rows else ())
    for done, holes in enumerate(hole_rows):
        scene.progress.step(done, len(hole_rows))
        way, stack = hole_sizes.read(scene, holes, system, precedents)
        lids = [_lids(scene, way), _lids(scene, way.turned())]
        heads = [[lid for lid in found if _is_head(scene, lid, way)] for found in lids]
        if scene.conventions.threads.ends_only and any(heads) and way.occupants <= {*heads[0], *heads[1]}:
            _record(ledger, way, stack, heads)
        elif stack and not way.occupants and not lids[0] and (stack.is_tapped or not lids[1]):
            empty.append(stack)
    return empty


def _lids(scene: Scene, holes: HoleRow) -> list[str]:
    bore = holes.holes[0].diameter
    return holes.lids(scene, holes.layers(bore / 1.1)[0].start, bore)


def _is_head(scene: Scene, name: str, holes: HoleRow) -> bool:
    component = scene.assembly[name]
    bore = holes.holes[0].diameter
    if (
        component.solid.size > 5 * bore
        or scene.category(name) in ("washer", "nut", "bearing")
        or not component.solid.edges
    ):
        return False
    line = Frame.along(holes.origin, holes.axis).inverse() @ component.frame
    points = line.points(component.solid.edge_points)
    is_centred = np.hypot(*line.points(component.solid.center)[:2]) < 0.1 * bore
    return bool(
        is_centred
        and 2 * np.hypot(*points[:, :2].T).max() < _WIDEST_HEAD * bore
        and np.ptp(points[:, 2]) < _TALLEST_HEAD * bore
    )


def _record(ledger: Ledger, holes: HoleRow, stack: EmptyStack | None, heads: list[list[str]]) -> None:
    scene = ledger.scene
    is_tapped = stack is not None and stack.is_tapped and not heads[1]
    if not is_tapped and not all(heads):
        return
    diameter = stack.thread.major if stack else holes.holes[0].diameter
    layers, head = holes.layers(diameter), heads[0][0]
    function = "rivet" if not is_tapped else "bolt" if layers[-1].is_nut else "cap_screw"
    why = Evidence("It is a head on a stack of empty holes, and stands for the whole fastener")
    for end in (*heads[0], *heads[1]):
        ledger.give(end, function, why)
    for layer in layers:
        if (category := scene.category(layer.component)) in ("nut", "washer", "insert"):
            ledger.give(layer.component, category, Evidence(f"It lies in the stack under {scene.label(head)}"))
    clamps = holes.components[:-1] if is_tapped else (*holes.components, *heads[1])
    grip = (layers[-1].start if is_tapped else layers[-1].end) - layers[0].start
    origin = holes.origin + layers[0].start * holes.axis
    threaded = holes.components[-1:] if is_tapped else ()
    name = content_id("fastening", head)
    ledger.fastenings.append(
        Fastening(name, head, clamps, threaded, (), origin, holes.axis, grip_length=grip, nominal_diameter=diameter)
    )
