"""What spares the planner work must leave its answers as they are."""

import math

import numpy as np
import pytest

from benchmarks import assemblies
from freecad.asmsemantics import analyze
from freecad.asmsemantics.buildability import approaches, trials
from freecad.asmsemantics.buildability.orbits import orbit_of
from freecad.asmsemantics.buildability.support import Support
from freecad.asmsemantics.geometry import boxes, patches, screw_theory
from freecad.asmsemantics.geometry.frames import Frame, unit
from freecad.asmsemantics.geometry.glances import Glance
from freecad.asmsemantics.geometry.polyhedron import Polyhedron
from freecad.asmsemantics.geometry.sweep import FAR, slide, sweep
from freecad.asmsemantics.geometry.tiles import Tiles

X, Y, Z = np.eye(3)


def roller(draw, place, sides=500):
    angles = np.arange(sides) * math.tau / sides
    shape = Polyhedron.prism(np.column_stack((6 * np.cos(angles), 4 * np.sin(angles))), -5, 5)
    return shape.moved(Frame(screw_theory.rotation_matrices(draw.normal(size=3)), np.array(place, dtype=float)))


def counted(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: calls.append(arguments) or original(*arguments))
    return calls


@pytest.mark.parametrize("turns", [False, True])
def test_the_near_patches_give_the_hit_of_the_whole(monkeypatch, turns):
    def amounts():
        draw = np.random.default_rng(0)
        for _ in range(12):
            a, b = roller(draw, (25, 0, 0)), roller(draw, (0, 25, 0))
            askew = 0.25 * draw.normal(size=3)
            twist = screw_theory.rotation(unit(askew + Z), np.zeros(3))
            start = screw_theory.turn_about(np.array((25.0, 0, 0)), draw.normal(size=3))
            twist, limit = (twist, 1.4) if turns else (screw_theory.translation(unit(askew + (Y - X) / 2)), FAR)
            hit = sweep(a, b, twist, limit, start=start)
            yield hit.amount if hit else -1

    in_patches = list(amounts())
    monkeypatch.setattr(patches, "_WHOLE", math.inf)
    assert in_patches == pytest.approx(list(amounts()))
    assert min(in_patches) < 0 < max(in_patches)


def test_a_glance_sees_most_hits_and_invents_none():
    draw = np.random.default_rng(0)
    a, b = roller(draw, (0, 0, 0), 20), roller(draw, (16, 0, 0), 20)
    starts, directions = draw.normal(size=(200, 3)), unit(draw.normal(size=(200, 3)) + X)
    are_hit = np.array([bool(slide(a, b, way, start=Frame(np.eye(3), at))) for at, way in zip(starts, directions)])
    are_seen = Glance(a, b).stops(starts, directions)
    assert are_hit[are_seen].all()
    assert are_seen.sum() > are_hit.sum() / 2


def test_tiles_find_the_boxes_that_were_put_where_they_were_put():
    draw = np.random.default_rng(0)
    low = draw.uniform(0, 100, (9001, 3))
    expected, some = np.stack((low, low + draw.uniform(0, 5, low.shape)), axis=1), np.arange(0, 9001, 2)
    tiles, moved = Tiles(expected, is_empty=True), expected[some] + draw.uniform(-9, 9, (len(some), 1, 3))
    tiles.put(some, moved)
    for box in boxes.grown(expected[:20], 5):
        assert tiles.meeting(box).tolist() == some[boxes.meet(box, moved)].tolist()


def test_a_ring_holds_by_its_other_side_until_that_is_gone_too():
    support = Support([{(body - 1) % 8, (body + 1) % 8} for body in range(8)])
    assert support.stranded({1}, set(range(8)), 0) == set()
    assert support.stranded({5}, set(range(8)) - {1}, 0) == {2, 3, 4}


def test_far_links_of_a_long_chain_are_not_paired(monkeypatch):
    def travels():
        placed.clear()
        found = analyze(document).buildability.travel
        return {joint: (travel.ends, travel.hits) for joint, travel in found.items()}

    document, placed = assemblies.chain(100), counted(monkeypatch, approaches.Approaches, "_placed")
    all_at_once, work = travels(), sum(len(call[1]) for call in placed)
    monkeypatch.setattr(approaches, "_FEW", 0)
    assert travels() == all_at_once
    assert sum(len(call[1]) for call in placed) < work / 3


def test_a_tool_is_tried_once_in_like_surroundings(monkeypatch):
    tried, asked = counted(monkeypatch, trials.ToolTrials, "_try"), counted(monkeypatch, trials.ToolTrials, "of")
    plan = analyze(assemblies.panels(6 * 302)).assembly_plan
    assert not plan.findings
    assert not plan.problems
    assert len(tried) < len(asked) / 2


@pytest.mark.parametrize(("gap", "is_apart"), [(0.5, True), (0.05, False)])
def test_a_turn_that_strays_clears_only_what_is_further_off_than_it_strays(gap, is_apart):
    def block(inner, outer):
        return Polyhedron.prism(np.array(((inner, -0.1), (outer, -0.1), (outer, 0.1), (inner, 0.1))), 0, 1)

    twist = screw_theory.rotation(Z, np.zeros(3))
    starts = screw_theory.exp(np.multiply.outer(np.arange(60) / 10, twist))
    starts[30:, 0, 3] += 0.1
    orbit = orbit_of(starts, np.tile(twist, (60, 1)), np.full(60, 0.1), np.zeros(3))
    assert orbit.keeps_apart(block(5, 10), block(10 + gap, 15), 0.0) == is_apart
