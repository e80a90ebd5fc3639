"""What the workbench says outside its panel."""

from __future__ import annotations

import contextlib
import traceback
from collections.abc import Callable, Iterator

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtWidgets

from .. import dependencies
from ..model.errors import InputError
from . import installing
from .resources import TITLE, tr

panel_notice: list[Callable[[str], object]] = []  # how the open panel shows a refusal


def inform(text: str) -> None:
    App.Console.PrintMessage(f"{TITLE}: {text}\n")
    Gui.getMainWindow().statusBar().showMessage(text, 8000)


def warn(text: str) -> None:
    App.Console.PrintWarning(f"{TITLE}: {text}\n")


def refuse(text: str) -> None:
    """Say why something was not done: in the panel, or in a dialog while that is closed. It waits for no answer."""
    App.Console.PrintMessage(f"{TITLE}: {text}\n")
    if panel_notice:
        panel_notice[0](text)
        return
    box = QtWidgets.QMessageBox(QtWidgets.QMessageBox.Warning, TITLE, text, parent=Gui.getMainWindow())
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.setModal(False)
    box.show()


def forget_refusal() -> None:
    """The user has gone on to something else."""
    for show in panel_notice:
        show("")


def report(error: BaseException, again: Callable[[], object] | None = None) -> None:
    """Show an error. Where it is for want of a library, offer to install that, and then call `again`."""
    if library := dependencies.lacked_by(error):
        installing.offer([library], again)
    elif isinstance(error, InputError):
        refuse(str(error))
    else:
        App.Console.PrintError("".join(traceback.format_exception(error)))
        refuse(tr("This failed unexpectedly: {}. The Report view has the details.").format(repr(error)))


@contextlib.contextmanager
def refusals(again: Callable[[], object] | None = None) -> Iterator[None]:
    """Show an `InputError` as a refusal. `again` is as for `report`."""
    try:
        yield
    except InputError as error:
        report(error, again)
