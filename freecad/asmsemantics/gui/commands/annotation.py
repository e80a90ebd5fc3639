"""Write the results into the document."""

from __future__ import annotations

from ...api.annotation import annotate
from .. import macros, messages
from ..command import Command
from ..session import Session
from ..text import counted, tr


def _annotate(session: Session) -> None:
    with session.own_edits():
        annotate(session.analysis)
    macros.record("annotate", session.analysis)
    count = sum(part.occurrence.selected for part in session.analysis.assembly)
    messages.inform(counted(count, tr("Annotated {} component."), tr("Annotated {} components.")))


COMMANDS = [
    Command(
        "Annotate",
        tr("Annotate"),
        tr('Write the results into the document, as read-only properties in the group "Semantics"'),
        "annotate",
        _annotate,
        order=200,
    ),
]
