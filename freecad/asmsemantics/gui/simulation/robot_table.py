"""The robot's one table: rows for links with their joints, for joints that close loops, and for bought items."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from ...api.analysis import Analysis
from ...api.dfa import set_dfa
from ...api.robot import made_parts, set_mass, set_robot_joint, set_robot_link
from ...data.materials import DENSITIES
from ...export.mechanism.chosen import WHOLE_LINK, Chosen, chosen_in
from ...export.mechanism.drives import Drive, drives, unit_of, usual_actuator
from ...export.mechanism.limits import Limits, stated_freedoms
from ...export.mechanism.masses import Masses, masses_of
from ...export.mechanism.tree import Link, Mount, tree_of
from ...model.decisions import ACTUATORS, SetMass
from ...model.items import Item
from ...model.joint_settings import direction_of
from ...model.machine_wording import JOINT_NOUNS
from ...model.wording import words
from ..text import read_quantity, tr

HEADINGS = {
    "link": tr("Link"),
    "joint": tr("Joint"),
    "mass": tr("Mass"),
    "material": tr("Material"),
    "lower": tr("From"),
    "upper": tr("To"),
    "actuator": tr("Actuator"),
    "effort": tr("Effort"),
    "velocity": tr("Speed"),
    "damping": tr("Damping"),
}
CHOICES = {"material": tuple(DENSITIES), "actuator": ACTUATORS}
_UNITS = {  # of a joint that turns, and of one that slides
    "lower": ("°", "mm"),
    "upper": ("°", "mm"),
    "effort": ("N·m", "N"),
    "velocity": ("°/s", "mm/s"),
    "damping": ("N·m·s", "N·s/m"),
}


@dataclass(frozen=True)
class Call:
    """What an edit asks for, as a macro would say it."""

    function: Callable[..., Analysis]
    arguments: tuple[object, ...]
    keywords: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Cell:
    text: str
    is_own: bool = False  # the user has set it
    edit: Callable[[str], list[Call]] | None = None  # of what was typed; an empty text restores the default
    hint: str = ""
    brief: str = ""  # in the list, where the text is long


@dataclass(frozen=True)
class RobotRow:
    key: str
    components: tuple[str, ...]
    cells: Mapping[str, Cell]


def rows_of(analysis: Analysis) -> Iterator[RobotRow]:
    chosen = chosen_in(analysis)
    tree, masses = tree_of(analysis, chosen), masses_of(analysis, chosen.masses)
    sized = drives(analysis, tree, masses.of, chosen)
    weighed = {(each.topic, frozenset(each.components)) for each in analysis.review.of_kind(SetMass.kind)}
    for link in tree.links:
        cells = _link_cells(analysis, link, chosen, masses, (WHOLE_LINK, frozenset(link.components)) in weighed)
        if link.mount and link.mount.joint:
            cells |= _joint_cells(analysis, link.mount, chosen, sized[link.mount])
        else:
            cells["joint"] = Cell(tr("fixed") if link.mount else tr("ground"))
        yield RobotRow(link.usual_name, link.components, cells)
    for loop in tree.loops:
        ends = tr("loop: {} to {}").format(loop.parent.name, loop.child.name)
        cells = {"link": Cell(tr("closes a loop"), brief=ends), **_joint_cells(analysis, loop, chosen, sized[loop])}
        yield RobotRow(loop.usual_name, (*loop.parent.components, *loop.child.components), cells)
    alike: dict[str, list[Item]] = {}
    for item in (item for item in analysis.items if item.source == "bought" and not item.surplus):
        alike.setdefault(item.name, []).append(item)
    for name, items in alike.items():
        yield _bought_row(name, items, masses, ("", frozenset(items[0].components)) in weighed)


def material_of_all(analysis: Analysis) -> Cell:
    made = [name for item in analysis.items if item.source == "made" for name in item.components]
    return Cell("", edit=lambda text: [Call(set_dfa, (made,), {"material": text, "density": None})])


def _shown(value: float, unit: str) -> str:
    return f"{float(f'{value:.4g}'):g}{'' if unit[0] == '°' else ' '}{unit}"


def _mass_cell(components: tuple[str, ...], masses: Masses, is_own: bool, edit: Callable[[str], list[Call]]) -> Cell:
    text = _shown(sum(masses.of[name] for name in components), "kg")
    if masses.guessed.isdisjoint(components):
        return Cell(text, is_own, edit)
    return Cell(tr("{}, guessed").format(text), is_own, edit, brief=f"≈ {text}")


def _link_cells(analysis: Analysis, link: Link, chosen: Chosen, masses: Masses, is_weighed: bool) -> dict[str, Cell]:
    def setting(**values: object) -> list[Call]:
        return [Call(set_robot_link, (link.components[0],), values)]

    materials = [analysis.materials[name] for name in made_parts(analysis, link)]
    names = ", ".join(dict.fromkeys(material.name for material in materials))
    is_set = any(material.source == "user" for material in materials)
    return {
        "link": Cell(link.name, link.body.id in chosen.link_names, lambda text: setting(name=text or None)),
        "mass": _mass_cell(link.components, masses, is_weighed, lambda text: setting(mass=read_quantity(text, "kg"))),
        "material": Cell(names, is_set, lambda text: setting(material=text or None)),
    }


def _joint_cells(analysis: Analysis, mount: Mount, chosen: Chosen, drive: Drive) -> dict[str, Cell]:
    assert mount.joint
    joint, own, turns = analysis.machine.joint_by_id[mount.joint.id], chosen.of(mount.joint), mount.main_axis.turns
    freedom = stated_freedoms(joint)[0]
    is_swept = analysis.has_travel(joint, freedom)
    travel = analysis.travel_of(joint, freedom) if is_swept else None
    lower, upper = Limits(chosen, {(joint.id, freedom): travel} if travel else {}).of(joint, freedom)
    values = {"lower": lower, "upper": upper}
    if drive.actuator != "none":
        values |= {"effort": drive.effort, "velocity": drive.velocity / unit_of(mount.main_axis)}
    values["damping"] = drive.damping

    def setting(**given: object) -> list[Call]:
        return [Call(set_robot_joint, (mount.usual_name,), given)]

    def number_cell(name: str, value: float | None) -> Cell:
        unit, is_limit = _UNITS[name][not turns], name in ("lower", "upper")

        def edit(text: str) -> list[Call]:
            if is_limit and text.casefold() == tr("none"):
                return setting(**{name: None}, unlimited=True)
            return setting(
                **{name: read_quantity(text, unit)}, **({"unlimited": None} if is_limit and not text else {})
            )

        missing = tr("none") if is_swept or own.unlimited else tr("its travel, in {}").format(unit)
        is_own = getattr(own, name) is not None or (is_limit and own.unlimited)
        hint = tr("From where it stands. Type {} for no limit.").format(tr("none")) if is_limit else ""
        return Cell(missing if value is None else _shown(value, unit), is_own, edit, hint=hint)

    way = ", ".join(f"{share + 0.0:g}" for share in np.round(direction_of(joint), 2))
    hint = f"{words(joint.motion).capitalize()}, ({way})"
    actuator = own.actuator or usual_actuator(mount)
    brief = own.name or tr(JOINT_NOUNS[joint.motion])
    return {
        "joint": Cell(mount.name, own.name is not None, lambda text: setting(name=text or None), hint, brief),
        "actuator": Cell(actuator, own.actuator is not None, lambda text: setting(actuator=text or None)),
        **{name: number_cell(name, value) for name, value in values.items()},
    }


def _bought_row(name: str, items: list[Item], masses: Masses, is_weighed: bool) -> RobotRow:
    def edit(text: str) -> list[Call]:
        return [Call(set_mass, (list(item.components), read_quantity(text, "kg"))) for item in items]

    cells = {
        "link": Cell(f"{len(items)} × {name}"),
        "mass": _mass_cell(items[0].components, masses, is_weighed, edit),
        "material": Cell(tr("bought, each")),
    }
    return RobotRow(f"bought {name}", tuple(member for item in items for member in item.components), cells)
