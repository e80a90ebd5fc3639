"""All that one shape's geometry says. It needs no other stage, and runs in a worker."""

from __future__ import annotations

import numpy as np
import shapely

from ..geometry.domains import Region
from ..geometry.frames import unit
from ..geometry.solid import Solid
from ..model.dfa import Envelope, Form, FormFeature, Symmetry, View
from ..shapes.description import shape_of
from . import outlines
from .capability import HALF_TURNS, turns_of, with_capabilities
from .envelope import envelope_of, round_faces
from .features import Finder
from .ignored import with_ignored
from .skin import Skin, skin_of

_VIEWS: tuple[View, ...] = ("x", "y", "z")
_LEDGE = 0.07  # of the diameter: the narrowest step that rests on rails; a taper pin's does not
_LOPSIDED = 0.06  # of the diameter: how far a threaded part's two ends may differ and still feed alike


def form_of(solid: Solid, thread: tuple[int, ...] = (), is_screw: bool = False) -> Form:
    """`thread` holds the faces that are known to be one."""
    marks, skin = shape_of(solid).symmetry, skin_of(solid)
    envelope, evidence = envelope_of(marks, skin)
    rotation = envelope.frame.rotation
    x, y, z = (marks.about(axis) for axis in rotation.T)
    turns = turns_of(envelope)
    repeats = [marks.repeats(rotation @ turn @ rotation.T) for turn in turns]
    half_turns = "".join(axis for axis, same in zip("xyz", repeats[: len(HALF_TURNS)]) if same)
    shadows = _shadows(skin, envelope, revolved=envelope.rotational and z.beta == 0)
    rings = {view: outlines.rings(shadow, along) for along, (view, shadow) in enumerate(zip("xyz", shadows))}
    offset = envelope.frame.local(solid.center)

    if not envelope.rotational:
        features = [f for view, shadow in zip(_VIEWS, shadows) for f in outlines.outline_features(shadow, view)]
        features += Finder(marks, skin, envelope, np.zeros(len(solid.faces), dtype=bool)).features()
        return Form(
            envelope,
            _own_axis((x, y, z), envelope),
            (x, y, z),
            half_turns,
            rings,
            tuple(with_capabilities(_largest_first(features), envelope, turns)),
            wrong_turns=sum(1 << bit for bit, same in enumerate(repeats) if not same),
            hand=int(np.sign(offset.prod())) if np.abs(offset).min() > marks.tolerance else 0,
            evidence=(evidence,),
        )

    profile = outlines.profile(shadows[0], shadows[1])
    turned = round_faces(marks, skin, envelope.frame.axis, envelope.frame.origin)
    features = [*outlines.outline_features(profile, "profile"), *Finder(marks, skin, envelope, turned).features()]
    features = with_capabilities(_largest_first(features), envelope, turns)
    features = with_ignored(features, marks, envelope, z.beta, thread, is_screw)
    return Form(
        envelope,
        2,
        (x, y, z),
        half_turns,
        rings,
        tuple(features),
        reversible=z.alpha <= 180 or _reversible_without_thread_and_drive(features, profile, is_screw),
        hangs_by=_hanging_step(features, float(offset[2]), envelope.extents[0]),
        evidence=(evidence,),
    )


def _shadows(skin: Skin, envelope: Envelope, revolved: bool) -> list[Region]:
    if revolved:
        side = outlines.outline(skin, envelope, 0)
        return [side, side, shapely.Point(0, 0).buffer(envelope.extents[0] / 2)]
    return [outlines.outline(skin, envelope, along) for along in range(3)]


def _largest_first(features: list[FormFeature]) -> list[FormFeature]:
    return sorted(features, key=lambda f: (f.view == "solid", -round(f.size, 2), f.view))


def _own_axis(symmetries: tuple[Symmetry, ...], envelope: Envelope) -> int:
    """The axis about which the part repeats most often; of equals, a long part's x and another's z."""
    a, b, _ = envelope.extents
    return min((0, 2, 1) if a > 3 * b else (2, 0, 1), key=lambda axis: symmetries[axis].beta)


def _reversible_without_thread_and_drive(features: list[FormFeature], profile: Region, is_screw: bool) -> bool:
    if not is_screw and not any(feature.ignored == "thread" for feature in features):
        return False
    if any(not (f.round or f.ignored or f.small) and f.tells_apart & 3 == 3 for f in features):
        return False
    reversed_profile = shapely.transform(profile, lambda points: points * (1, -1))
    return bool(profile.difference(reversed_profile).buffer(-_LOPSIDED * profile.bounds[2]).is_empty)


def _hanging_step(features: list[FormFeature], center: float, diameter: float) -> int | None:
    """Row 1 of section 6.3: a step that runs from one end past the centre of mass."""
    for index, feature in enumerate(features):
        (inner, _, low), (outer, _, high) = feature.box
        is_ledge = feature.view == "profile" and feature.kind == "step" and outer - inner > _LEDGE * diameter
        if is_ledge and low < center < high:
            return index
    return None


def symmetries_about(solid: Solid, axes: tuple[tuple[float, ...], ...]) -> tuple[Symmetry, ...]:
    """A job for a worker."""
    marks = shape_of(solid).symmetry
    return tuple(marks.about(unit(axis)) for axis in axes)
