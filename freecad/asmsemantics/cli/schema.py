"""Print the JSON Schema of the report."""

from __future__ import annotations

import argparse
import json

from . import _shared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It has none."""


def run(arguments: argparse.Namespace) -> int:
    from ..analysis.schema import report_schema

    _shared.show(json.dumps(report_schema(), indent=2))
    return 0
