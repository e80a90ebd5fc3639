"""The steps of assembly as one illustrated HTML page."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from ..geometry import boxes
from ..geometry.frames import Array, Frame, norm, unit
from ..geometry.lines import distance_to_line
from ..kernel.workers import core_count
from ..model.buildability import Step
from ..model.known import Known
from . import pictures
from .instruction_text import Instruction, instructions, without_repeats
from .markup import Html, image, items, joined, page, tag
from .request import Request

_SIZE = 520, 390
_CLOSE_UP = 0.3  # a step that fills less of what is there is shown from nearer
_LEAST_SHARE = 0.05  # of the picture that the new parts fill, however large the rest is


def write(request: Request) -> None:
    request.path.write_bytes(_page(request.known))


def _page(known: Known) -> bytes:
    table, assembly = known.assembly_plan, known.assembly
    shapes = pictures.Shapes(known)
    steps = instructions(known)
    known.progress.begin("Drawing the steps")
    cards, shown = list[Html](), without_repeats(steps)
    with ThreadPoolExecutor(core_count()) as threads:  # numpy draws without the GIL
        for each, png in zip(shown, threads.map(lambda each: _picture(known, shapes, each.step, each.there), shown)):
            known.progress.step(len(cards), len(shown))
            cards.append(_card(each, png))
    standard = known.functions.standard_parts
    exploded = [
        shapes.figure(assembly[name], pictures.BLUE if name in standard else pictures.GREY, moved=_shift(offset))
        for name, offset in table.exploded.items()
    ]
    hardware, undrawn, things = Counter[str](), Counter[str](), Counter[str]()
    for each in steps:
        hardware.update(each.hardware)
        undrawn.update(each.undrawn)
        things.update(insertion.name for insertion in each.step.insertions if not each.step.steps)
    lists = {"Parts": things - hardware, "Hardware": hardware, "Hardware that is not drawn": undrawn}
    tools = sorted({tool for each in steps for tool in each.step.tools})
    warnings = [finding.message for finding in table.findings] + [problem.message for problem in table.problems]
    needed = {heading: [f"{count} × {name}" for name, count in names.items()] for heading, names in lists.items()}
    needs = (joined((tag("h2", heading), items(rows))) for heading, rows in (needed | {"Tools": tools}).items() if rows)
    overview = image(pictures.render(exploded, (760, 620)), "The exploded view, with the standard parts in blue")
    return page(
        f"Assembling {assembly.name}",
        Path(__file__).with_suffix(".css"),
        tag("section", tag("h2", "Before you start"), items(warnings), class_="warnings") if warnings else None,
        tag("section", overview, tag("div", *needs), class_="overview"),
        tag("h2", "Steps"),
        tag("section", *cards, class_="steps"),
    )


def _card(instruction: Instruction, png: bytes) -> Html:
    number, lines = instruction.number, (tag("p", line) for line in instruction.lines)
    heading = tag("h3", tag("span", number), f" {instruction.sentence}")
    return tag("article", heading, image(png, f"Step {number}"), *lines, class_="aside" if "." in number else "")


def _picture(known: Known, shapes: pictures.Shapes, step: Step, there: tuple[str, ...]) -> bytes:
    """The new parts on their way in, from the side that they come from."""
    assembly = known.assembly
    figures, reach = [], []
    paths: list[tuple[Array, Array]] = []
    for insertion in step.insertions:
        start = insertion.offset(0)
        own = [shapes.figure(assembly[name], pictures.BLUE, True, _shift(start)) for name in insertion.components]
        box = boxes.box_of(np.concatenate([figure.vertices for figure in own]))
        path = [box.mean(axis=0)]
        # The arrow starts at the leading end, or a long part would hide it.
        ahead = step.direction_of(insertion.components[0])
        path[0] += ahead * max(((figure.vertices - path[0]) @ ahead).max() for figure in own)
        for move in insertion.moves:
            path.append(path[-1] + move.direction * move.distance)
        figures += own
        paths += itertools.pairwise(path)
        reach += [box, box - start]
    corner = np.abs(pictures.ISOMETRIC)
    eye = corner * np.where(np.abs(step.direction) > 0.5, -np.sign(step.direction), np.sign(pictures.ISOMETRIC))
    eye = eye if paths else np.array(pictures.ISOMETRIC)
    rows = np.array([assembly.index_of[name] for name in there], dtype=np.int64)
    near, others = boxes.box_of(np.concatenate(reach)), assembly.boxes[rows]
    size = math.dist(*boxes.box_of(np.concatenate((near, others.reshape(-1, 3)))))
    focus = None
    if math.dist(*near) < _CLOSE_UP * size:
        own_size = math.dist(*boxes.box_of(np.concatenate([assembly[name].box for name in step.components])))
        size = min(1.5 * _CLOSE_UP * size, max(1.5 * math.dist(*near), own_size / _LEAST_SHARE))
        focus = near.mean(axis=0) + size / 2 * np.concatenate((np.eye(3), -np.eye(3)))
        aside = distance_to_line(others.mean(axis=1), near.mean(axis=0), unit(eye))
        rows = rows[aside - norm(others[:, 1] - others[:, 0]) / 2 < size]
    rest = [shapes.figure(assembly.components[row]) for row in rows.tolist()]
    figures += [pictures.arrow(start, end, size / 200) for start, end in paths]
    return pictures.render([*rest, *figures], _SIZE, eye, focus=focus)


def _shift(offset: Array) -> Frame:
    return Frame(np.eye(3), offset)
