import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

from PySide import QtCore

from freecad.asmsemantics.gui.text import tr, words
from scripts import translations


def test_a_translation_reaches_the_workbench_and_survives_an_update(tmp_path):
    german = {"Cancel": "Abbrechen", "cap screw": "Kopfschraube", "revolute": "Drehgelenk"}
    file = translations.write("de", tmp_path)
    tree = ElementTree.parse(file)
    for message in tree.iter("message"):
        message.find("translation").text = german.get(message.findtext("source"))
    tree.write(file, encoding="utf-8")
    translations.write("de", tmp_path)
    compiler = next(Path(sys.prefix).glob("lib/qt*/bin/lrelease"), "lrelease")
    subprocess.run([compiler, "-silent", file], check=True)

    translator = QtCore.QTranslator()
    assert translator.load(str(file.with_suffix(".qm")))
    QtCore.QCoreApplication.installTranslator(translator)
    try:
        assert [tr("Cancel"), words("cap_screw"), words("revolute")] == list(german.values())
    finally:
        QtCore.QCoreApplication.removeTranslator(translator)
