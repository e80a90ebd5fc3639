"""Joints that are shallower than the clearance limit."""

from tests.scenes import analyze_shapes, box, prism


def test_a_dovetail_whose_floor_is_within_sight_of_the_shoulders():
    def tail(play):
        neck, top = 0.75 + play, 0.65 + play
        head = neck + 0.4 * top
        return prism([(-neck, 0, 0), (neck, 0, 0), (head, 0, top), (-head, 0, top)], (0, 8, 0))

    tongue = box((12, 8, 3), (-6, 0, -3)).fuse(tail(0)).removeSplitter().Solids[0]
    groove = box((12, 8, 5), (-6, 0, 0)).cut(tail(0.03)).Solids[0]
    analysis = analyze_shapes({"a": tongue, "b": groove}, seed=1)
    assert [(row.type, row.closed) for row in analysis.interlocks.rows] == [("dovetail", False)]
