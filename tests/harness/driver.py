"""Use the workbench as a person would, from inside FreeCAD."""

import os
import tempfile
import time
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui
from PySide import QtCore, QtGui, QtWidgets

from examples import press
from freecad.asmsemantics.gui import job, panel, session
from freecad.asmsemantics.gui.discovery import declared
from freecad.asmsemantics.gui.scene.overlay import NODE_NAME, model_root

SCREENSHOTS = Path(os.environ.get("ASMSEMANTICS_SCREENSHOTS", Path(__file__).parents[2] / "build" / "screenshots"))


def open_as_user(path):
    """As File > Open does it, with the import's settings accepted."""

    def accept():
        if dialog := QtWidgets.QApplication.activeModalWidget():
            dialog.accept()

    timer = QtCore.QTimer(interval=50, timeout=accept)
    timer.start()
    Gui.loadFile(str(path))
    timer.stop()
    return App.ActiveDocument


class Driver:
    def __init__(self):
        Gui.activateWorkbench("AsmSemanticsWorkbench")
        self.session = session.current()
        self.overlay = self.session.overlay
        self.commands = {command.name: command for command in declared("commands", "COMMANDS")}

    @property
    def panel(self):
        assert panel.is_open()
        return panel.show()

    @property
    def form(self):
        """The form that the panel shows, or None."""
        return self.panel.forms.form

    @property
    def analysis(self):
        return self.session.shown

    def document(self, shapes):
        """A new document with a feature for each of {name: solid}."""
        document = App.newDocument("Scene")
        for name, shape in shapes.items():
            document.addObject("Part::Feature", name).Shape = shape
        document.recompute()
        return self.look_at(document)

    def press(self):
        return self.look_at(press.build())

    def look_at(self, document):
        App.setActiveDocument(document.Name)
        view = Gui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")[0]
        view.setAnimationEnabled(False)
        view.viewIsometric()
        self.turn()
        view.fitAll()
        return document

    def run(self, command, wait=True):
        """Such as "Analyze". Unlike `Gui.runCommand`, this lets exceptions through."""
        assert self.commands[command].IsActive(), f"{command} is greyed out"
        self.commands[command].Activated()
        if wait:
            self.settle()

    def view(self, name):
        """Open a view of the panel, analysing first if need be."""
        if not panel.is_open() or not self.session.is_for_active_document:
            self.run("Analyze")
        self.panel.open_view(name)
        self.settle()
        return self.panel.view

    def select(self, root, path=""):
        """As a click in the 3D view does, such as `select(document.Foot, "Face1")`."""
        Gui.Selection.clearSelection()
        Gui.Selection.addSelection(root.Document.Name, root.Name, path)
        self.settle()

    def click(self, widget, place, twice=False):
        """With the left button, at a QPoint or a QPointF of the widget."""
        kinds = QtCore.QEvent.MouseButtonPress, QtCore.QEvent.MouseButtonRelease, QtCore.QEvent.MouseButtonDblClick
        for kind in (*kinds, kinds[1]) if twice else kinds[:2]:
            self.mouse(widget, kind, place)
        self.settle()

    def click_at(self, place, adding=False):
        """Click on a global point in the 3D view; with Ctrl held if `adding`."""
        view = self.overlay.view
        graphics = view.graphicsView()  # its viewport's wrapper dies with it
        widget = graphics.viewport()
        Gui.getMainWindow().grab()  # only drawing on the screen moves the camera's clipping planes
        x, y = view.getPointOnViewport(*map(float, place))
        held = QtCore.Qt.ControlModifier if adding else QtCore.Qt.NoModifier
        for kind in QtCore.QEvent.MouseButtonPress, QtCore.QEvent.MouseButtonRelease:
            self.mouse(widget, kind, QtCore.QPoint(x, widget.height() - 1 - y), held)
        self.settle()

    def click_row(self, table, index, twice=False):
        place = table.tree.visualItemRect(table.tree.topLevelItem(index)).center()
        self.click(table.tree.viewport(), place, twice)

    def mouse(self, widget, kind, place, keys=QtCore.Qt.NoModifier):
        place, left = QtCore.QPointF(place), QtCore.Qt.LeftButton
        held = QtCore.Qt.NoButton if kind == QtCore.QEvent.MouseButtonRelease else left
        on_screen = QtCore.QPointF(widget.mapToGlobal(place.toPoint()))
        event = QtGui.QMouseEvent(kind, place, on_screen, left, held, keys)
        QtWidgets.QApplication.sendEvent(widget, event)

    def turn(self, milliseconds=10):
        loop = QtCore.QEventLoop()
        QtCore.QTimer.singleShot(milliseconds, loop.quit)
        loop.exec()
        QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)

    def wait_for(self, condition, seconds=600):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "still waiting"
            self.turn()

    def settle(self):
        """Wait until no stage runs and the overlay is complete."""
        self.turn()
        staleness, meshes = self.session.staleness, self.overlay.meshes
        self.wait_for(lambda: not (self.session.busy or job.interpreter.jobs or staleness.is_waiting or meshes.pending))

    def dismiss(self):
        """Close the refusals that are showing, in message boxes and in the panel, and return their texts."""
        boxes = [box for box in Gui.getMainWindow().findChildren(QtWidgets.QMessageBox) if box.isVisible()]
        texts = [box.text() for box in boxes]
        for box in boxes:
            box.done(0)
        if panel.is_open() and self.panel.refusal.text:
            texts.append(self.panel.refusal.text)
            self.panel.refusal.say()
        return texts

    def has_overlay(self, document):
        scene = model_root(Gui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")[0])
        return any(child.getName() == NODE_NAME for child in scene.getChildren())

    def color_at(self, place):
        """The QColor that the 3D view shows at a global point."""
        self.settle()
        view = self.overlay.view
        Gui.getMainWindow().grab()  # only drawing on the screen moves the camera's clipping planes
        with tempfile.TemporaryDirectory() as folder:
            file = str(Path(folder, "view.png"))
            view.saveImage(file, *view.getSize(), "White")
            picture = QtGui.QImage(file)
        x, y = view.getPointOnViewport(*map(float, place))
        return picture.pixelColor(x, picture.height() - y)

    def screenshot(self, name, widget=None):
        """Save the window as build/screenshots/NAME.png, and return the picture as a QImage."""
        self.settle()
        self.turn(150)
        SCREENSHOTS.mkdir(parents=True, exist_ok=True)
        picture = (widget or Gui.getMainWindow()).grab().toImage()
        picture.save(str(SCREENSHOTS / f"{name}.png"))
        return picture

    def reset(self):
        self.session.close()
        self.settle()
        Gui.Selection.clearSelection()
        for name in App.listDocuments():
            App.closeDocument(name)
        App.ParamGet("User parameter:BaseApp/Preferences/Mod").RemGroup("AsmSemantics")
        self.turn()
