import base64
import io
import re

import numpy as np
import Part
from PIL import Image

from freecad import asmsemantics
from freecad.asmsemantics import cli
from tests.buildability import scenes
from tests.scenes import analyze_shapes, box


def written(shapes, folder):
    asmsemantics.export_file(analyze_shapes(shapes), "instructions", folder / "steps.html")
    return (folder / "steps.html").read_text(encoding="utf-8")


def test_each_step_has_a_sentence_and_a_picture(tmp_path):
    page = written(scenes.screwed_plate([(-20, 0), (20, 0)]), tmp_path)
    assert re.findall("</span> (.*?)</h3>", page) == [
        "Start with block.",
        "Fit plate to block.",
        "Fit 2 × washer ISO 7089 M6 to plate.",
        "Fit and tighten 2 × screw ISO 4762 M6x16.",
    ]
    assert "Tool: 5 mm hex key." in page
    sources = re.findall('(?:src|href)="(.*?)"', page)
    assert len(set(sources)) == 5 and all(source.startswith("data:image/png") for source in sources)


def test_a_label_stays_text_and_a_fault_is_told(tmp_path):
    page = written(dict(zip(("<script>&", "shaft"), scenes.captive_shaft().values())), tmp_path)
    assert "<script" not in page and "Start with &lt;script&gt;&amp;." in page
    assert "shaft cannot be put in" in page


def test_the_command_line_writes_the_page(tmp_path):
    Part.makeCompound(list(scenes.drawer().values())).exportStep(str(tmp_path / "drawer.step"))
    assert cli.main(["export", "instructions", str(tmp_path / "drawer.step"), str(tmp_path / "steps.html")]) == 0
    assert "Fit the subassembly of steps 2.1 to 2.2" in (tmp_path / "steps.html").read_text(encoding="utf-8")


def test_the_page_waits_for_no_sweep_and_is_the_same_after_one(tmp_path):
    analysis = analyze_shapes(scenes.drawer())
    asmsemantics.export_file(analysis, "instructions", tmp_path / "before.html")
    assert "buildability" not in analysis.stages
    analysis.run("buildability")
    asmsemantics.export_file(analysis, "instructions", tmp_path / "after.html")
    assert (tmp_path / "before.html").read_bytes() == (tmp_path / "after.html").read_bytes()


def test_a_plan_that_runs_out_of_time_is_named_among_the_omissions(tmp_path):
    analysis = analyze_shapes(scenes.drawer(), planning_time=1e-9)
    result = asmsemantics.export_file(analysis, "instructions", tmp_path / "steps.html")
    assert any("Planning ran out of time" in omission for omission in result.omissions)


def test_a_small_part_on_a_long_beam_can_be_seen(tmp_path):
    """The block's diagonal is a thousandth of the beam, and would be a pixel or so in a view of half of that."""
    page = written({"beam": box((17000, 30, 30)), "block": box((10, 10, 10), (8000, 10, 30))}, tmp_path)
    png = base64.b64decode(re.findall('src="data:image/png;base64,(.*?)"', page)[-1])
    red, _, blue = np.asarray(Image.open(io.BytesIO(png)), dtype=float).transpose(2, 0, 1)
    assert np.count_nonzero(blue > red + 60) > 20
