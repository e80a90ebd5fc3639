"""A study in words, in rows, and in the 3D view."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from PySide import QtWidgets

from ...data.general_tolerances import CLASSES
from ...model.variation import Contributor, Variation, percent
from ...tolerancing.features import face_index
from .. import palette
from ..session import Session
from ..text import Measure, quantity, tr, words
from ..widgets.table import Row


def class_box() -> QtWidgets.QComboBox:
    box = QtWidgets.QComboBox(toolTip=tr("The general tolerance of every face that has none of its own"))
    for grade, name in CLASSES.items():
        box.addItem(f"ISO 2768-{grade} ({tr(name)})", grade)
    box.setCurrentIndex(box.findData("m"))
    return box


def verdict(study: Variation) -> str:
    """Empty where nothing is asked of it."""
    sentences = []
    if study.jams:
        overlap = quantity(-(study.tightest or 0.0), "mm")
        jam = tr("It can jam, by up to {}, in {}.") if study.jammed else tr("It can jam, by up to {}, though {} did.")
        sentences.append(jam.format(overlap, _share(study.jammed, study)))
    if study.rejects is not None:
        outcome = tr("It meets its limits.") if study.passes else tr("It misses its limits.")
        sentences.append(f"{outcome} {tr('Rejects: {}.').format(_share(study.rejects, study))}")
    return " ".join(sentences) or (tr("It cannot jam.") if study.passes else "")


def _share(share: float, study: Variation) -> str:
    return (
        tr("{} of assemblies").format(percent(share))
        if share
        else tr("none of {} random assemblies").format(len(study.samples))
    )


def figures(study: Variation) -> str:
    shown = partial(quantity, unit=study.unit)
    lines = [
        tr("Worst case: {} to {}").format(shown(study.lowest), shown(study.highest)),
        tr("Root sum of squares: {} ± {}").format(shown(study.middle), shown(study.rss)),
        tr("Monte Carlo: mean {}, 3σ {}").format(shown(study.mean), shown(3 * study.deviation)),
    ]
    if study.tightest is not None and shown(study.tightest) != shown(study.lowest):
        lines.insert(1, tr("Worst case once loose parts give way: {}").format(shown(study.tightest)))
    return "\n".join(lines)


def contributor_row(each: Contributor, study: Variation) -> Row:
    shown = partial(quantity, unit="deg" if each.kind == "tilt" else "mm")
    lower, upper = each.limits
    limits = f"± {shown(upper)}" if lower == -upper else tr("{} to {}").format(shown(lower), shown(upper))
    if each.source[0].isdigit() or each.source == "datum":
        limits = tr(each.source)
    cells = (each.words, limits, Measure(each.effect, study.unit))
    detail = tr("{}: each unit of it changes the {} by {:.3g}").format(
        each.words, words(study.measure), each.sensitivity
    )
    return Row(cells, (each.component,), (each.interface,) if each.interface else (), detail=detail, item=each)


def chain_rows(session: Session, study: Variation) -> list[Row]:
    by_id = session.analysis.interfaces.by_id

    def rows(names: Iterable[str]) -> list[Row]:
        return [
            Row((f"{words(row.geometry)} {words(row.kind)}", session.labels(row.components)), row.components, (row.id,))
            for row in map(by_id.__getitem__, dict.fromkeys(names))
        ]

    yielding = rows(each.interface for each in study.switches)
    heading = Row((tr("Contacts that give way to a larger one ({})").format(len(yielding)),), children=yielding)
    return [*rows(study.chain), *([heading] if yielding else [])]


def draw_study(
    session: Session, study: Variation, interfaces: Iterable[str], picked: Contributor | None = None
) -> None:
    assembly, by_id, layer = session.analysis.assembly, session.analysis.interfaces.by_id, session.overlay.highlight()
    layer.parts(study.components, palette.GREY, 0.7)
    layer.interfaces((by_id[name] for name in interfaces if name in by_id), palette.SKY)  # a wide gap is in no table
    colors = dict.fromkeys(study.faces, palette.ORANGE)
    if picked and picked.face:
        colors[picked.component, picked.face] = palette.PURPLE
    for (name, face), color in colors.items():
        layer.faces(name, [face_index(assembly[name], face)], color)
    layer.lines([study.ends], palette.RED, 3.0)
    layer.points(study.ends, palette.RED, 8)
    text = tr("{} to {}").format(quantity(study.lowest, study.unit), quantity(study.highest, study.unit))
    layer.label(study.ends.mean(axis=0), text, palette.RED)
    session.overlay.fade()
