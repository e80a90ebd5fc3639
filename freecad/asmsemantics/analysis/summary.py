"""A report as a page of text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from ..model.errors import printable
from ..model.machine_wording import JOINT_NOUNS
from ..model.orders import SECTIONS
from ..model.rows import Row
from ..model.verdicts import may_hide_findings
from ..model.wording import counted, some, words

_MOST_LINES = 15  # of one section, apart from errors and warnings


def summary(report: Row) -> str:
    labels = {row["id"]: row["label"] for row in report["components"]}
    sections = {
        "Standard parts": _few(_tally(_standard_parts(report))),
        "Functions": _few(_tally(words(row["function"]) for row in report["components"] if row.get("function"))),
        SECTIONS["proposed"]: _few(_tally(row["designation"] for row in report.get("proposals", ()))),
        "Interlocks": _few(
            _tally(f"{words(r['type'])}: {_names(r['components'], labels)}" for r in report.get("interlocks", ()))
        ),
        "Joints": _few(_joints(report)),
        "Close calls": [row["text"] for row in report.get("machine", {}).get("questions", ())],
        "Order of assembly": _few(
            f"{number}. {_names(step['components'], labels)}"
            for number, step in enumerate(report.get("sequence", ()), 1)
        ),
        "Design for assembly (estimates)": list(_design_for_assembly(report)),
        "Changes since the baseline": list(_changes(report, labels)),
        "Findings": list(_findings(report)),
        "Decisions that could not be applied": [
            f"{words(row['kind'])}, {row['status']}: {row['message']}"
            for row in report.get("decisions", ())
            if row["status"] != "applied"
        ],
        "Not read or not decided": _few(row["message"] for row in report["problems"]),
    }
    lines = [report["machine"]["description"]] if "machine" in report else []
    lines.append(_headline(report))
    for title, rows in sections.items():
        if rows:
            lines += ["", title, *(f"  {row}" for row in rows)]
    return "\n".join(map(printable, lines))


def _headline(report: Row) -> str:
    counts = report["summary"]
    nouns = [noun for noun in ("component", "contact", "interference", "clearance") if f"{noun}s" in counts]
    hidden = f" ({counted(counts['hidden'], 'hidden object')} left out)" if counts["hidden"] else ""
    return f"{report['name']}: {', '.join(counted(counts[f'{noun}s'], noun) for noun in nouns)}{hidden}"


def _standard_parts(report: Row) -> Iterator[str]:
    repeats = {component for unit in report.get("units", ()) for component in unit["components"][1:]}
    for row in report["components"]:
        is_surplus = row["id"] in repeats or row.get("duplicate_of") or row.get("laid_out")
        if (part := row.get("standard_part")) and not is_surplus:
            yield part["designation"] or words(part["category"])


def _joints(report: Row) -> Iterator[str]:
    machine = report.get("machine", {})
    for joint in machine.get("joints", ()):
        yield f"{'driven ' * joint['driven']}{JOINT_NOUNS[joint['motion']]}: {joint['name']}"


def _design_for_assembly(report: Row) -> Iterator[str]:
    if (dfa := report.get("dfa")) is None:
        return
    yield f"{counted(dfa['parts'], 'part')}, {dfa['minimum_parts']:g} needed"
    for name, score in (("by hand", dfa["manual"]), ("by machine", dfa["automatic"])):
        yield f"{name}: {score['time']:.1f} s, efficiency {score['efficiency']:.0%}, merit {score['merit']:.0f}"
    yield from _few(
        f"{row['manual']['time']:.1f} s: {row['count']} x {row['label']}, code {row['code']}"
        for row in dfa["worksheet"]
    )
    yield from _few(f"saves {row['saving']:.1f} s: {row['message']}" for row in dfa["suggestions"])


def _changes(report: Row, labels: Mapping[str, str]) -> Iterator[str]:
    if (changes := report.get("changes")) is None:
        return
    lines = [f"{key}: {_names(changes[key], labels)}" for key in ("added", "moved", "changed") if changes[key]]
    if changes["removed"]:
        lines.append(f"removed: {_names([row['label'] for row in changes['removed']], {})}")
    yield from lines or ["no component was added, removed, moved or changed"]
    yield from _few(f"resolved: {row['message']}" for row in changes["resolved"])


def _findings(report: Row) -> Iterator[str]:
    if "findings" not in report:
        return
    standing = [row for row in report["findings"] if not row.get("accepted")]
    yield from (_finding(row) for row in standing if row["severity"] != "info")
    yield from _few(_finding(row) for row in standing if row["severity"] == "info")
    if accepted := len(report["findings"]) - len(standing):
        yield f"{accepted} accepted"
    elif not standing:
        is_partial = any(may_hide_findings(row["kind"], row["stage"]) for row in report["problems"])
        yield "none in what was read and decided" if is_partial else "none"


def _finding(row: Row) -> str:
    status = f" ({row['status']})" if "status" in row else ""
    again = f" It was accepted, but {row['acceptance']['worsened']}." if row.get("acceptance") else ""
    again = again or (f" Since the baseline, {row['worsened']}." if row.get("worsened") else "")
    return f"{row['severity']}{status}: {row['message']}{again} [{row['id']}]"


def _tally(names: Iterable[str]) -> list[str]:
    return [f"{count} x {name}" for name, count in Counter(names).most_common()]


def _few(lines: Iterable[str]) -> list[str]:
    every = list(lines)
    return every if len(every) <= _MOST_LINES + 1 else [*every[:_MOST_LINES], f"and {len(every) - _MOST_LINES} more"]


def _names(components: list[str], labels: Mapping[str, str]) -> str:
    return some(labels.get(component, component) for component in components)
