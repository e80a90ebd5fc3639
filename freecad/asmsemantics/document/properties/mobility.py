"""A component's rigid group, and how it can move against its neighbours."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from ...model.known import Known
from ...model.mobility import group_names
from . import Property

# A plate with a thousand screws is anchored a thousand times.
_MOST_NAMED = 8


def properties(known: Known) -> Iterator[Property]:
    mobility, assembly = known.mobility, known.assembly
    names = group_names(assembly, mobility)
    groups = {component: names[group.id] for component, group in mobility.group_of.items()}
    yield Property("RigidGroup", "text", "The set of components that it moves with", groups)

    partners: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for pair in mobility.pairs:
        fit = pair.fit.replace("_", " ") if pair.fit else f"{pair.dof} freedoms"
        for component, other in (pair.components, pair.components[::-1]):
            partners[component].append((fit, assembly[other].label))
    fits = {component: _lines(rows) for component, rows in partners.items()}
    yield Property("Mobility", "texts", "How it can move against each component that constrains it", fits)

    joints: dict[str, list[str]] = defaultdict(list)
    for joint in mobility.joints:
        for side in (0, 1):
            for component in dict.fromkeys(pair[side] for pair in joint.pairs):
                joints[component].append(f"{joint.motion} with {names[joint.groups[1 - side]]}")
    yield Property("Joints", "texts", "The joints between rigid groups that it takes part in", dict(joints))


def _lines(rows: list[tuple[str, str]]) -> list[str]:
    counts = Counter(fit for fit, _ in rows)
    named = [f"{fit} with {label}" for fit, label in rows if counts[fit] <= _MOST_NAMED]
    return sorted([*named, *(f"{fit} with {count} components" for fit, count in counts.items() if count > _MOST_NAMED)])
