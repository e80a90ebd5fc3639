"""One web page for a design review."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from pathlib import Path

import numpy as np

from .. import __version__
from ..geometry import boxes
from ..geometry.frames import Array, norm
from ..geometry.grouping import grouped
from ..model.functions import Fastening
from ..model.machine_wording import JOINT_NOUNS, described
from ..model.verdicts import content_id
from ..model.wording import some, words
from . import graph_drawing, order_page, palette, pictures
from .markup import Html, image, items, joined, page, swatch, table, tag
from .request import Request
from .review_findings import FindingCards


def write(request: Request) -> None:
    request.path.write_bytes(_Page(request).content())


class _Page:
    def __init__(self, request: Request) -> None:
        self.request, self.known = request, request.known
        self.shapes = pictures.Shapes(self.known)
        self.open = [finding for finding in self.known.findings if finding.id not in request.accepted]
        self.box = boxes.box_of(self.known.assembly.boxes.reshape(-1, 3))

    def content(self) -> bytes:
        sections = {
            "findings": ("Findings", FindingCards(self.request, self.shapes).section()),
            "order": ("Order list", order_page.section(self.known, self._labels)),
            "fasteners": ("Fasteners", self._fasteners()),
            "graph": ("Graph", [graph_drawing.drawing(self.known)]),
            "mechanism": ("Mechanism", self._mechanism()),
            "dfa": ("Design for assembly", self._dfa()),
        }
        return page(
            f"Design review of {self.known.assembly.name}",
            Path(__file__).with_suffix(".css"),
            tag("p", self._revision(), class_="faint"),
            tag("nav", *(tag("a", heading, href=f"#{name}") for name, (heading, _) in sections.items())),
            self._overview(),
            *(tag("section", tag("h2", heading), *parts, id=name) for name, (heading, parts) in sections.items()),
            tag("footer", self._method()),
        )

    def _revision(self) -> str:
        """The code changes with any part's shape or place, so that two pages can be told to be of one model."""
        parts = sorted(f"{part.volume:.5g} {_vector(part.center, 2)}" for part in self.known.assembly)
        text = f"{date.today().isoformat()} · revision {content_id('', *parts)[1:8]}"
        file, document = self.request.file, self.request.document
        if file and self.request.file_is_current:
            text += f" of {file.name}, saved {datetime.fromtimestamp(file.stat().st_mtime):%Y-%m-%d %H:%M}"
        return f"{text} of the open document" if document else text

    def _overview(self) -> Html:
        known, severities = self.known, Counter(finding.severity for finding in self.open)
        figures = {
            "Errors": severities["error"],
            "Warnings": severities["warning"],
            "Undecided": len(known.problems),
            "Components": len(known.assembly),
            "Standard parts": sum(line.quantity for line in known.functions.order_list if line.section == "standard"),
            "Interfaces": len(known.interfaces),
            "Bodies": len(known.machine.bodies),
            "Freedoms": known.machine.dof,
            "Assembly by hand": f"{known.dfa.manual.time:,.0f} s",
        }
        tiles = (
            tag("div", tag("dt", name), tag("dd", value), class_=name.lower() if value else "")
            for name, value in figures.items()
        )
        blue = known.functions.standard_parts
        shown = [self.shapes.figure(p, pictures.BLUE if p.id in blue else pictures.GREY) for p in known.assembly]
        picture = image(pictures.render(shown, (640, 440)), "The assembly, with its standard parts in blue")
        return tag("div", picture, tag("dl", *tiles), class_="beside")

    def _fasteners(self) -> Iterator[Html]:
        functions = self.known.functions
        patterns = grouped((fastening.pattern or fastening.id, fastening) for fastening in functions.fastenings)
        if patterns:
            columns = "Quantity", "Fastener", "Function", "Holds", "Threaded into", "Grip, mm", "Engagement, mm"
            yield table(columns, map(self._fastening, patterns.values()), (0, 5, 6))
        else:
            yield tag("p", "The model draws no screw, stud or rivet that holds anything.")

    def _fastening(self, pattern: list[Fastening]) -> tuple[object, ...]:
        row = pattern[0]
        part, function = (
            self.known.functions.standard_parts.get(row.fastener),
            self.known.functions.of.get(row.fastener),
        )
        return (
            len(pattern),
            tag("span", part.designation, class_="whole") if part else self._labels([row.fastener]),
            words(function.name) if function else None,
            self._labels(dict.fromkeys(name for each in pattern for name in (*each.clamps, *each.grips))),
            self._labels(dict.fromkeys(name for each in pattern for name in each.threaded_into)),
            *(None if length is None else f"{length:.1f}" for length in (row.grip_length, row.engagement)),
        )

    def _mechanism(self) -> Iterator[Html]:
        machine, assembly = self.known.machine, self.known.assembly
        colors = {body.id: palette.of_group(index) for index, body in enumerate(machine.bodies)}
        figures = [
            self.shapes.figure(assembly[name], palette.rgb(colors[body.id]), shows_through=not body.grounded)
            for body in machine.bodies
            for name in body.components
        ]
        size = _size(self.box)
        figures += [
            pictures.arrow(joint.origin - joint.axis * size / 4, joint.origin + joint.axis * size / 4, size / 300)
            for joint in machine.joints
            if joint.axis is not None
        ]
        rows = [(swatch(colors[g.id], g.name), len(g.components), self._labels(g.components)) for g in machine.bodies]
        picture = image(pictures.render(figures, (520, 440)), "The bodies in colours, and the axes of the joints")
        yield tag("p", f"{described(machine, self.known.items)}.")
        yield tag("div", picture, table(("Body", "Parts", "Its largest parts"), rows, (1,)), class_="beside")
        if machine.joints:
            joints = [
                (
                    JOINT_NOUNS[joint.motion],
                    *(swatch(colors[body], machine.body_by_id[body].name) for body in joint.bodies),
                    joint.dof,
                    _vector(joint.axis, 3),
                    _vector(joint.origin, 1),
                )
                for joint in machine.joints
            ]
            yield table(("Joint", "Between", "and", "Freedoms", "Axis", "Through, mm"), joints, (3,))
        for coupling in machine.couplings:
            first, second = (assembly[name].label for name in coupling.components[:2])
            slides = any(machine.joint_by_id[joint].motion == "prismatic" for joint in coupling.joints)
            ratio = f"{coupling.ratio:.4g} mm a turn" if slides else f"a ratio of {coupling.ratio:.4g}"
            yield tag("p", f"{first} drives {second}, with {ratio}.")
        if machine.questions:
            yield tag("h3", "Close calls")
            yield items(question.text for question in machine.questions)

    def _dfa(self) -> Iterator[Html]:
        dfa = self.known.dfa
        yield tag(
            "p",
            f"Items to assemble: {dfa.part_count}, of which {dfa.minimum_parts:.3g} are needed in theory. "
            f"By hand: {dfa.manual.time:,.0f} s, an efficiency of {dfa.manual.efficiency:.0%}. "
            f"By machine: {dfa.automatic.time:,.0f} s, an efficiency of {dfa.automatic.efficiency:.0%}.",
        )
        if dfa.suggestions:
            yield table(
                ("Saves, s", "Suggestion"), ((f"{row.saving:.1f}", row.message) for row in dfa.suggestions), (0,)
            )
        slowest = max((line.manual.time for line in dfa.worksheet), default=0) or 1
        rows = [
            (
                line.label,
                len(line.items),
                dfa.of[line.components[0]].code if line.components[0] in dfa.of else None,
                f"{line.necessary:.2g}",
                *(f"{seconds:.1f}" for seconds in (line.manual.handling, line.manual.insertion, line.manual.time)),
                tag("div", class_="bar", style=f"width:{120 * line.manual.time / slowest:.0f}px"),
            )
            for line in dfa.worksheet
        ]
        columns = "Part", "Quantity", "Feeding code", "Needed", "Handling, s", "Insertion, s", "By hand, s", ""
        yield table(columns, rows, (1, 3, 4, 5, 6))

    def _method(self) -> Html:
        settings, hidden = self.known.settings, self.known.assembly.hidden
        return joined(
            (
                f"Assembly Semantics {__version__}. A gap up to {settings.contact_tolerance:g} mm is a contact, "
                f"and one up to {settings.clearance_limit:g} mm a clearance. Assembly times are estimates.",
                f" Hidden objects left out: {hidden}." if hidden else None,
            )
        )

    def _labels(self, components: Iterable[str]) -> str:
        return some([self.known.assembly[name].label for name in components])


def _size(box: Array) -> float:
    return float(norm(box[1] - box[0]))


def _vector(values: Array | None, decimals: int) -> str | None:
    return None if values is None else ", ".join(f"{value:g}" for value in np.round(values, decimals) + 0.0)
