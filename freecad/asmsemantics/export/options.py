"""The options of the exports: a dataclass for each kind, whose fields say how a value is typed and checked."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from ..model.errors import InputError
from ..model.records import is_number


@dataclass(frozen=True, eq=False)
class OptionType:
    wanted: str  # what a value must be, for the message that refuses one
    fits: Callable[[object], bool]
    placeholder: str | None = None  # for what is typed; a switch has none
    repeats: bool = False  # it is typed as several entries
    parse: Callable[[Any], object] = lambda typed: typed  # from the text, or the list of entries; raises ValueError


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise ValueError(f"{text.strip()!r} is not a number") from None


def _by_name(wanted: str, entry: OptionType) -> OptionType:
    def fits(value: object) -> bool:
        return isinstance(value, Mapping) and all(TEXT.fits(key) and entry.fits(item) for key, item in value.items())

    def parse(entries: Sequence[str]) -> dict[str, object]:
        values = {}
        for typed in entries:
            name, _, text = typed.rpartition("=")
            if not name.strip():
                raise ValueError(f"{typed!r} must be written as NAME=VALUE")
            values[name.strip()] = entry.parse(text.strip())
        return values

    return OptionType(wanted, fits, f"NAME={entry.placeholder}", repeats=True, parse=parse)


SWITCH = OptionType("True or False", lambda value: isinstance(value, bool))
TEXT = OptionType("a text", lambda value: isinstance(value, str), "TEXT")
NUMBER = OptionType("a number", is_number, "NUMBER", parse=_number)
FILE = OptionType("the path of a file", lambda value: isinstance(value, str | os.PathLike), "FILE")
COMPONENTS = OptionType(
    "a list of component ids",
    lambda value: isinstance(value, list | tuple | set) and all(map(TEXT.fits, value)),
    "ID",
    repeats=True,
)
TEXTS = _by_name("a dict of texts by name", TEXT)
NUMBERS = _by_name("a dict of numbers by name", NUMBER)


@dataclass(frozen=True)
class Option:
    name: str
    type: OptionType
    help: str
    choices: tuple[str, ...] = ()  # of a text; the first is the default
    positive: bool = False

    def parsed(self, typed: str | Sequence[str]) -> object:
        """The value of what was typed on the command line or in a dialog. Raises `InputError`."""
        try:
            return self.type.parse(typed)
        except ValueError as error:
            raise InputError(f"{self.name}: {error}") from None

    def check(self, value: Any) -> None:
        if self.choices and value not in self.choices:
            raise InputError(f"{self.name}: it must be one of {', '.join(self.choices)}, not {value!r}")
        if not self.type.fits(value):
            raise InputError(f"{self.name}: it must be {self.type.wanted}, not {value!r}")
        if self.positive and value <= 0:
            raise InputError(f"{self.name}: it must be above 0, not {value:g}")


def _option(type: OptionType, help: str, default: object = None, **rules: object) -> Any:
    metadata = {"type": type, "help": help, **rules}
    if type in (TEXTS, NUMBERS):
        return field(default_factory=dict, metadata=metadata)
    return field(default=default, metadata=metadata)


@dataclass(frozen=True)
class Options:
    """Of an export that has none."""

    @classmethod
    def offered(cls) -> tuple[Option, ...]:
        return tuple(Option(each.name, **each.metadata) for each in fields(cls))

    def of_type(self, type: OptionType) -> dict[str, Any]:
        """The values of that type which are set, by the option's name."""
        values = {option.name: getattr(self, option.name) for option in self.offered() if option.type is type}
        return {name: value for name, value in values.items() if value is not None}


@dataclass(frozen=True)
class StepOptions(Options):
    interfaces: bool = _option(SWITCH, "add the contacts, overlaps and clearances as surfaces and curves", False)
    original: str | os.PathLike[str] | None = _option(  # noqa: RUF009
        FILE, "the STEP file that the document was imported from, where that is not found or not used by itself"
    )


@dataclass(frozen=True)
class TableOptions(Options):
    decimal_comma: bool = _option(SWITCH, "write 1,5 for 1.5, and semicolons between the cells", False)


@dataclass(frozen=True)
class RobotOptions(Options):
    names: Mapping[str, str] = _option(
        TEXTS, "a name of your own for a joint, or for a link by its name or any of its components"
    )
    masses: Mapping[str, float] = _option(NUMBERS, "a link's mass in kg, by its name or any of its components")
    density: float | None = _option(
        NUMBER, "of made parts that have no material, in kg/m³; without it they are steel", positive=True
    )
    up: str = _option(TEXT, "the document's axis that points up", "z", choices=("z", "y", "x", "-z", "-y", "-x"))


@dataclass(frozen=True)
class FemOptions(Options):
    components: Collection[str] | None = _option(
        COMPONENTS, "only these, with the joints among them; a screw brings its stack"
    )
    models: Mapping[str, str] = _option(TEXTS, "tie, contact or none by an interface's id; solid or beam by a screw's")
    bolts: Literal["solid", "beam"] = _option(TEXT, "how bolts are modelled", "solid", choices=("solid", "beam"))
    pretension: float = _option(NUMBER, "of every bolt, in N", 0.0)
    pretensions: Mapping[str, float] = _option(NUMBERS, "in N, by a screw's id")
    friction: float = _option(NUMBER, "in contacts; 0.2 unless given", 0.2)
    material: str | None = _option(
        TEXT, "of parts that have none: a name, or Young's modulus in MPa and Poisson's ratio"
    )
    bolt_material: str | None = _option(TEXT, "the same for screws")
    materials: Mapping[str, str] = _option(TEXTS, "the same by a material's name in the file, or a component's id")
    loads: Mapping[str, str] = _option(
        TEXTS, "supports, forces and pressures, such as Foot.Face3=fixed, 'Arm.Face2=0 0 -2 kN' or 'Lid.Face1=6 bar'"
    )
    table: str | os.PathLike[str] | None = _option(FILE, "an edited joints.csv")  # noqa: RUF009
    mesh_size: float | None = _option(NUMBER, "the longest side of an element, in mm", positive=True)
    solve: bool = _option(SWITCH, "run CalculiX too", False)
    allow_free: bool = _option(SWITCH, "solve although a body is free to move", False)
