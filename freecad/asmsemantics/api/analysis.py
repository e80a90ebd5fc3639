"""`analyze`, and the analysis that it returns."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from importlib import import_module
from typing import Any

from ..analysis import report
from ..analysis.stages import DEFAULT_STAGES, Stages
from ..document.reading import read
from ..model.progress import Progress
from ..model.review import Review
from ..model.settings import Settings


class Analysis(Stages):
    """The results for one state of an assembly. Each stage is computed on first use."""

    @cached_property
    def graph(self) -> Any:
        """A networkx MultiGraph of components and interfaces."""
        return import_module("..analysis.graph", __package__).build(self)

    def with_review(self, review: Review) -> Analysis:
        """The same geometry under other decisions. Nothing is measured again."""
        other = Analysis(self.snapshot, self.settings, review, Progress())
        other._tables = {name: self._tables[name] for name in ("assembly", "interfaces") if name in self._tables}
        return other

    def to_dict(self, stages: Iterable[str] = DEFAULT_STAGES) -> dict[str, Any]:
        """The report of these stages and of any others that have run."""
        self.run(stages)
        return report.build(self)


def analyze(source: Any, *, progress: Progress | None = None, **settings: Any) -> Analysis:
    """Take a snapshot of a document, some of its objects, or a file. Raises `InputError`."""
    chosen = Settings(**settings)
    return Analysis(read(source, chosen), chosen, Review(), progress or Progress())
