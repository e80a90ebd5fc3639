"""Fasteners of two solids: a lock nut with its ring, a cage nut, and a blind rivet with its mandrel."""

from __future__ import annotations

from dataclasses import replace

from ...data import fasteners, threads
from ...geometry.frames import Frame
from ...model import designations
from ...model.assembly import Component
from ...model.parts import Unit
from ...shapes.forms import mean_thickness
from .. import sizing
from ..verdict import CLEAR
from .search import Search, unit_of

_THICKEST_CAGE = 0.9  # mm


def lock_nut(search: Search, host: Component) -> Unit | None:
    nut = search.recognition(host).verdict
    if not nut or nut.category != "nut" or "width_across_flats" not in nut.dimensions:
        return None
    height, across, thread = (nut.dimensions[name] for name in ("height", "width_across_flats", "nominal_diameter"))
    rings = [
        piece
        for piece in search.pieces(host, Frame.along(nut.origin, nut.axis), height, across / 2)
        if piece.round
        and 0.3 * thread < piece.inner < piece.outer < across / 2
        and piece.high - piece.low < 0.6 * height
        and -0.1 * height < piece.low < piece.high < 1.1 * height
    ]
    if not rings:
        return None
    nut = nut.because("It holds a ring, which locks it")
    if nut.subtype == "hex":
        rows = (
            r for r in fasteners.sizes("nut") if r.subtype == "nyloc" and r.dimensions["nominal_diameter"] == thread
        )
        standard = row.standard if (row := sizing.best_row(rows, nut.dimensions)) else None
        thread_is_listed = (size := threads.of_size(thread, nut.dimensions["pitch"])) and size.coarse
        nut = designations.renamed(replace(nut, subtype="nyloc"), standard if thread_is_listed else None)
    return unit_of([host, *(ring.component for ring in rings)], nut, host.frame)


def cage_nut(search: Search, host: Component) -> Unit | None:
    nut = search.reading(host, "nut")
    if not nut or nut.subtype not in ("square", "other") or "width_across_flats" not in nut.dimensions:
        return None
    height, across = nut.dimensions["height"], nut.dimensions["width_across_flats"]
    for piece in search.pieces(host, Frame.along(nut.at(-height), nut.axis), 3 * height, across / 4):
        wraps = piece.low < height < 2 * height < piece.high and across / 2 < piece.outer < 1.4 * across
        if wraps and mean_thickness(piece.component.solid) < _THICKEST_CAGE:
            nut = replace(nut.because("A cage of sheet is folded round it"), form="cage nut", confidence=CLEAR)
            return unit_of([host, piece.component], designations.renamed(nut), host.frame)
    return None


def blind_rivet(search: Search, host: Component) -> Unit | None:
    rivet, shape = search.reading(host, "rivet"), search.recognition(host).round
    if not rivet or not shape or shape.radius > 10 or not 0 < shape.bore <= 0.38 * rivet.nominal_diameter:
        return None
    # Before it is set, the mandrel stands far out of the head.
    reach = 8 * rivet.nominal_diameter
    around = Frame.along(rivet.at(rivet.extent[0] - reach), rivet.axis)
    for piece in search.pieces(host, around, shape.length + reach, shape.bore):
        stem, other = piece.round, search.recognition(piece.component).verdict
        if (
            not stem
            or stem.bore
            or abs(stem.seat - shape.bore) > 0.15 * shape.bore
            or (other and other.category == "screw")
        ):
            continue
        headed = 1.15 * stem.seat < stem.radius < 0.65 * rivet.nominal_diameter
        if headed and piece.low < reach + shape.length / 2 < piece.high:
            rivet = replace(rivet.because("It holds a mandrel"), confidence=CLEAR)
            return unit_of([host, piece.component], rivet, host.frame)
    return None
