"""Write a copy of a CAD file with the sure remedies applied, and list what was done and what is left."""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Iterable

from ..formats.output import check_target
from ..model.errors import printable
from . import _shared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the CAD file, which is not changed")
    parser.add_argument("out", metavar="OUT", help="the .FCStd to write")
    _shared.add_settings(parser)


def run(arguments: argparse.Namespace) -> int:
    check_target(arguments.out, (".FCStd",), "fix", _shared.input_files(arguments))
    _shared.start_workers(arguments.file)
    from ..api.fixing import fix_file

    outcome = fix_file(_shared.analysis_of(arguments), arguments.out)
    lines = [
        *(_section("Done:", outcome.done) or ["Nothing was changed."]),
        *_section("Left:", (f"{each.message} {each.reason}".rstrip() for each in outcome.left)),
        *_section("Please note:", outcome.notes),
        f"Wrote {arguments.out}",
    ]
    _shared.show("\n".join(map(printable, lines)))
    return 0


def _section(title: str, sentences: Iterable[str]) -> list[str]:
    lines = [f"  {text}" + (f" ({count} places)" if count > 1 else "") for text, count in Counter(sentences).items()]
    return [title, *lines] if lines else []
