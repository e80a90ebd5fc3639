"""Each row of Das's six tables, built from solids."""

import math
import zlib

import pytest

from examples.interlocks import JOINTS, Row
from freecad.asmsemantics.interlocks.taxonomy import TABLES
from tests.scenes import analyze_shapes, box

ENTRIES = {Row(entry.name, closed, compound): entry for (compound, closed), rows in TABLES.items() for entry in rows}
# The paper gives 180°, the angle between the cheeks. An undercut counts here as it does in an open step.
UNDERCUT_BETWEEN_CHEEKS = Row("dovetailed_step", True)


def within(value, printed):
    match printed.split():
        case ["<", limit]:
            return 0 < value < float(limit)
        case [">", limit]:
            return value > float(limit)
        case ["≥", limit]:
            return value >= float(limit)
        case [low, "to", high]:
            return float(low) <= value <= float(high)
    return math.isclose(value, float(printed), abs_tol=1e-6)


def test_there_is_an_example_of_every_row():
    assert set(JOINTS) == set(ENTRIES)
    assert [len(rows) for rows in TABLES.values()] == [7, 4, 4, 4, 4, 6]


@pytest.mark.parametrize("row", JOINTS, ids=lambda row: row.name)
def test_a_row_comes_back_in_any_pose_and_order(row):
    shapes, seed = JOINTS[row](), zlib.crc32(row.name.encode())
    swapped = {"B": shapes["Tongue"], "A": shapes["Groove"]}
    (first,) = analyze_shapes(shapes, seed).interlocks
    (second,) = analyze_shapes(dict(reversed(swapped.items())), seed + 1).interlocks
    for found in (first, second):
        assert Row(found.type, found.closed, found.compound) == row
        assert within(found.euler_angle, "> 180" if row == UNDERCUT_BETWEEN_CHEEKS else ENTRIES[row].euler_angle)
        assert within(found.counts.joint_surfaces, ENTRIES[row].joint_surfaces)
        assert type(found.closed) is bool
    assert first.counts == second.counts
    assert first.dimensions == pytest.approx(second.dimensions, abs=1e-3)


@pytest.mark.parametrize("row", JOINTS, ids=lambda row: row.name)
def test_a_row_comes_back_with_play_all_round(row):
    shapes = JOINTS[row]()
    grown = shapes["Tongue"].makeOffsetShape(0.2, 1e-6, join=2)
    shapes["Groove"] = shapes["Groove"].cut(grown).removeSplitter().Solids[0]
    (found,) = analyze_shapes(shapes, zlib.crc32(row.name.encode()) + 2).interlocks
    assert Row(found.type, found.closed, found.compound) == row
    assert found.play == pytest.approx(0.2, abs=1e-3)


@pytest.mark.parametrize(
    ("row", "parallel", "inclined", "repeated"),
    [
        (Row("plain_tongue_and_groove", False), 1, 0, False),
        (Row("tapered_tongue_and_groove", False), 0, 1, False),
        (Row("dovetail", False), 2, 1, False),  # the paper's has no shoulders, which the tip overhangs
        (Row("t_slot", False), 4, 0, False),
        (Row("cylindrical_tongue_and_groove", False), 1, 0, False),
        (Row("u_tongue_and_groove", False), 0, 0, False),
        (Row("plain_tongue_and_groove", True), 2, 0, False),
        (Row("tapered_tongue_and_groove", True), 1, 1, False),
        (Row("plain_tongue_and_groove", False, "sequential"), math.comb(6, 2), 0, True),
        (Row("plain_tongue_and_groove", False, "mixed"), 2, 0, False),
    ],
    ids=lambda value: getattr(value, "name", None),
)
def test_blocking_surfaces_are_counted_as_in_the_paper(row, parallel, inclined, repeated):
    (found,) = analyze_shapes(JOINTS[row](), 3).interlocks
    counts = found.counts
    assert (counts.parallel_blocking, counts.inclined_blocking, counts.repeated) == (parallel, inclined, repeated)


def test_the_shoulders_and_the_tip_of_a_tongue_are_free_of_each_other():
    (found,) = analyze_shapes(JOINTS[Row("plain_tongue_and_groove", False)](), 4).interlocks
    assert (len(found.base), len(found.walls)) == (3, 2)
    # Each wall is also distant from the shoulder on the other side.
    assert (found.counts.parallel_free, found.counts.inclined_free) == (3, 2)


def test_a_second_analysis_follows_an_edit_and_a_changed_setting():
    groove, tongue = box((30, 20, 10)).cut(box((10, 20, 5), (10, 0, 5))), box((9.6, 20, 20), (10.2, 0, 5))
    shapes = {"Groove": groove, "Tongue": tongue}
    assert [found.play for found in analyze_shapes(shapes).interlocks] == pytest.approx([0.2])
    assert not list(analyze_shapes(shapes, clearance_limit=0.1).interlocks)
    tongue.translate((0.1, 0, 0))
    assert [found.play for found in analyze_shapes(shapes).interlocks] == pytest.approx([0.3])
