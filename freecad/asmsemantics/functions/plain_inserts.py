"""Inserts that are drawn without their knurl: a sleeve, which only its screw and its tight hole show to be one."""

from __future__ import annotations

from ..data import threads
from ..model.interfaces import Cylindrical
from ..model.parts import StandardPart
from ..model.stacks import Layer, Shank
from ..shapes import forms
from .scene import Scene

_WIDEST, _LONGEST = 2.3, 4.0  # diameters of the thread


def reading(scene: Scene, shank: Shank, layer: Layer, layers: list[Layer]) -> StandardPart | None:
    """The layer as an insert, if it is a small sleeve that alone holds a screw and is too thick for its own hole."""
    name, diameter = layer.component, shank.diameter
    if shank.kind != "screw" or not layer.bore or not threads.could_be_thread(layer.bore, diameter):
        return None
    solid = scene.assembly[name].solid
    if solid.size > 2 * _LONGEST * diameter or scene.category(name) or name in scene.corrected:
        return None
    if any(x.nut or (x.start > layer.start and x.bore and x.bore < 1.01 * diameter) for x in layers):
        return None
    sleeve = forms.sleeve(solid)
    if sleeve is None or sleeve.outside > _WIDEST * diameter or sleeve.length > _LONGEST * diameter:
        return None
    is_sunk = any(
        row.kind == "interference"
        and isinstance(row, Cylindrical)
        and row.shaft == name
        and row.penetration > scene.conventions.fits.press_fit * sleeve.outside / 2
        for row in scene.bearing_on(name)
    )
    if not is_sunk:
        return None
    sizes = {"nominal_diameter": diameter, "length": sleeve.length, "outer_diameter": sleeve.outside}
    insert = sleeve.as_part("insert", sizes, f"insert {shank.size(round(sleeve.length, 2))}")
    return insert.because("It is a small sleeve in a narrower hole, and holds a screw")
