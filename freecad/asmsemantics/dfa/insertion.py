"""The direction in which each component goes in, and the product's main direction."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np

from ..geometry.frames import Array
from ..geometry.lines import AS_ASSEMBLED, are_parallel
from ..model.assembly import Component
from ..model.dfa import Form
from ..model.interfaces import Interface, Planar
from ..model.known import Known
from .roles import Roles

Source = Literal["user", "sequence", "fastening", "contacts", "shape"]
_WRAPS = 3.3  # radians: a fit that covers more than half a turn lets a part in only along its axis
_SQUARE = 0.02  # the cosine of an angle
_MOST_WALLS = 200
_CLOSE = 0.02  # play as a share of the diameter


def insertion_axes(
    known: Known, roles: Roles, forms: Mapping[str, Form], chosen: Mapping[str, Mapping[str, Any]]
) -> dict[str, tuple[Array, Source]]:
    """Global unit vectors, for the components that have a form."""
    given: dict[str, tuple[Array, Source]] = {f.fastener: (f.axis, "fastening") for f in known.functions.fastenings}
    if known.settings.dfa_sequence:
        # The first step sets down the base, whose direction says nothing.
        base, steps = known.buildability.sequence[:1], known.buildability.step_of
        given |= {key: (step.direction_of(key), "sequence") for key, step in steps.items() if step not in base}
    given |= {key: (values["insertion_axis"], "user") for key, values in chosen.items() if "insertion_axis" in values}
    axes = {}
    for done, (key, form) in enumerate(forms.items()):
        known.progress.step(done, len(forms))
        axes[key] = given.get(key) or _from_contacts(known.assembly[key], form, roles, known)
    return axes


def _from_contacts(component: Component, form: Form, roles: Roles, known: Known) -> tuple[Array, Source]:
    # A base has no seat: it is set down with the faces on which the others sit turned up.
    seats = roles.seats(component.id)
    interfaces = seats or known.interfaces.of(component.id)
    planes = [
        (interface.out_of(component.id) * (1 if seats else -1), interface.area or 1)
        for interface in interfaces
        if isinstance(interface, Planar) and interface.kind != "clearance"
    ]
    fits = [(fit.axis, _fit_area(fit)) for fit in seats if _is_fit(fit) and fit.axis is not None]
    axis = _heaviest(fits)
    if axis is None and form.envelope.rotational and roles.standard_part(component.id):
        axis = component.frame.directions(form.envelope.frame.axis)
    if axis is None:
        axis = _between_walls(planes, _walls(component.id, seats))
    if axis is None:
        own = form.axis if form.envelope.rotational else 2
        return component.frame.directions(form.envelope.frame.rotation[:, own]), "shape"
    backwards = sum(area * float(normal @ axis) for normal, area in planes) < 0
    return -axis if backwards else axis, "contacts" if interfaces else "shape"


def _walls(component: str, seats: list[Interface]) -> Array:
    """The normals (n, 3) along which planes confine it on both sides."""
    normals = [seat.out_of(component) for seat in seats[:_MOST_WALLS] if isinstance(seat, Planar)]
    stacked = np.reshape(normals, (-1, 3))
    return stacked[(stacked @ stacked.T < -np.cos(AS_ASSEMBLED)).any(axis=1)]


def _between_walls(planes: list[tuple[Array, float]], walls: Array) -> Array | None:
    """Towards the largest seat that the walls leave open, or else along them."""
    axis = _heaviest([(normal, area) for normal, area in planes if not (np.abs(walls @ normal) > _SQUARE).any()])
    if axis is None and len(walls):
        spread, axes = np.linalg.eigh(walls.T @ walls)
        axis = axes[:, 0] if spread[0] < _SQUARE < spread[1] else _heaviest(planes)
    return axis


def _is_fit(interface: Interface) -> bool:
    return interface.geometry in ("cylinder", "cone") and (interface.wrap or 0) > _WRAPS


def _fit_area(fit: Interface) -> float:
    return max(fit.radii) * (fit.span[1] - fit.span[0]) * (fit.wrap or 0) if fit.radii and fit.span else fit.area or 1


def has_close_fit(component: str, roles: Roles) -> bool:
    return any(
        _is_fit(fit) and fit.radii is not None and fit.separation <= _CLOSE * max(fit.radii)
        for fit in roles.seats(component)
    )


def main_axis(axes: Iterable[Array]) -> Array | None:
    """The line along which most parts go in. The product is taken to lie with it upright."""
    return _heaviest([(axis, 1.0) for axis in axes])


def _heaviest(weighted: list[tuple[Array, float]]) -> Array | None:
    """The direction with the greatest weight along its line, either way."""
    if len(weighted) < 2:
        return weighted[0][0] if weighted else None
    axes, weights = np.array([axis for axis, _ in weighted]), np.array([weight for _, weight in weighted], dtype=float)
    best, most = axes[0], 0.0
    while weights.sum() > most:
        axis = axes[weights.argmax()]
        along = are_parallel(axes, axis)
        along[weights.argmax()] = True
        if (weight := weights[along].sum()) > most * (1 + 1e-6):
            best, most = axis, weight
        weights[along] = 0
    return best


def sideways(axis: Array, main: Array) -> float:
    """0 within 5° of the main line, 1 beyond 30°."""
    angle = np.degrees(np.arccos(min(1.0, abs(float(axis @ main)))))
    return round(min(1.0, max(0.0, float(angle - 5) / 25)), 3)
