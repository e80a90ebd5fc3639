"""What a line of a BOM may mean: each piece of the order list, and each subassembly."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass

from ..data.threads import INCH
from ..model import designations
from ..model.known import Known
from ..model.orders import Purchase
from ..model.wording import bare
from . import specs
from .specs import Spec


@dataclass(frozen=True, eq=False)
class Thing:
    components: tuple[str, ...]
    title: str
    names: tuple[str, ...]  # its author's
    line: Purchase | None = None  # None for a subassembly
    spec: Spec | None = None  # of a fastener, a standoff or a spacer
    sizes: frozenset[float] = frozenset()  # in mm and in inches
    noun: str = ""  # our name for its kind


def things_of(known: Known) -> list[Thing]:
    pieces = [(line, ids) for line in known.functions.order_list if line.status != "proposed" for ids in line.things]
    inside: dict[str, list[tuple[str, ...]]] = defaultdict(list)
    for _, ids in pieces:
        for path in known.assembly.above(ids[0]):
            inside[path].append(ids)
    containers, found = known.assembly.containers, []
    for line, ids in pieces:
        own = (
            name for path in known.assembly.above(ids[0]) if len(inside[path]) == 1 for name in containers[path].names
        )
        found.append(_piece(known, line, ids, tuple(dict.fromkeys((*known.assembly[ids[0]].names, *own)))))
    for path, members in inside.items():
        if 1 < len(members) < len(pieces) and (names := containers[path].names):
            found.append(Thing(tuple(name for ids in members for name in ids), bare(names[-1]), names))
    return found


def titles(things: list[Thing], units: int) -> str:
    """Such as "4 × ISO 4762 M6x16 and 2 × ISO 4762 M6x20"."""
    return " and ".join(f"{count * units} × {title}" for title, count in Counter(t.title for t in things).items())


def _piece(known: Known, line: Purchase, ids: tuple[str, ...], names: tuple[str, ...]) -> Thing:
    part = known.functions.standard_parts.get(ids[0]) if line.section == "standard" else None
    dimensions = (part or known.items.of[ids[0]]).dimensions
    solid = known.assembly[ids[0]].solid
    sizes = (*dimensions.values(), *(solid.box[1] - solid.box[0]).tolist())
    spec: Spec | None
    if part:
        spec, noun = specs.spec_of(part), designations.noun_of(part)
    else:
        texts = (line.designation,) * (line.status != "made") + tuple(map(bare, names))
        named = next((each for each in map(specs.spec_in, texts) if each.category and each.callout), None)
        length = dimensions.get("length") if line.category == "standoff" else None
        spec, noun = named and specs.with_length(named, length), line.category.replace("_", " ")
    both = frozenset(round(size / unit, digits) for size in sizes for unit, digits in ((1, 0), (1, 1), (INCH, 3)))
    title = bare(names[0] if names else line.designation) if line.status == "made" else line.designation
    return Thing(ids, title, names, line, spec if spec and spec.callout else None, both, noun)
