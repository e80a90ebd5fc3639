"""Write the results for other programs: a command for each kind of export."""

from __future__ import annotations

from functools import partial

from ...export.kinds import KINDS
from ..command import Command
from ..exporting import ask
from ..resources import tr

COMMANDS = [
    Command(
        f"Export{kind.name.title()}",
        f"{tr(kind.title)}…",
        tr(kind.help),
        "export",
        partial(ask, kind),
        order=300 + number,
        stages=kind.stages,
        toolbar=False,
        submenu=tr("Export"),
    )
    for number, kind in enumerate(KINDS.values())
]
