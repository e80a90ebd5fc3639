"""Check every running clearance and end play for a jam. The status is 1 if one can jam, or is undecided."""

from __future__ import annotations

import argparse

from ..data.general_tolerances import CLASSES
from ..model.errors import printable
from ..model.verdicts import may_hide_findings
from . import _shared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the CAD file")
    parser.add_argument(
        "--tolerance-class",
        choices=CLASSES,
        default="m",
        help="of ISO 2768, for faces that have no tolerance (default m)",
    )
    _shared.add_settings(parser)


def run(arguments: argparse.Namespace) -> int:
    _shared.start_workers(arguments.file)
    from ..api.variation import check_clearances
    from ..model.variation import percent
    from ..model.wording import counted, mm

    analysis = _shared.analysis_of(arguments)
    rows, lines = check_clearances(analysis, arguments.tolerance_class), []
    for row in rows:
        faces = " and ".join(f"{analysis.assembly[name].label} {face}" for name, face in row.faces)
        outcome = row.doubt
        if row.variation:
            outcome = f"{row.drawn:.3f} mm as drawn, {row.least:.3f} mm at worst"
            outcome += f", jams in {percent(row.variation.jammed)}" if row.variation.jammed else ""
        lines.append(f"{row.verdict:<9} {row.words} of {faces}: {outcome}")
    doubts = [each.message for each in analysis.problems_so_far if may_hide_findings(each.kind, each.stage)]
    lines += (f"undecided {message}" for message in doubts)
    count = analysis.snapshot.hidden
    hidden = f" Not checked: {counted(count, 'hidden object')} (--include-hidden)." if count else ""
    jams = sum(row.verdict == "jams" for row in rows)
    lines.append(
        f"{jams} of {counted(len(rows), 'clearance')} can jam under ISO 2768-{arguments.tolerance_class}. "
        f"Gaps of over {mm(analysis.settings.clearance_limit)} are listed only if they can close.{hidden}"
    )
    _shared.show("\n".join(map(printable, lines)))
    return int(bool(doubts) or any(row.verdict != "clear" for row in rows))
