"""The fuzzy rules behind every estimate: our own, and those that a user loads from CSV."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from ..data import spreadsheet
from ..model.dfa import SECURING, TRAITS
from ..model.errors import InputError
from . import fuzzy

OWN_TABLES = Path(spreadsheet.__file__).with_name("dfa_tables.csv")
QUANTITIES = (
    *("handling", "insertion", "changeover", "machine_insertion"),
    *("orienting_efficiency", "feeder_cost", "track_speed", "hand_loading"),
)
FLAGS = (*TRAITS, "sideways", "obstructed", "close_fit")
# Symmetry takes few values, so its thresholds are sharp.
_BLUR = {"alpha": 1.0, "beta": 1.0, "symmetry": 1.0} | dict.fromkeys(("size", "thickness", "mass"), fuzzy.SIZE_BLUR)
_COLUMNS = {
    "quantity": ("table",),
    "value": (),
    **dict.fromkeys(("code", "securing", *FLAGS), ()),
    **{f"{name} {end}": (f"{name} {other}",) for name in _BLUR for end, other in (("from", "min"), ("to", "max"))},
    "note": ("notes", "comment"),
}
_CONDITIONS = (*list(_COLUMNS)[2:-1], *_BLUR)
_BOUND = re.compile(r"[ _](from|to|min|max)\b", re.IGNORECASE)
_ANSWERS = dict.fromkeys(("yes", "y", "true", "1", "x"), True) | dict.fromkeys(("no", "n", "false", "0"), False)
_CODE = re.compile(r"(\d|\?|\[\d+\]){3}")


@dataclass(frozen=True)
class Case:
    """What the rules may ask of a part. The defaults are the ideal part's."""

    code: str = "000"  # the first three digits
    securing: str = "none"
    alpha: float = 180.0
    beta: float = 0.0
    size: float = 30.0  # mm, the envelope's greatest dimension
    thickness: float = 10.0  # its least
    mass: float = 20.0  # g
    flexible: float = 0.0
    sticky: float = 0.0
    tangling: float = 0.0
    abrasive: float = 0.0
    sideways: float = 0.0
    obstructed: float = 0.0
    close_fit: float = 0.0

    @property
    def symmetry(self) -> float:
        return self.alpha + self.beta


@dataclass(frozen=True)
class Rule:
    value: float
    note: str
    code: str = ""
    securing: str = ""
    ranges: tuple[tuple[str, float | None, float | None], ...] = ()
    flags: tuple[tuple[str, bool], ...] = ()

    def degree(self, case: Case) -> float:
        """How far it applies: the product of how far each of its conditions holds."""
        if (self.code and not fnmatchcase(case.code, self.code)) or self.securing not in ("", case.securing):
            return 0.0
        within = (fuzzy.between(getattr(case, name), low, high, _BLUR[name]) for name, low, high in self.ranges)
        return math.prod(within) * math.prod(getattr(case, n) if yes else 1 - getattr(case, n) for n, yes in self.flags)


@dataclass(frozen=True)
class Answer:
    value: float
    rules: tuple[tuple[Rule, float], ...]  # those that apply, and how far
    uncovered: bool = False  # the user's table has no row for it, so this is our own model's


@dataclass(frozen=True, eq=False)
class Tables:
    users: Mapping[str, tuple[Rule, ...]] = field(default_factory=dict)  # they replace ours, quantity by quantity
    _answers: dict[tuple[str, Case], Answer] = field(default_factory=dict)

    def ask(self, quantity: str, case: Case) -> Answer:
        if (quantity, case) not in self._answers:
            applying = _applying(self.users.get(quantity, ()), case)
            covered = sum(degree for _, degree in applying) > 0.999
            applying = applying if covered else _applying(_own()[quantity], case)
            if quantity == "orienting_efficiency":
                value = math.prod(rule.value**degree for rule, degree in applying)
            else:
                value = sum(rule.value * degree for rule, degree in applying)
            self._answers[quantity, case] = Answer(value, applying, quantity in self.users and not covered)
        return self._answers[quantity, case]

    def objective(self, code: str) -> float:
        """F_obj of section 6: orienting efficiency over feeder cost. A code that a table leaves out is the worst."""
        efficiency, cost = (self.ask(quantity, Case(code)) for quantity in ("orienting_efficiency", "feeder_cost"))
        return 0.0 if efficiency.uncovered or cost.uncovered else efficiency.value / max(cost.value, 1e-9)


