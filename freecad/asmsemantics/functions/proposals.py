"""The fasteners that empty stacks of holes want."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..data import fasteners
from ..geometry.grouping import grouped
from ..model.functions import Fastening, Proposal
from ..model.kinds import FASTENERS
from ..model.screw_lengths import length_through
from ..model.stacks import EmptyStack, HolePattern
from ..model.verdicts import Evidence, content_id
from .scene import Ledger, Scene

Joint = tuple[frozenset[str], float]  # the parts that are joined, and the nominal diameter


def _joint(scene: Scene, components: Iterable[str], diameter: float | None) -> Joint:
    return frozenset(c for c in components if scene.category(c) not in FASTENERS), round(diameter or 0.0, 2)


def propose(ledger: Ledger, stacks: Sequence[EmptyStack]) -> tuple[list[Proposal], list[HolePattern]]:
    scene = ledger.scene
    if not scene.conventions.proposals.enabled or not stacks:
        return [], []
    held = (f for f in ledger.fastenings if f.clamps and (f.threaded_into or ledger.function(f.fastener) == "bolt"))
    filled = grouped((_joint(scene, f.components[1:], f.nominal_diameter), f) for f in held)
    wanting = (stack for stack in stacks if not scene.bought.are_one(stack.components))
    empty = grouped((_joint(scene, stack.components, stack.thread.major), stack) for stack in wanting)
    offsets = {s.shank.component: max((x.offset for x in s.stack.layers), default=0.0) for s in ledger.seatings}
    proposals, patterns = [], []
    for (parts, diameter), group in empty.items():
        siblings = filled.get((parts, diameter), [])
        # Holes that are no further off than those with screws in them take a screw as well.
        usual = min((offsets.get(sibling.fastener, 0.0) for sibling in siblings), default=0.0)
        in_line = tuple(stack for stack in group if _is_in_line(scene, stack, usual))
        askew = tuple(stack for stack in group if stack not in in_line)
        name = content_id("pattern", "proposed", tuple(sorted(parts)), str(diameter)) if len(in_line) > 1 else None
        found = [
            _like_siblings(ledger, proposal, stack, siblings)
            for stack in in_line
            if (proposal := _proposal(scene, stack, name))
        ]
        patterns.append(HolePattern(tuple(f.id for f in siblings), in_line, askew, tuple(p.id for p in found)))
        proposals += found
    return _presumed(scene, proposals, [parts for parts, _ in filled]), patterns


def _is_in_line(scene: Scene, stack: EmptyStack, usual: float) -> bool:
    """Whether no hole is further off than the screw's play allows, or than is usual."""
    plays = [max(0.0, layer.diameter - stack.thread.major) / 2 for layer in stack.layers]
    spare = min(plays) + scene.conventions.screws.misalignment
    return all(layer.offset <= max(play + spare, usual + 0.01) for layer, play in zip(stack.layers, plays))


def _proposal(scene: Scene, stack: EmptyStack, pattern: str | None) -> Proposal | None:
    """None where no stock length fits."""
    thread, last = stack.thread, stack.layers[-1]
    start, is_recessed, is_countersunk = head_seat(stack)
    hardware: list[tuple[str, str]] = []
    end = last.start
    if not stack.is_tapped:
        under_head = 0.0 if is_recessed else _washer_on(scene, stack, 0)
        under_nut = _washer_on(scene, stack, -1)
        hardware = [("nut", fasteners.designation("nut", "hex", thread))]
        hardware += [("washer", fasteners.designation("washer", "flat", thread)) for t in (under_head, under_nut) if t]
        start, end = start - under_head, last.end + under_nut
    nut = fasteners.size_for("nut", "hex", thread)
    beyond_nut = end + (nut.dimensions["height"] if nut else 0.9 * thread.major)
    if (length := length_through(scene.conventions.screws, stack, start, beyond_nut)) is None:
        return None
    head = "socket_countersunk" if is_countersunk else "socket_cap"
    faces = tuple(scene.holes.holes[x.number].steps[0].faces[:1] for x in stack.layers if x.number is not None)
    return Proposal(
        id=content_id("proposal", stack.components, faces),
        components=stack.components,
        nominal_diameter=thread.major,
        length=length,
        nut=not stack.is_tapped,
        designation=fasteners.designation("screw", head, thread, length),
        origin=stack.origin + start * stack.axis,
        axis=stack.axis,
        grip_length=end - start,
        hardware=tuple(hardware),
        pattern=pattern,
        evidence=tuple(Evidence(f"Hole in {scene.label(x.component)}", x.bore, unit="mm") for x in stack.layers),
    )


def head_seat(stack: EmptyStack) -> tuple[float, bool, bool]:
    """The station from which the screw's length counts, whether its head is in a recess, and whether that is a cone."""
    first, diameter = stack.layers[0], stack.thread.major
    mouth = [(across, z) for across, z in first.corners if z <= first.bore_span[0] + 0.01]
    widest, level = max(mouth, key=lambda corner: (round(corner[0], 2), corner[1]))
    is_countersunk = widest > 1.7 * diameter and level < min(first.start - 0.1, first.bore_span[0] - 0.2 * diameter)
    return level if is_countersunk else first.start, widest > 1.45 * diameter, is_countersunk


def _washer_on(scene: Scene, stack: EmptyStack, end: int) -> float:
    """The thickness of the washer that the first or the last layer wants; 0 for none."""
    washer = fasteners.size_for("washer", "flat", stack.thread)
    is_wanted = scene.conventions.proposals.washers and scene.category(stack.components[end]) != "washer"
    return washer.dimensions["thickness"] if washer and is_wanted else 0.0


def _like_siblings(ledger: Ledger, proposal: Proposal, stack: EmptyStack, siblings: list[Fastening]) -> Proposal:
    """Beside like holes that have screws, the hardware that those have. Their grip may differ by two washers."""
    washer = fasteners.size_for("washer", "flat", stack.thread)
    margin = 2 * (washer.dimensions["thickness"] if washer else 0.0) + 0.1
    for sibling in siblings[:20]:
        screw = ledger.part(sibling.fastener)
        if screw and screw.category == "screw" and abs((sibling.grip_length or 0.0) - proposal.grip_length) <= margin:
            wanted = {"nut", "washer"}.difference(map(ledger.scene.category, stack.components))
            others = filter(None, map(ledger.part, sibling.components[1:]))
            hardware = tuple((part.category, part.designation) for part in others if part.category in wanted)
            return replace(
                proposal, length=screw.dimensions["length"], designation=screw.designation, hardware=hardware
            )
    return proposal


def _presumed(scene: Scene, proposals: list[Proposal], fastened: list[frozenset[str]]) -> list[Proposal]:
    """A lone through hole between two parts may as well be a pivot."""
    joined = [_joint(scene, proposal.components, None)[0] for proposal in proposals]
    shared = Counter((a, b) for parts in (*joined, *fastened) for a in parts for b in parts if a < b)
    is_fixed = [all(any(shared[min(a, b), max(a, b)] > 1 for b in parts) for a in parts) for parts in joined]
    return [replace(p, presumed_fastened=fixed or not p.nut) for p, fixed in zip(proposals, is_fixed)]
