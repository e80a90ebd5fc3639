"""Find every interface of an assembly, measuring each distinct pair once."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any

from ..geometry.grouping import grouped
from ..geometry.solid import Solid
from ..kernel.workers import Failure, core_count, run_jobs
from ..model.assembly import Assembly, Component
from ..model.interfaces import Interface, Interfaces, class_of
from ..model.known import Known
from ..model.store import Store
from ..model.verdicts import Problem, content_id
from .candidates import Candidates, candidates
from .jobs import Measured, measure_all
from .pair import Found

Job = list[list[int]]  # rows of the candidates, in batches of the same two shapes
_JOBS_FOR_A_CORE = 12
_DEAREST_JOB = 20_000  # about a second, since a job has only the time limit of one pair
_ROWS = "interfaces.rows"
_MOST_IN_A_BATCH = 1000
_MOST_FREEFORM_IN_A_BATCH = 4  # these cannot share their results, and are slow


def run(known: Known) -> Interfaces:
    assembly, settings = known.assembly, known.settings
    known.progress.begin("Measuring pairs")
    if len(assembly) < 2:
        return Interfaces(())
    pairs = candidates(assembly, max(settings.clearance_limit, settings.contact_tolerance) + 1e-5)
    topic = f"interfaces {settings.contact_tolerance!r} {settings.clearance_limit!r}"
    rows_by_key = {key: row for row, key in enumerate(pairs.keys)}
    measured: dict[str, Measured] = known.store.fetch(topic, rows_by_key)
    fresh = _measure(known, pairs, [row for key, row in rows_by_key.items() if key not in measured])
    known.store.keep(topic, {key: result for key, result in fresh.items() if not isinstance(result, str)})
    return _table(assembly, pairs, measured | fresh, topic)


def _table(assembly: Assembly, pairs: Candidates, measured: dict[str, Measured], topic: str) -> Interfaces:
    """A pair that is just as it was in the last analysis keeps its rows: naming them is most of an edit's cost."""
    memory = Store()
    earlier = memory.fetch(_ROWS, ["last"]).get("last", {})
    stamps = [
        f"{part.id}\n{part.occurrence.face_numbers}{rotation.tobytes().hex()}{origin.tobytes().hex()}"
        for part, rotation, origin in zip(assembly, assembly.rotations, assembly.origins)
    ]
    placed: dict[tuple[str, ...], tuple[Interface, ...]] = {}
    problems = []
    for first, second, key in zip(pairs.first, pairs.second, pairs.keys):
        if result := measured[key]:
            a, b = assembly.components[first], assembly.components[second]
            if isinstance(result, str):
                message = f"Whether {a.label} and {b.label} touch or overlap could not be decided: {result}"
                problems.append(Problem("undecided_pair", "interfaces", (a.id, b.id), message))
            else:
                pair = topic, key, stamps[first], stamps[second]
                placed[pair] = earlier.get(pair) or tuple(placed_rows(a, b, result))
    memory.keep(_ROWS, {"last": placed})
    return Interfaces(tuple(chain.from_iterable(placed.values())), tuple(problems))


def _measure(known: Known, pairs: Candidates, rows: list[int]) -> dict[str, Measured]:
    components, settings = known.assembly.components, known.settings

    def solids(row: int) -> tuple[Solid, Solid]:
        return components[pairs.first[row]].solid, components[pairs.second[row]].solid

    def arguments(job: Job) -> tuple[Any, ...]:
        placements = [(*solids(rows[0]), pairs.rotations[rows], pairs.origins[rows]) for rows in job]
        return placements, settings.contact_tolerance, settings.clearance_limit

    results: dict[str, Measured] = {}
    jobs = _jobs(grouped((solids(row), row) for row in rows))
    while jobs:
        replies = run_jobs(measure_all, [arguments(job) for job in jobs], settings.time_limit, known.progress)
        failed = []
        for job, reply in zip(jobs, replies):
            own = list(chain(*job))
            if not isinstance(reply, Failure):
                results.update(zip((pairs.keys[row] for row in own), reply))
            elif len(own) > 1:  # a failure must cost one pair only
                failed += [[batch] for batch in job] if len(job) > 1 else [[[row]] for row in own]
            else:
                results[pairs.keys[own[0]]] = reply.reason
        jobs = failed
    return results


def _jobs(groups: dict[tuple[Solid, Solid], list[int]]) -> list[Job]:
    """A job has one large solid, which is then sent and prepared once.

    Those likely to be slow come first, so that no core is left with one at the end.
    """
    solids = {solid for both in groups for solid in both}
    freeform = {solid: sum(face.kind == "freeform" for face in solid.faces) for solid in solids}
    batches = []
    for (small, large), group in groups.items():
        size = _MOST_FREEFORM_IN_A_BATCH if freeform[large] and len(group) < 50 else _MOST_IN_A_BATCH
        cost = (len(small.faces) + 20 * freeform[small]) * 4.0 + min(len(large.faces) + 20 * freeform[large], 400)
        # Many placements of two shapes share much of their work.
        cost *= min(len(group), size) ** 0.5
        batches += [(large, (cost, group[start : start + size])) for start in range(0, len(group), size)]
    most = min(sum(cost for _, (cost, _) in batches) / (_JOBS_FOR_A_CORE * core_count()), _DEAREST_JOB)
    jobs: list[tuple[float, Job]] = []
    for own in grouped(batches).values():
        for number, (cost, rows) in enumerate(own):
            total, job = jobs.pop() if number and jobs[-1][0] + cost <= most else (0.0, [])
            jobs.append((total + cost, [*job, rows]))
    return [job for _, job in sorted(jobs, key=lambda job: -job[0])]


def placed_rows(a: Component, b: Component, found: tuple[Found, ...]) -> Iterator[Interface]:
    ids, frame = (a.id, b.id), a.frame
    seen: list[str] = []
    for row in found:
        names = a.face_names(row.faces[0]), b.face_names(row.faces[1])
        sides = sorted((" ".join((ids[0], *names[0])), " ".join((ids[1], *names[1]))))
        content = f"{sides[0]}\n{sides[1]}\n{row.patch.kind}"
        name = content_id("interface", content, seen.count(content))
        yield class_of(row.patch)(name, ids, row.faces, names, row.patch, frame)
        seen.append(content)
