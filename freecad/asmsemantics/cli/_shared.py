"""What the subcommands share: a flag for each setting, and reading the file that they name."""

from __future__ import annotations

import argparse
import contextlib
import os
import sys
from collections.abc import Iterator, Sequence
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING

from ..formats.output import naming
from ..formats.sniffing import is_step_name
from ..model.progress import Progress
from ..model.settings import Settings

if TYPE_CHECKING:
    from ..api.analysis import Analysis


def add_settings(parser: argparse.ArgumentParser, review_help: str = "apply the decisions in this review file") -> None:
    group = parser.add_argument_group("settings")
    for setting in fields(Settings):
        flag, default, meaning = (
            f"--{setting.name.replace('_', '-')}",
            setting.default,
            setting.metadata.get("help", ""),
        )
        if isinstance(default, bool):
            group.add_argument(flag, action="store_true", help=meaning)
        else:
            shown = "" if default is None else f" (default {default})"
            unit = setting.metadata.get("unit", "VALUE").upper()
            kind = str if default is None else type(default)
            group.add_argument(flag, type=kind, default=default, metavar=unit, help=meaning + shown)
    group.add_argument("--review", metavar="FILE", help=review_help)


def input_files(arguments: argparse.Namespace) -> list[str | None]:
    """For `check_writable`."""
    named = [setting.name for setting in fields(Settings) if setting.metadata.get("unit") == "file"]
    return [getattr(arguments, name, None) for name in ("file", "review", "baseline", *named)]


def start_workers(file: str) -> None:
    """Call it before importing the stages, so that both load at once."""
    from ..kernel import workers

    workers.warm_up(2 if is_step_name(Path(file)) else 1)  # which is read in shares


def analysis_of(arguments: argparse.Namespace, stages: Sequence[str] = ()) -> Analysis:
    """Of `arguments.file`, with the settings of `add_settings`. The stages are imported while a worker reads it."""
    from ..analysis.stages import warm_up
    from ..api.analysis import analyze

    def meanwhile(task: str, done: int, total: int) -> None:
        if done:  # the search for damage has left its core
            warm_up(stages)

    settings = {setting.name: getattr(arguments, setting.name) for setting in fields(Settings)}
    analysis = analyze(arguments.file, review=arguments.review, progress=Progress(meanwhile), **settings)
    analysis.progress = Progress()
    return analysis


@contextlib.contextmanager
def quiet_kernel() -> Iterator[None]:
    """For a command that calls the kernel in this process, where it would print its progress."""
    streams = (sys.stdout, sys.stderr)
    for stream in streams:
        stream.flush()
    saved = {descriptor: os.dup(descriptor) for descriptor in (1, 2)}
    with open(os.devnull, "wb") as nowhere:
        for descriptor in saved:
            os.dup2(nowhere.fileno(), descriptor)
    try:
        yield
    finally:
        for stream in streams:
            stream.flush()
        for descriptor, original in saved.items():
            os.dup2(original, descriptor)
            os.close(original)


def show(text: str) -> None:
    """Print in whatever encoding the terminal has. A reader that has gone, such as `head`, is no error."""
    encoding = sys.stdout.encoding or "utf-8"
    with naming("standard output"), contextlib.suppress(BrokenPipeError):
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
