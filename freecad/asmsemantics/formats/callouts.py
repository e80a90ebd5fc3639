"""Thread sizes as people write them: "M6x20", "M8 x 1.25 x 30", "1/4-20 x 3/4", "#10-32x0.5", "0.19-32 LH"."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from ..data import fasteners, threads
from ..data.threads import INCH, Thread
from ..model.parts import StandardPart

_NUMBER = r"\d+(?:[.,]\d+)?"
_TIMES = r"\s*(?:mm)?[\s_]*[x×*х][\s_]*"
_INCHES = r"(?:\d[ -])?\d{1,2}/\d{1,2}|\d*\.\d+|\d+"
_METRIC = re.compile(
    # FreeCAD labels the fifth copy of "Washer M4" as "Washer M005".
    r"(?<![a-z0-9])[MМ]\s?(?!0\d\d)(\d{1,3}(?:[.,]\d(?!\d))?)(?!\d)"
    # After a hyphen, a bare whole number counts the copies.
    rf"(?:(?:{_TIMES}|-(?=\d[.,]|1\s*[x×*])|\s*[-_ ]\s*(?={_NUMBER}\s?mm))({_NUMBER}))?"
    rf"(?:(?:{_TIMES}|\s*[-_ ]\s*(?={_NUMBER}\s?mm))({_NUMBER}))?",
    re.IGNORECASE,
)
_INCH = re.compile(
    # A file's name has "_" for "/". A whole number of inches needs its mark or its series, or it is a gauge.
    r"(?<![\d./-])(# ?\d{1,2}|[1-3][ -]\d/\d|\d/\d{1,2}|[13579]_(?:[248]|16)|\d?\.\d{2,4}|\d{1,2}(?=\"?-\d))"
    r"(\"|in)? ?- ?(\d\d|4\.5|[4-9])(?!\d)(\s*UN[CF]?(?:-[123][AB])?)?(?:[ -]?LH)?"
    rf"(?:{_TIMES}({_INCHES})(\s?mm)?)?",
    re.IGNORECASE,
)
# "LH" alone is as often the left-hand side of a machine.
_LEFT_HAND = re.compile(r"left[ _-]?hand(ed)?[ _-]?(thread|screw|nut)|linksgewinde|pas [àa] gauche", re.IGNORECASE)
_THEN_LEFT_HAND = re.compile(r"(\s?mm)?(-\d[gh])?[ _-]*(LH|left[ _-]?hand)(?![a-df-z])", re.IGNORECASE)
_WORDS = {
    "nut": r"nuts?(?![a-z])|nyloc|mutter|[ée]crou|tuerca|\bdado|moer|гайка",
    "washer": r"washers?|scheibe|federring|rondell[ea]|arandela|шайба",
    "insert": r"inserts?(?![a-z]|.*nut)|einsatz",
    "stud": r"studs?|threaded rod|gewindestange|stiftschraube|шпилька",
    "screw": r"screws?|bolts?|[sbf]hcs|schraube|\bvis\b|\bvite\b|tornillo|gewindestift|винт|болт",
}
_STANDARD = re.compile(r"(?<![A-Z])(ISO|DIN|EN)[ _-]?(\d{1,5})(?:-([12])(?!\d))?")
# Only in a list, where no number counts copies, and the size may stand apart from the length.
_BARE_SIZE = re.compile(
    r"(?:#|\bno\.? ?)(\d{1,2})(?![\d-])|(?<![\d./x×-])(\d/\d{1,2}|0?\.\d+)(?![\d/]|\s?mm)", re.IGNORECASE
)
_LENGTHS = (
    rf"(?<![a-z])(?:l|length|länge|longueur)\s*[=:]?\s*(?P<n>{_INCHES}|{_NUMBER})(?![\d.,/]\d)",
    rf"(?<![\d./])(?P<n>{_INCHES})\s*(?:mm|\"|in\.?|inch)?\s*(?:long|lg|lang|length)\b",
    rf"(?:^\W*[-/]|(?<![a-z])[x×])\s*(?P<n>{_INCHES})(?![\d/]|\.\d)",
    rf"(?<![\d./])(?P<n>{_INCHES})\s*(?:mm|\"|in\b|inch)",
)


@dataclass(frozen=True)
class Callout:
    thread: Thread
    length: float | None
    text: str
    pitch: float | None = None  # where the text states one that the size has
    left_handed: bool = False

    def fits(self, part: StandardPart) -> bool:
        return self.fits_diameter(part) and self.fits_length(part)

    def fits_diameter(self, part: StandardPart) -> bool:
        return abs(part.dimensions.get("nominal_diameter", 0.0) - self.thread.major) < 0.02 * self.thread.major

    def fits_length(self, part: StandardPart) -> bool:
        lengths = [part.dimensions[name] for name in ("length", "shoulder_length") if name in part.dimensions]
        if self.length is None or not lengths or part.category not in ("screw", "stud"):
            return True
        return any(abs(length - self.length) <= max(0.3, 0.02 * length) for length in lengths)

    @property
    def size(self) -> str:
        return fasteners.size_text(self.thread, self.length)


@lru_cache(maxsize=16384)
def parse(text: str) -> Callout | None:
    """The first size in a name."""
    text = _plain(text)
    if not (callout := _metric(text) or next(filter(None, map(_inch, _INCH.finditer(text))), None)):
        return None
    is_left = "LH" in callout.text.upper() or _THEN_LEFT_HAND.match(text.partition(callout.text)[2])
    return replace(callout, left_handed=bool(is_left or _LEFT_HAND.search(text)))


def parse_listed(text: str, is_fastener: bool) -> Callout | None:
    """The size in a line of a parts list. A fastener's may be "#6 washer", "M3-8", "8 mm M3" or "M3, 8 mm long"."""
    text, callout = _plain(text), parse(text)
    if not callout and is_fastener and (bare := _BARE_SIZE.search(text)):
        thread = threads.named(f"#{bare[1]}") if bare[1] else threads.of_size(_inches(bare[2]) or 0.1)
        callout = Callout(thread, None, bare[0]) if thread and thread.system == "inch" else None
    if not callout or callout.length or not is_fastener:
        return callout
    before, _, after = text.partition(callout.text)
    for pattern in _LENGTHS:
        if found := re.search(pattern, f"{after} | {before}", re.IGNORECASE):
            in_inches = callout.thread.system == "inch" and "mm" not in found[0].lower()
            return replace(
                callout, length=_inches(found["n"]) if in_inches or "/" in found["n"] else _value(found["n"])
            )
    return callout


