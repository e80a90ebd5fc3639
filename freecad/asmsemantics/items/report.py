"""The stage's keys in the report."""

from __future__ import annotations

from collections import Counter

from ..model.items import Item
from ..model.known import Known
from ..model.rows import Row, row_of


def add(report: Row, known: Known) -> None:
    report["items"] = [_item_row(item) for item in known.items]
    counts = Counter("surplus" if item.surplus else item.source for item in known.items)
    report["summary"]["items"] = {name: counts[name] for name in ("made", "standard", "bought", "surplus")}


def _item_row(item: Item) -> Row:
    return row_of(item, "id components source kind name confidence evidence axis center dimensions surplus") | {
        "runner_up": item.rival and row_of(item.rival, "source kind name margin why_not"),
        "corrected": item.decision is not None,
        "outputs": [row_of(output, "origin axis radius length components drives") for output in item.outputs],
    }
