"""How far each joint goes, and what stops it."""

from __future__ import annotations

from ...model.buildability import Travel
from ...model.linkage import Linkage
from ...model.mobility import Joint, group_names
from .. import palette
from ..text import quantity, tr, words
from ..view import TableView
from ..widgets.table import Row


class TravelView(TableView):
    name = "travel"
    title = tr("Travel of joints")
    icon = "build"
    order = 162
    stages = ("buildability",)
    columns = (tr("Joint"), tr("Stops at"), tr("Where it meets"))
    empty = tr("No joint has a travel.")

    def rows(self) -> list[Row]:
        table = self.analysis.buildability
        joints, groups = self.analysis.mobility.joints, group_names(self.analysis.assembly, self.analysis.mobility)
        names = {joint.id: " – ".join(groups[group] for group in joint.groups) for joint in joints}
        why = tr("It has no single path to follow, as in a loop of several freedoms.")
        unchecked = [
            Row((names[joint.id], tr("not checked"), ""), joint.pairs[0] if joint.pairs else (), detail=why)
            for joint in joints
            if not any(table.travel_of(joint.id, freedom) for freedom in range(joint.dof))
        ]
        return [
            self._row(names[joint.id], joint, freedom, travel, side)
            for joint in joints
            for freedom in range(joint.dof)
            if (travel := table.travel_of(joint.id, freedom))
            for side in ((0, 1) if travel.ends != (None, None) else (0,))
        ] + unchecked

    def pick(self, rows: list[Row]) -> None:
        """Show the mechanism at that stop."""
        self.overlay.clear()
        self.explain(rows)
        if len(rows) != 1 or rows[0].item is None:
            super().pick(rows)
            return
        joint, freedom, travel, side = rows[0].item
        mobility = self.analysis.mobility
        frames = Linkage(mobility, joint, freedom).frames(travel.ends[side] or 0.0) or {}
        self.overlay.preview(
            {name: frames[group.id] for name, group in mobility.group_of.items() if group.id in frames}
        )
        self.overlay.color_by({name: self.session.label(name) for name in rows[0].components})
        if (place := travel.places[side]) is not None:
            self.overlay.layer("stop").points([place], palette.RED, 14)

    def _row(self, name: str, joint: Joint, freedom: int, travel: Travel, side: int) -> Row:
        end, hit = travel.ends[side], travel.hits[side]
        own = joint.pairs[0] if joint.pairs else ()
        stop = tr("never") if end is None else quantity(end, "deg" if travel.turns else "mm")
        met = self.session.labels(hit) if hit or end is None else tr("a dead point")
        detail = f"{words(joint.motion).capitalize()}: {self.session.labels(own)}"
        return Row((name, stop, met), hit or own, detail=detail, item=(joint, freedom, travel, side))


VIEWS = [TravelView]
