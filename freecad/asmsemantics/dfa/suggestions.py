"""What to change, ranked by the manual time that it saves. Each saving is for that change alone."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ..model.dfa import Assessment, HandledItem, Line, Suggestion, SuggestionKind
from ..model.known import Known
from ..model.verdicts import content_id
from .estimates import Estimator
from .minimum import Necessity, stated_material
from .roles import Roles
from .rules import Case

_LEAST_SAVING = 0.05  # s
_NEARLY_SYMMETRIC = 0.01  # how far its centre of volume is from its envelope's, as a share of that
_NEXT_THREAD = 1.35  # from M3 to M4, or from M6 to M8


def ranked(*groups: Iterator[Suggestion]) -> tuple[Suggestion, ...]:
    worthwhile = [suggestion for group in groups for suggestion in group if suggestion.saving >= _LEAST_SAVING]
    return tuple(sorted(worthwhile, key=lambda suggestion: -round(suggestion.saving, 6)))


def _suggestion(kind: SuggestionKind, components: tuple[str, ...], message: str, saving: float) -> Suggestion:
    return Suggestion(content_id("suggestion", kind, components), kind, components, message, saving)


def symmetries(
    lines: tuple[Line, ...], cases: Mapping[str, Case], of: Mapping[str, Assessment], known: Known, estimator: Estimator
) -> Iterator[Suggestion]:
    """For made parts that only small features keep from it. Nobody takes a plainly lopsided one the wrong way round."""
    for line in lines:
        first = line.items[0].components[0]
        envelope = of[first].form.envelope
        lopsidedness = np.abs(envelope.frame.local(known.assembly[first].solid.center) / envelope.extents).max()
        if known.items.of[first].source != "made" or lopsidedness > _NEARLY_SYMMETRIC:
            continue
        rotational = envelope.rotational
        now = [cases[item.components[0]] for item in line.items]
        then = [replace(c, alpha=min(c.alpha, 180.0), beta=0.0 if rotational else min(c.beta, 180.0)) for c in now]
        saving = sum(estimator.handling(a) - estimator.handling(b) for a, b in zip(now, then))
        ways = ["with either end first"] * any(a.alpha != b.alpha for a, b in zip(now, then))
        if any(a.beta != b.beta for a, b in zip(now, then)):
            ways.append("at any angle" if rotational else "after half a turn")
        message = f"Make {line.label} symmetric, so that it goes in {' and '.join(ways)}."
        yield _suggestion("make_symmetric", line.components, message, saving)


def merges(
    lines: tuple[Line, ...], needs: Mapping[str, Necessity], of: Mapping[str, Assessment], known: Known, roles: Roles
) -> Iterator[Suggestion]:
    """Parts that need not be separate, each with a larger neighbour. Repeats between the same two lines are one."""
    items = {item.components[0]: item for line in lines for item in line.items}
    line_of = {item.components[0]: line for line in lines for item in line.items}
    hardware = _hardware_by_pair(known, roles)
    folded: dict[tuple[Line, Line], list[tuple[str, str, list[str], float]]] = {}
    for key, item in items.items():
        if item.necessary >= 1:
            continue
        options = []
        for partner, area in needs[key].partners.items():
            spared = [piece for piece in hardware.get(frozenset((key, partner)), ()) if piece in items]
            time = item.manual.time + sum(items[piece].manual.time for piece in spared)
            options.append((round(time, 6), area, partner, spared))
        if options:
            time, _, partner, spared = max(options, key=lambda option: option[:2])
            merge = key, partner, spared, time * (1 - item.necessary)
            folded.setdefault((line_of[key], line_of[partner]), []).append(merge)
    for found in folded.values():
        key, partner, spared, _ = found[0]
        first, second = (known.assembly[name].label for name in (key, partner))
        message = f"Merge {first} into {second}"
        message += ", if one material will do" * any(not stated_material(of[name]) for name in (key, partner))
        message += ": they never move apart"
        message += f", and {len(spared)} fastener{'s' * (len(spared) > 1)} would go with the joint" * bool(spared)
        message += f" (in {len(found)} places)." if len(found) > 1 else "."
        components = tuple(dict.fromkeys(component for merge in found for component in merge[:2]))
        yield _suggestion("merge", components, message, sum(merge[3] for merge in found))


def _hardware_by_pair(known: Known, roles: Roles) -> dict[frozenset[str], dict[str, None]]:
    """The fasteners, with their washers and nuts, that join each set of parts and no others."""
    found: dict[frozenset[str], dict[str, None]] = {}
    for fastening in known.functions.fastenings:
        hardware = [key for key in fastening.components if roles.is_fastener(key)]
        found.setdefault(frozenset(fastening.components) - set(hardware), {}).update(dict.fromkeys(hardware))
    for key, function in known.functions.of.items():
        if function.name in ("dowel_pin", "key"):
            joined = frozenset(interface.other(key) for interface in known.interfaces.of(key))
            found.setdefault(joined, {})[key] = None
    return found


def screw_sizes(places: Mapping[str, Mapping[str, list[str]]], known: Known, seconds: float) -> Iterator[Suggestion]:
    """Only for sizes that could stand in for the commonest one."""
    for place, screws in places.items():
        ranked = sorted(screws, key=lambda designation: -len(screws[designation]))
        sizes = [known.functions.standard_parts[screws[designation][0]].dimensions for designation in ranked]
        kinds = [designation for designation, size in zip(ranked, sizes) if _are_near(size, sizes[0])]
        if len(kinds) > 1:
            listed = ", ".join(f"{len(screws[designation])} × {designation}" for designation in kinds)
            message = f"Use one screw size on {known.assembly[place].label}, which now has {listed}."
            components = tuple(screw for designation in kinds for screw in screws[designation])
            yield _suggestion("one_screw_size", components, message, (len(kinds) - 1) * seconds)


def _are_near(first: Mapping[str, float], second: Mapping[str, float]) -> bool:
    (thin, thick), (short, long) = (
        sorted(size.get(name, 0.0) for size in (first, second)) for name in ("nominal_diameter", "length")
    )
    return thick <= _NEXT_THREAD * thin and long - short <= 2 * thick


def washers(lines: tuple[Line, ...], known: Known, roles: Roles) -> Iterator[Suggestion]:
    """Those under a head or a nut. Any other is a spacer or a thrust washer."""
    under = {name for each in known.functions.fastenings for name in (*each.clamps[:1], *each.clamps[-1:])}
    for line in lines:
        loose: list[HandledItem] = [item for item in line.items if roles.of(item.components[0]) == "washer"]
        loose = [item for item in loose if item.necessary < 1 and item.components[0] in under]
        message = f"Drop {len(loose)} × {line.label}: use flanged screws or nuts, or captive washers."
        saving = sum(item.manual.time * (1 - item.necessary) for item in loose)
        yield _suggestion("drop_washers", tuple(item.components[0] for item in loose), message, saving)
