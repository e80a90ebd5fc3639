"""The machine in the report."""

from __future__ import annotations

from ..model.known import Known
from ..model.machine import MachineJoint, Question
from ..model.machine_wording import described
from ..model.rows import Row, row_of


def add(report: Row, known: Known) -> None:
    machine = known.machine
    report["machine"] = {
        "description": described(machine, known.items),
        "bodies": [row_of(body, "id name components grounded presumed") for body in machine.bodies],
        "joints": [_joint_row(joint) for joint in machine.joints],
        "couplings": [row_of(each, "id kind components joints factors ratio evidence") for each in machine.couplings],
        "dof": machine.dof,
        "questions": [_question_row(question) for question in machine.questions],
    }
    report["summary"]["bodies"] = len(machine.bodies)


def _joint_row(joint: MachineJoint) -> Row:
    row = row_of(joint, "id name bodies components motion axis origin pitch limits driven actuator basis evidence")
    return row | {"confidence": round(joint.confidence, 2)}


def _question_row(question: Question) -> Row:
    return row_of(question, "id text motion moves") | {"places": [list(place.components) for place in question.places]}
