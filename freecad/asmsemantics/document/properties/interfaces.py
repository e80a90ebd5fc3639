"""Contacts and neighbours."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.known import Known
from . import Property


def properties(known: Known) -> Iterator[Property]:
    assembly = known.assembly
    rows = {part.id: known.interfaces.of(part.id) for part in assembly}
    for name, kind in (("Contacts", "contact"), ("Interferences", "interference"), ("Clearances", "clearance")):
        counts = {part: sum(row.kind == kind for row in found) for part, found in rows.items()}
        yield Property(name, "integer", f"How many {name.lower()} it has with other components", counts)
    neighbours = {
        part: sorted(assembly[other].label for other in {row.other(part) for row in found if row.kind != "clearance"})
        for part, found in rows.items()
    }
    yield Property("Neighbours", "texts", "The components that it touches or overlaps", neighbours)
