"""Parts, and islands of parts, that nothing joins to the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..geometry.disjoint_sets import DisjointSets
from ..geometry.frames import Frame
from ..model.verdicts import Evidence
from ..model.wording import listed, mm
from .design import Design
from .faults import Fault
from .nearby import Stretch

_MOST_ROWS = 10  # beyond this the parts are laid out, as for printing, and one row says so


def check(design: Design) -> Iterator[Fault]:
    present = dict.fromkeys(component.id for component in design.components)
    islands = DisjointSets(filter(present.__contains__, link) for link in _links(design)).groups(present)
    islands.sort(key=lambda island: (-len(island), -sum(design.assembly[member].volume for member in island)))
    for island in islands[1:]:
        # What lies round a selection is read only in part, so it may well reach the rest.
        if all(design.assembly[member].occurrence.selected for member in island):
            fault = _fault(design, island)
            yield replace(fault, repeats="far") if len(islands) > _MOST_ROWS and not fault.figures else fault


def _links(design: Design) -> Iterator[Sequence[str]]:
    most = design.rules.floating.resting_gap + 1e-6
    for interface in design.all_interfaces:
        # A shaft in a loose hole is caught in it, and so is a ball in its socket.
        is_caught = interface.patch.geometry in ("cylinder", "sphere")
        if interface.patch.separation <= most or is_caught or interface.id in design.functions.conventions:
            yield interface.components
    functions = design.functions
    for table in (functions.fastenings, functions.proposals, design.parts.units, design.interfaces.problems):
        yield from (joined.components for joined in table)
    yield from functions.bonds


def _fault(design: Design, island: list[str]) -> Fault:
    members = sorted(island, key=lambda member: (-design.assembly[member].volume, member))
    inside = set(members)
    around = (met for member in members for met in design.touching(member) if not inside.issuperset(met.components))
    nearest = min(around, key=lambda clearance: clearance.separation, default=None)
    names, is_lone = listed(map(design.name, members)), len(members) == 1
    message = f"{names} touches nothing" if is_lone else f"{names} touch nothing but each other"
    figures, place = {}, design.assembly[members[0]].center
    if nearest:
        other = next(component for component in nearest.components if component not in inside)
        message += f", and {design.label(other)} is {mm(nearest.separation)} away"
        advice = "Close the gap, or add what fills it."
        figures, place = {"gap": nearest.separation}, nearest.center
    else:
        them = "it" if is_lone else "them"
        advice = f"Move {them} into place, add the part that holds {them}, or hide what is spare."
    gap, most = nearest.separation if nearest else "beyond the clearance limit", mm(design.rules.floating.resting_gap)
    evidence = (Evidence("Gap to the nearest other part", gap, f"at most {most}", "mm" if nearest else ""),)
    repeats = tuple(sorted(design.shape(member) for member in members))
    if all(map(design.is_hardware, members)) and (hole := _hole_ahead(design, members[0])):
        figures["out_of_hole"] = hole.start
        advice = f"It stands {mm(hole.start)} short of its hole in {design.label(hole.component)}: run it in."
    return Fault("floating", "warning", tuple(members), f"{message}.", place, figures, (), evidence, repeats, advice)


def _hole_ahead(design: Design, screw: str) -> Stretch | None:
    """The nearest hole of about its size at which a screw points. Its stations count from the screw's tip."""
    part, frame = design.standard_parts.get(screw), design.assembly[screw].frame
    if not part or part.category != "screw" or not {"nominal_diameter", "length"} <= part.dimensions.keys():
        return None
    diameter, length = part.dimensions["nominal_diameter"], part.dimensions["length"]
    line, reach = Frame.along(frame.points(part.origin + length * part.axis), frame.directions(part.axis)), 2 * length
    near = (other for other in design.along(line, 0.0, reach, diameter) if other.id != screw)
    bores = (bore for other in near for bore in design.nearby.bores(other, line, 0.5 * diameter))
    fitting = (bore for bore in bores if 0 < bore.start < reach and 0.7 < bore.diameter / diameter < 1.4)
    return min(fitting, key=lambda bore: bore.start, default=None)
