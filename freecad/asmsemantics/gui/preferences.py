"""The settings that the workbench analyses with, and their page in FreeCAD's preferences."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

import FreeCAD as App
from PySide import QtWidgets

from ..model.settings import Settings
from .paths import PathField
from .resources import tr

GROUP = "User parameter:BaseApp/Preferences/Mod/AsmSemantics"


@dataclass(frozen=True)
class _Preference:
    setting: str  # a field of Settings
    kind: Literal["mm", "s", "switch", "file", "folder"]
    label: str
    tooltip: str

    @property
    def key(self) -> str:
        return self.setting.title().replace("_", "")

    @property
    def default(self) -> Any:
        return getattr(Settings(), self.setting)

    def read(self) -> Any:
        group = App.ParamGet(GROUP)
        if self.kind == "switch":
            return group.GetBool(self.key, self.default)
        if self.kind in ("mm", "s"):
            return group.GetFloat(self.key, self.default)
        return group.GetString(self.key, "") or None

    def write(self, value: Any) -> None:
        group = App.ParamGet(GROUP)
        if self.kind == "switch":
            group.SetBool(self.key, value)
        elif self.kind in ("mm", "s"):
            group.SetFloat(self.key, value)
        else:
            group.SetString(self.key, value or "")


def _sections() -> dict[str, list[_Preference]]:
    return {
        tr("Interfaces"): [
            _Preference(
                "contact_tolerance", "mm", tr("Contact tolerance"), tr("A gap or an overlap this thin is a contact.")
            ),
            _Preference(
                "clearance_limit",
                "mm",
                tr("Clearance limit"),
                tr("Facing surfaces up to this far apart are a clearance."),
            ),
            _Preference("include_hidden", "switch", tr("Include hidden objects"), tr("Otherwise they are left out.")),
        ],
        tr("Mechanism"): [
            _Preference(
                "release_clamps",
                "switch",
                tr("Release clamping screws"),
                tr("The fit under a clamping screw stays a joint."),
            ),
        ],
        tr("Time"): [
            _Preference(
                "time_limit", "s", tr("Limit for one pair"), tr("A pair that takes longer is listed as undecided.")
            ),
            _Preference(
                "planning_time",
                "s",
                tr("Limit for the order of assembly"),
                tr("The planner keeps what it has found by then."),
            ),
            _Preference(
                "dfa_sequence",
                "switch",
                tr("DFA follows the order of assembly"),
                tr("Directions and access come from the planner, which takes longer."),
            ),
            _Preference("cache", "folder", tr("Cache folder"), tr("Keeps measurements when FreeCAD is closed.")),
        ],
        tr("Your own tables"): [
            _Preference("conventions", "file", tr("Conventions"), tr("How threads, fits and seals are drawn.")),
            _Preference("dfa_tables", "file", tr("DFA times"), tr("Times for handling and insertion.")),
            _Preference("tools", "file", tr("Tools"), tr("The sizes of the tools that have to reach the fasteners.")),
        ],
    }


def settings() -> dict[str, Any]:
    """Those that differ from their defaults, as keywords for `analyze`."""
    preferences = [preference for section in _sections().values() for preference in section]
    return {each.setting: each.read() for each in preferences if each.read() != each.default}


def differ_from(used: Settings) -> bool:
    return any(each.read() != getattr(used, each.setting) for section in _sections().values() for each in section)


def change(setting: str, value: Any) -> None:
    """Store one setting, for the analyses to come."""
    next(each for section in _sections().values() for each in section if each.setting == setting).write(value)


def checks_live() -> bool:
    """Whether the open panel analyses again after each edit."""
    return App.ParamGet(GROUP).GetBool("LiveCheck", False)


def check_live(on: bool) -> None:
    App.ParamGet(GROUP).SetBool("LiveCheck", on)


class PreferencesPage:
    def __init__(self, parent: Any = None) -> None:
        self.form = QtWidgets.QWidget(parent, windowTitle=tr("General"))
        self._editors: dict[_Preference, Any] = {}
        layout = QtWidgets.QVBoxLayout(self.form)
        for title, preferences in _sections().items():
            box = QtWidgets.QGroupBox(title)
            rows = QtWidgets.QGridLayout(box)
            rows.setColumnStretch(0, 1)
            rows.setColumnStretch(1, 1)
            for row, preference in enumerate(preferences):
                editor = self._editors[preference] = _editor(preference)
                editor.setObjectName(preference.setting)
                editor.setToolTip(preference.tooltip)
                if preference.kind != "switch":
                    rows.addWidget(QtWidgets.QLabel(preference.label, toolTip=preference.tooltip), row, 0)
                rows.addWidget(editor, row, 0 if preference.kind == "switch" else 1)
            layout.addWidget(box)
        layout.addStretch()

    def loadSettings(self) -> None:
        for preference, editor in self._editors.items():
            value = preference.read()
            editor.setProperty(_value_property(editor), "" if value is None else value)

    def saveSettings(self) -> None:
        for preference, editor in self._editors.items():
            preference.write(editor.property(_value_property(editor)))


def _value_property(editor: Any) -> str:
    return editor.metaObject().userProperty().name()


def _editor(preference: _Preference) -> Any:
    if preference.kind == "switch":
        return QtWidgets.QCheckBox(preference.label)
    # FreeCAD's own length editor rounds to the user's decimals, which would turn 0.004 mm into 0.
    if preference.kind == "mm":
        return QtWidgets.QDoubleSpinBox(decimals=4, minimum=0.0001, maximum=1000, singleStep=0.01, suffix=" mm")
    if preference.kind == "s":
        return QtWidgets.QDoubleSpinBox(decimals=0, minimum=1, maximum=86_400, suffix=" s")
    return PathField(preference.label, preference.kind, placeholder=tr("none"))
