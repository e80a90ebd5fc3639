"""Mobility in the report."""

from __future__ import annotations

from ..model.known import Known
from ..model.mobility import Pair
from ..model.rows import Row, row_of

_JOINT = "id groups motion dof axis origin pitch twists redundant linkage linkage_dof overridden interfaces evidence"
_COUPLING = "id groups components origin ratio joints factor interfaces"
_REDUNDANCY = "id scope kind axis origin count components interfaces"


def add(report: Row, known: Known) -> None:
    mobility = known.mobility
    report["pairs"] = [_pair(pair) for pair in mobility.pairs]
    report["rigid_groups"] = [row_of(group, "id components grounded carried_by") for group in mobility.groups]
    report["joints"] = [row_of(joint, _JOINT) for joint in mobility.joints]
    report["couplings"] = [row_of(coupling, _COUPLING) for coupling in mobility.couplings]
    report["redundancies"] = [row_of(each, _REDUNDANCY) for each in mobility.redundancies]
    report["mechanism"] = row_of(mobility, "dof redundant")
    report["summary"] |= {"rigid_groups": len(mobility.groups), "joints": len(mobility.joints)}


def _pair(pair: Pair) -> Row:
    interfaces = [constraint.interface for constraint in pair.constraints]
    return row_of(pair, "id components motion fit surface_fit dof redundant axis origin") | {"interfaces": interfaces}
