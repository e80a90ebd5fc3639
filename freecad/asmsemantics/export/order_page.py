"""The order list and the check of a BOM, as a section of the review page."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ..model.known import Known
from ..model.orders import SECTIONS
from ..model.wording import words
from ..ordering import bom_check
from .markup import Html, table, tag


def section(known: Known, labels: Callable[[Iterable[str]], str]) -> Iterator[Html]:
    units = known.settings.order_units
    if units > 1:
        yield tag("p", f"The quantities are for {units} units.")
    for name, heading in SECTIONS.items():
        rows = [
            (
                line.quantity * units,
                line.designation if line.status == "made" else tag("span", line.designation, class_="whole"),
                words(line.category),
                ", ".join(line.notes),
                labels(line.components),
            )
            for line in known.functions.order_list
            if line.section == name
        ]
        if rows:
            yield tag("h3", heading)
            yield table(("Quantity", "Designation", "Kind", "Notes", "Parts"), rows, numeric=(0,))
    if bom := bom_check.of(known):
        lines = [
            (r.row, r.text, None if r.quantity is None else f"{r.quantity:g}", words(r.status), r.found)
            for r in bom.lines
        ]
        unlisted = [
            (None, None, None, "not in the BOM", f"{r.quantity * bom.units} × {r.designation}") for r in bom.unlisted
        ]
        yield tag("h3", f"Against {bom.file}" + f", for {bom.units} units" * (bom.units > 1))
        yield table(("Line", "It says", "Quantity", "Verdict", "The model has"), (*lines, *unlisted), numeric=(0, 2))
