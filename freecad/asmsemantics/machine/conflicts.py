"""Joints that the user has set and that cannot hold, with the parts that prevent them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..geometry.lines import ROUGHLY, are_coaxial, are_parallel
from ..model.known import Known
from ..model.machine import Machine, MachineJoint
from ..model.verdicts import Problem
from ..model.wording import listed
from .loops import Link, Network, links_of
from .relations import Relations, Site


def conflicts(known: Known, machine: Machine, relations: Relations) -> Iterator[Problem]:
    label = {component.id: component.label for component in known.assembly}
    links = links_of(machine.joints)
    sites = [site for site in relations.sites if site.kind == "set" and not site.is_free]
    blocks = {links[link]: (block, link) for block in (Network(links).blocks if sites else ()) for link in block.links}
    for site in sites:
        a, b = site.components
        joint = machine.joint(a, b)
        if machine.body_of[a] is machine.body_of[b]:
            culprits = _bonded_between(site, relations)
            through = f" through {listed(label[c] for c in culprits)}" if culprits else ""
            cause = f"you have also made them one body{through}"
        elif joint is None or not _is_as_set(joint, site):
            culprits = list(joint.components) if joint else []
            cause = f"their bodies already have another joint, between {listed(label[c] for c in culprits)}"
        elif joint in blocks and not blocks[joint][0].can_move(blocks[joint][1]):
            block, link = blocks[joint]
            bodies = {end for each, _ in block.loops[link] for end in each.ends} - set(joint.bodies)
            culprits = sorted(machine.body_by_id[str(body)].components[0] for body in bodies)
            cause = f"it closes a rigid loop through {listed(label[c] for c in culprits)}"
        else:
            continue
        message = f"The joint that you set between {label[a]} and {label[b]} cannot move: {cause}."
        yield Problem("locked_override", "machine", (a, b, *(c for c in culprits if c not in (a, b))), message)


def _bonded_between(site: Site, relations: Relations) -> Sequence[str]:
    """The parts through which the user has bonded a site's two."""
    ties = {Link(tie.pieces, site.axis, site.origin, 0.0): tie for tie in relations.ties if tie.cue == "bonded"}
    path = Network(ties).path(*site.pieces)
    return [ties[link].pieces[sense > 0].item.components[0] for link, sense in path[:-1]]


def _is_as_set(joint: MachineJoint, site: Site) -> bool:
    if joint.motion != site.motion or joint.axis is None:
        return joint.motion == site.motion
    if joint.motion in ("prismatic", "planar"):
        return bool(are_parallel(joint.axis, site.axis, ROUGHLY))
    return bool(are_coaxial(joint.origin, joint.axis, site.origin, site.axis, site.radius, ROUGHLY))
