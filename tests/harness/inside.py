"""FreeCAD runs this at start-up for `launch.run_in_gui`."""

import faulthandler
import json
import os
import sys
import traceback
from importlib import import_module
from pathlib import Path

import FreeCADGui as Gui
from PySide import QtCore


def call_and_exit():
    call, status = json.loads(os.environ["ASMSEMANTICS_CALL"]), 3
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__  # FreeCAD sends both to the Report view
    faulthandler.enable()
    try:
        window = Gui.getMainWindow()
        window.showNormal()
        window.setGeometry(0, 0, 1440, 900)
        sys.path.append(os.getcwd())
        module, function = call["function"].split(":")
        status = int(getattr(import_module(module), function)(call["arguments"]) or 0)
    except BaseException:
        traceback.print_exc()
    finally:
        Path(call["status"]).write_text(str(status))
        sys.stdout.flush()
        os._exit(status)  # quitting would ask whether to save


QtCore.QTimer.singleShot(0, call_and_exit)
