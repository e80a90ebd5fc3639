"""Open the form that suits a kind of export."""

from __future__ import annotations

from ..export import kinds
from . import panel
from .export_dialog import ExportDialog
from .session import Session
from .simulation.dialogs import OpeningDialog
from .simulation.robot_dialog import RobotDialog


def ask(kind: kinds.ExportKind, session: Session) -> None:
    if kind is kinds.FEM:  # its faces are picked in the 3D view
        panel.show().open_view("fem")
    elif kind in (kinds.URDF, kinds.ROS, kinds.MJCF):
        panel.ask(RobotDialog(kind, session))
    elif kind in (kinds.ASSEMBLY, kinds.EXPLODED):
        panel.ask(OpeningDialog(kind, session))
    else:
        panel.ask(ExportDialog(kind, session))
