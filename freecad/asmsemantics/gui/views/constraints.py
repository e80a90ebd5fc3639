"""Exact constraint: each interface's six directions, which the user can switch."""

from __future__ import annotations

from functools import partial

from PySide import QtWidgets

from ...api.analysis import Analysis
from ...api.mobility import make_exact, switch
from ...api.review import revoke
from ...geometry import screw_theory
from ...mobility import exact
from ...model.errors import InputError
from ...model.interfaces import Interface
from ...model.mobility import Redundancy
from ...model.variation import ExactConstraint, Switch
from .. import groups, palette
from ..redundancies import draw_redundancy, redundancy_row
from ..scene import glyphs
from ..session import Session
from ..text import counted, tooltip, tr, words
from ..view import TableView
from ..widgets.basics import Label, button, row
from ..widgets.table import Row

FREE, FORCE = palette.GREEN, palette.RED
_FEW = 12
_MEANINGS = {
    tr("Interfaces"): tr("Where one part stops another. A star marks those that you have changed."),
    tr("Over-constrained"): tr(
        "Motions that several contacts stop at once, so that they fit only if the parts are perfect."
    ),
    tr("Changes that would make it exact"): tr(
        "Slides and turns to free or to fix, so that just one contact stops each motion."
    ),
    tr("Interfaces that hold nothing"): tr("They are not counted, unless you fix one of their directions."),
}


