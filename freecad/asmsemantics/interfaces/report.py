"""The interfaces in the report."""

from __future__ import annotations

from collections import Counter

from ..model.interfaces import Interface
from ..model.known import Known
from ..model.rows import Row, number, vector


def add(report: Row, known: Known) -> None:
    report["interfaces"] = [_row(interface) for interface in known.interfaces]
    kinds = Counter(row["kind"] for row in report["interfaces"])
    report["summary"] |= {f"{kind}s": kinds[kind] for kind in ("contact", "interference", "clearance")}


def _row(interface: Interface) -> Row:
    patch = interface.patch
    return {
        "id": interface.id,
        "components": list(interface.components),
        "faces": [list(names) for names in interface.faces],
        "kind": patch.kind,
        "geometry": patch.geometry,
        "area": number(patch.area),
        "length": number(patch.length),
        "volume": number(patch.volume),
        "depth": number(patch.depth),
        "gap": number(patch.gap),
        "center": vector(interface.center),
        "axis": vector(interface.axis),
        "radii": vector(patch.radii),
        "grazing": patch.grazing,
        "method": patch.method,
    }
