"""Design for assembly: the efficiency, the time by part, what to change, and how each part is fed."""

from __future__ import annotations

from typing import Any

from PySide import QtWidgets

from ...api.dfa import set_dfa
from ...dfa import choices
from ...model.dfa import Estimate, HandledItem, Line
from .. import palette, panel
from ..dfa import details, marks
from ..dfa.settings import SettingsDialog
from ..session import Session
from ..text import Measure, counted, number, tooltip, tr, words
from ..view import View
from ..widgets.basics import Label, button, row
from ..widgets.charts import Bar, BarChart
from ..widgets.pages import page, scrolling
from ..widgets.table import Row, Table
from ..widgets.why import Why

_MOST_BARS = 14


class DfaView(View):
    name = "dfa"
    title = tr("Design for assembly")
    icon = "dfa"
    order = 150
    stages = ("dfa",)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.method = QtWidgets.QComboBox()
        self.method.addItems([tr("By hand"), tr("By machine")])
        self.efficiency, self.figures = Label(bold=True), Label(faint=True)
        self.table = Table((tr("Part"), "×", tr("Code"), tr("Handle"), tr("Insert")), tr("There is no part to assess."))
        self.chart = BarChart()
        self.suggestions = Table((tr("Saves"), tr("Change")), tr("Nothing to suggest."), filterable=False)
        self.features = Table((tr("Feature"), tr("Seen"), tr("Size")), tr("Pick a part that has features."), False)
        self.settings = button(tr("Settings…"), self.edit, tr("Set the material and what else geometry cannot tell"))
        self.why = Why()
        meanings = (
            tr("Efficiency: the ideal time for the parts that are needed, over the estimated time for all."),
            tr("Merit: from 0 to 100, how easy the average part is to handle and insert, and how far it is needed."),
        )
        self.efficiency.setToolTip(tooltip("\n".join(meanings)))
        self._picked: list[str] = []  # components; the first has the marks

        self.pages = QtWidgets.QTabWidget()
        self.pages.addTab(self.table, tr("Worksheet"))
        self.pages.addTab(scrolling(page(self.chart, None)), tr("Times"))
        self.pages.addTab(self.suggestions, tr("Changes"))
        self.pages.addTab(self.features, tr("Features"))
        heading = row(self.efficiency, self.method)
        heading.setStretch(0, 1)
        self.column.addLayout(heading)
        self.column.addWidget(self.figures)
        self.column.addWidget(self.pages, 1)
        self.column.addWidget(self.why)
        self.table.bar.addWidget(self.settings)

        self.method.currentIndexChanged.connect(self.refresh)
        self.pages.currentChanged.connect(self._page_turned)
        self.table.picked.connect(self._pick)
        self.table.menu = lambda rows: [(tr("Settings…"), self.edit)]
        self.chart.picked.connect(self._pick_bar)
        self.suggestions.picked.connect(self._pick_suggestion)
        self.features.picked.connect(self._pick_feature)
        for table in (self.table, self.suggestions, self.features):
            table.activated.connect(self._zoom)

    @property
    def _automatic(self) -> bool:
        return self.method.currentIndex() == 1

    def refresh(self) -> None:
        dfa = self.analysis.dfa
        score = dfa.automatic if self._automatic else dfa.manual
        self.efficiency.setText(tr("Efficiency {:.0%}, merit {:.0f} of 100").format(score.efficiency, score.merit))
        figures = tr("{}, {} needed; estimated at {}.").format(
            counted(dfa.part_count, tr("{} part"), tr("{} parts")), number(dfa.minimum_parts), _duration(score.time)
        )
        notes = [tr("With your tables.")] if dfa.own_tables else []
        self.figures.setText(" ".join((figures, *notes, *(f"{problem.message}." for problem in dfa.problems[:2]))))
        lines = sorted(dfa.worksheet, key=lambda line: -round(self._estimate(line).time, 6))
        self.table.set_rows([self._line_row(line) for line in lines])
        self.chart.set_bars(self._bars(lines))
        self.suggestions.set_rows(
            [
                Row((_seconds(each.saving), each.message), each.components, detail=each.message)
                for each in dfa.suggestions
            ]
        )
        self.reveal(self._picked)

    def reveal(self, components: list[str]) -> None:
        self._show([name for each in self.table.reveal(components) for name in each.components])

    def edit(self) -> None:
        """Open the settings of the picked parts."""
        components, dfa = list(self._picked), self.analysis.dfa
        chosen = choices.read(self.analysis)[0].get(components[0], {})

        def apply(changed: dict[str, Any]) -> bool:
            return self.session.call(set_dfa, components, **changed) is not None

        title, item = self.session.labels(components), self._item(components[0])
        panel.ask(SettingsDialog(title, dfa.of[item.components[0]], item, chosen, apply))

    def _estimate(self, of: Line | HandledItem) -> Estimate:
        return of.automatic if self._automatic else of.manual

    def _line_row(self, line: Line) -> Row:
        def cells(label: str, of: Line | HandledItem, count: int | None) -> tuple[Any, ...]:
            estimate, code = self._estimate(of), self.analysis.dfa.of[of.components[0]].code
            return label, count, code, _seconds(estimate.handling), _seconds(estimate.insertion)

        each = [
            Row(
                cells(self.session.label(item.components[0]), item, None), item.components, color=_color(item.necessary)
            )
            for item in (line.items if len(line.items) > 1 else ())
        ]
        return Row(
            cells(line.label, line, len(line.items)),
            line.components,
            children=each,
            color=_color(line.necessary),
            item=line,
        )

    def _bars(self, lines: list[Line]) -> list[Bar]:
        bars = []
        for line in lines[:_MOST_BARS]:
            label = f"{len(line.items)} × {line.label}" if len(line.items) > 1 else line.label
            time = self._estimate(line).time
            bars.append(Bar(label, time, str(_seconds(time)), _color(line.necessary), line))
        if rest := lines[_MOST_BARS:]:
            time = sum(self._estimate(line).time for line in rest)
            bars.append(Bar(tr("{} more").format(len(rest)), time, str(_seconds(time)), palette.GREY))
        return bars

    def _item(self, component: str) -> HandledItem:
        return next(item for line in self.analysis.dfa.worksheet for item in line.items if component in item.components)

    def _pick(self, rows: list[Row]) -> None:
        self._show([name for each in rows for name in each.components])

    def _pick_bar(self, bar: Bar) -> None:
        if bar.item:
            self.table.pick(lambda each: each.item is bar.item)

    def _show(self, components: list[str]) -> None:
        self._picked = list(dict.fromkeys(components))
        self.settings.setEnabled(bool(components))
        self.overlay.clear()
        if not components:
            self.features.set_rows([])
            self.why.explain("")
            self.overlay.set_legend({tr("needed"): _color(1), tr("could go"): _color(0)})
            return
        item = self._item(components[0])
        first, part = item.components[0], self.analysis.dfa.of[item.components[0]]
        marks.show(self.overlay, self.analysis.assembly[first], part, self._picked)
        self.why.explain(details.summary(part, item), details.evidence(part, item, self._automatic))
        seen = {"solid": tr("in 3D"), "profile": tr("in profile")}
        self.features.set_rows(
            [
                Row(
                    (
                        words(each.form or each.kind),
                        seen.get(each.view) or tr("along {}").format(each.view),
                        Measure(each.size, "mm2"),
                    ),
                    [first],
                    color=palette.ORANGE if each in part.orientation.features else palette.GREY,
                    detail=details.feature_note(each),
                    item=each,
                )
                for each in dict.fromkeys((*part.orientation.features, *part.form.features))
            ]
        )

    def _page_turned(self) -> None:
        """What is explained below belongs to the open page."""
        if self.pages.currentWidget() is self.suggestions:
            self._pick_suggestion(self.suggestions.selected())
        else:
            self._show(self._picked)

    def _pick_suggestion(self, rows: list[Row]) -> None:
        self.overlay.clear()
        self.overlay.highlight([name for each in rows for name in each.components])
        self.why.explain("\n".join(each.detail for each in rows))

    def _pick_feature(self, rows: list[Row]) -> None:
        if rows:
            component = self.analysis.assembly[rows[0].components[0]]
            marks.show(
                self.overlay, component, self.analysis.dfa.of[component.id], self._picked, [r.item for r in rows]
            )
            self.why.explain(rows[0].detail)

    def _zoom(self, picked: Row) -> None:
        self.overlay.zoom_to(
            picked.components if self.pages.currentWidget() is self.suggestions else picked.components[:1]
        )


def _seconds(time: float) -> Measure:
    return Measure(round(time, 1), "s")


def _duration(time: float) -> Measure:
    return Measure(round(time / 60, 1), "min") if time >= 120 else _seconds(time)


def _color(necessary: float) -> str:
    return palette.BLUE if necessary >= 0.5 else palette.RED


VIEWS = [DfaView]
