"""The order list: standard parts, bought items, cut lengths, made parts, and what is proposed for empty holes."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field

from ..data import fasteners, threads
from ..data.fasteners import millimetre_text
from ..formats import callouts
from ..geometry.grouping import grouped
from ..model.assembly import Component
from ..model.functions import Proposal
from ..model.items import Item
from ..model.kinds import FASTENERS
from ..model.orders import SECTIONS, Purchase, Section, Status
from ..model.parts import SUBTYPES, StandardPart
from ..model.verdicts import content_id
from ..model.wording import natural
from ..shapes.description import ShapeKeys, shape_key, shape_of
from .scene import Ledger

_SOLD_BY_LENGTH = ("extrusion", "rail", "lead_screw")
_GUESS = 0.6  # the confidence of a reading that rests on proportions alone
_CLOSE_CALL = 0.55  # that of an item whose runner-up lost by less than a hint
_OFTEN_MADE = ("pulley", "coupling")  # a printed one has the shape and the name of a bought one
_LEAST_BAR = 4  # diameters: a shorter rod or tube is a turned part
_MOST_BAR_FACES = 8  # of a tube with every edge broken


@dataclass(frozen=True)
class _Heading:
    """What is equal for all pieces on one line."""

    section: Section
    status: Status
    category: str
    identity: Hashable
    designation: str = field(compare=False)
    length: float | None = field(default=None, compare=False)


@dataclass(frozen=True)
class _Piece:
    heading: _Heading
    components: tuple[str, ...]
    notes: tuple[str, ...] = ()


def build(ledger: Ledger, proposals: Sequence[Proposal]) -> tuple[Purchase, ...]:
    lines = grouped((piece.heading, piece) for piece in (*_Product(ledger).pieces(), *_proposed(proposals)))
    found = (_line(heading, pieces) for heading, pieces in lines.items())
    return tuple(sorted(found, key=lambda r: (list(SECTIONS).index(r.section), r.category, natural(r.designation))))


def _line(heading: _Heading, pieces: list[_Piece]) -> Purchase:
    # Two made parts may bear one name.
    apart = () if heading.identity == heading.designation else (min(pieces[0].components),)
    return Purchase(
        content_id("purchase", heading.status, heading.category, heading.designation, *apart),
        heading.status,
        heading.section,
        heading.category,
        heading.designation,
        len(pieces),
        tuple(piece.components for piece in pieces),
        tuple(dict.fromkeys(note for piece in pieces for note in piece.notes)),
        heading.length,
    )


def _proposed(proposals: Sequence[Proposal]) -> Iterator[_Piece]:
    for proposal in proposals:
        for category, name in (("screw", proposal.designation), *proposal.hardware):
            yield _Piece(_Heading("proposed", "proposed", category, name, name), proposal.components)


class _Product:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger, self.scene = ledger, ledger.scene
        self.shapes = ShapeKeys()
        self.hands: dict[tuple[str, ...], dict[tuple[str, ...], str]] = {}  # of each made shape, with their names

    def pieces(self) -> Iterator[_Piece]:
        for item in self.scene.items:
            if item.surplus:
                continue
            if item.source == "bought":
                yield self._bought(item)
                continue
            made = []
            for name in (name for name in item.components if name not in self.scene.ignored):
                if not (part := self._standard_part(item, name)):
                    made.append(self.scene.assembly[name])
                elif (mates := self.scene.mates(name))[0] == name:
                    heading = _Heading("standard", "present", part.category, part.designation, part.designation)
                    yield _Piece(heading, mates, tuple(_assumptions(part)))
            if made:
                yield self._made(made)

    def _standard_part(self, item: Item, name: str) -> StandardPart | None:
        """A shape that lost to "made" is a standard part all the same if it serves as one."""
        serves = name in self.ledger.settled or self.ledger.function(name) in FASTENERS
        return self.ledger.part(name) if item.source == "standard" or (serves and not item.decision) else None

    def _bought(self, item: Item) -> _Piece:
        category, notes = (
            item.kind or "bought_in",
            ("its kind is a guess",) * bool(item.kind and item.confidence < _CLOSE_CALL),
        )
        notes += ("taken as bought: correct it if you make it",) * (item.kind in _OFTEN_MADE and not item.decision)
        if item.kind in _SOLD_BY_LENGTH and (length := item.dimensions.get("length")):
            return _Piece(_Heading("cut", "cut", category, item.name, item.name, length), item.components, notes)
        # Without a kind, a name is only a label, which copies do not share.
        identity = item.name if item.kind or item.decision else self._shape(item.components)
        section: Section = "standard" if category in SUBTYPES and callouts.standards_in(item.name) else "bought"
        return _Piece(_Heading(section, "present", category, identity, item.name), item.components, notes)

    def _made(self, solids: list[Component]) -> _Piece:
        first, ids = solids[0], tuple(solid.id for solid in solids)
        shape, material = self._shape(ids), first.declared.material
        name = first.occurrence.product or first.occurrence.label
        hands = self.hands.setdefault(tuple(sorted(shape_key(self.scene.assembly, each) for each in ids)), {})
        hands.setdefault(shape, name)
        original, original_name = next(iter(hands.items()))
        notes = (*filter(None, [material]), *[f"mirror image of {original_name}"] * (original != shape))
        if len(solids) == 1 and (bar := _bar(first)):
            stock, length = bar
            heading = _Heading("cut", "made", "made", (shape, material), name, length)
            return _Piece(heading, ids, (f"{stock} x {millimetre_text(length)}", *notes))
        return _Piece(_Heading("made", "made", "made", (shape, material), name), ids, notes)

    def _shape(self, components: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(sorted(self.shapes[self.scene.assembly[name].solid] for name in components))


def _bar(component: Component) -> tuple[str, float] | None:
    """The stock and the length of a plain round bar or tube."""
    if len(component.solid.faces) > _MOST_BAR_FACES or not (profile := shape_of(component.solid).profile):
        return None
    runs = (*profile.outer_runs, *profile.bore_runs)
    if profile.features or profile.length < 2 * _LEAST_BAR * profile.radius:
        return None
    if not runs or any(run.length < 0.9 * profile.length for run in runs):
        return None
    sizes = "/".join(millimetre_text(2 * run.radius) for run in runs)
    return f"{'tube' if profile.bore_runs else 'round bar'} Ø{sizes}", round(profile.length, 2)


def _assumptions(part: StandardPart) -> Iterator[str]:
    if part.confidence < _GUESS:
        yield "its kind is a guess"
    thread = threads.of_size(part.nominal_diameter, part.dimensions.get("pitch"))
    if part.pitch_source == "assumed" and thread:
        is_nominal = abs((part.drawn_diameter or thread.major) / thread.major - 1) < 0.01
        if not (part.standard or part.corrected or is_nominal):
            yield f"size guessed from Ø{millimetre_text(part.drawn_diameter or 0.0)}"
        yield "coarse pitch assumed" if thread.coarse else "fine pitch assumed"
    if part.left_handed:
        yield "left-hand thread"
    elif part.is_mirrored:
        name = f"{thread.size if thread else 'M8'} LH"
        yield f'some are drawn left-handed, and taken for mirrored copies: name them like "{name}" if that is meant'
    length = part.dimensions.get("shoulder_length", part.dimensions.get("length"))
    if part.category == "screw" and thread and length and not fasteners.is_stock_length(thread, length):
        yield "no stock length"
