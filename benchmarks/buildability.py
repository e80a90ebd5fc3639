"""How long the buildability stage takes, and how many components get a step of their own.

    scripts/python -m benchmarks.buildability [FILE...] [--replay SECONDS]

Without a file it builds a scene of 205 components. The seconds are the stage's alone, meshing included. `--replay` also
checks steps, drawn at random for so long, with FreeCAD's own Booleans.
"""

import argparse
import random
import statistics
import time
from pathlib import Path

import FreeCAD  # noqa: F401 (before Part)

from freecad import asmsemantics
from tests.buildability import replay, scenes
from tests.parts import builders

BOLTS = [(x, y) for x in (-20, 20) for y in (-20, 20)]


def housings():
    """A table with a row of housings. In each, a lid hides a plate that four screws hold."""
    parts = {"table": scenes.box((1900, 200, 20), (-100, -100, -50))}
    for number in range(17):
        unit = scenes.screwed_plate(BOLTS)
        rim = builders.cut(scenes.slab(45, 0, 25 + number), scenes.slab(35, 0, 99))
        unit |= {"block": builders.fused(unit["block"], rim), "lid": scenes.slab(45, 25 + number, 30 + number)}
        unit["label"] = scenes.slab(10, 30 + number, 31 + number)
        parts |= {f"{name}_{number}": scenes.at(shape, 100 * number) for name, shape in unit.items()}
    return parts


def measure(name, source, replay_seconds):
    analysis = asmsemantics.analyze(source)
    analysis.run()
    began, cpu = time.perf_counter(), time.process_time()
    table = analysis.buildability
    seconds, cpu = time.perf_counter() - began, time.process_time() - cpu
    assembled = len(analysis.assembly) - len(analysis.functions.laid_out)
    steps = [step for _, step, _ in table.walk()]
    stepped = {component for step in steps if not step.steps for component in step.components}
    clashing = {component for step in steps if step.through for component in step.components} & stepped
    share = len(stepped) / max(assembled, 1)
    kinds = [finding.kind for finding in table.findings]
    cells = [name, assembled, f"{share:.0%}", len(clashing), kinds.count("trapped"), kinds.count("no_tool_access")]
    cells += [f"{len(table.travel)} of {len(analysis.mobility.joints)}", f"{seconds:.1f}", f"{cpu:.1f}"]
    if replay_seconds:
        cells.append(replayed(analysis, replay_seconds))
    print("|", " | ".join(map(str, cells)), "|", *(problem.message for problem in table.problems), flush=True)
    return share


def replayed(analysis, seconds):
    walk = [entry for entry in analysis.buildability.walk() if entry[2]]
    random.Random(0).shuffle(walk)
    deadline, done, found = time.perf_counter() + seconds, 0, []
    while done < len(walk) and time.perf_counter() < deadline:
        found += replay.collisions(analysis, walk[done : done + 1])
        done += 1
    worst = max(found, key=lambda row: row[-1], default="")
    return f"{len({row[0] for row in found})} of {done} {worst}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", metavar="FILE")
    parser.add_argument("--replay", type=float, default=0, metavar="SECONDS")
    arguments = parser.parse_args()
    columns = "Assembly | Components | With a step | Through a clash | Trapped | No tool | Joints swept | Seconds | CPU"
    print(f"| {columns} |{' Steps that collide |' if arguments.replay else ''}")
    sources = {Path(file).stem: file for file in arguments.files} or {"housings": housings()}
    shares = [measure(name, source, arguments.replay) for name, source in sources.items()]
    print(f"Median share with a step: {statistics.median(shares):.0%}")


if __name__ == "__main__":
    main()
