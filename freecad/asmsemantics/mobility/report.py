"""Mobility in the report."""

from __future__ import annotations

from ..model.known import Known
from ..model.mobility import Coupling, Joint, Pair, Redundancy, RigidGroup
from ..model.rows import Row, evidence_rows, number, vector


def add(report: Row, known: Known) -> None:
    mobility = known.mobility
    report["pairs"] = [_pair(pair) for pair in mobility.pairs]
    report["rigid_groups"] = [_group(group) for group in mobility.groups]
    report["joints"] = [_joint(joint) for joint in mobility.joints]
    report["couplings"] = [_coupling(coupling) for coupling in mobility.couplings]
    report["redundancies"] = [_redundancy(row) for row in mobility.redundancies]
    report["mechanism"] = {"dof": mobility.dof, "redundant": mobility.redundant}
    report["summary"] |= {"rigid_groups": len(mobility.groups), "joints": len(mobility.joints)}


def _pair(pair: Pair) -> Row:
    return {
        "id": pair.id,
        "components": list(pair.components),
        "motion": pair.motion,
        "fit": pair.fit,
        "surface_fit": pair.surface_fit,
        "dof": pair.dof,
        "redundant": pair.redundant,
        "axis": vector(pair.axis),
        "origin": vector(pair.origin),
        "interfaces": [constraint.interface for constraint in pair.constraints],
    }


def _group(group: RigidGroup) -> Row:
    return {
        "id": group.id,
        "components": list(group.components),
        "grounded": group.grounded,
        "carried_by": group.carried_by,
    }


def _joint(joint: Joint) -> Row:
    return {
        "id": joint.id,
        "groups": list(joint.groups),
        "motion": joint.motion,
        "dof": joint.dof,
        "axis": vector(joint.axis),
        "origin": vector(joint.origin),
        "pitch": number(joint.pitch),
        "twists": [vector(twist) for twist in joint.twists],
        "redundant": joint.redundant,
        "linkage": joint.linkage,
        "linkage_dof": joint.linkage_dof,
        "overridden": joint.overridden,
        "interfaces": list(joint.interfaces),
        "evidence": evidence_rows(joint.evidence),
    }


def _coupling(coupling: Coupling) -> Row:
    return {
        "id": coupling.id,
        "groups": list(coupling.groups),
        "components": list(coupling.components),
        "origin": vector(coupling.origin),
        "ratio": number(coupling.ratio),
        "joints": list(coupling.joints) if coupling.joints else None,
        "factor": number(coupling.factor),
        "interfaces": list(coupling.interfaces),
    }


def _redundancy(row: Redundancy) -> Row:
    return {
        "id": row.id,
        "scope": row.scope,
        "kind": row.kind,
        "axis": vector(row.axis),
        "origin": vector(row.origin),
        "count": row.count,
        "components": list(row.components),
        "interfaces": list(row.interfaces),
    }
