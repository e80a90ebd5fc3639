"""What a stage is given: the assembly, and the other stages' tables, each computed when it is first read."""

from __future__ import annotations

from typing import Protocol

from .assembly import Assembly
from .buildability import Buildability
from .dfa import Dfa
from .functions import Functions
from .interfaces import Interfaces
from .interlocks import Interlocks
from .mobility import Mobility
from .parts import Parts
from .progress import Progress
from .review import Review
from .settings import Settings
from .store import Store


class Known(Protocol):
    settings: Settings
    progress: Progress
    store: Store

    def has(self, stage: str) -> bool:
        """Whether the stage has run."""

    @property
    def review(self) -> Review: ...
    @property
    def assembly(self) -> Assembly: ...
    @property
    def interfaces(self) -> Interfaces: ...
    @property
    def parts(self) -> Parts: ...
    @property
    def functions(self) -> Functions: ...
    @property
    def interlocks(self) -> Interlocks: ...
    @property
    def mobility(self) -> Mobility: ...
    @property
    def buildability(self) -> Buildability: ...
    @property
    def dfa(self) -> Dfa: ...