class ConstraintsView(TableView):
    name, title, icon, order = "constraints", tr("Exact constraint"), "constraints", 320
    group, primary = groups.MOVE, True
    columns = (tr("What"), tr("Parts"))
    empty = tr("No two parts constrain each other.")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.state: ExactConstraint | None = None
        self.scope: list[str] | None = None
        self._interface: str | None = None
        self.headline = Label(bold=True)
        self.column.insertWidget(0, self.headline)
        self._scope_button = button("", self._toggle_scope, tr("Count among the selected parts only, or among all"))
        self.table.bar.addWidget(self._scope_button)
        # Six push buttons, at the least width that a task panel gives them, would widen it by half.
        self.switches = [QtWidgets.QToolButton(checkable=True) for _ in range(6)]
        for index, toggle in enumerate(self.switches):
            toggle.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
            toggle.hide()
            toggle.clicked.connect(partial(self._throw, index))
        self.column.insertLayout(2, row(*self.switches))
        self.keep_motion = QtWidgets.QCheckBox(tr("Keep motions"))
        self.keep_motion.setToolTip(tooltip(tr("Only remove what is redundant, and fix no freedom")))
        self.apply = button(tr("Make exact"), self._make_exact, tr("Make the changes that are listed"))
        self._reset = button(tr("Reset"), self._reset_all, tr("Take back all that you have freed or fixed"))
        self.hint = Label(
            tr("Pick an interface to see the six slides and turns that it stops or leaves free, and to change them."),
            faint=True,
        )
        self.column.insertWidget(3, self.hint)
        self.column.addLayout(row(self.apply, self.keep_motion, None, self._reset))

    def refresh(self) -> None:
        self.state = None
        self._board = exact.Switchboard(self.analysis)
        self.scope = [name for name in self.scope or () if name in self.analysis.assembly] or None
        self._scope_button.setText(tr("All parts") if self.scope else tr("Selection only"))
        self._reset.setEnabled(bool(self.analysis.review.of_kind("switch")))
        self._show(tr("Counting…"))
        self.session.run(tr("Counting constraints"), partial(_counted, scope=self.scope), self._counted)

    def rows(self) -> list[Row]:
        state, by_id = self.state, self.analysis.interfaces.by_id
        active = {row.interface: row for pair in self.analysis.mobility.pairs for row in pair.constraints}
        inside = [row for row in by_id.values() if not self.scope or set(self.scope).issuperset(row.components)]
        holding = [self._interface_row(row, bool(active[row.id].switched)) for row in inside if row.id in active]
        sections = (
            (tr("Interfaces"), holding),
            (
                tr("Over-constrained"),
                [redundancy_row(self.session, row) for row in state.redundancies] if state else [],
            ),
            (
                tr("Changes that would make it exact"),
                [self._switch_row(row) for row in state.switches] if state else [],
            ),
            (tr("Interfaces that hold nothing"), [self._interface_row(row) for row in inside if row.id not in active]),
        )
        return [
            Row((f"{title} ({len(rows)})",), children=_by_parts(rows), detail=_MEANINGS[title], item=title)
            for title, rows in sections
            if rows
        ]

    def reveal(self, components: list[str]) -> None:
        self.pick(self.table.reveal(components))

    def pick(self, rows: list[Row]) -> None:
        item = rows[0].item if len(rows) == 1 else None
        self._interface = (
            item.id if isinstance(item, Interface) else item.interface if isinstance(item, Switch) else None
        )
        layer = self.overlay.highlight()
        layer.parts(dict.fromkeys(name for row in rows for name in row.components), palette.GREY, 0.7)
        by_id = self.analysis.interfaces.by_id
        layer.interfaces((by_id[name] for row in rows for name in row.interfaces), palette.SKY)
        self.overlay.fade(any(row.components for row in rows))
        if isinstance(item, Redundancy):
            draw_redundancy(self.session, layer, item)
        self._show_directions()
        self.explain(rows)

    def _counted(self, result: ExactConstraint | InputError) -> None:
        if not self.is_open:
            return
        if isinstance(result, InputError):
            self._show(tr("Too many parts hold each other in loops. Select some, and count among those only."))
            return
        self.state = result
        free = counted(result.dof, tr("{} freedom"), tr("{} freedoms"))
        spare = counted(result.redundant, tr("{} constraint too many"), tr("{} constraints too many"))
        self._show(tr("Exactly constrained") if result.exact else tr("As drawn: {}, {}").format(free, spare))

    def _show(self, headline: str) -> None:
        self.headline.setText(headline)
        self.apply.setEnabled(bool(self.state and self.state.switches))
        self.table.set_rows(self.rows())
        tree, wanted = self.table.tree, self._interface
        for item in map(tree.topLevelItem, range(tree.topLevelItemCount())):
            item.setExpanded(len(item.row.children) <= _FEW and item.row.item != tr("Interfaces that hold nothing"))
        self.table.pick(lambda row: isinstance(row.item, Interface) and row.item.id == wanted)

    def _show_directions(self) -> None:
        layer, interface = self.overlay.layer("directions"), self.analysis.interfaces.by_id.get(self._interface or "")
        self.hint.setVisible(interface is None and not self.table.selected())
        for toggle in self.switches:
            toggle.setVisible(interface is not None)
        self.overlay.set_legend({tr("free"): FREE, tr("transfers force"): FORCE} if interface else {})
        if interface is None:
            return
        directions, self._switched = self._board.directions(interface)
        size = min(self.analysis.assembly[name].solid.size for name in interface.components) / 2.5
        for toggle, name, twist, held in zip(self.switches, directions.names, directions.twists, directions.transfers):
            color = FORCE if held else FREE
            glyphs.motion(layer, twist, directions.center, size, color, name)
            toggle.setText(f"{name}*" if name in self._switched else name)
            toggle.setChecked(held)
            toggle.setStyleSheet(f"QToolButton {{ background: {color}; color: white; border: none; padding: 4px }}")
            kind = tr("This turn") if screw_theory.turns(twist) else tr("This slide")
            state = tr("{} transfers force. Click to free it.") if held else tr("{} is free. Click to fix it.")
            toggle.setToolTip(tooltip(state.format(kind)))

    def _interface_row(self, interface: Interface, switched: bool = False) -> Row:
        what = f"{words(interface.geometry)} {words(interface.kind)}{' *' if switched else ''}"
        return Row(
            (what, self.session.labels(interface.components)), interface.components, (interface.id,), item=interface
        )

    def _switch_row(self, switch: Switch) -> Row:
        components = self.analysis.interfaces.by_id[switch.interface].components
        motion = tr("the slide {}") if switch.direction.startswith("T") else tr("the turn {}")
        what = (tr("fix {}") if switch.transfers else tr("free {}")).format(motion.format(switch.direction))
        return Row(
            (what, self.session.labels(components)), components, (switch.interface,), detail=switch.words, item=switch
        )

    def _throw(self, index: int, *_: object) -> None:
        assert self._interface, "the switches show only for an interface"
        name = self.switches[index].text().rstrip("*")
        self.session.call(
            switch, self._interface, name, None if name in self._switched else self.switches[index].isChecked()
        )

    def _make_exact(self) -> None:
        self.session.call(make_exact, self.scope, keep_motion=self.keep_motion.isChecked())

    def _reset_all(self) -> None:
        self.session.call(revoke, *self.analysis.review.of_kind("switch"))

    def _toggle_scope(self) -> None:
        selected = list(self.session.selected())
        if not self.scope and len(selected) < 2:
            raise InputError(tr("Select at least two parts first."))
        self.scope = None if self.scope else selected
        self.refresh()


def _by_parts(rows: list[Row]) -> list[Row]:
    """A long list gets one row for each set of parts, the longest first."""
    if len(rows) <= _FEW:
        return rows
    groups: dict[frozenset[str], list[Row]] = {}
    for each in rows:
        groups.setdefault(frozenset(each.components), []).append(each)
    return [
        Row((tr("{} for these parts").format(len(alike)), alike[0].cells[1]), alike[0].components, children=alike)
        if alike[1:]
        else alike[0]
        for alike in sorted(groups.values(), key=len, reverse=True)
    ]


def _counted(analysis: Analysis, scope: list[str] | None) -> ExactConstraint | InputError:
    try:
        return exact.exact_constraint(analysis, scope)
    except InputError as error:
        return error


VIEWS = [ConstraintsView]
