"""Show the joints that hold by shape."""

from __future__ import annotations

from ..command import Command, showing
from ..resources import tr

COMMANDS = [
    Command(
        "Interlocks",
        tr("Interlocks"),
        tr("List the tongues, dovetails and other joints that hold by shape"),
        "interlocks",
        showing("interlocks"),
        order=120,
    )
]
