"""One part's envelope, axes, outlines and orienting features in the 3D view."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...geometry.frames import Array, Frame
from ...model.assembly import Component
from ...model.dfa import Assessment, Envelope, FormFeature
from .. import palette
from ..scene import camera
from ..scene.overlay import Overlay
from ..text import tr

_STAND_OFF = 0.3  # of the envelope's size: how far behind the part its outlines are drawn


def show(
    overlay: Overlay, component: Component, part: Assessment, others: list[str], features: Sequence[FormFeature] = ()
) -> None:
    """`others` are drawn with it, without marks. The features stand out in place of those that orient it."""
    envelope = part.form.envelope
    frame, half = component.frame @ envelope.frame, envelope.extents / 2
    gap = _STAND_OFF * float(np.sort(envelope.extents)[1])
    overlay.highlight([component.id, *others], color=palette.GREY)

    layer = overlay.layer("envelope")
    if envelope.rotational:
        layer.lines(map(frame.points, _cylinder(envelope)), palette.PURPLE, 1.5)
    else:
        layer.box(np.array((-half, half)), frame, palette.PURPLE)

    layer = overlay.layer("axes")
    for name, tip in zip("xyz", np.diag(half + gap)):
        layer.lines([(frame.origin, frame.points(tip))], palette.PURPLE, 1.5, dashed=True)
        layer.label(frame.points(tip), name, palette.PURPLE)
    depth = float(np.abs(part.insertion_axis @ frame.rotation) @ half)
    end = frame.origin - part.insertion_axis * (depth + gap)
    layer.arrow(end - part.insertion_axis * 1.5 * gap, end, palette.GREEN)

    # Each outline stands behind the part, like its shadow on the walls of a box.
    looking = camera.direction(overlay.view) if overlay.view else np.zeros(3)
    shifts = np.diag(np.copysign(half + 2 * gap, looking @ frame.rotation))
    walls = {view: Frame(frame.rotation, frame.points(shift)) for view, shift in zip("xyz", shifts)}
    walls["profile"] = walls["y"]
    layer = overlay.layer("outlines")
    for view, rings in part.form.outlines.items():
        layer.lines(map(walls[view].points, rings), palette.BLUE, 2.0)

    layer = overlay.layer("feature")
    for feature in features or part.orientation.features:
        if feature.region is not None:
            layer.lines([walls[feature.view].points(feature.region)], palette.ORANGE, 5.0)
        else:
            layer.faces(component.id, feature.faces, palette.ORANGE)

    legend = {tr("envelope"): palette.PURPLE, tr("outlines"): palette.BLUE, tr("goes in"): palette.GREEN}
    if features or part.orientation.features:
        legend[tr("feature") if features else tr("orients it")] = palette.ORANGE
    overlay.set_legend(legend)


def _cylinder(envelope: Envelope) -> list[Array]:
    radius, _, half = envelope.extents / 2
    angles = np.linspace(0, 2 * np.pi, 65)
    low, high = (
        np.column_stack((radius * np.cos(angles), radius * np.sin(angles), np.full(len(angles), z)))
        for z in (-half, half)
    )
    return [low, high, *(np.array((low[index], high[index])) for index in range(0, 64, 16))]
