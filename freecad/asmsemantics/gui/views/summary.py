"""The first screen: the assembly in a sentence, what needs attention, a search, and the facts about a picked part."""

from __future__ import annotations

from collections.abc import Sequence

from PySide import QtCore, QtGui, QtWidgets

from ...analysis import triage
from ...api.ordering import order_list
from ...model.verdicts import Finding, Problem
from ...model.wording import heading
from .. import annotating, annotation_notice, groups, kinds, palette, panel
from ..finding_rows import alarms
from ..headline import Headline
from ..resources import icon_file
from ..session import Session
from ..text import counted, tr, words
from ..view import TableView
from ..widgets.basics import Label
from ..widgets.table import Row
from .findings import FindingsView
from .interfaces import InterfacesView, explanation, size
from .shopping import with_noun

_TYPING_PAUSE = 200  # ms
_FEW_PROBLEMS = 3


class SummaryView(TableView):
    name, title, icon, order = "summary", tr("Overview"), "workbench", 0
    group, primary = groups.SUMMARY, True
    columns = ("", "")
    empty = tr("Nothing matches. Try a label, a function or a size, such as “cap screw M6”.")

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.description, self.scope, self.note = Headline(), Label(faint=True), Label()
        self.description.linkActivated.connect(lambda view: panel.show().open_view(view))
        self.search = QtWidgets.QLineEdit(placeholderText=tr("Search by name, function or size"))
        self.search.setClearButtonEnabled(True)
        self.search.addAction(QtGui.QIcon(icon_file("search")), QtWidgets.QLineEdit.LeadingPosition)
        self._typing = QtCore.QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._typing.timeout.connect(self.find)
        self.search.textEdited.connect(lambda: self._typing.start())
        self.search.returnPressed.connect(self.find)
        self.table.filter.hide()
        self.table.tree.header().hide()
        for place, widget in enumerate((self.description, self.scope, self.note, self.search)):
            self.column.insertWidget(place, widget)
        self._show_note(annotation_notice.current().text)
        annotation_notice.current().changed.connect(self._show_note)

    @property
    def headline(self) -> str:
        return self.description.sentence

    def refresh(self) -> None:
        self.description.describe(self.analysis)
        self.scope.setText(self._scope())
        self.find()

    def leave(self) -> None:
        self._typing.stop()

    def find(self) -> None:
        """List and show what the search box names, or with nothing in it the overview."""
        self._typing.stop()
        self.explain([])
        if text := self.search.text().strip():
            found = [part.id for part in self.analysis.find(text)]
            self.table.set_rows([self._component_row(name) for name in found])
            self.overlay.highlight(found)
        else:
            self.table.set_rows(self.rows())
            self.table.expand(lambda each: each.item == "open")
            self.overlay.highlight()

    def reveal(self, components: list[str]) -> None:
        self.search.clear()
        if not components:
            self.find()
            return
        rows = [self._component_row(name, self._facts(name) if len(components) <= 20 else []) for name in components]
        stored = annotating.property_rows(self.session, components[0]) if len(rows) == 1 else []
        self.table.set_rows([*rows, *stored], expanded=len(rows) == 1)
        self.explain(rows)

    def explain(self, rows: list[Row]) -> None:
        interface = self.analysis.interfaces.by_id.get(rows[0].item) if len(rows) == 1 and rows[0].interfaces else None
        if interface:
            self.why.explain(*explanation(self.session, interface))
        else:
            super().explain(rows)

    def zoom(self, picked: Row) -> None:
        if isinstance(picked.item, Finding):
            if isinstance(view := panel.show().open_view("findings"), FindingsView):
                view.table.pick(lambda each: each.item is picked.item)
        elif picked.item in kinds.COLORS:
            if isinstance(view := panel.show().open_view("interfaces"), InterfacesView):
                view.show_kind(picked.item)
        elif picked.item in ("review", "mechanism"):
            panel.show().open_view(picked.item)
        else:
            super().zoom(picked)

    def rows(self) -> list[Row]:
        analysis, rows = self.analysis, []
        if grave := alarms(self.analysis):
            children = [self._finding_row(finding) for finding in grave]
            detail = tr("A double click opens a finding under Check, to cut through it, fix it or accept it.")
            rows.append(Row((tr("Things to fix"), len(grave)), children=children, detail=detail, item="open"))
        if problems := analysis.problems:
            detail = tr("These could not be read or decided, so they may hide a finding.")
            rows.append(Row((tr("Not checked"), len(problems)), children=_problem_rows(problems), detail=detail))
        if lost := [each for each in analysis.decisions if each.status in ("gone", "ambiguous")]:
            detail = tr("Their parts are gone, or could be either of two. A double click lists them.")
            rows.append(Row((tr("Decisions that no longer apply"), len(lost)), detail=detail, item="review"))
        if questions := analysis.machine.questions:
            detail = tr("These are close calls. A double click opens them under Move.")
            rows.append(Row((tr("Questions about what moves"), len(questions)), detail=detail, item="mechanism"))
        if wanted := [line for line in order_list(analysis, 1) if line.status in ("present", "cut")]:
            wanted.sort(key=lambda line: line.section != "bought")
            children = [Row((with_noun(line), line.quantity), line.components) for line in wanted]
            total = sum(line.quantity for line in wanted)
            rows.append(Row((tr("To order"), total), children=children, item="" if grave else "open"))
        children = [
            Row(
                (kinds.name(kind), len(found)),
                interfaces=[each.id for each in found],
                color=kinds.COLORS[kind],
                detail=tr("A double click lists them."),
                item=kind,
            )
            for kind, found in kinds.grouped(analysis).items()
            if found
        ]
        return [
            *rows,
            Row((tr("Interfaces"), len(analysis.interfaces)), children=children, item="" if rows else "open"),
        ]

    def _finding_row(self, finding: Finding) -> Row:
        names = ", ".join(triage.short_names(self.analysis, finding.occurrences[0].components)[:3])
        places = f" ({finding.count} ×)" if finding.count > 1 else ""
        return Row(
            (f"{tr(heading(finding.kind))}: {names}{places}",),
            finding.components,
            finding.interfaces,
            color=palette.SEVERITIES[finding.severity],
            detail=finding.message,
            evidence=finding.evidence,
            item=finding,
        )

    def _component_row(self, name: str, children: Sequence[Row] = ()) -> Row:
        functions = self.analysis.functions
        standard, function = functions.standard_parts.get(name), functions.of.get(name)
        verdicts = [verdict for verdict in (function, standard) if verdict]
        what = [*([words(function.name)] if function else []), *([standard.designation] if standard else [])]
        return Row(
            (self.session.label(name), ", ".join(what)),
            (name,),
            children=children,
            detail=f"{self.session.label(name)}: {', '.join(what)}" if what else "",
            evidence=[item for verdict in verdicts for item in verdict.evidence],
        )

    def _facts(self, name: str) -> list[Row]:
        rows = [self._finding_row(finding) for finding in alarms(self.analysis) if name in finding.components]
        for each in self.analysis.interfaces.of(name):
            kind = kinds.of(self.analysis, each)
            cells = self.session.label(each.other(name)), f"{kinds.name(kind)} {size(each)}"
            rows.append(Row(cells, each.components, (each.id,), color=kinds.COLORS[kind], item=each.id))
        return rows

    def _scope(self) -> str:
        assembly = self.analysis.assembly
        chosen = sum(part.occurrence.selected for part in assembly)
        text = counted(chosen, tr("{} component"), tr("{} components"))
        if not self.analysis.snapshot.is_whole:
            text = tr("The selection only: {}, and {} nearby").format(text, len(assembly) - chosen)
        if assembly.hidden:
            text += counted(assembly.hidden, tr("; {} hidden object left out"), tr("; {} hidden objects left out"))
        if count := len(self.analysis.problems):
            text += counted(count, tr("; {} thing could not be checked"), tr("; {} things could not be checked"))
        return text

    def _show_note(self, text: str) -> None:
        self.note.setText(text)
        self.note.setVisible(bool(text))


def _problem_rows(problems: Sequence[Problem]) -> list[Row]:
    """Hundreds of one kind, such as the empty views of an import, must not bury the others."""
    by_kind: dict[str, list[Row]] = {}
    for each in problems:
        row = Row((each.message,), each.components, color=palette.GREY, detail=each.message)
        by_kind.setdefault(each.kind, []).append(row)
    rows = []
    for alike in by_kind.values():
        folded = Row((tr("Such as: {}").format(alike[0].detail), len(alike)), children=alike, color=palette.GREY)
        rows += [folded] if len(alike) > _FEW_PROBLEMS else alike
    return rows


VIEWS = [SummaryView]
