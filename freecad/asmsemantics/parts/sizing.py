"""From measurements to catalogue sizes: which thread a part has, and which standard it fits."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache

from ..data import threads
from ..data.fasteners import Size
from ..data.threads import DrawnAs, Thread
from ..data.weights import HINT
from ..geometry.figures import is_multiple
from ..model.verdicts import Evidence
from ..shapes.modelled_threads import ModelledThread

# A doubt of 1 is a measurement at the edge of its tolerance. No single sign counts for more than this.
MOST_DOUBT = 3.0
# Where the catalogue has this kind of part in the other system only, its silence says little.
_UNLISTED = 1.8
_SKIPPED = 0.4
_UNLIKE = 2.0  # a head with this much doubt is not that size's
# How unusual each way of drawing a plain shank, or a plain bore, is.
_SHANKS: Mapping[DrawnAs, float] = {"nominal": 0.0, "minor": 0.8, "root": 0.8, "pitch": 1.0, "tap_drill": 1.0}
_BORES: Mapping[DrawnAs, float] = {"nominal": 0.1, "minor": 0.2, "tap_drill": 0.3, "root": 0.5, "pitch": 0.8}
# Standards allow a range, and vendors draw its middle or either end: the shares below and above a table's figure.
# A table has a bore's least size and a rim's greatest.
_TOLERANCES = {
    "head_height": (0.065, 0.065),
    "sunk_diameter": (0.13, 0.05),
    "thickness": (0.15, 0.15),
    "inner_diameter": (0.008, 0.03),
    "outer_diameter": (0.025, 0.008),
}
_USUAL_TOLERANCE, _LOOSE_TOLERANCE = (0.025, 0.025), (0.18, 0.18)
_ROUNDED = 0.012  # mm: a figure that is further off was not copied from a table
_DRAWN_AS = {"tap_drill": "tap drill's", "root": "core"}


@dataclass(frozen=True)
class Sized:
    thread: Thread
    doubt: float  # from the diameter and the pitch alone
    drawn_as: DrawnAs | None
    drawn: float
    modelled: ModelledThread | None
    is_listed: bool = True  # else `thread` is only the nearest, and must not lend its name

    @property
    def is_exact(self) -> bool:
        return self.drawn_as is not None

    @property
    def dimensions(self) -> dict[str, float]:
        major, pitch = self.thread.major if self.is_listed else self.drawn, self.thread.pitch
        if self.modelled and abs(self.modelled.pitch - pitch) > 0.02 * pitch:
            pitch = self.modelled.pitch
            if other := threads.other_thread(self.modelled.major, pitch):
                major, pitch = other.major, other.pitch
            # A tapping screw or a wood screw, whose sizes are not those of machine screws.
            elif pitch > 1.2 * self.thread.pitch and abs(self.modelled.major - major) > 0.03:
                major = round(self.modelled.major, 1)
        return {"nominal_diameter": major, "pitch": pitch}

    @property
    def has_standard_pitch(self) -> bool:
        """Whether a standard can name the thread: the catalogue's metric ones cover the coarse pitch only."""
        return self.dimensions["pitch"] == self.thread.pitch and (self.thread.coarse or self.thread.system == "inch")

    @property
    def evidence(self) -> Evidence:
        if self.modelled:
            return Evidence("A thread is modelled, with this pitch", self.modelled.pitch, unit="mm")
        if not self.is_listed:
            return Evidence("The tables have no thread of its diameter", self.drawn, unit="mm")
        way = _DRAWN_AS.get(self.drawn_as or "", self.drawn_as)
        statement = f"It is drawn at the {way} diameter of" if way else "It is drawn near the size of"
        return Evidence(f"{statement} {self.thread.name}", self.drawn, unit="mm")


def thread_for(
    drawn: float,
    external: bool,
    modelled: ModelledThread | None = None,
    other_doubt: Callable[[Thread], float] = lambda thread: 0.0,
    length: float | None = None,
) -> Sized | None:
    """The thread that best explains a shank or a bore. The rest of the part settles M5 against M6 at its core."""
    options: list[tuple[float, int, Sized]] = []
    for thread in threads.threads():
        if not 0.9 * thread.root <= drawn <= 1.12 * thread.major:
            continue
        sized = _sized(thread, drawn, external, modelled)
        unusual = 0.7 * (not thread.is_common) + 0.1 * (thread.system == "inch")
        unusual += 0.0 if thread.coarse else 0.05 if modelled else 1.2
        if length and not is_multiple(length, 0.5 if thread.system == "metric" else threads.INCH / 32):
            unusual += 1.0
        options.append((sized.doubt + unusual + other_doubt(thread), len(options), sized))
    return min(options)[2] if options else None


def screw_thread(
    drawn: float, modelled: ModelledThread | None, head_doubt: Callable[[Thread], float], length: float
) -> Sized | None:
    """As `thread_for`. A shank in round figures is a size of its own, unless it is a core or its head says so."""
    sized = thread_for(drawn, True, modelled, head_doubt, length)
    if not sized or modelled or not is_multiple(drawn, 0.5) or head_doubt(sized.thread) < _UNLIKE:
        return sized
    is_explained = any(fit.thread.coarse for fit in threads.fitting(drawn, ("minor", "root", "tap_drill"), _ROUNDED))
    return replace(sized, is_listed=is_explained or abs(drawn / sized.thread.major - 1) < 0.04)


