import html
import io
import json
import re
import shutil
import subprocess

import pytest
from PIL import Image

from freecad import asmsemantics
from freecad.asmsemantics.export import pictures, section_pictures
from freecad.asmsemantics.geometry.frames import Frame
from tests.export.support import HOSTILE, hostile_row
from tests.functions.joints import analysed, row_of
from tests.press import analyzed_press
from tests.scenes import box

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
# The page allows no script, so another page holds it in a frame and looks in.
INSPECTOR = """<iframe src="page.html" width="420" height="800"></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, all = (query) => [...page.querySelectorAll(query)];
  document.querySelector("pre").textContent = JSON.stringify({
    title: page.title,
    headings: all("h2").map((each) => each.textContent),
    foreign: all("b, script").length,
    pictures: all("article img").map((each) => each.naturalWidth),
    dots: all("circle title").map((each) => each.textContent),
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
  });
};
</script>"""


def page_of(analysis, path):
    assert asmsemantics.export_file(analysis, "html", path).files == (path,)
    return path.read_text(encoding="utf-8")


def test_the_page_of_the_press_needs_no_other_file(tmp_path):
    page = page_of(analyzed_press(), tmp_path / "page.html")
    assert {address[:5] for address in re.findall(r'src="([^"]*)', page)} == {"data:"}
    assert all(f'id="{name}"' in page for name in re.findall(r'href="#?([^"]*)', page))
    assert '<td class="number">4</td><td><span class="whole">ISO 4762 M6x20<' in page
    assert "<td>hinge</td>" in page and "<td>slide</td>" in page and "Items to assemble: 23" in page


def test_an_accepted_finding_is_listed_apart_with_its_reason(tmp_path):
    clash = next(finding for finding in hostile_row().functions.findings if finding.severity == "error")
    page = page_of(asmsemantics.accept(hostile_row(), clash, "<i>meant"), tmp_path / "page.html")
    assert "<td>&lt;i&gt;meant</td>" in page and 'class="error"' not in page
    assert "<b>" not in page and "<script" not in page


def test_the_page_has_the_numbers_the_flags_the_date_and_a_revision_that_follows_the_model(tmp_path):
    analysis = analysed(row_of(3, length=25))
    page = page_of(asmsemantics.mark_to_fix(analysis, analysis.findings[1], "<i>order"), tmp_path / "page.html")
    assert "1. Bottoming, 3 mm × 3" in page and "2. Missing fastener" in page and "To fix: &lt;i&gt;order" in page
    assert page.count('alt="A section through') == 2
    others = page_of(analysis, tmp_path / "same.html"), page_of(analysed(row_of(4)), tmp_path / "other.html")
    codes = [re.search(r"\d{4}-\d\d-\d\d · revision (\w+)", each)[1] for each in (page, *others)]
    assert codes[0] == codes[1] != codes[2]


def test_long_names_wrap_between_their_words(tmp_path):
    names = "m3_threaded_ball", "sonicator_tool_wing_Standard Right Tool Wing"
    page = page_of(analysed(dict(zip(names, (box((9, 9, 9)), box((9, 9, 5), (0, 0, 9)))))), tmp_path / "page.html")
    rows = set(re.findall(r"<tspan[^>]*>(.*?)</tspan>", page))
    assert rows == {"m3_threaded_", "ball", "sonicator_tool_…", "Right Tool Wing"}
    assert "<td>m3_<wbr>threaded_<wbr>ball</td>" in page


def test_a_section_shows_each_part_and_their_overlap():
    analysis = analysed({"a": box((20, 10, 10), (-18, -5, -5)), "b": box((20, 10, 10), (-2, -5, -5))}, seed=None)
    shapes = pictures.Shapes(analysis)
    figures = [shapes.figure(part, colour) for part, colour in zip(analysis.assembly, pictures.PALETTE)]
    png = section_pictures.render(figures, [], Frame.identity(), 10, (400, 200), shows_overlap=True)
    picture = Image.open(io.BytesIO(png))
    seen = [picture.getpixel((200 + 10 * x, 100 - 10 * y)) for x, y in ((-10, 0), (10, 0), (0, 4), (0, 7))]
    for pixel, colour in zip(seen, (*pictures.PALETTE[:2], pictures.RED, (1, 1, 1))):
        assert pixel == pytest.approx([255 * share for share in colour], abs=1)


@pytest.mark.skipif(not BROWSER, reason="Chromium is not installed")
def test_a_browser_shows_pictures_and_labels_as_text_on_a_narrow_screen(tmp_path):
    page_of(hostile_row(), tmp_path / "page.html")
    (tmp_path / "inspector.html").write_text(INSPECTOR)
    flags = "--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files", "--dump-dom"
    offline = "--disable-background-networking", "--disable-component-update", "--no-first-run"
    command = [
        BROWSER,
        *flags,
        *offline,
        f"--user-data-dir={tmp_path / 'profile'}",
        (tmp_path / "inspector.html").as_uri(),
    ]
    shown = subprocess.run(command, capture_output=True, check=True, timeout=300).stdout.decode()
    seen = json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", shown)[1]))
    assert seen["headings"] == ["Findings", "Order list", "Fasteners", "Graph", "Mechanism", "Design for assembly"]
    assert (seen["title"], seen["foreign"], seen["overflow"]) == ("Design review of shapes", 0, 0)
    assert seen["dots"] == list(HOSTILE)
    assert seen["pictures"] and all(seen["pictures"])
