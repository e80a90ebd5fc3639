"""Runs inside a FreeCAD that has, or lacks, an installed add-on. It imports nothing from the checkout."""

import json
import sys
import time
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtGui, QtWidgets


def use_workbench(arguments):
    found = {"at_launch": sorted(name for name in sys.modules if name.startswith(("freecad.asm", "scipy", "networkx")))}
    Gui.activateWorkbench("AsmSemanticsWorkbench")
    from freecad import asmsemantics
    from freecad.asmsemantics.gui import session

    document = App.newDocument()
    for height in (0, 10):
        document.addObject("Part::Box").Placement.Base.z = height
    document.recompute()
    Gui.runCommand("AsmSemantics_Analyze")
    while session.current().busy:
        Gui.updateGui()
        time.sleep(0.01)
    commands = [Gui.Command.get(name).getInfo() for name in Gui.listCommands() if name.startswith("AsmSemantics_")]
    icons = [Gui.activeWorkbench().Icon, *(command["pixmap"] for command in commands)]
    found |= {
        "file": asmsemantics.__file__,
        "areas": [interface.area for interface in session.current().analysis.interfaces],
        "icons": icons,
        "blank_icons": [icon for icon in icons if QtGui.QPixmap(icon).isNull()],
    }
    Path(arguments[0]).write_text(json.dumps(found))


def use_workbench_without_shapely(arguments):
    sys.modules["shapely"] = None  # Python's way to say that a module is absent
    Gui.activateWorkbench("AsmSemanticsWorkbench")
    boxes = Gui.getMainWindow().findChildren(QtWidgets.QMessageBox)
    Path(arguments[0]).write_text(json.dumps([box.text() for box in boxes]))


def install_with_addon_manager(arguments):
    from Addon import Addon
    from addonmanager_git import initialize_git
    from addonmanager_installer import AddonInstaller, InstallationMethod

    result, url = arguments
    addon = Addon("AsmSemantics", url, branch="main")
    installer = AddonInstaller(addon, allow_list=[])  # or it would fetch the list
    installer.git_manager = initialize_git()
    assert installer.run(InstallationMethod.GIT)
    addon.load_metadata_file(str(Path(installer.installation_path, addon.name, "package.xml")))
    listed = Path(sys.modules["Addon"].__file__).with_name("ALLOWED_PYTHON_PACKAGES.txt")
    allowed = listed.read_text().split() if listed.exists() else None
    found = {"requires": sorted(addon.python_requires), "allowed": allowed, "workbench": addon.get_workbench_name()}
    Path(result).write_text(json.dumps(found))


def open_without_add_on(arguments):
    result, file = arguments
    report = Gui.getMainWindow().findChild(QtWidgets.QTextEdit, "Report view")
    Gui.updateGui()
    report.clear()
    document = App.openDocument(file)
    Gui.updateGui()
    # The weekly build complains of its own style sheet.
    found = {
        "installed": "AsmSemanticsWorkbench" in Gui.listWorkbenches() or "freecad.asmsemantics" in sys.modules,
        "report": [line for line in report.toPlainText().splitlines() if line and "StyleParameters" not in line],
        "invalid": [obj.Name for obj in document.Objects if not obj.isValid()],
        "neighbours": document.Box.Semantics_Neighbours,
    }
    Path(result).write_text(json.dumps(found))
