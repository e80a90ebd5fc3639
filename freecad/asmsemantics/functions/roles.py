"""The functions that need no stack. Each rule returns its reason, or nothing."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

from ..geometry.frames import cross, norm
from ..geometry.lines import distance_to_line, part_across
from ..model.assembly import Component
from ..model.interfaces import Cylindrical, Interface, Planar
from ..model.parts import StandardPart
from ..model.verdicts import Evidence
from ..model.wording import listed
from ..shapes import forms
from ..shapes.description import shape_of
from ..shapes.forms import Sleeve
from . import shanks
from .scene import Ledger, Scene

_GUESS = 0.5  # the confidence of a verdict that rests on proportions alone
_MOST_KEY_FACES = 16
_SNUG = 0.06  # play on the diameter, as a share of it, that still lines a bore


@dataclass(frozen=True, eq=False)
class Subject:
    """A component whose function is sought."""

    scene: Scene
    component: Component
    interfaces: list[Interface]
    sleeve: Sleeve | None
    turns: float  # of a coil

    @property
    def id(self) -> str:
        return self.component.id

    def others(self, interfaces: list[Interface]) -> list[str]:
        return list(dict.fromkeys(interface.other(self.id) for interface in interfaces))

    def names(self, interfaces: list[Interface]) -> str:
        return listed(map(self.scene.label, self.others(interfaces)))

    def near(self, geometry: str | None = None) -> list[Interface]:
        most = self.scene.conventions.floating.resting_gap
        return [met for met in self.interfaces if geometry in (None, met.geometry) and met.separation <= most]

    def fits(self, inside: bool) -> list[Interface]:
        """The snug round fits in which the component is the shaft, or the bore."""
        return [
            fit
            for fit in self.interfaces
            if isinstance(fit, Cylindrical)
            and (fit.shaft == self.id) == inside
            and abs(fit.radii[0] - fit.radii[1]) <= _SNUG * max(fit.radii) + 0.05
            and fit.wrap > math.pi
        ]


def _bought_as(kind: str) -> Callable[[Subject], str | None]:
    return lambda it: f"It is the item {item.name}" if (item := it.scene.items.of[it.id]).kind == kind else None


def _gear(it: Subject) -> str | None:
    return "It has a gear's teeth" if it.scene.category(it.id) == "gear" else None


def _bearing(it: Subject) -> str | None:
    if it.scene.category(it.id) == "bearing":
        return "It has a bearing's shape"
    if (
        it.scene.reading(it.id, "bearing")
        and (housings := it.fits(True))
        and (it.fits(False) or not it.scene.category(it.id))
    ):
        return f"It is a ring of a bearing's size, seated in {it.names(housings)}"
    return None


def _key(it: Subject) -> str | None:
    has_shape = it.scene.reading(it.id, "key") is not None
    if not has_shape and (it.scene.category(it.id) or len(it.component.solid.faces) > _MOST_KEY_FACES):
        return None
    for a, b in combinations(it.others(it.near("plane")), 2):
        for fit in it.scene.interfaces.between(a, b):
            if fit.geometry == "cylinder" and fit.radii and fit.axis is not None:
                distance = distance_to_line(it.component.center, fit.origin, fit.axis)
                if abs(distance - max(fit.radii)) < 0.45 * max(fit.radii) and (has_shape or _is_keyed(it, fit)):
                    return f"It lies across the fit of {it.scene.label(a)} and {it.scene.label(b)}"
    return None


def _is_keyed(it: Subject, fit: Interface) -> bool:
    """A key of no catalogue's shape, such as a half moon, is small and has both flanks in the shaft and in the hub."""
    assert isinstance(fit, Cylindrical)
    sideways = cross(fit.axis, it.component.center - fit.origin)
    for part in fit.components:
        pushes = [float(flank.normals[0] @ sideways) for flank in it.near("plane") if flank.other(it.id) == part]
        if min(max(pushes, default=0.0), -min(pushes, default=0.0)) < 0.95 * norm(sideways):
            return False
    return it.component.solid.size < 4 * max(fit.radii) and fit.wrap > math.pi


