"""Run in workers only those jobs whose results the store does not have."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from ..model.known import Known
from .workers import Failure, run_jobs

Result = TypeVar("Result")


def run_stored(
    known: Known, function: Callable[..., Result], jobs: Mapping[str, tuple[Any, ...]]
) -> dict[str, Result | Failure]:
    """Like `run_jobs`, by key. A key must cover all of its job's arguments. Failures are not kept."""
    topic = f"{function.__module__}.{function.__name__}"
    results = known.store.fetch(topic, jobs)
    missing = [key for key in jobs if key not in results]
    fresh = run_jobs(function, [jobs[key] for key in missing], known.settings.time_limit, known.progress)
    known.store.keep(topic, {key: result for key, result in zip(missing, fresh) if not isinstance(result, Failure)})
    return results | dict(zip(missing, fresh))
