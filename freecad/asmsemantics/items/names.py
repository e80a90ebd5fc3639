"""What its names, and the features with which it was modelled, say of a thing."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from ..data.bought import Wording, vocabulary
from ..data.weights import DECISIVE, HINT, NAME, SIGN, TELLING
from ..model.declared import Declared
from ..model.settings import Source
from ..model.wording import bare, plain_words
from ..weighing.cues import Cue, opposes, supports

_SAYS = {"names": "Its name says so", "features": "The Fasteners workbench made it as one"}
_WEIGHTS = {"numbers": DECISIVE - 0.5, "words": NAME, "vague": SIGN}
_WORD_BREAK = re.compile(
    r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{3})(?=[A-Z])|(?<=[A-Za-z]{3})(?=\d)|(?<=\d)(?=[A-Za-z]{4})"
)


class _Hit(NamedTuple):
    kind: str
    wording: Wording
    match: re.Match[str]


@dataclass(frozen=True, slots=True)
class Mention:
    kind: str
    weight: float
    name: str  # as its author wrote it
    is_part_number: bool = False
    is_own: bool = True
    source: Source = "names"


@dataclass(frozen=True, slots=True)
class Naming:
    """What the names of one thing say together."""

    mentions: tuple[Mention, ...] = ()
    holder: str = ""  # the name that calls it a mount or the like
    plain: str = ""  # the name that calls it a spacer or the like
    is_drilled: bool = False  # by a Hole feature

    def of(self, kind: str | None) -> Mention | None:
        return max((each for each in self.mentions if each.kind == kind), key=lambda each: each.weight, default=None)

    def is_called(self, kind: str | None) -> bool:
        """Whether the name says so plainly, and not by a vague word or as that of a larger whole."""
        return any(each.kind == kind and each.weight >= TELLING and each.is_own for each in self.mentions)

    def cues(self, kind: str | None) -> tuple[Cue | None, ...]:
        mention = self.of(kind) or (self.of("bearing") if kind == "pillow_block" else None)
        is_ring = kind in ("bearing", "linear_bearing")
        return (
            supports(_SAYS[mention.source], mention.weight, value=mention.name, source=mention.source)
            if mention
            else None,
            opposes("It is named after what it holds", TELLING, self.holder, self.holder, "names"),
            opposes("It is named as a plain ring", SIGN, is_ring and not mention and self.plain, self.plain, "names"),
            opposes(
                "Its designer drilled it with a Hole feature", HINT, self.is_drilled and not mention, source="features"
            ),
        )


def naming(own: Iterable[str], shared: Iterable[str] = ()) -> Naming:
    """`shared` are the names of a whole of which the thing is only a lesser part."""
    return _together(tuple(map(bare, own)), tuple(map(bare, shared)))


@lru_cache(maxsize=4096)
def _together(own: tuple[str, ...], shared: tuple[str, ...]) -> Naming:
    found = [_read(name) for name in own]
    mentions = [mention for each in found for mention in each.mentions]
    mentions += [
        replace(mention, weight=TELLING if mention.is_part_number else SIGN, is_own=False)
        for name in shared
        for mention in _read(name).mentions
        if mention.weight >= TELLING
    ]
    holder, plain = (next(filter(None, (getattr(each, key) for each in found)), "") for key in ("holder", "plain"))
    return Naming(tuple(dict.fromkeys(mentions)), holder, plain)


def with_features(said: Naming, declared: Declared) -> Naming:
    if kind := vocabulary().fasteners.get(declared.standard):
        return Naming((Mention(kind, DECISIVE, f"{declared.standard} {declared.thread}".strip(), source="features"),))
    return replace(said, is_drilled=True) if declared.holes else said


def first_among(names: Iterable[str], words: str) -> str:
    """The first name that has one of a general list of words, such as "markers"."""
    return next((name for name in names if vocabulary().general[words].search(_spelt_out(bare(name)))), "")


def _spelt_out(name: str) -> str:
    return plain_words(_WORD_BREAK.sub(" ", name))


@lru_cache(maxsize=4096)
def _read(name: str) -> Naming:
    text, general = _spelt_out(name), vocabulary().general
    found = ((kind, wording, pattern.search(text)) for kind, wording, pattern in vocabulary().of_kinds)
    hits = [_Hit(kind, wording, match) for kind, wording, match in found if match]
    # "Linear bearing" names no bearing, nor "servo motor" a motor.
    hits = [hit for hit in hits if not any(_encloses(other.match, hit.match) for other in hits)]
    if general["holders"].search(_without(text, hits)):
        return Naming(holder=name)
    weights = ((hit, _weight(hit, hits, text)) for hit in hits)
    mentions = tuple(Mention(hit.kind, weight, name, hit.wording == "numbers") for hit, weight in weights if weight)
    return Naming(mentions, plain=name if general["plain"].search(text) else "")


def _weight(hit: _Hit, hits: list[_Hit], text: str) -> float:
    """What one hit says, given the other words. A vague word of another kind is one of those: "pulley spacer"."""
    general, is_number = vocabulary().general, hit.wording == "numbers"
    clear = [each for each in hits if each.wording != "vague"]
    said = [each for each in hits if each in clear or each.kind == hit.kind]
    rest = _without(text, said)
    if general["pieces"].search(rest):
        return SIGN if is_number else 0.0
    if general["wholes"].search(text) and not is_number:
        return SIGN
    following = re.findall("[a-z]{4,}", rest[max(each.match.end() for each in said) :])
    has_other_noun = not all(map(general["harmless"].fullmatch, following))
    # Of "motor pulley", only the shape can tell which it is.
    is_mixed = len({each.kind for each in clear} - {"other"}) > 1
    is_mixed |= has_other_noun and all(each.wording != "numbers" for each in hits)
    return min(_WEIGHTS[hit.wording], TELLING if is_mixed else DECISIVE)


def _without(text: str, hits: Iterable[_Hit]) -> str:
    for hit in hits:
        text = text[: hit.match.start()] + " " * len(hit.match.group()) + text[hit.match.end() :]
    return text


def _encloses(outer: re.Match[str], inner: re.Match[str]) -> bool:
    return outer.start() <= inner.start() and inner.end() <= outer.end() and outer.span() != inner.span()
