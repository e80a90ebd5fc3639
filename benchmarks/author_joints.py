"""Compare the inferred joints with the mates that the authors of native files made.

    scripts/python -m benchmarks.author_joints MANIFEST

The manifest is a JSON list of assemblies beside it, each with its `file`, and with `author_joints` as rows of `type`
and `between`, the labels of two objects. For each mated pair this prints the author's mates and what was inferred.
"""

import json
import sys
from collections import Counter, defaultdict
from pathlib import Path

import FreeCAD as App

from freecad import asmsemantics


def largest_solid(analysis, label):
    """Of the object that has this label."""
    names = {obj.Name for obj in analysis.document.getObjectsByLabel(label)} or {label}
    inside = [part for part in analysis.assembly if not names.isdisjoint(part.id.split("."))]
    return max(inside, key=lambda part: part.volume).id if inside else None


def inferred(analysis, a, b):
    if a is None or b is None:
        return "not shown"
    mobility = analysis.mobility
    if mobility.group_of[a] is mobility.group_of[b]:
        return "one group"
    joint = mobility.joint(a, b)
    return joint.motion if joint else "no joint"


def main(manifest):
    for entry in json.loads(manifest.read_text(encoding="utf-8")):
        mates = defaultdict(list)
        for joint in entry.get("author_joints", ()):
            mates[tuple(sorted(joint["between"]))].append(joint["type"])
        if not mates:
            continue
        analysis = asmsemantics.analyze(App.openDocument(str(manifest.parent / entry["file"])))
        found = {names: inferred(analysis, *(largest_solid(analysis, name) for name in names)) for names in mates}
        print(f"{entry['file']}: {len(mates)} mated pairs, {dict(Counter(found.values()))}")
        for names, types in mates.items():
            print(f"    {' - '.join(names)}: {', '.join(types)} -> {found[names]}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
