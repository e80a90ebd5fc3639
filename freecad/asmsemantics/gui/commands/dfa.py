"""Assess design for assembly."""

from __future__ import annotations

from ..command import Command, showing
from ..resources import tr

COMMANDS = [
    Command(
        "Dfa",
        tr("Design for assembly"),
        tr("Estimate which parts make the product slow to assemble, and what to change"),
        "dfa",
        showing("dfa"),
        order=150,
    )
]
