"""Plan the order of assembly, and write it as one illustrated HTML page."""

from __future__ import annotations

import argparse

from ..model.output import check_writable
from . import _shared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the CAD file")
    parser.add_argument("out", metavar="OUT.html", help="the page to write")
    parser.add_argument("--start", metavar="ID", help="the component to start from (default: the largest)")
    _shared.add_settings(parser)


def run(arguments: argparse.Namespace) -> int:
    from ..api.buildability import start_assembly_from, write_instructions

    check_writable(arguments.out, _shared.input_files(arguments))
    analysis = _shared.analysis_of(arguments)
    if arguments.start is not None:
        analysis = start_assembly_from(analysis, arguments.start)
    write_instructions(analysis, arguments.out)
    return 0
