"""The stages in order, and what each is given: the assembly and the other stages' tables."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, Generic, TypeVar

from .assembly import Assembly
from .buildability import Buildability, Travel
from .chain import ChainJoint
from .dfa import Dfa
from .findings import Checks
from .functions import Functions
from .interfaces import Interfaces
from .interlocks import Interlocks
from .items import Items
from .machine import Machine, MachineJoint
from .mobility import Mobility
from .parts import Parts
from .progress import Progress
from .review import Review
from .settings import Settings
from .store import Store
from .variation import Studies

Table = TypeVar("Table")


class Stage(Generic[Table]):
    """An attribute that gives the table of the package `name`, which is computed when it is first read."""

    def __init__(self, name: str, *, on_request: bool = False) -> None:
        self.name, self.on_request = name, on_request

    def __get__(self, known: Known, owner: type) -> Table:
        return self if known is None else known.table(self.name)


class Known(ABC):
    """A stage reads only those above it, and cannot ask which have run."""

    interfaces = Stage[Interfaces]("interfaces")
    parts = Stage[Parts]("parts")
    items = Stage[Items]("items")
    functions = Stage[Functions]("functions")
    interlocks = Stage[Interlocks]("interlocks")
    mobility = Stage[Mobility]("mobility")
    machine = Stage[Machine]("machine")
    checks = Stage[Checks]("findings")
    studies = Stage[Studies]("tolerancing")
    buildability = Stage[Buildability]("buildability", on_request=True)
    dfa = Stage[Dfa]("dfa", on_request=True)

    settings: Settings
    progress: Progress
    store: Store

    @property
    @abstractmethod
    def review(self) -> Review: ...

    @property
    @abstractmethod
    def assembly(self) -> Assembly: ...

    @property
    @abstractmethod
    def assembly_plan(self) -> Buildability:
        """The steps of `buildability`, for a reader that need not wait for the joints to be swept."""

    @abstractmethod
    def travel_of(self, joint: ChainJoint, freedom: int = 0) -> Travel | None:
        """How far a joint of the machine, or one as drawn, goes each way, and what stops it. It is swept on first use.

        None where it has no one path, as in a loop of several freedoms, or when `planning_time` is used up.
        """

    @abstractmethod
    def swept(self, joints: Sequence[MachineJoint], work: float) -> Mapping[str, Travel]:
        """By id, the travel of those of the machine's joints that so much work can sweep, or that planning has swept.

        The unit of work takes about a millisecond. Besides, it meshes all shapes.
        """

    @abstractmethod
    def table(self, stage: str) -> Any: ...


_STAGES = [stage for stage in vars(Known).values() if isinstance(stage, Stage)]
STAGES = tuple(stage.name for stage in _STAGES)
DEFAULT_STAGES = tuple(stage.name for stage in _STAGES if not stage.on_request)
