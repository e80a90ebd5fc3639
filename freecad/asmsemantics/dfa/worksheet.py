"""The product's worksheet: one line for each distinct part."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

from ..model.dfa import Assessment, HandledItem, Line
from ..model.known import Known
from ..model.verdicts import content_id
from ..shapes.description import first_of_each_shape
from . import insertion
from .roles import Roles
from .rules import Case


def cases(
    items: list[str], known: Known, roles: Roles, of: Mapping[str, Assessment], chosen: Mapping[str, Mapping[str, Any]]
) -> dict[str, Case]:
    """What the rules need to know of each item, by its first component."""
    main = insertion.main_axis(of[item].insertion_axis for item in items)
    steps = known.buildability.step_of if known.settings.dfa_sequence else {}
    obstructed = {component for component, step in steps.items() if step.obstructed}
    found = {}
    for item in items:
        assessment, given, members = of[item], chosen.get(item, {}), roles.item_of[item]
        operations = [roles.securing(member) for member in members]
        securing = given.get("securing") or next((name for name in operations if name != "none"), "none")
        seated = any(roles.seats(member) for member in members) or assessment.insertion_source == "user"
        alpha, beta = _symmetry_in_the_hand(item, assessment, roles, known)
        found[item] = Case(
            code=assessment.orientation.digits,
            securing=securing,
            alpha=alpha,
            beta=beta,
            size=round(max(assessment.form.envelope.dimensions), 3),
            thickness=round(min(assessment.form.envelope.dimensions), 3),
            mass=round(sum(of[member].mass for member in members if member in of), 3),
            sideways=insertion.sideways(assessment.insertion_axis, main) if seated and main is not None else 0.0,
            obstructed=given.get("obstructed", float(item in obstructed)),
            close_fit=float(securing == "none" and any(insertion.has_close_fit(member, roles) for member in members)),
            **assessment.traits,
        )
    return found


def _symmetry_in_the_hand(item: str, assessment: Assessment, roles: Roles, known: Known) -> tuple[float, float]:
    """Nobody lines up a screw's drive, a thread or a nut's flats before putting the part in."""
    form, symmetry, part = assessment.form, assessment.insertion_symmetry, roles.standard_part(item)
    axis = known.assembly[item].frame.directions(form.envelope.frame.axis)
    lengthwise = form.envelope.rotational and abs(axis @ assessment.insertion_axis) > 0.999
    if not lengthwise or assessment.orientation.digits[2] != "0":
        return symmetry.alpha, symmetry.beta
    spins = bool(part and part.category != "gear") or any(feature.ignored == "thread" for feature in form.features)
    either_end = form.reversible and not (part and part.category == "screw")
    return min(symmetry.alpha, 180.0) if either_end else symmetry.alpha, 0.0 if spins else symmetry.beta


def screws_by_place(items: list[str], known: Known, roles: Roles) -> dict[str, dict[str, list[str]]]:
    """For each part that screws go through first: those screws, by their designation."""
    present = set(items)
    places: dict[str, dict[str, list[str]]] = {}
    for fastening in known.functions.fastenings:
        part = roles.standard_part(fastening.fastener)
        held = [key for key in (*fastening.clamps, *fastening.threaded_into) if not roles.is_fastener(key)]
        if part and part.category == "screw" and held and fastening.fastener in present:
            places.setdefault(held[0], {}).setdefault(part.designation, []).append(fastening.fastener)
    return places


def lines(items: list[HandledItem], known: Known, roles: Roles, of: Mapping[str, Assessment]) -> tuple[Line, ...]:
    """The slowest first. Equal shapes that the file stores as copies share a line."""
    shape_of = first_of_each_shape(component.solid for component in known.assembly)
    groups: dict[tuple[Any, ...], list[HandledItem]] = {}
    for item in items:
        first = item.components[0]
        assessment = of[first]
        shapes = sorted(shape_of[known.assembly[member].solid.key] for member in item.components)
        key = (*shapes, assessment.form.hand, assessment.material, *assessment.traits.values())
        groups.setdefault(key, []).append(item)
    found = [
        Line(content_id("dfa", group[0].components[0]), _label(group, known, roles), tuple(group))
        for group in groups.values()
    ]
    return tuple(sorted(found, key=lambda line: -round(line.manual.time, 6)))


def _label(items: list[HandledItem], known: Known, roles: Roles) -> str:
    first = items[0].components[0]
    if known.items.of[first].source == "bought":
        return known.items.of[first].name
    part = roles.standard_part(first)
    if part and part.designation:
        return part.designation
    return Counter(known.assembly[item.components[0]].label for item in items).most_common(1)[0][0]
