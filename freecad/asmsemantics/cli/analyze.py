"""Analyse a CAD file, print a summary, and write the report on request."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path

from ..formats.output import check_writable, write_whole
from ..formats.sniffing import is_model_name
from ..model.errors import InputError
from ..model.rows import Row
from ..model.verdicts import SEVERITIES
from . import _gate, _shared

FAILED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an FCStd, STEP, stpZ, IGES or BREP file")
    parser.add_argument("--json", metavar="OUT", help="write the report here; - prints it in place of the summary")
    parser.add_argument("--stages", metavar="LIST", default="default", help="stages, separated by commas, or all")
    parser.add_argument("--baseline", metavar="OLD", help="compare with an earlier report, or an earlier CAD file")
    parser.add_argument(
        "--fail-on",
        choices=SEVERITIES,
        help="exit with status 1 if a finding of this severity or a graver one is not accepted, or if something that "
        "could hide one was not read or not decided",
    )
    parser.add_argument("--new-only", action="store_true", help="fail only on findings that are new or have got worse")
    parser.add_argument("--allow", metavar="LIST", default="", help="kinds of problem that --fail-on lets pass")
    parser.add_argument("--quiet", action="store_true", help="print no summary")
    _shared.add_settings(parser)


def run(arguments: argparse.Namespace) -> int:
    _shared.start_workers(arguments.file)
    from ..analysis.stages import chosen_stages

    stages = chosen_stages(arguments.stages)
    if arguments.fail_on:  # a gate must not pass because nothing looked for findings
        stages += chosen_stages("default")
    if arguments.new_only and not (arguments.baseline and arguments.fail_on):
        raise InputError("--new-only: it needs --baseline and --fail-on")
    if arguments.allow and not arguments.fail_on:
        raise InputError("--allow: it needs --fail-on")
    if arguments.json not in (None, "-"):
        check_writable(arguments.json, _shared.input_files(arguments))
        _check_report_name(Path(arguments.json))
    baseline = arguments.baseline
    if baseline is not None and not is_model_name(Path(baseline)):
        from ..api.review import read_report

        baseline = read_report(baseline)  # so that a bad one is refused at once
    analysis = _shared.analysis_of(arguments, stages)
    report = analysis.to_dict(stages, baseline)
    allowed = [kind.strip() for kind in arguments.allow.split(",")]
    objections = _gate.objections(report, arguments.fail_on, arguments.new_only, allowed) if arguments.fail_on else []
    verdict = [*_gate.unchecked(report, allowed), *objections] if arguments.fail_on else []
    if arguments.json == "-":
        _shared.show(_text(report, ascii_only=True))
    elif arguments.json is not None:
        write_whole(arguments.json, _text(report, ascii_only=False) + "\n")
    if arguments.json != "-" and not arguments.quiet:
        from ..analysis.summary import summary

        _shared.show("\n\n".join((summary(report), *verdict)))
    elif verdict:
        print(*verdict, sep="\n", file=sys.stderr)
    return FAILED if objections else 0


def _check_report_name(path: Path) -> None:
    """A slip of the hand must not cost a model or a review."""
    from ..review.record import is_review

    if is_model_name(path):
        raise InputError(f"{path}: --json names the report to write, and this is the name of a CAD file")
    if is_review(path):
        raise InputError(f"{path}: --json names the report to write, and this is a review; --review reads one")


def _text(report: Row, ascii_only: bool) -> str:
    """JSON with a line for each row, which diffs well and is written ten times faster than indented JSON."""
    encode = json.JSONEncoder(ensure_ascii=ascii_only).encode

    def value(item: object) -> str:
        if isinstance(item, list) and item and isinstance(item[0], dict):
            return "[\n  " + ",\n  ".join(map(encode, item)) + "\n ]"
        return encode(item)

    return "{\n " + ",\n ".join(f"{encode(key)}: {value(item)}" for key, item in report.items()) + "\n}"
