"""Build the B-reps of interfaces, which no stage needs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..kernel.interface_shapes import interface_shape
from ..kernel.workers import Failure, run_jobs
from ..model.assembly import Brep
from ..model.interfaces import Interface
from ..model.known import Known


def interface_shapes(known: Known, rows: Sequence[Interface]) -> list[Brep | Failure]:
    """Each in its interface's `frame`. Equal joints share one."""
    jobs: dict[object, tuple[Any, ...]] = {}
    for row in rows:
        if row.patch not in jobs:
            a, b = (known.assembly[component] for component in row.components)
            numbers = tuple(
                tuple(number for face in faces for number in component.solid.faces[face].numbers)
                for component, faces in zip((a, b), row.face_indices)
            )
            frame = a.frame.inverse() @ b.frame
            jobs[row.patch] = row.patch, a.brep, b.brep, frame, numbers, known.settings.contact_tolerance
    built = dict(zip(jobs, run_jobs(interface_shape, list(jobs.values()), known.settings.time_limit, known.progress)))
    return [built[row.patch] for row in rows]
