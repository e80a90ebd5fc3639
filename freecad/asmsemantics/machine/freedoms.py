"""How many freedoms a machine has, and which joints share theirs."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import screw_theory
from ..geometry.disjoint_sets import DisjointSets
from ..geometry.frames import Array, norm
from ..geometry.grouping import grouped
from ..model.machine import Machine, MachineJoint, Transmission
from ..model.verdicts import content_id
from .loops import Network, links_of


def counted(machine: Machine) -> Machine:
    """The machine with its freedoms, and with each joint's linkage. A rod's spin between two balls is none."""
    joints = links_of(machine.joints)
    blocks = Network(joints).blocks
    # Each joint's rates in radians and mm, for the motions that its loops allow. Joints of one block share a key.
    rates: dict[str, tuple[object, Array]] = {joint.id: (joint, np.eye(joint.dof)) for joint in machine.joints}
    for block in blocks:
        for link in block.links:
            units = np.where(norm(link.twists[:, :3]) > 0, 1.0, block.size)
            rates[joints[link].id] = block, block.motions[:, block.columns[link]] * units
    in_loops = ([joints[link].id for link in block.links] for block in blocks)
    linked = DisjointSets((*in_loops, *(coupling.joints for coupling in machine.couplings)))
    linkages = grouped((linked.leader(joint.id), joint) for joint in machine.joints)
    # A lead screw's loop already says how its joints keep pace.
    couplings = grouped(
        (linked.leader(each.joints[0]), each) for each in machine.couplings if each.kind != "lead_screw"
    )
    total = 0
    changed: dict[str, MachineJoint] = {}
    for leader, members in linkages.items():
        dof = _freedoms(members, couplings.get(leader, []), rates) - _idle_spins(machine, members)
        total += dof
        if len(members) > 1:
            name = content_id("linkage", tuple(sorted(joint.id for joint in members)))
            changed |= {joint.id: replace(joint, linkage=name, linkage_dof=dof) for joint in members}
    return replace(machine, joints=tuple(changed.get(joint.id, joint) for joint in machine.joints), dof=total)


def _freedoms(joints: list[MachineJoint], couplings: list[Transmission], rates: dict[str, tuple[object, Array]]) -> int:
    starts: dict[object, int] = {}
    count = 0
    for key, own in (rates[joint.id] for joint in joints):
        if key not in starts:
            starts[key], count = count, count + len(own)
    rows = np.zeros((len(couplings), count))
    for row, coupling in zip(rows, couplings):
        scale = 1e-12
        for joint, factor in zip(coupling.joints, coupling.factors):
            key, own = rates[joint]
            row[starts[key] : starts[key] + len(own)] += factor * own[:, 0]
            scale += abs(factor) * float(norm(own[:, 0]))
        row /= scale
    return count - len(screw_theory.split(rows, 0.02)[0]) if count else 0


def _idle_spins(machine: Machine, joints: list[MachineJoint]) -> int:
    ends = ([each.motion for each in machine.joints_of(body)] for body in {b for joint in joints for b in joint.bodies})
    return sum(motions == ["spherical"] * 2 for motions in ends) if len(joints) > 1 else 0
