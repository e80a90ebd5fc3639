"""Wires and hoses, which are drawn stiff and bend out of the way: as parts of their own, or in one with their motor."""

from __future__ import annotations

import math

import numpy as np

from ...geometry.lines import distance_to_line
from ...model.assembly import Component
from ...model.interfaces import Interface
from ...shapes import forms
from ...shapes.description import shape_of
from ..design import Design
from ..faults import Fault
from ..moves.escapes import points_within, thickness_at
from ..words import is_called

_THICKEST = 4.0  # mm
_SLENDER = 25  # a whole lead is so many times as long as it is thick, and more
_SLENDER_END = 4  # and so is the end that is drawn on a motor
_WIRED = ("motor", "servo", "encoder", "pcb", None)


def lead(design: Design, fault: Fault) -> str | None:
    if fault.kind != "clash":
        return None
    for own in fault.components:
        component, kind, is_made = design.assembly[own], design.kind(own), design.item(own).source == "made"
        if (kind in (None, "o_ring") or is_made) and (is_called(component, "lead") or _is_strand(component)):
            return f"{design.label(own)} is a lead, which bends out of the way."
    overlaps = design.overlaps(*fault.components)
    if overlaps and all(any(_is_in_lead(design, own, met) for own in met.components) for met in overlaps):
        return "Only a lead that is drawn on one of them is in the way, and it bends."
    return None


def _is_strand(component: Component) -> bool:
    """A thin round strand that is swept along a curve."""
    solid = component.solid
    # A strand fills next to nothing of its box, and measuring the faces of a large part is dear.
    if len(solid.faces) > 100 or solid.volume > 0.02 * solid.size**3 or shape_of(solid).holes:
        return False
    curved = [face for face in solid.faces if face.kind != "plane" and face.sense * (face.kind == "cylinder") >= 0]
    area = sum(face.area for face in solid.faces)
    diameter = 4 * solid.volume / area
    is_bent = any(face.kind in ("freeform", "torus") and math.dist(*face.box) > 2 * diameter for face in curved)
    is_slender = diameter <= _THICKEST and area > _SLENDER * math.pi * diameter**2
    is_round = sum(face.area for face in curved) > 0.7 * area and not forms.is_band(solid, diameter)
    return is_bent and is_slender and is_round


def _is_in_lead(design: Design, own: str, overlap: Interface) -> bool:
    """Whether only thin strands on its stout body overlap. A straight one may be a pin, unless the item is bought."""
    if design.kind(own) not in _WIRED or overlap.geometry != "freeform" or overlap.penetration > _THICKEST:
        return False
    component, item = design.assembly[own], design.item(own)
    faces = (component.solid.faces[index] for index in overlap.faces_of(own))
    sides = [(face, length) for face in faces if (length := math.dist(*face.box)) > 1.5 * _THICKEST]
    kinds = ("freeform", "torus", "cylinder") if item.source == "bought" else ("freeform",)
    strands = [length for face, length in sides if face.kind in kinds and (face.kind != "cylinder" or face.sense > 0)]
    points = points_within(component, design.assembly[overlap.other(own)], (overlap,)) if strands else np.empty((0, 3))
    if not len(points) or any(distance_to_line(points, x.origin, x.axis).min() < 1.1 * x.radius for x in item.outputs):
        return False
    thickness = float(np.median(thickness_at(component, points)))
    # A blade is as thin, but its faces are broad.
    is_narrow = all(face.area < 1.3 * math.pi * thickness * length for face, length in sides)
    is_strand = is_narrow and thickness <= _THICKEST and max(strands) > _SLENDER_END * thickness
    return is_strand and thickness <= forms.mean_thickness(component.solid)