def load(path: str | None) -> Tables:
    """Raises `InputError`."""
    return Tables(_read(path)) if path else Tables()


def _applying(rules: tuple[Rule, ...], case: Case) -> tuple[tuple[Rule, float], ...]:
    return tuple((rule, degree) for rule in rules if (degree := rule.degree(case)) > 0)


@cache
def _own() -> dict[str, tuple[Rule, ...]]:
    return _read(OWN_TABLES)


def _read(path: str | Path) -> dict[str, tuple[Rule, ...]]:
    rules: dict[str, list[Rule]] = {}
    seen: dict[tuple[str, Rule], int] = {}
    records = spreadsheet.read_table(path, _COLUMNS, ("quantity", "value"), InputError)
    for heading in records[0].source.other_headings if records else ():
        # Without its condition a row would apply to every part.
        if _BOUND.search(heading) or get_close_matches(heading.casefold(), _CONDITIONS, cutoff=0.8):
            raise InputError(
                f"{path}: the column {heading!r} is unknown or repeated; choose from {', '.join(_COLUMNS)}"
            )
    for record in records:
        if not any(text for column, text in record.cells.items() if column != "note"):
            continue
        quantity = re.sub(r"[\s-]+", "_", record.text("quantity").casefold())
        if quantity not in QUANTITIES:
            raise record.fault(f"quantity is {record.text('quantity')!r}; choose from {', '.join(QUANTITIES)}")
        rule = _rule(record, quantity)
        if (first := seen.setdefault((quantity, rule), record.line)) != record.line:
            raise record.fault(f"this repeats line {first}, and would count twice; delete one of them")
        rules.setdefault(quantity, []).append(rule)
    if not rules:
        raise InputError(f"{path}: there is no row below the header")
    return {quantity: tuple(rows) for quantity, rows in rules.items()}


def _rule(record: spreadsheet.Record, quantity: str) -> Rule:
    value = record.number("value")
    if value is None:
        raise record.fault("value is empty")
    if value < 0 or (value == 0 and quantity in ("orienting_efficiency", "track_speed")):
        raise record.fault(f"value is {value:g}; it must be above 0")
    if quantity == "orienting_efficiency" and value > 1:
        raise record.fault(f"value is {value:g}; an efficiency is at most 1, or 100 %")
    securing = record.text("securing").casefold()
    if securing not in ("", *SECURING):
        raise record.fault(f"securing is {record.text('securing')!r}; choose from {', '.join(SECURING)}")
    note = " ".join(record.text("note").split())
    return Rule(value, note, _code(record), securing, _ranges(record), _flags(record))


def _code(record: spreadsheet.Record) -> str:
    code = re.sub(r"""^'|^="|"$|\.0+$""", "", record.text("code"))
    code = code.zfill(3) if code.isdigit() else code  # a spreadsheet drops the zeros in front
    if code and not _CODE.fullmatch(code):
        raise record.fault(f"code is {code!r}; write its first three digits, such as 214, 2?0 or [012]1?")
    return code


def _ranges(record: spreadsheet.Record) -> tuple[tuple[str, float | None, float | None], ...]:
    found = []
    for name in _BLUR:
        low, high = record.number(f"{name} from"), record.number(f"{name} to")
        if low is not None and high is not None and low >= high:
            raise record.fault(f"{name} from {low:g} to {high:g} holds nothing; a range stops short of its upper end")
        if (low, high) != (None, None):
            found.append((name, low, high))
    return tuple(found)


def _flags(record: spreadsheet.Record) -> tuple[tuple[str, bool], ...]:
    given = {name: record.text(name).casefold() for name in FLAGS if record.text(name)}
    for name, text in given.items():
        if text not in _ANSWERS:
            raise record.fault(f"{name} is {record.text(name)!r}; write yes or no, or leave it empty")
    return tuple((name, _ANSWERS[text]) for name, text in given.items())
