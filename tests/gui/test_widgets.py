import FreeCAD as App
import pytest

from freecad.asmsemantics.gui import text
from freecad.asmsemantics.gui.text import Measure
from freecad.asmsemantics.gui.widgets.table import Row, Table
from freecad.asmsemantics.gui.widgets.why import Why
from freecad.asmsemantics.model.verdicts import Evidence

STANDARD, IMPERIAL_DECIMAL = 0, 3


@pytest.fixture
def schema():
    before = App.Units.getSchema()
    yield App.Units.setSchema
    App.Units.setSchema(before)


def test_lengths_follow_the_schema_and_a_small_one_is_not_zero(schema):
    schema(STANDARD)
    assert [text.length(value) for value in (0.004, 0, 12.3456, 1500, -0.25)] == [
        "0.004 mm",
        "0 mm",
        "12.35 mm",
        "1500 mm",
        "-0.25 mm",
    ]
    schema(IMPERIAL_DECIMAL)
    assert [text.length(25.4), text.length(0.004), text.quantity(645.16, "mm2")] == ["1 in", "0.00016 in", "1 in²"]
    for number in range(len(App.Units.listSchemas())):
        schema(number)
        assert App.Units.Quantity(text.length(0.004)).Value == pytest.approx(0.004, rel=0.05)


def test_a_table_sorts_by_value_and_filters_through_children():
    table = Table(("Name", "Size"))
    screws = Row(("Screws", None), children=[Row(("M8", Measure(8.0))), Row(("Torx", Measure(3.0)))])
    table.set_rows([Row(("M10", Measure(10.0))), screws, Row(("M9", Measure(9.0)))])
    for column, descending, expected in ((0, False, "M9 M10 Screws"), (1, True, "M10 M9 Screws")):
        table.sort(column, descending)
        assert [row.texts[0] for row in table.shown] == expected.split()
    table.filter.setText("screws TORX")
    table.expand(lambda row: True)
    assert table.shown == [screws]
    assert table.tree.topLevelItem(0).childCount() == 1


def test_a_row_far_down_a_long_table_is_found():
    table = Table(("Name",))
    table.set_rows([Row((str(number),), [f"part{number}"]) for number in range(2000)])
    assert table.tree.topLevelItemCount() < 2000
    assert [row.texts for row in table.reveal(["part1999"])] == [["1999"]] == [row.texts for row in table.selected()]


def test_a_label_that_looks_like_html_stays_text():
    why = Why()
    why.explain("<b>Plate</b>", [Evidence("<img src=x> is thin", 0.004, "under 1 mm", "mm")])
    assert why.toPlainText() == "<b>Plate</b>\nWhy?\n• <img src=x> is thin: 0.004 mm (expected: under 1 mm)"
    assert "<b>" not in text.tooltip("<b>Plate")
