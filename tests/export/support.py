"""Scenes for the exports, and the outside programs that read them."""

import csv
import json
import os
import subprocess
from functools import cache
from pathlib import Path

from FreeCAD import Placement, Rotation, Vector

from tests.scenes import analyze_shapes, box

ROOT = Path(__file__).parents[2]
HOSTILE = (
    "=1+1",
    "<b>bold</b><script>document.title='run'</script>",
    "it's \"quoted\", (a'),#1=X('b');",
    "../up/and\\N\\",
    "Écrou ø8 螺丝 🔩",
    "@SUM(A1);-2 &amp; /* c */",
)


@cache
def hostile_row():
    """Cubes of 10 mm in a row. The first two clash by 2 mm, and the others touch."""
    return analyze_shapes({name: box((10, 10, 10), (max(10 * at, 2), 0, 0)) for at, name in enumerate(HOSTILE)})


def two_stacks(document):
    """A subassembly of a block on a plate, used twice. The second use is turned, and has a cube on its block."""
    stack = document.addObject("App::Part", "Stack")
    stack.newObject("Part::Feature", "Plate").Shape = box((20, 20, 5))
    stack.newObject("Part::Feature", "Block").Shape = box((10, 10, 10))
    document.Block.Placement.Base = (0, 0, 5)
    again = document.addObject("App::Link", "Again")
    again.LinkedObject, again.Placement = stack, Placement(Vector(100, 0, 0), Rotation(Vector(0, 0, 1), 90))
    document.addObject("Part::Feature", "Cube").Shape = box((4, 4, 4), (94, 2, 15))
    document.recompute()
    return document


def read_outside(kind, path, *names):
    """What tests/export/readers.py finds in the file, in a process of its own."""
    answer = path.with_name(f"{path.name}.json")
    clean = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "LD_LIBRARY_PATH")}
    subprocess.run(
        [_readers(), "-I", Path(__file__).with_name("readers.py"), kind, path, answer, *names], env=clean, check=True
    )
    return json.loads(answer.read_text())


@cache
def _readers():
    return Path(subprocess.check_output([ROOT / "scripts" / "tools", "readers"], text=True).strip(), "python")


def rows_of(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))