def _sized(thread: Thread, drawn: float, external: bool, modelled: ModelledThread | None) -> Sized:
    if modelled:
        size = abs(modelled.major - thread.major) / (0.04 * thread.major)
        pitch = min(abs(modelled.pitch - thread.pitch) / (0.02 * thread.pitch), 2.0)
        return Sized(thread, size + pitch, "nominal" if size < 1.5 else None, drawn, modelled)
    tolerance = 0.01 + 0.008 * drawn
    errors = {way: abs(thread.diameter(way) - drawn) / tolerance for way in _SHANKS}
    errors["tap_drill"] = min(errors["tap_drill"], abs(thread.major - thread.pitch - drawn) / tolerance)
    unusual = _SHANKS if external else _BORES
    way = min(errors, key=lambda way: errors[way] + unusual[way])
    is_rounded = way != "nominal" and errors[way] * tolerance > _ROUNDED
    doubt = min(errors[way] + unusual[way] + HINT * is_rounded, MOST_DOUBT + abs(drawn / thread.major - 1))
    return Sized(thread, doubt, way if errors[way] <= 1 else None, drawn, None)


def misfit(row: Size, measured: Mapping[str, float], loose: Iterable[str] = ()) -> float:
    """The worst difference from a catalogue row, in tolerances. `loose` dimensions are drawn up to 18 % off."""
    errors = []
    for name in row.dimensions.keys() & measured.keys() - {"nominal_diameter"}:
        value, listed = measured[name], row.dimensions[name]
        shares = _LOOSE_TOLERANCE if name in loose else _TOLERANCES.get(name, _USUAL_TOLERANCE)
        errors.append(abs(value - listed) / (0.04 + shares[value > listed] * listed))
    return max(errors, default=math.inf)


def best_row(rows: Iterable[Size], measured: Mapping[str, float], loose: Iterable[str] = ()) -> Size | None:
    """The row that the measurements fit best, if they fit any."""
    row = min(rows, key=lambda row: round(misfit(row, measured, loose), 1), default=None)
    return row if row and misfit(row, measured, loose) <= 1 else None


def exact_row(rows: Iterable[Size], measured: Mapping[str, float], seat: str) -> Size | None:
    """The row of a ring, whose next size is too near for a tolerance in per cent on its `seat` diameter."""
    play = 0.08 + 0.002 * measured[seat]
    return best_row((row for row in rows if abs(row.dimensions[seat] - measured[seat]) <= play), measured)


def is_of_other_system(row: Size, measured: Mapping[str, float]) -> bool:
    """Whether its outside misses its row to be a round figure in the other system: 8 mm is no 5/16 inch."""
    step, outside = 0.5 if row.thread and row.thread.system == "inch" else threads.INCH / 32, measured["outer_diameter"]
    return abs(outside - row.dimensions["outer_diameter"]) > 0.05 and is_multiple(outside, step, 0.005)


def catalogue_doubt(
    rows: Iterable[Size], measured: Mapping[str, float], loose: Iterable[str] = ()
) -> Callable[[Thread], float]:
    """A doubt for `thread_for`: how badly the measurements fit the rows of each size."""
    listed = [(row, row.thread) for row in rows if row.thread]

    def doubt(row: Size, scale: float = 1.0) -> float:
        sizes = [{name: value * scale} for name, value in measured.items() if name in row.dimensions]
        each = [min(misfit(row, size, loose), 1.3 * MOST_DOUBT) for size in sizes]
        return min(sum(each) / len(each), MOST_DOUBT) if each else MOST_DOUBT

    @cache
    def of_size(size: str, system: str, major: float) -> float:
        if own := [doubt(row) for row, thread in listed if thread.size == size]:
            return min(own)
        others = [(row, thread.major / major) for row, thread in listed if thread.system == system]
        if listed and not others:
            return _UNLISTED
        # A size that the tables skip has the proportions of its neighbours.
        near = [doubt(row, scale) + _SKIPPED for row, scale in others if 0.72 < scale < 1.4]
        return min([MOST_DOUBT, *near])

    return lambda thread: of_size(thread.size, thread.system, thread.major)


def system_doubt(thread: Thread, length: float) -> float:
    """A doubt for `thread_for`: whether a length, such as the width across flats, belongs to the other system."""
    metric, inch = is_multiple(length, 0.5), is_multiple(length, threads.INCH / 32)
    return float(inch and not metric if thread.system == "metric" else not inch)


def screw_for_hole(diameter: float) -> Thread | None:
    """The screw that a washer with this bore is for."""
    passing = [thread for thread in threads.coarse_threads() if thread.major - 0.01 <= diameter]
    fitting = [thread for thread in passing if diameter <= max(1.13 * thread.major, thread.clearance_holes[2]) + 0.05]
    return min(fitting, key=lambda t: (not t.is_common, abs(diameter / t.major - 1.06)), default=None)


def is_round_figure(length: float) -> bool:
    """Whether a length is a whole or a half millimetre, or a sixteenth of an inch."""
    return is_multiple(length, 0.5) or is_multiple(length, threads.INCH / 16)
