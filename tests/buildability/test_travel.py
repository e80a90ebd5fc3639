import math

import pytest

from tests.buildability import scenes
from tests.scenes import analyze_shapes


def travel(analysis, a, b):
    return analysis.buildability.travel[analysis.mobility.joint(a, b).id]


def reach(found):
    """A joint's axis may point either way."""
    return sorted(abs(end) for end in found.ends if end is not None)


@pytest.mark.parametrize(("wall", "seed"), [(5, None), (0.02, 1)])
def test_a_slider_stops_at_a_wall_however_thin(wall, seed):
    found = travel(analyze_shapes(scenes.slider(20, 35, wall), seed), "frame", "slider")
    assert reach(found) == pytest.approx([20, 35], abs=0.01)
    assert found.ends[0] < 0 < found.ends[1]
    assert found.hits == (("slider", "frame"),) * 2


def test_the_place_of_a_stop_is_on_the_wall():
    found = travel(analyze_shapes(scenes.slider(2, 35)), "frame", "slider")
    assert reach(found) == pytest.approx([2, 35], abs=0.01)
    assert sorted(place[0] for place in found.places) == pytest.approx([-2, 55], abs=0.05)


@pytest.mark.parametrize("seed", [None, 2])
def test_an_arm_swings_between_posts(seed):
    short = math.degrees(math.asin((5 + 3) / 40))
    found = travel(analyze_shapes(scenes.arm(-40, 200), seed), "base", "arm")
    assert reach(found) == pytest.approx([40 - short, 200 - short], abs=0.06)


def test_nothing_stops_a_free_arm():
    report = analyze_shapes(scenes.arm(), 3).to_dict(["buildability"])
    assert [(joint["travel"], joint["stops"]) for joint in report["joints"]] == [([None, None], [[None, None]])]


def test_a_linkage_stops_where_a_link_that_is_not_driven_meets_a_foil():
    analysis = analyze_shapes(scenes.parallelogram(ceiling=40), 4)
    assert len(analysis.mobility.joints) == 4
    expected = math.degrees(math.asin(35 / 40)) - 30
    for pair in ("base", "left"), ("base", "right"), ("left", "bar"):
        found = travel(analysis, *pair)
        (end,) = (end for end, hit in zip(found.ends, found.hits) if set(hit) == {"bar", "base"} and abs(end) < 90)
        assert abs(end) == pytest.approx(expected, abs=0.1)
