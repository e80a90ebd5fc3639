"""A fuzzy rule of a table, and what it may ask of a part."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fnmatch import fnmatchcase

from ..model.dfa import TRAITS
from . import fuzzy

FLAGS = (*TRAITS, "sideways", "obstructed", "close_fit")
# Symmetry takes few values, so its thresholds are sharp.
BLUR = {"alpha": 1.0, "beta": 1.0, "symmetry": 1.0} | dict.fromkeys(("size", "thickness", "mass"), fuzzy.SIZE_BLUR)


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
        within = (fuzzy.between(getattr(case, name), low, high, BLUR[name]) for name, low, high in self.ranges)
        return math.prod(within) * math.prod(getattr(case, n) if yes else 1 - getattr(case, n) for n, yes in self.flags)
