"""The steps of assembly in an assembler's words, for the page and the panel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass

from ..geometry.grouping import grouped
from ..model.buildability import Step
from ..model.kinds import FASTENERS
from ..model.known import Known
from ..model.wording import listed

_MOST_NAMED = 6


@dataclass(frozen=True, eq=False)
class Instruction:
    number: str
    step: Step
    there: tuple[str, ...]
    sentence: str
    hardware: Counter[str]  # the fasteners to take
    undrawn: Counter[str]  # and those that holes call for, which the model lacks
    notes: tuple[str, ...]
    like: str = ""  # of a subassembly: the number of the first one that is equal to it, if that is another

    @property
    def lines(self) -> Iterator[str]:
        if self.hardware:
            yield f"Hardware: {counts(self.hardware)}."
        if self.undrawn:
            yield f"Hardware that is not drawn, judged from the holes: {counts(self.undrawn)}."
        if self.step.tools:
            yield f"{'Tools' if self.step.tools[1:] else 'Tool'}: {'; '.join(self.step.tools)}."
        yield from self.notes


def counts(names: Mapping[str, int]) -> str:
    return ", ".join(f"{count} × {name}" for name, count in names.items())


def taken_in(step: Step) -> str:
    """Such as "Foot", or "4 × washer ISO 7089 M5"."""
    names = Counter(insertion.name for insertion in step.insertions)
    return listed((name if count == 1 else f"{count} × {name}" for name, count in names.items()), _MOST_NAMED)


def instructions(known: Known) -> list[Instruction]:
    """One for each step of the walk."""
    return list(_Writer(known).all())


def without_repeats(every: list[Instruction]) -> list[Instruction]:
    """Equal subassemblies are described once."""
    repeats = tuple(f"{each.number}." for each in every if each.like)
    return [each for each in every if not each.number.startswith(repeats)]


class _Writer:
    def __init__(self, known: Known) -> None:
        self._known, self._steps = known, list(known.assembly_plan.walk())
        singles = (insertion for _, step, _ in self._steps if not step.steps for insertion in step.insertions)
        self._name_of = {name: insertion.name for insertion in singles for name in insertion.components}
        self._tightened_in = {screw: number for number, step, _ in self._steps for screw in step.tightens}
        firsts: dict[Hashable, str] = {}
        nested = ((number, step) for number, step, _ in self._steps if step.steps)
        self._first_like = {number: firsts.setdefault(self._make_up(step), number) for number, step in nested}
        presumed = (each for each in known.functions.proposals if each.presumed_fastened)
        self._proposals = grouped((name, proposal) for proposal in presumed for name in proposal.components)

    def all(self) -> Iterator[Instruction]:
        for number, step, there in self._steps:
            hardware = Counter(
                each.name for each in step.insertions if not step.steps and self._fastens(each.components)
            )
            sentence, notes = self._sentence(number, step, set(there), hardware), tuple(self._notes(step))
            like = first if (first := self._first_like.get(number, number)) != number else ""
            yield Instruction(number, step, there, sentence, hardware, self._undrawn(step, set(there)), notes, like)

    def _make_up(self, step: Step) -> Hashable:
        """Equal for subassemblies of the same parts in the same places."""
        assembly = self._known.assembly
        base = assembly[step.steps[0].components[0]].frame
        places = ((name, base.local(assembly[name].center).round(2).tolist()) for name in step.components)
        return tuple(sorted((self._name_of.get(name, name), *place) for name, place in places))

    def _fastens(self, components: tuple[str, ...]) -> bool:
        kinds = self._known.items.of[components[0]].kind, self._known.functions.kind(components[0])
        return not FASTENERS.isdisjoint(kinds) or "standoff" in kinds

    def _sentence(self, number: str, step: Step, there: set[str], hardware: Counter[str]) -> str:
        what = self._subassembly(number) if step.steps else taken_in(step)
        if not step.insertions[0].moves:
            count = list(self._first_like.values()).count(number.rpartition(".")[0])
            start = f"Make {count} equal subassemblies. Start each" if count > 1 else "Start a subassembly"
            return f"{start if '.' in number else 'Start'} with {what}."
        if step.loose:
            later = listed(self._tightened_in[name] for name in step.components if name in self._tightened_in)
            return f"Put in {what}, loosely until step {later}." if later else f"Put in {what}, ready for a later step."
        if step.tool and hardware and not step.tightens:
            return f"Fit and tighten {what}."
        seats = self._seats(step, there)
        onto = f" to {self._names(seats)}" if seats else ""
        what = f"another {what}" if onto == f" to {what}" else what
        if not step.tightens:
            return f"Fit {what}{onto}."
        screws = counts(Counter(self._name_of.get(name, self._known.assembly[name].label) for name in step.tightens))
        return f"Fit {what}{'' if hardware else onto}, and then tighten {screws}."

    def _subassembly(self, number: str) -> str:
        first = self._first_like[number]
        last = next(len(step.steps) for each, step, _ in self._steps if each == first)
        return f"{'the' if first == number else 'another'} subassembly of steps {first}.1 to {first}.{last}"

    def _seats(self, step: Step, there: set[str]) -> list[str]:
        """For each thing that goes in, the part that is there on which it bears most."""
        seats = []
        for insertion in step.insertions:
            areas: dict[str, float] = {}
            for name in insertion.components:
                for row in self._known.interfaces.of(name):
                    if (other := row.other(name)) in there and not self._fastens((other,)):
                        areas[other] = areas.get(other, 0.0) + row.shared_area * (
                            0.01 if row.kind == "clearance" else 1
                        )
            seats += [max(areas, key=areas.__getitem__)] if areas else []
        return seats

    def _undrawn(self, step: Step, there: set[str]) -> Counter[str]:
        """The proposed screws whose stacks this step completes."""
        found: Counter[str] = Counter()
        for proposal in dict.fromkeys(each for name in step.components for each in self._proposals.get(name, ())):
            if (earlier := set(proposal.components).difference(step.components)) and earlier <= there:
                for category, designation in (("screw", proposal.designation), *proposal.hardware):
                    found[designation if category in designation.lower() else f"{category} {designation}"] += 1
        return found

    def _notes(self, step: Step) -> Iterator[str]:
        if moves := next((insertion.moves for insertion in step.insertions if len(insertion.moves) > 1), None):
            yield f"Two moves: bring it in from the side, then {moves[-1].distance:.3g} mm into its place."
        if step.slides_under:
            yield "Slide it in under the loose heads."
        if step.deforms:
            yield "It has to deform to go in."
        if not step.touches:
            yield "It touches nothing that is there yet: hold it in place."
        if step.through:
            yield f"As drawn it clashes with {self._names(step.through)}."

    def _names(self, components: Iterable[str]) -> str:
        return listed(self._name_of.get(name, self._known.assembly[name].label) for name in components)
