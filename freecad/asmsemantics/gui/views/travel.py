"""How far each joint goes, and what stops it."""

from __future__ import annotations

from ...api.analysis import Analysis
from ...model.buildability import Travel
from ...model.linkage import Linkage
from ...model.machine import MachineJoint
from ...model.machine_wording import JOINT_NOUNS
from .. import groups, palette
from ..text import quantity, tr
from ..view import TableView
from ..widgets.table import Row


class TravelView(TableView):
    name, title, icon, order = "travel", tr("Travel of joints"), "build", 310
    group, primary = groups.MOVE, True
    columns = (tr("Joint"), tr("Stops at"), tr("Parts that meet"))
    empty = tr("No joint has a travel.")

    def refresh(self) -> None:
        super().refresh()
        if not (self.session.busy or all(self.analysis.has_travel(*each) for each in _freedoms(self.analysis))):
            self.session.run(tr("Finding the travel"), _sweep, lambda _: self.session.changed.emit())

    def rows(self) -> list[Row]:
        analysis = self.analysis
        swept = [(*each, analysis.travel_of(*each)) for each in _freedoms(analysis) if analysis.has_travel(*each)]
        rows = [
            self._row(joint, freedom, travel, side)
            for joint, freedom, travel in swept
            if travel
            for side in ((0, 1) if travel.ends != (None, None) else (0,))
        ]
        found = {joint for joint, _, travel in swept if travel}
        why = tr("It has no single path to follow, as in a loop of several freedoms, or the time ran out.")
        unchecked = (joint for joint in analysis.machine.joints if joint not in found)
        return rows + [Row((joint.name, tr("not checked"), ""), joint.components, detail=why) for joint in unchecked]

    def pick(self, rows: list[Row]) -> None:
        """Show the mechanism at that stop."""
        self.overlay.clear()
        self.explain(rows)
        if len(rows) != 1 or rows[0].item is None:
            super().pick(rows)
            return
        joint, freedom, travel, side = rows[0].item
        self.overlay.preview(Linkage(self.analysis.machine, joint, freedom).motions(travel.ends[side] or 0.0))
        self.overlay.color_by({name: self.session.label(name) for name in rows[0].components})
        if (place := travel.places[side]) is not None:
            self.overlay.layer("stop").points([place], palette.RED, 14)

    def _row(self, joint: MachineJoint, freedom: int, travel: Travel, side: int) -> Row:
        end, hit = travel.ends[side], travel.hits[side]
        own = joint.components
        stop = tr("no stop") if end is None else quantity(end, "deg" if travel.turns else "mm")
        met = self.session.labels(hit) if hit or end is None else tr("a dead point")
        detail = f"{tr(JOINT_NOUNS[joint.motion]).capitalize()}: {self.session.labels(own)}"
        return Row((joint.name, stop, met), hit or own, detail=detail, item=(joint, freedom, travel, side))


def _freedoms(analysis: Analysis) -> list[tuple[MachineJoint, int]]:
    """Of a joint in a loop of several freedoms, only the first."""
    joints = analysis.machine.joints
    return [
        (joint, freedom) for joint in joints for freedom in range(joint.dof if (joint.linkage_dof or 1) == 1 else 1)
    ]


def _sweep(analysis: Analysis) -> None:
    for joint, freedom in _freedoms(analysis):
        analysis.travel_of(joint, freedom)


VIEWS = [TravelView]
