"""Analyse a CAD file, print a summary, and write the report on request."""

from __future__ import annotations

import argparse
import json
from pathlib import Path

from ..document.formats import is_model_name
from ..model.errors import InputError
from ..model.output import check_writable, write_whole
from ..model.rows import Row
from ..model.verdicts import SEVERITIES
from . import _shared

FAILED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an FCStd, STEP, stpZ, IGES or BREP file")
    parser.add_argument("--json", metavar="OUT", help="write the report here; - prints it in place of the summary")
    parser.add_argument("--stages", metavar="LIST", default="default", help="stages, separated by commas, or all")
    parser.add_argument("--baseline", metavar="OLD", help="compare with an earlier report, or an earlier CAD file")
    parser.add_argument(
        "--fail-on",
        choices=SEVERITIES,
        help="exit with status 1 if a finding of this severity or a graver one is not accepted",
    )
    parser.add_argument("--new-only", action="store_true", help="fail only on findings that the baseline lacks")
    parser.add_argument("--quiet", action="store_true", help="print no summary")
    _shared.add_settings(parser)


def run(arguments: argparse.Namespace) -> int:
    _shared.start_workers()
    from ..analysis.stages import chosen_stages

    stages = chosen_stages(arguments.stages)
    if arguments.fail_on:  # a gate must not pass because nothing looked for findings
        stages += ("functions",)
    if arguments.new_only and not (arguments.baseline and arguments.fail_on):
        raise InputError("--new-only: it needs --baseline and --fail-on")
    if arguments.json not in (None, "-"):
        check_writable(arguments.json, _shared.input_files(arguments))
        if is_model_name(Path(arguments.json)):
            raise InputError(f"{arguments.json}: --json names the report to write, and this is the name of a CAD file")
    baseline = arguments.baseline
    if baseline is not None and not is_model_name(Path(baseline)):
        from ..api.review import read_report

        baseline = read_report(baseline)  # so that a bad one is refused at once
    analysis = _shared.analysis_of(arguments)
    report = analysis.to_dict(stages, baseline)
    failing = _failing(report, arguments.fail_on, arguments.new_only)
    if arguments.json == "-":
        _shared.show(_text(report, ascii_only=True))
        return FAILED if failing else 0
    if arguments.json is not None:
        write_whole(arguments.json, _text(report, ascii_only=False) + "\n")
    if not arguments.quiet:
        from ..analysis.summary import summary

        _shared.show(summary(report))
        if failing:
            _shared.show(f"\nFailed: {len(failing)} of the findings meet --fail-on {arguments.fail_on}.")
    return FAILED if failing else 0


def _failing(report: Row, severity: str | None, new_only: bool) -> list[Row]:
    grave = SEVERITIES[: SEVERITIES.index(severity) + 1] if severity else ()
    return [
        row
        for row in report.get("findings", ())
        if row["severity"] in grave
        and not row["accepted"]
        # An accepted finding that has got worse counts as new.
        and (not new_only or row["status"] == "new" or row["acceptance"])
    ]


def _text(report: Row, ascii_only: bool) -> str:
    """JSON with a line for each row, which diffs well and is written ten times faster than indented JSON."""
    encode = json.JSONEncoder(ensure_ascii=ascii_only).encode

    def value(item: object) -> str:
        if isinstance(item, list) and item and isinstance(item[0], dict):
            return "[\n  " + ",\n  ".join(map(encode, item)) + "\n ]"
        return encode(item)

    return "{\n " + ",\n ".join(f"{encode(key)}: {value(item)}" for key, item in report.items()) + "\n}"
