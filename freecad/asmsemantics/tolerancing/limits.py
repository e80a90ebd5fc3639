"""The limits of a size: as the user gives them, as an ISO 286 fit, or by default."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..data import general_tolerances, iso286
from ..model.errors import InputError
from ..model.interfaces import Cylindrical
from ..model.known import Known
from ..model.records import is_number
from .features import FaceKey, PlacedFace, face_index, feature

KEYS = ("position", "size", "angle")
# Plus or minus so much; a lower and an upper deviation; or a class of ISO 286 such as "g6" or "34 g6".
Amount = float | tuple[float, float] | str
_CLASS = r"([A-Za-z]{1,2}[0-9]{1,2})"
_FIT = re.compile(rf"[Øø⌀]? ?([0-9]+(?:[.,][0-9]+)?)? ?{_CLASS}(?: ?/ ?{_CLASS})?")
# Typical of the normal class of ISO 492: its width, its diameters, and the run-out of a ring.
_BEARING = {"width": (-0.12, 0.0), "size": (-0.01, 0.0), "position": (-0.01, 0.01)}


@dataclass(frozen=True, slots=True)
class Limits:
    """Deviations from the size as drawn."""

    lower: float
    upper: float
    source: str

    @property
    def middle(self) -> float:
        return (self.lower + self.upper) / 2

    @property
    def half(self) -> float:
        return (self.upper - self.lower) / 2


DATUM = Limits(0.0, 0.0, "datum")


def checked(value: Mapping[str, object]) -> dict[str, Amount]:
    """A decision's value. Raises `InputError`."""
    return {key: _amount(key, amount) for key, amount in value.items()}


def _amount(key: str, amount: object) -> Amount:
    if key not in KEYS:
        raise InputError(f"tolerance: {key!r} is not one of {', '.join(KEYS)}")
    if key == "size" and isinstance(amount, str):
        fit_parts(amount)
        return amount.strip()
    if key != "angle" and isinstance(amount, list | tuple) and len(amount) == 2 and all(map(is_number, amount)):
        lower, upper = sorted(map(float, amount))
        return lower, upper
    if not (is_number(amount) and amount >= 0):
        others = "" if key == "angle" else ", or a lower and an upper deviation"
        raise InputError(f"{key}: a tolerance is a number from 0 up{others}, not {amount!r}")
    return float(amount)


def fit_parts(text: str) -> tuple[float | None, list[str]]:
    """The basic size, if it is given, and the one or two classes of a text such as "34 H7/g6"."""
    if not (found := _FIT.fullmatch(" ".join(text.split()))):
        raise InputError(f"size: {text!r} is no fit; write it like 'H7', 'g6', 'H7/g6' or '34 H7/g6'")
    return float(found[1].replace(",", ".")) if found[1] else None, [name for name in found.groups()[1:] if name]


def mates(known: Known, face: PlacedFace) -> Iterator[PlacedFace]:
    """The shafts that this bore fits, or the bores that this shaft fits."""
    rules = known.functions.rules.fits
    for interface in known.interfaces.of(face.component.id):
        side = interface.components.index(face.component.id)
        if isinstance(interface, Cylindrical) and face.face.index in interface.face_indices[side]:
            for index in interface.face_indices[1 - side]:
                other = feature(known.assembly, (interface.components[1 - side], index))
                is_near = abs(other.radius - face.radius) <= max(rules.guiding_play, rules.press_fit) * face.radius
                if other.face.kind == "cylinder" and other.face.sense != face.face.sense and is_near:
                    yield other


def fit_limits(known: Known, face: PlacedFace, text: str) -> Limits:
    """Of a class such as "g6". Raises `InputError` where it does not suit the face."""
    basic, (name, *_) = fit_parts(text)
    drawn, is_hole = 2 * face.radius, face.face.sense < 0
    if name[0].isupper() != is_hole:
        kind, example = ("hole", "H7") if is_hole else ("shaft", "g6")
        raise InputError(f"size: {face.words} is a {kind}, whose classes are written like {example}, and not {name}")
    if basic is not None and abs(basic - drawn) > max(0.05 * drawn, 0.2):
        raise InputError(f"size: {face.words} is drawn with a diameter of {drawn:.4g} mm, and not {basic:g} mm")
    try:
        basic = basic or _basic_size(drawn, [2 * mate.radius for mate in mates(known, face)], name)
        lower, upper = iso286.limits(basic, name)
    except ValueError as error:
        raise InputError(f"size: {error}") from error
    return Limits(round(basic + lower - drawn, 7), round(basic + upper - drawn, 7), f"{basic:g} {name}")


def _basic_size(drawn: float, mating: list[float], name: str) -> float:
    """People draw a fit at its basic size, within its limits, or with the clearance taken off one of its parts."""
    whole = max(round(drawn), 1)
    lower, upper = iso286.limits(whole, name)
    sizes = [drawn, *mating]
    if lower - 1e-3 <= drawn - whole <= upper + 1e-3 or min(sizes) - 1e-4 <= whole <= max(sizes) + 1e-4:
        return whole
    return min((round(size, 4) for size in sizes), key=lambda size: (len(f"{size:g}"), -size))


class Tolerances:
    """The limits of any face, under one class of ISO 2768."""

    def __init__(self, known: Known, grade: str) -> None:
        self._known, self._grade, self._set = known, grade, set_by_user(known)

    def is_set(self, face: PlacedFace, *keys: str) -> bool:
        return not self._set.get(face.key, {}).keys().isdisjoint(keys)

    def linear(self, face: PlacedFace, key: str, dimension: float | None) -> Limits:
        """Of its "size" or its "position". Without a dimension it is a datum."""
        if self.is_set(face, key):
            return self._own(face, key)
        if dimension is None:
            return DATUM
        if self._is_bearing(face):
            return Limits(*_BEARING["width" if face.kind == "plane" else key], "typical of a rolling bearing")
        amount = general_tolerances.linear(dimension, self._grade)
        return Limits(-amount, amount, f"ISO 2768-{self._grade} for {round(dimension, 3):g} mm")

    def angular(self, face: PlacedFace, leg: float | None) -> Limits:
        if self.is_set(face, "angle"):
            return self._own(face, "angle")
        if leg is None or self._is_bearing(face):
            return DATUM
        amount = general_tolerances.angular(leg, self._grade)
        return Limits(-amount, amount, f"ISO 2768-{self._grade} for a leg of {round(leg, 3):g} mm")

    def _own(self, face: PlacedFace, key: str) -> Limits:
        amount = self._set[face.key][key]
        if isinstance(amount, str):
            return fit_limits(self._known, face, amount)
        return Limits(*amount, "set") if isinstance(amount, tuple) else Limits(-amount, amount, "set")

    def _is_bearing(self, face: PlacedFace) -> bool:
        return self._known.functions.kind(face.component.id) == "bearing"


def set_by_user(known: Known) -> dict[FaceKey, dict[str, Amount]]:
    found: dict[FaceKey, dict[str, Amount]] = {}
    for decision in known.review.of_kind("tolerance"):
        for name, faces in zip(decision.components, decision.faces):
            for face in faces if name in known.assembly else ():
                found[name, face_index(known.assembly[name], face)] = checked(decision.value)
    return found
