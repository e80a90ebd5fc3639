"""Tell the DFA stage what geometry cannot."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..data import materials
from ..dfa import choices
from ..model.errors import InputError
from ..model.review import Decision
from ._arguments import Chosen, component_ids
from .analysis import Analysis
from .review import decide, revoke


def set_dfa(analysis: Analysis, components: Chosen, reason: str = "", **settings: Any) -> Analysis:
    """An analysis in which these components have these settings. None restores a default.

    `flexible`, `sticky`, `tangling`, `abrasive`, `obstructed` and `necessary` are True, False or a degree from 0 to 1.
    `material` is a name, `density` is in kg/m³, `securing` is an operation such as "press", and `insertion_axis` is
    a global direction. Raises `InputError`.
    """
    ids = component_ids(analysis, components)
    values = {name: choices.checked(name, value) for name, value in settings.items()}
    if values.get("material") and not values.get("density") and not materials.family(values["material"]):
        known = ", ".join(materials.DENSITIES)
        raise InputError(f"the density of {values['material']!r} is not known; give it too, or choose from {known}")
    if values.get("insertion_axis"):
        values["insertion_axis"] = (
            np.array(values["insertion_axis"]) @ analysis.assembly[ids[0]].frame.rotation
        ).tolist()

    made = [Decision(choices.KIND, ids, {name: value}, reason=reason, topic=name) for name, value in values.items()]
    earlier = analysis.review.of_kind(choices.KIND)
    # A default needs a decision of its own only to overrule one that covers other components too.
    needless = [
        decision
        for decision in made
        if decision.value[decision.topic] is None
        and not any(
            decision.topic in other.value and other.subject != decision.subject and set(ids) & set(other.components)
            for other in earlier
        )
    ]
    if undone := [other for other in earlier if any(other.subject == decision.subject for decision in needless)]:
        analysis = revoke(analysis, *undone)
    kept = [decision for decision in made if decision not in needless]
    return decide(analysis, *kept) if kept else analysis
