"""A key that is narrower than a keyway, or too low to reach its hub's."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..geometry.frames import Array, Frame, cross, norm, unit
from ..geometry.lines import foot_on_line
from ..geometry.rays import flat_crossings
from ..model.assembly import Component
from ..model.interfaces import Cylindrical
from ..model.verdicts import Evidence
from ..model.wording import mm
from .design import Design
from .faults import Fault

_PLAY = (0.3, 0.05)  # the most that people draw beside a key, in mm and as a share of its width
_LEAST_REACH = 0.1  # of its height, into the hub. A standard key has about four times that.


def check(design: Design) -> Iterator[Fault]:
    for key in design.components:
        if design.functions.kind(key.id) == "key" and (fit := _fit_across(design, key)):
            yield from _in_keyways(design, key, fit)


def _fit_across(design: Design, key: Component) -> Cylindrical | None:
    """The fit of the shaft in which the key lies, where that passes the key."""
    for shaft in dict.fromkeys(row.other(key.id) for row in design.touching(key.id)):
        for fit in design.touching(shaft):
            if isinstance(fit, Cylindrical) and fit.shaft == shaft:
                height = norm(key.center - foot_on_line(key.center, fit.origin, fit.axis)) / fit.shaft_radius
                if 0.55 < height < 1.3 and fit.span[0] < (key.center - fit.origin) @ fit.axis < fit.span[1]:
                    return fit
    return None


def _in_keyways(design: Design, key: Component, fit: Cylindrical) -> Iterator[Fault]:
    foot, radius = foot_on_line(key.center, fit.origin, fit.axis), fit.shaft_radius
    outwards = unit(key.center - foot)
    # A key may lie against one flank, off the middle of its keyway, so its own faces say which way is out.
    normals = [key.frame.directions(face.canonical.axis) for face in key.solid.faces if face.kind == "plane"]
    normal = max(normals, key=lambda normal: abs(normal @ outwards), default=outwards)
    outwards = normal * np.sign(normal @ outwards)
    frame = Frame(np.array((cross(outwards, fit.axis), outwards, fit.axis)).T, foot)
    points = frame.local(key.frame.points(key.solid.edge_points))
    (left, low, _), (right, high, _) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    width, shaft, hub = right - left, fit.shaft, fit.holed
    rim = max(radius**2 - width**2 / 4, 0.0) ** 0.5  # where the keyway's flanks end
    name = design.label(key.id)
    if high - rim < _LEAST_REACH * (high - low):
        message = f"{name} does not reach into the keyway of {design.label(hub)}, so it drives nothing. "
        message += f"Use a higher key, or make the keyway in {design.label(shaft)} shallower."
        yield Fault("size_mismatch", "warning", (key.id, hub, shaft), message, key.center, {"height": high - low})
        return
    for part, level in ((shaft, (low + rim) / 2), (hub, (max(rim, radius) + high) / 2)):
        middle = frame.points(np.array(((left + right) / 2, level, 0.0)))
        keyway = _between_flanks(design.assembly[part], middle, frame.rotation[:, 0], 1.5 * width)
        if keyway and keyway - width > max(_PLAY[0], _PLAY[1] * width):
            message = f"{name} is {mm(width)} wide, and its keyway in {design.label(part)} is {mm(keyway)}, so it "
            message += "rocks. Give the key and both keyways one width."
            why = (Evidence("Width of the keyway", keyway, mm(width), "mm"),)
            yield Fault("size_mismatch", "warning", (key.id, part), message, middle, {"play": keyway - width}, (), why)
            return


def _between_flanks(part: Component, point: Array, direction: Array, reach: float) -> float | None:
    along = direction @ part.frame.rotation
    found = list(flat_crossings(part.solid, part.frame.local(point)[None], along, -reach, reach))
    ahead = [flank.at for flank in found if flank.at > 0 and flank.normal @ along < -0.99]
    behind = [flank.at for flank in found if flank.at < 0 and flank.normal @ along > 0.99]
    return min(ahead) - max(behind) if ahead and behind else None
