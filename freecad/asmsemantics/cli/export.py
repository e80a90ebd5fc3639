"""Analyse a CAD file, and write the results for another program."""

from __future__ import annotations

import argparse
from typing import Any

from ..export.kinds import KINDS
from ..export.options import SWITCH, Option
from ..formats.output import check_target
from ..model.errors import printable
from . import _shared

_MOST_LISTED = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(required=True, metavar="KIND", dest="kind")
    for kind in KINDS.values():
        command = kinds.add_parser(kind.name, help=kind.help, description=kind.help)
        command.add_argument("file", metavar="FILE", help="the CAD file")
        command.add_argument("out", metavar="OUT", help=f"the {' or '.join(kind.suffixes) or 'folder'} to write")
        for option in kind.options:
            command.add_argument(f"--{option.name.replace('_', '-')}", **_flag(option))
        _shared.add_settings(command)


def run(arguments: argparse.Namespace) -> int:
    kind = KINDS[arguments.kind]
    typed = {option: getattr(arguments, f"option_{option.name}") for option in kind.options}
    options = {option.name: option.parsed(text) for option, text in typed.items() if text is not None}
    kind.checked(options)
    check_target(arguments.out, kind.suffixes, kind.name, _shared.input_files(arguments))
    _shared.start_workers(arguments.file)
    from ..api.exporting import export_file

    analysis = _shared.analysis_of(arguments)
    with _shared.quiet_kernel():
        result = export_file(analysis, kind.name, arguments.out, **options)
    lines = [f"Wrote {file}" for file in result.files]
    if len(lines) > _MOST_LISTED:
        lines = [f"{lines[0]} and {len(lines) - 1} more files"]
    if result.omissions:
        lines += ["Please note:", *(f"  {sentence}" for sentence in result.omissions)]
    _shared.show("\n".join(map(printable, lines)))
    return 0


def _flag(option: Option) -> dict[str, Any]:
    flag: dict[str, Any] = {"dest": f"option_{option.name}", "help": option.help.replace("%", "%%")}
    if option.type is SWITCH:
        return flag | {"action": "store_true", "default": None}
    if option.choices:
        return flag | {"choices": option.choices}
    return (
        flag
        | {"metavar": option.type.placeholder}
        | ({"action": "extend", "nargs": "+"} if option.type.repeats else {})
    )