def _retaining_ring(it: Subject) -> str | None:
    ring = it.scene.reading(it.id, "circlip")
    if not ring:
        return None
    axis = it.component.frame.directions(ring.axis)
    for other in it.others(it.interfaces):
        flanks = [flank for flank in it.interfaces if flank.other(it.id) == other and isinstance(flank, Planar)]
        pushes = [float(flank.axis @ axis) for flank in flanks]
        if max(pushes, default=0.0) > 0.9 and min(pushes) < -0.9:
            return f"It stands in a groove of {it.scene.label(other)}"
    seats = [seat for seat in it.near() if not isinstance(seat, Planar)]
    return f"It is clipped to {it.names(seats)}" if seats and it.scene.category(it.id) == "circlip" else None


def _o_ring(it: Subject) -> str | None:
    near = it.near()
    is_likely = it.scene.category(it.id) == "o_ring" or len(it.others(near)) > 1
    is_seal = near and is_likely and it.scene.reading(it.id, "o_ring")
    return f"It is a ring of round section against {it.names(near)}" if is_seal else None


def _gasket(it: Subject) -> str | None:
    slabs = [slab for slab in it.near("plane") if slab.kind == "interference"]
    for a, b in combinations(slabs[:6] if not it.scene.category(it.id) else (), 2):
        spacing, squeeze = abs(float((a.center - b.center) @ a.axis)), a.penetration + b.penetration
        footprint = min(a.shared_volume / a.penetration, b.shared_volume / b.penetration)
        is_sheet = (
            spacing < 0.08 * it.component.solid.size and footprint * (spacing + squeeze) > 0.6 * it.component.volume
        )
        most = it.scene.conventions.overlaps.seal_squeeze * (spacing + squeeze / 2)
        if is_sheet and abs(a.normals[0] @ b.normals[0]) > 0.999 and 0 < squeeze <= most:
            return f"It is a sheet squeezed between {it.names([a, b])}"
    return None


def _spring(it: Subject) -> str | None:
    return f"It is a wire wound in about {it.turns:.0f} turns" if it.turns else None


def _belt(it: Subject) -> str | None:
    if it.scene.category(it.id) or it.sleeve:
        return None
    wraps = [interface for interface in it.interfaces if _wraps_a_wheel(it, interface)]
    if any(isinstance(wrap, Cylindrical) and _is_on_near_side(it, wrap) for wrap in wraps):
        return None
    wheels = [it.scene.assembly[other] for other in it.others(wraps)]
    if len(wheels) < 2 or not any(
        math.dist(wheels[0].center, wheel.center) > 0.4 * it.component.solid.size for wheel in wheels
    ):
        return None
    if not forms.is_band(it.component.solid, 0.12 * min(wheel.solid.size for wheel in wheels)):
        return None
    return f"It is a thin band round {it.names(wraps)}"


def _wraps_a_wheel(it: Subject, wrap: Interface) -> bool:
    if wrap.kind == "interference" and it.scene.category(wrap.other(it.id)) == "gear":
        return True
    if not isinstance(wrap, Cylindrical) or wrap.shaft == it.id:
        return False
    return 1.0 < wrap.wrap < 5.0 and max(wrap.radii) > 0.025 * it.component.solid.size


def _is_on_near_side(it: Subject, wrap: Cylindrical) -> bool:
    """A belt goes round the far side of each wheel. A strut with hollow ends bears on the near side."""
    away = wrap.origin - it.component.center
    return bool((wrap.points.mean(axis=0) - wrap.origin) @ part_across(away, wrap.axis) < 0)


def _bushing(it: Subject) -> str | None:
    if not it.sleeve or it.scene.category(it.id) not in (None, "washer") or it.sleeve.length < 0.25 * it.sleeve.bore:
        return None
    housings = it.fits(True)
    is_lining = any(fit.span and fit.span[1] - fit.span[0] > 0.4 * it.sleeve.length for fit in housings)
    return (
        f"It is a sleeve that lines a bore of {it.names(housings)}"
        if is_lining and it.sleeve.length < 5 * it.sleeve.outside
        else None
    )


