import pytest

from freecad.asmsemantics import InputError, analyze
from tests.document.blocks import add, at, block, read


def selected(source):
    return {each.id: each.selected for each in read(source).occurrences}


@pytest.fixture
def row(document):
    """A to D touch in a row, B and C in a Part; a link shows that Part again, far away."""
    a, b, c, _ = (block(document, name, 2 * index) for index, name in enumerate("ABCD"))
    add(document, "App::Link", "Link", LinkedObject=add(document, "App::Part", "Part", Group=[b, c]), Placement=at(100))
    add(document, "App::DocumentObjectGroup", "Folder", Group=[a])
    return document


def test_a_selection_brings_its_neighbours(row):
    assert selected([row.A]) == selected(row.A) == selected([row.Folder]) == {"A": True, "Part.B": False}
    assert selected([(row.Folder, "A.Face1")]) == {"A": True, "Part.B": False}
    assert selected([row.Part]) == {"A": False, "Part.B": True, "Part.C": True, "D": False}
    assert not read([row.A]).is_whole


def test_a_path_picks_one_occurrence_and_an_object_all_of_its_own(row):
    assert selected([(row.Link, "B.Face2")]) == {"Link.B": True, "Link.C": False}
    assert {path for path, chosen in selected([row.B]).items() if chosen} == {"Part.B", "Link.B"}


def test_a_hidden_object_is_read_if_it_is_selected(row):
    row.D.Visibility = False
    assert selected([row.D]) == {"D": True, "Part.C": False}


def test_a_feature_stands_for_its_body(document):
    body = add(document, "PartDesign::Body", "Body")
    feature = body.newObject("PartDesign::AdditiveBox", "Box")
    document.recompute()
    assert selected([feature]) == selected([(body, "Box.Face1")]) == {"Body": True}


def test_findings_about_the_context_alone_are_dropped(document):
    block(document, "Chosen")
    block(document, "Near", 2)
    block(document, "Clashing").Placement = at(2.5, 1, 1)
    assert "clash" in [row["finding"] for row in analyze(document).to_dict()["findings"]]
    report = analyze([document.Chosen]).to_dict()
    assert len(report["components"]) == 3
    assert "clash" not in [row["finding"] for row in report["findings"]]


def test_bad_selections_are_named(row):
    sheet = add(row, "Spreadsheet::Sheet", "Sheet")
    for source, cause in (
        ([], "nothing is selected"),
        (None, "no document"),
        ([3], "neither a document object"),
        ([(row.Part, "Absent.")], "Part holds no Absent"),
        ([sheet], "selection.*nothing solid"),
    ):
        with pytest.raises(InputError, match=cause):
            read(source)
