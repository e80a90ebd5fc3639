"""Design for assembly."""

from __future__ import annotations

from dataclasses import dataclass

from .verdicts import Finding, Problem


@dataclass(frozen=True, eq=False)
class Dfa:
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()
