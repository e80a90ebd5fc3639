"""The conventions of interfaces other than threads. Each rule returns a convention, or nothing."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from ..data import threads
from ..geometry.frames import Array
from ..geometry.grouping import grouped
from ..geometry.lines import distance_to_line
from ..model.conventions import Fits, Named
from ..model.functions import Convention, Effect
from ..model.interfaces import Cylindrical, Interface, Patch, Planar
from ..model.parts import StandardPart
from ..model.verdicts import Evidence
from ..model.wording import mm
from ..shapes import forms
from ..shapes.description import shape_of
from . import corrections
from .scene import Ledger

_BONDED = Convention("bonded", (Evidence("The user marked these parts as welded or glued"),), "holds", by_user=True)


def name_all(ledger: Ledger) -> None:
    scene = ledger.scene
    # Two parts that are each welded to a third may still clash.
    bonds = grouped((member, number) for number, members in enumerate(scene.marks.bonded) for member in members)
    round_fit = cache(lambda patch: _round_fit(patch, scene.conventions.fits) or _pipe_thread(patch))
    for interface in scene.all_interfaces:
        if scene.conventions.named and (found := _users(ledger, interface)):
            ledger.conventions[interface.id] = found
        elif interface.id not in ledger.conventions:
            a, b = interface.components
            is_bonded = a in bonds and any(number in bonds[a] for number in bonds.get(b, ()))
            if found := _BONDED if is_bonded else _by_parts(ledger, interface) or round_fit(interface.patch):
                ledger.conventions[interface.id] = found
    corrections.override_conventions(ledger)


def _ratio(patch: Patch) -> float | None:
    """The play or the overlap on the diameter, as a share of it."""
    if patch.geometry != "cylinder" or not patch.radii or patch.inner is None:
        return None
    return (patch.penetration + patch.separation) / patch.radii[patch.inner]


def _round_fit(patch: Patch, limits: Fits) -> Convention | None:
    ratio = _ratio(patch)
    if ratio is None or patch.kind == "contact":
        return None
    is_tight = patch.kind == "interference"
    most = limits.press_fit if is_tight else limits.guiding_play
    if ratio > most + 1e-6 or (not is_tight and (patch.wrap or 0.0) < 0.5 * math.pi):
        return None
    evidence = Evidence(f"{'Overlap' if is_tight else 'Play'} as a share of the diameter", ratio, f"at most {most:g}")
    return (
        Convention("press_fit", (evidence,), "holds") if is_tight else Convention("running_fit", (evidence,), "guides")
    )


def _pipe_thread(patch: Patch) -> Convention | None:
    """Nothing else has the odd diameters of a pipe thread. A round 21 or 42 is near one, and is none."""
    if patch.kind != "interference" or patch.geometry != "cylinder" or not patch.radii or patch.inner is None:
        return None
    outside, bore = 2 * patch.radii[patch.inner], 2 * patch.radii[1 - patch.inner]
    thread = threads.other_drawn_as(outside, bore)
    is_centred = patch.penetration < (outside - bore) / 2 + 0.05
    if not (thread and thread.is_for_pipes and is_centred) or abs(outside - round(outside)) < 0.01:
        return None
    return Convention("thread", (Evidence("The shank and the bore are those of a pipe thread", thread.name),), "thread")


def _by_parts(ledger: Ledger, interface: Interface) -> Convention | None:
    for own in interface.components:
        rule = _RULES.get(ledger.function(own) or ledger.scene.category(own) or "")
        if rule and (found := rule(ledger, interface, own)):
            return found
    return _clinch(ledger, interface) or _sector_mesh(ledger, interface) or _snap_fit(ledger, interface)


def _clinch(ledger: Ledger, interface: Interface) -> Convention | None:
    """It explains no more overlap than the rim of the head displaces."""
    for own in interface.components if interface.kind == "interference" else ():
        item = ledger.scene.items.of[own]
        if item.kind == "standoff" and (sizes := item.dimensions).keys() >= {"head_height", "outer_diameter"}:
            rim = math.pi / 4 * (sizes["head_diameter"] ** 2 - sizes["outer_diameter"] ** 2) * sizes["head_height"]
            if interface.shared_volume <= rim and ledger.scene.category(interface.other(own)) is None:
                return Convention("press_fit", (Evidence("A standoff's head is clinched into the sheet"),), "holds")
    return None


def _within(interface: Interface, name: str, most: float, statement: str, effect: Effect) -> Convention | None:
    if interface.kind != "interference" or interface.penetration > most + 1e-6:
        return None
    evidence = Evidence(statement), Evidence("Depth of the overlap", interface.penetration, f"at most {mm(most)}", "mm")
    return Convention(name, evidence, effect)


def _size(part: StandardPart | None, *names: str) -> float:
    return next((part.dimensions[name] for name in names if part and name in part.dimensions), 0.0)


def _seal(ledger: Ledger, interface: Interface, own: str) -> Convention | None:
    if interface.kind == "clearance":
        return None
    if interface.kind == "contact":
        return Convention("seal", (Evidence("A seal bears here"),), "yields")
    chord = _size(ledger.part(own), "chord_diameter")
    most = ledger.scene.conventions.overlaps.seal_squeeze * chord if chord else interface.penetration
    return _within(interface, "seal", most, "A seal is drawn at its free size, and is squeezed here", "yields")


def _spring(ledger: Ledger, interface: Interface, own: str) -> Convention | None:
    return _within(interface, "flexed", interface.penetration, "A spring is drawn at its free length", "yields")


def _belt(ledger: Ledger, interface: Interface, own: str) -> Convention | None:
    if interface.kind != "interference" or not (
        isinstance(interface, Cylindrical) or ledger.function(interface.other(own)) == "gear"
    ):
        return None
    most = 1.5 * forms.mean_thickness(ledger.scene.assembly[own].solid)
    return _within(interface, "flexed", most, "A belt is drawn without its teeth, or on its pitch line", "yields")


def _washer(ledger: Ledger, interface: Interface, own: str) -> Convention | None:
    part = ledger.part(own)
    if not part or part.subtype not in ("spring", "toothed"):
        return None
    return _within(
        interface, "flexed", 1.2 * _size(part, "thickness"), "A lock washer is drawn before it is flattened", "none"
    )


def _ring(ledger: Ledger, interface: Interface, own: str) -> Convention | None:
    if isinstance(interface, Planar):
        return None
    most = 0.05 * _size(ledger.part(own), "outer_diameter")
    return _within(interface, "flexed", most, "A retaining ring is drawn at its free size", "holds")


def _insert(ledger: Ledger, interface: Interface, own: str) -> Convention | None:
    part = ledger.part(own)
    if ledger.scene.category(interface.other(own)) in ("screw", "stud", "washer", "nut") or not part:
        return None
    if interface.kind == "contact" and isinstance(interface, Cylindrical):
        return Convention("heat_set_insert", (Evidence("An insert is set in this hole"),), "holds")
    outside = _size(part, "outer_diameter") or 1.6 * _size(part, "nominal_diameter")
    most = ledger.scene.conventions.overlaps.heat_set_insert * outside / 2
    return _within(interface, "heat_set_insert", most, "An insert melts or cuts its way into a smaller hole", "holds")


def _nut(ledger: Ledger, interface: Interface, own: str) -> Convention | None:
    if interface.patch.kind != "interference" or ledger.scene.category(interface.other(own)):
        return None
    part = ledger.part(own)
    frame = ledger.scene.assembly[own].frame
    if part is None or (isinstance(interface, Planar) and abs(frame.directions(part.axis) @ interface.axis) > 0.5):
        return None
    most = ledger.scene.conventions.overlaps.captive_nut * _size(part, "nominal_diameter")
    return _within(
        interface, "captive_nut", most, "A nut is pressed into the pocket that keeps it from turning", "holds"
    )


def _gear(ledger: Ledger, interface: Interface, own: str) -> Convention | None:
    scene = ledger.scene
    other = interface.other(own)
    gear, mate = ledger.part(own), scene.reading(other, "gear")
    module, teeth = _size(gear, "module"), _size(gear, "teeth")
    if not gear or not module or (mate is None and ledger.function(other) != "gear"):
        return None
    if mate and not math.isclose(_size(mate, "module") or module, module, rel_tol=0.12):
        return None
    if gear.subtype != "rack":
        frame = scene.assembly[own].frame
        radii = distance_to_line(frame.local(interface.points), gear.center, gear.axis)
        is_at_teeth = radii.min() > module * (teeth / 2 - 1.6)
        if not is_at_teeth or _is_on_side(interface, frame.directions(gear.axis)):
            return None
    return _mesh(ledger, interface, module)


def _sector_mesh(ledger: Ledger, interface: Interface) -> Convention | None:
    """Teeth that are one piece with a lever make no standard part. That they mesh shows what they are."""
    scene = ledger.scene
    if any(scene.category(name) not in (None, "gear") for name in interface.components):
        return None
    if isinstance(interface, Cylindrical) and interface.wrap > 0.5 * math.pi:
        return None
    components = sorted((scene.assembly[name] for name in interface.components), key=lambda c: len(c.solid.faces))
    wheels = []
    for component in components:
        if (wheel := shape_of(component.solid).teeth) is None:
            return None
        axis = component.frame.directions(wheel.axis)
        radii = distance_to_line(interface.points, component.frame.points(wheel.center), axis)
        is_at_teeth = np.abs(radii / wheel.module - wheel.count / 2).max(initial=0.0) < 1.7
        if not is_at_teeth or _is_on_side(interface, axis):
            return None
        wheels.append(wheel)
    module = wheels[0].module
    if not math.isclose(module, wheels[1].module, rel_tol=0.12):
        return None
    for name in interface.components:
        if name not in scene.marks.functions:
            ledger.give(name, "gear", Evidence(f"Its teeth mesh with those of {scene.label(interface.other(name))}"))
    return _mesh(ledger, interface, module)


def _is_on_side(interface: Interface, axis: Array) -> bool:
    """Whether the interface lies on the flat side of a wheel with this axis."""
    return isinstance(interface, Planar) and bool(abs(interface.axis @ axis) > 0.95)


def _mesh(ledger: Ledger, interface: Interface, module: float) -> Convention | None:
    statement = "The teeth of two gears of one module meet"
    if interface.kind != "interference":
        return Convention("gear_mesh", (Evidence(statement),), "meshes")
    return _within(interface, "gear_mesh", ledger.scene.conventions.overlaps.gear_mesh * module, statement, "meshes")


def _snap_fit(ledger: Ledger, interface: Interface) -> Convention | None:
    most = ledger.scene.conventions.overlaps.snap_fit
    if interface.patch.kind != "interference" or interface.penetration > most or isinstance(interface, Cylindrical):
        return None
    for component, faces in zip(interface.components, interface.face_indices):
        hooks = () if ledger.scene.category(component) else shape_of(ledger.scene.assembly[component].solid).hooks
        if any(interface.penetration <= hook.height + 0.01 and not hook.faces.isdisjoint(faces) for hook in hooks):
            return _within(interface, "snap_fit", most, "A barb on a thin beam is drawn unbent", "holds")
    return None


_RULES: dict[str, Callable[[Ledger, Interface, str], Convention | None]] = {
    "seal": _seal,
    "spring": _spring,
    "belt": _belt,
    "washer": _washer,
    "retaining_ring": _ring,
    "insert": _insert,
    "nut": _nut,
    "locknut": _nut,
    "gear": _gear,
}


def _users(ledger: Ledger, interface: Interface) -> Convention | None:
    """The first convention of the user's file whose conditions the interface meets."""
    for named in ledger.scene.conventions.named:
        is_alike = interface.kind in named.kinds and interface.geometry in named.geometries
        if is_alike and _is_between(ledger, interface, named):
            measures = _measures(interface.patch)
            ranges = [(key, measures[key], low, high) for key, (low, high) in named.ranges.items()]
            if all(low - 1e-6 <= value <= high + 1e-6 for _, value, low, high in ranges):
                figures = (
                    Evidence(key.capitalize(), value, f"{low:g} to {high:g}") for key, value, low, high in ranges
                )
                reason = Evidence(named.reason or "It is named in the conventions file")
                return Convention(named.name, (reason, *figures), named.effect, by_user=True)
    return None


def _measures(patch: Patch) -> dict[str, float]:
    """What the patch does not have is NaN, which lies in no range."""
    diameter = 2 * patch.radii[patch.inner or 0] if patch.radii else None
    measures = {key: getattr(patch, key) for key in ("depth", "gap", "volume", "area")}
    measures |= {"diameter": diameter, "ratio": _ratio(patch)}
    return {key: math.nan if value is None else value for key, value in measures.items()}


def _is_between(ledger: Ledger, interface: Interface, named: Named) -> bool:
    def words(component: str) -> set[str | None]:
        part = ledger.part(component)
        return {"any", ledger.function(component), part.category if part else "custom"}

    a, b = map(words, interface.components)
    first, second = named.between
    return (first in a and second in b) or (first in b and second in a)