def _washer(it: Subject) -> str | None:
    faces = it.near("plane")
    return f"It is a washer against {it.names(faces)}" if it.scene.category(it.id) == "washer" and faces else None


def _spacer(it: Subject) -> str | None:
    if not it.sleeve or it.scene.category(it.id):
        return None
    axis = it.component.frame.directions(it.sleeve.axis)
    ends = [
        (float((end.center - it.component.center) @ axis), end)
        for end in it.near("plane")
        if abs(end.axis @ axis) > 0.99
    ]
    sides = [[end for station, end in ends if sign * station > 0.3 * it.sleeve.length] for sign in (-1, 1)]
    # Under a head or a nut on both sides, a sleeve is what is being held.
    holds_apart = any(
        it.scene.category(other) not in ("screw", "nut", "washer") for other in it.others(sides[0] + sides[1])
    )
    return (
        f"It is a sleeve that keeps {it.names(sides[0])} from {it.names(sides[1])}"
        if all(sides) and holds_apart
        else None
    )


def _insert(it: Subject) -> str | None:
    return (
        f"It is an insert set in {it.names(it.near())}" if it.scene.category(it.id) == "insert" and it.near() else None
    )


# In order: the function, its rule, and the reading of the shape that it settles.
_RULES: tuple[tuple[str, Callable[[Subject], str | None], str], ...] = (
    ("gear", _gear, "gear"),
    ("bearing", _bearing, "bearing"),
    ("key", _key, "key"),
    ("retaining_ring", _retaining_ring, "circlip"),
    ("seal", _o_ring, "o_ring"),
    ("seal", _gasket, "o_ring"),
    ("spring", _spring, ""),
    ("belt", _belt, ""),
    ("belt", _bought_as("belt"), ""),
    ("spring", _bought_as("spring"), ""),
    ("bushing", _bushing, ""),
    ("washer", _washer, "washer"),
    ("spacer", _spacer, ""),
    ("insert", _insert, "insert"),
)


def assign(ledger: Ledger) -> None:
    scene = ledger.scene
    known: dict[str, tuple[Sleeve | None, float]] = {}
    for done, component in enumerate(scene.components):
        if component.id in ledger.functions or scene.category(component.id) in ("screw", "nut"):
            continue
        if component.id in ledger.refuted or component.id in scene.sealed:
            continue
        scene.progress.step(done, len(scene.components))
        solid = component.solid
        if solid.key not in known:
            known[solid.key] = forms.sleeve(solid), coil.turns if (coil := shape_of(solid).coil) else 0.0
        subject = Subject(scene, component, scene.touching(component.id), *known[solid.key])
        for function, rule, category in _RULES:
            if why := rule(subject):
                ledger.give(component.id, function, Evidence(why))
                ledger.settle(component.id, category)
                break


def _is_keyway(scene: Scene, interface: Interface, host: str) -> bool:
    """Whether the host's face is cut into a shaft or a bore."""
    faces = scene.assembly[host].solid.faces
    touched = interface.faces_of(host)
    return any(faces[near].kind in ("cylinder", "cone") for face in touched for near in faces[face].neighbours)


def refute(ledger: Ledger) -> None:
    """A "nut" that holds a bush is a housing, a "set screw" with a full socket a hub, and a stray "key" a bar."""
    scene = ledger.scene
    for component, part in scene.parts.verdicts.items():
        if component in ledger.functions or part.corrected or component in scene.ignored:
            continue
        if _is_refuted(ledger, component, part):
            ledger.refuted.add(component)


def _is_refuted(ledger: Ledger, component: str, part: StandardPart) -> bool:
    scene, touching = ledger.scene, ledger.scene.touching(component)
    if component in scene.sealed:
        return part.confidence <= _GUESS
    if part.category == "nut":
        held = (fit.other(component) for fit in touching if isinstance(fit, Cylindrical))
        return any(ledger.function(other) in ("bushing", "bearing") for other in held)
    if part.subtype == "set_screw":
        return shanks.is_drive_filled(scene, component)
    is_doubtful_key = part.category == "key" and part.confidence <= _GUESS and bool(touching)
    return is_doubtful_key and not any(_is_keyway(scene, seat, seat.other(component)) for seat in touching)
