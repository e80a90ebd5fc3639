"""The command line."""

from __future__ import annotations

import argparse
import json
from pathlib import Path

from ..analysis.stages import DEFAULT_STAGES, STAGES
from ..api.analysis import analyze


def main() -> int:
    parser = argparse.ArgumentParser(prog="asmsemantics")
    command = parser.add_subparsers(required=True).add_parser("analyze")
    command.add_argument("file")
    command.add_argument("--json", required=True)
    command.add_argument("--stages", default=",".join(DEFAULT_STAGES))
    arguments = parser.parse_args()
    report = analyze(arguments.file).to_dict(STAGES if arguments.stages == "all" else arguments.stages.split(","))
    Path(arguments.json).write_text(json.dumps(report), encoding="utf-8")
    return 0
