"""How many screws of real assemblies get a function, and a random sample of findings to look at.

    scripts/python -m benchmarks.findings PICTURES FILE... [--seed N] [--count N]

A screw sits in a hole where it has a round or an overlapping interface with another part, or is part of a fastening.
Each finding of the sample gets a picture in the folder PICTURES.
"""

import argparse
import random
from collections import Counter
from pathlib import Path

from freecad import asmsemantics
from freecad.asmsemantics.export import pictures


def screws_in_holes(analysis):
    table = analysis.functions
    fastened = {row.fastener for row in table.fastenings}
    return [
        component
        for component, part in analysis.parts.verdicts.items()
        if part.category == "screw"
        and component not in table.duplicates
        and (
            component in fastened
            or any(row.radii or row.kind == "interference" for row in analysis.interfaces.of(component))
        )
    ]


def sample(analyses, seed, count):
    """Of the findings above `info`, as (name of the assembly, finding)."""
    serious = [
        (name, found)
        for name in sorted(analyses)
        for found in analyses[name].functions.findings
        if found.severity != "info"
    ]
    return serious, random.Random(seed).sample(serious, min(count, len(serious)))


def picture(analysis, finding):
    parts = [analysis.assembly[component] for component in finding.components[:4]]
    touching = dict.fromkeys(row.other(part.id) for part in parts for row in analysis.interfaces.of(part.id))
    context = [analysis.assembly[other] for other in touching if other not in finding.components[:4]][:40]
    radius = min(50.0, max(10.0, min(part.solid.size for part in parts)))
    return pictures.Shapes(analysis, parts + context).picture(parts, context, finding.place, radius)


def report(analyses, seed, count):
    totals = Counter()
    for name, analysis in analyses.items():
        screws, table = screws_in_holes(analysis), analysis.functions
        held = {row.fastener for row in table.fastenings if row.threaded_into}
        counts = Counter(
            screws=len(screws), named=sum(s in table.of for s in screws), held=sum(s in held for s in screws)
        )
        totals += counts
        print(f"{name}: {counts['named']} of {counts['screws']} screws, {Counter(f.severity for f in table.findings)}")
    print(f"{totals['named']} of {totals['screws']} screws in holes have a function; a thread holds {totals['held']}")
    serious, drawn = sample(analyses, seed, count)
    print(f"{len(serious)} findings above info: {dict(Counter(found.kind for _, found in serious))}")
    return drawn


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pictures", type=Path)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=30)
    arguments = parser.parse_args()
    analyses = {file.stem: asmsemantics.analyze(file) for file in arguments.files}
    arguments.pictures.mkdir(parents=True, exist_ok=True)
    for number, (name, finding) in enumerate(report(analyses, arguments.seed, arguments.count), 1):
        (arguments.pictures / f"{number:02}-{name}-{finding.kind}.png").write_bytes(picture(analyses[name], finding))
        print(f"{number}. {name}: {finding.message}")


if __name__ == "__main__":
    main()
