"""How tolerances add up between two faces that the user picks."""

from __future__ import annotations

from dataclasses import asdict
from functools import partial
from typing import Any

from PySide import QtWidgets

from ...api.analysis import Analysis
from ...api.variation import MOST_SAMPLES, drop_study, keep_study, set_tolerance, variation
from ...model.decisions import KeptStudy
from ...model.errors import InputError
from ...model.variation import Contributor, NamedFaces, Requirement, Variation
from ...tolerancing.limits import Amount
from ...tolerancing.measure import KINDS
from ...tolerancing.study import SAMPLES
from .. import groups, macros, palette
from ..session import Session
from ..text import quantity, tr, words
from ..variation import showing
from ..variation.editors import RequirementEditor, ToleranceEditor
from ..view import View
from ..widgets.basics import Label, button, row
from ..widgets.charts import Bar, BarChart, Histogram
from ..widgets.pages import page, scrolling
from ..widgets.table import Row, Table

_MOST_BARS = 8
_INVITATION = tr(
    "Select two faces in the 3D view; hold Ctrl for the second. "
    "This shows how far the gap, the distance or the angle between them varies, and which tolerances cause it."
)
_SETTING = {"position": "position", "size": "size", "tilt": "angle"}


class VariationView(View):
    name, title, icon, order = "variation", tr("Tolerance stack"), "variation", 120
    group, primary = groups.CHECK, True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.faces: list[tuple[str, str]] = []
        self.study: Variation | None = None
        self._along: list[float] | None = None
        self._requirement: Requirement | None = None
        self._running = False
        self.kept, self.grade = QtWidgets.QComboBox(minimumContentsLength=1), showing.class_box()
        self.kept.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self.drop = button(tr("Remove"), self._drop, tr("No longer keep and check this stack"))
        self.measure = QtWidgets.QComboBox(toolTip=tr("What to measure between the two faces"))
        self.measure.addItem(tr("Measure: auto"), None)
        for kind in KINDS:
            self.measure.addItem(words(kind), kind)
        self.samples = QtWidgets.QSpinBox(minimum=1, maximum=MOST_SAMPLES, singleStep=1000, keyboardTracking=False)
        self.samples.setValue(SAMPLES)
        self.seed = QtWidgets.QSpinBox(maximum=999_999, keyboardTracking=False)
        self.headline, self.verdict, self.message = Label(bold=True), Label(), Label()
        self.figures, self.histogram, self.bars, self.notes = Label(), Histogram(), BarChart(), Label(faint=True)
        self.table = Table((tr("Contributor"), tr("Tolerance"), tr("Effect")), filterable=False)
        self.chain = Table((tr("Interface"), tr("Parts")), tr("No contact lies between the faces."), filterable=False)
        self.tolerance = ToleranceEditor(self.set_tolerance)
        self.limits = RequirementEditor(self._read_requirement, self._keep)
        self.pages = QtWidgets.QTabWidget()
        run = row(QtWidgets.QLabel(tr("Samples")), self.samples, QtWidgets.QLabel(tr("Seed")), self.seed, None)
        self.pages.addTab(scrolling(page(self.figures, self.histogram, run, self.bars, self.notes, None)), tr("Result"))
        self.pages.addTab(page(self.table, self.tolerance), tr("Tolerances"))
        self.pages.addTab(page(self.limits, None), tr("Limits"))
        self.pages.addTab(page(self.chain), tr("Chain"))
        self.column.addLayout(top := row(self.kept, self.drop))
        top.setStretch(0, 1)
        self.column.addLayout(row(self.measure, self.grade))
        for widget in (self.headline, self.verdict, self.message):
            self.column.addWidget(widget)
        self.column.addWidget(self.pages, 100)
        self.column.addStretch(1)
        for signal in (self.grade.activated, self.samples.valueChanged, self.seed.valueChanged):
            signal.connect(self._run)
        self.measure.activated.connect(self._start_afresh)
        self.kept.activated.connect(self._open_kept)
        self.table.picked.connect(self._pick)
        self.chain.picked.connect(self._pick)
        self.bars.picked.connect(self._open_bar)

    def refresh(self) -> None:
        self._list_kept()
        if any(name not in self.analysis.assembly for name, _ in self.faces):
            self.faces = []
        if self._take_selection():
            self._start_afresh()
        else:
            self._run()

    def reveal(self, components: list[str]) -> None:
        if self._take_selection():
            self._start_afresh()

    def open_gap(self, faces: NamedFaces, grade: str) -> None:
        self._choose(faces, "gap", grade)
        self.pages.setCurrentIndex(1)
        self._start_afresh()

    def set_tolerance(self, amount: Amount | None) -> None:
        """Of the picked contributor."""
        for picked in self.table.selected()[:1]:
            item = picked.item
            self.session.call(set_tolerance, (item.component, item.face), "", **{_SETTING[item.kind]: amount})

    def _choose(self, faces: NamedFaces, measure: str, grade: str) -> None:
        self.faces = list(faces)
        self.measure.setCurrentIndex(self.measure.findData(measure))
        self.grade.setCurrentIndex(self.grade.findData(grade))

    def _take_selection(self) -> bool:
        faces = [(name, face) for name, names in self.session.selected().items() for face in names]
        changed = len(faces) == 2 and faces != self.faces
        if changed:
            self.faces = faces
        return changed

    def _start_afresh(self, *_: object) -> None:
        """The limits of one measure say nothing about another."""
        self._along = self._requirement = None
        self.limits.show_requirement("", None)
        self._list_kept()
        self._run()

    def _list_kept(self) -> None:
        states = {each.name: each.variation.passes for each in self.analysis.studies.rows}
        names = sorted(
            {each.decision.topic for each in self.analysis.decisions if each.decision.kind == KeptStudy.kind}
        )
        self.kept.clear()
        self.kept.addItem(tr("Kept stacks ({})").format(len(names)), None)
        for name in names:
            state = (
                tr("{}: fails") if states.get(name) is False else "{}" if name in states else tr("{}: could not be run")
            )
            self.kept.addItem(state.format(name), name)
        self.kept.setCurrentIndex(max(self.kept.findData(self.limits.name.text().strip()), 0))
        self.drop.setEnabled(self.kept.currentIndex() > 0)
        for widget in (self.kept, self.drop):
            widget.setVisible(bool(names))

    def _open_kept(self, *_: object) -> None:
        self.drop.setEnabled(self.kept.currentIndex() > 0)
        for each in self.analysis.studies.rows:
            if each.name == self.kept.currentData():
                study = each.variation
                self.session.select([])
                self._choose(study.faces, study.measure, each.tolerance_class)
                self._along, self._requirement = None if each.along is None else each.along.tolist(), study.requirement
                self.limits.set_unit(study.unit)
                self.limits.show_requirement(each.name, study.requirement)
                self._run()

    def _read_requirement(self) -> None:
        try:
            requirement = self.limits.value()
        except InputError as error:
            self._say(str(error))
            return
        if requirement != self._requirement:
            self._requirement = requirement
            self._run()

    def _settings(self) -> dict[str, Any]:
        given = {"along": self._along, **(asdict(self._requirement) if self._requirement else {})}
        return {"tolerance_class": self.grade.currentData()} | {key: x for key, x in given.items() if x is not None}

    def _keep(self) -> None:
        self._requirement = self.limits.value()
        first, second = self.faces
        self.session.call(
            keep_study, self.limits.name.text(), first, second, self.measure.currentData(), **self._settings()
        )

    def _drop(self) -> None:
        self.session.call(drop_study, self.kept.currentData())

    def _run(self, *_: object) -> None:
        if not self.faces:
            self._show(InputError(_INVITATION))
            return
        if self.session.busy and not self._running:  # another analysis is on its way, and will refresh this
            return
        arguments = (*self.faces, self.measure.currentData())
        settings = self._settings() | {"samples": self.samples.value(), "seed": self.seed.value()}
        macros.record("variation", self.analysis, *arguments, result="study", **settings)
        self._running = True
        self.session.run(tr("Adding up tolerances"), partial(_studied, arguments, settings), self._show)

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self.message.setVisible(bool(text))

    def _show(self, result: Variation | InputError) -> None:
        self._running = False
        if not self.is_open:
            return
        self.study = study = result if isinstance(result, Variation) else None
        # Limits that were refused must stay within reach.
        self.pages.setVisible(study is not None or self._requirement is not None)
        for index in (0, 1, 3):
            self.pages.setTabEnabled(index, study is not None or self._requirement is None)
        named = " – ".join(f"{self.session.label(name)} {face}" for name, face in self.faces)
        self.headline.setText(
            f"{named}: {words(study.measure)} {quantity(study.nominal, study.unit)}" if study else named
        )
        self.headline.setVisible(bool(named))
        self.verdict.setText(showing.verdict(study) if study else "")
        self.verdict.setVisible(bool(self.verdict.text()))
        self._say("" if study else str(result))
        if study:
            self._fill(study)
        self._pick([])

    def _fill(self, study: Variation) -> None:
        red = palette.lettering(self, palette.RED)
        self.verdict.setStyleSheet(f"color: {red}" if study.jams or study.passes is False else "")
        self.figures.setText(showing.figures(study))
        self.notes.setText("\n".join(f"• {note}" for note in study.notes))
        self.limits.set_unit(study.unit)
        need, (counts, edges) = study.requirement, study.histogram()
        limits = (need.lower, need.upper) if need else (study.lowest, study.highest)
        self.histogram.set_bins(counts.tolist(), edges.tolist(), study.unit, [x for x in limits if x is not None])
        largest = [each for each in study.contributors[:_MOST_BARS] if each.share]
        self.bars.set_bars([Bar(each.words, each.share, f"{each.share:.0%}", item=each) for each in largest])
        self.table.set_rows([showing.contributor_row(each, study) for each in study.contributors])
        self.chain.set_rows(showing.chain_rows(self.session, study))

    def _open_bar(self, bar: Bar) -> None:
        self.pages.setCurrentIndex(1)
        self.table.pick(lambda row: row.item is bar.item)

    def _pick(self, rows: list[Row]) -> None:
        picked = rows[0].item if len(rows) == 1 and isinstance(rows[0].item, Contributor) else None
        self.tolerance.show_contributor(picked)
        if self.study is None:
            self.overlay.highlight()
            return
        interfaces = [name for row in rows for name in row.interfaces] if rows else self.study.chain
        showing.draw_study(self.session, self.study, interfaces, picked)


def _studied(arguments: tuple[Any, ...], settings: dict[str, Any], analysis: Analysis) -> Variation | InputError:
    """A refusal says what to change, so it belongs in the panel and not in a dialog."""
    try:
        return variation(analysis, *arguments, **settings)
    except InputError as error:
        return error


VIEWS = [VariationView]