def _plain(text: str) -> str:
    """With "1 1/4" for "1¼", and plain hyphens and inch marks."""
    if text.isascii():
        return text.replace("''", '"')
    text = unicodedata.normalize("NFKC", re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text.replace("″", '"')))
    return re.sub("''|[”“]", '"', re.sub("[‐-―−]", "-", text.replace("⁄", "/")))


def _metric(text: str) -> Callout | None:
    if not (found := _METRIC.search(text)) or not (thread := threads.named(f"M{_value(found[1]):g}")):
        return None
    numbers = [number for number in found.groups()[1:] if number]
    first = _value(numbers[0]) if numbers else math.inf
    pitches = () if numbers and _is_counter(numbers[0]) else threads.threads()
    stated = next((t for t in pitches if t.size == thread.size and t.pitch == first), None)
    if stated or first < 0.3 * thread.major:
        numbers.pop(0)
    length = _value(numbers[0]) if numbers and not _is_counter(numbers[0]) else None
    return Callout(stated or thread, length, found[0], stated.pitch if stated else None)


def _inch(found: re.Match[str]) -> Callout | None:
    size, count = found[1].replace("_", "/").replace("-", " ").lstrip("# "), found[3]
    if "." in size:
        near = threads.of_size(float(size) * INCH)
        names = [near.size] if near and near.system == "inch" else []
    elif "/" in size:
        names = [size, size.split()[-1]]  # a number before it may be a count
    else:
        names = [f"#{size}", *([size] if found[2] or found[4] or count == "4.5" else [])]
    if not (thread := next(filter(None, (threads.named(f"{name}-{count}") for name in names)), None)):
        return None
    return Callout(
        thread, _value(found[5]) if found[6] and "/" not in found[5] else _inches(found[5]), found[0], thread.pitch
    )


def _value(number: str) -> float:
    return float(number.replace(",", "."))


def _inches(text: str | None) -> float | None:
    if not text or re.search(r"/0|\d{3,}$", text.partition(".")[0]) or len(text.partition(".")[2]) > 4:
        return None
    return INCH * float(sum(map(Fraction, re.split("[ -]", text.replace(",", ".")))))


def _is_counter(number: str) -> bool:
    """FreeCAD numbers copies by adding three digits to a label, or by counting its last digits up."""
    return number.isdigit() and len(number) >= 3 and (len(number) > 3 or number[0] == "0" or int(number) % 5 != 0)


@lru_cache(maxsize=16384)
def category_in(text: str) -> str | None:
    """The kind of fastener that a text names first."""
    found = [
        (hit.start(), category) for category, words in _WORDS.items() if (hit := re.search(words, text, re.IGNORECASE))
    ]
    return min(found)[1] if found else None


def standards_in(text: str) -> list[str]:
    """Such as "ISO 4762" and "ISO 7380-1", however they are spaced."""
    return [f"{body} {number}{'-' * bool(part)}{part}" for body, number, part in _STANDARD.findall(text.upper())]


def could_be(part: StandardPart, thread: Thread) -> bool:
    """Whether a washer's bore, or the shank or the bore of another part as it is drawn, suits a thread."""
    if part.category == "washer":
        return thread.major <= part.dimensions.get("inner_diameter", 0.0) + 0.01 <= 1.2 * thread.major + 0.2
    return thread.root - 0.06 <= (part.drawn_diameter or 0.0) <= 1.04 * thread.major


def size_of(part: StandardPart) -> str:
    thread = threads.of_size(part.dimensions.get("nominal_diameter", 0.0))
    length = part.dimensions.get("length") if part.category in ("screw", "stud") else None
    return fasteners.size_text(thread, length) if thread else part.designation
