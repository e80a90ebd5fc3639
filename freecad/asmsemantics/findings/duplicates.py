"""Two equal shapes in one place."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ..model.verdicts import Evidence
from ..model.wording import counted
from .design import Design
from .faults import Fault

_WHY = (Evidence("The two have one shape, and share nine tenths of their volume or more"),)


def check(design: Design) -> Iterator[Fault]:
    copies = design.functions.duplicates
    doubled = _doubled_containers(design)
    by_container: dict[str, list[Fault]] = defaultdict(list)
    for copy, original in copies.items():
        message = f"{design.name(copy)} is a second {design.label(original)} in the same place."
        place = design.assembly[copy].center
        fault = Fault("duplicate", "error", (copy, original), message, place, evidence=_WHY, advice="Delete one.")
        if container := next((path for path in reversed(design.assembly.above(copy)) if path in doubled), None):
            by_container[container].append(fault)
        else:
            yield fault
    for path, faults in by_container.items():
        label = design.assembly.containers[path].label
        message = f"{label}, with its {counted(len(faults), 'part')}, is in the model twice in the same place."
        yield replace(faults[0], message=message, symptoms=tuple(faults[1:]))


def _doubled_containers(design: Design) -> set[str]:
    """The subassemblies of several parts that hold nothing but surplus copies."""
    copies = Counter(path for copy in design.functions.duplicates for path in design.assembly.above(copy))
    held = Counter(path for c in design.assembly for path in design.assembly.above(c.id)) if copies else copies
    return {path for path, count in copies.items() if count == held[path] > 1}
