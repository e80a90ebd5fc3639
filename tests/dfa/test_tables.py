from itertools import pairwise

import pytest

from freecad.asmsemantics import InputError
from freecad.asmsemantics.dfa import tables
from freecad.asmsemantics.dfa.rules import Case
from tests.dfa.shapes import headed_pin
from tests.scenes import analyze_shapes, box

SHEET = "quantity,size from,size to,sticky,value\nhandling,,10,no,4.5\nhandling,10,,no,2.5\nhandling,,,yes,9\n"


def loaded(tmp_path, text, encoding="utf-8"):
    file = tmp_path / "times.csv"
    file.write_text(text, encoding=encoding)
    return tables.load(str(file))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (SHEET, "utf-8"),
        ("Our times;;;;\r\n;;;;\r\n" + SHEET.replace(",", ";").replace(".", ",").replace("\n", "\r\n"), "utf-8-sig"),
        (SHEET.replace(",", "\t").replace("size from", "Size From (mm)").replace("yes", "TRUE"), "utf-16"),
    ],
)
def test_a_users_table_replaces_ours_and_is_fuzzy(tmp_path, text, encoding):
    rules = loaded(tmp_path, text, encoding)
    times = [rules.ask("handling", case).value for case in (Case(size=5), Case(size=10), Case(), Case(sticky=0.5))]
    assert times == pytest.approx([4.5, 3.5, 2.5, 5.75])
    assert rules.ask("insertion", Case()).value == tables.load(None).ask("insertion", Case()).value


def test_no_estimate_jumps_at_a_threshold():
    own = tables.load(None)
    for quantity in ("handling", "feeder_cost"):
        values = [own.ask(quantity, Case(size=1.002**step)).value for step in range(3200)]
        assert max(values) - min(values) > 1
        assert max(abs(b - a) for a, b in pairwise(values)) < 0.02


def test_a_code_that_lost_its_zeros(tmp_path):
    rules = loaded(tmp_path, "quantity,code,value\nOrienting efficiency,20,35%\norienting_efficiency,2??,0.5\n")
    assert [rules.ask("orienting_efficiency", Case(code)).value for code in ("020", "214")] == pytest.approx(
        [0.35, 0.5]
    )


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("handlng,1,,,", "quantity is 'handlng'"),
        ("handling,,,,", "value is empty"),
        ("handling,-1,,,", "above 0"),
        ("orienting_efficiency,35,,,", "at most 1"),
        ("feeder_cost,1,21400,,", "first three digits"),
        ("insertion,1,,glue,", "securing is 'glue'"),
        ("handling,1,,,maybe", "sticky is 'maybe'"),
        ("changeover,2,,,", "repeats line 2"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, cause):
    with pytest.raises(InputError, match=f"times.csv, line 3: .*{cause}"):
        loaded(tmp_path, f"quantity,value,code,securing,sticky\nchangeover,2,,,\n{row}\n")


def test_a_misspelt_condition_is_not_dropped(tmp_path):
    with pytest.raises(InputError, match="thicknes to"):
        loaded(tmp_path, "quantity,value,thicknes to\nhandling,2,1\nhandling,1,\n")


def test_a_part_that_the_users_table_leaves_out_is_named(tmp_path):
    file = tmp_path / "times.csv"
    file.write_text("quantity,code,value\nhandling,2??,7\n")
    dfa = analyze_shapes({"pin": headed_pin(), "block": box((40, 30, 20), (50, 0, 0))}, dfa_tables=str(file)).dfa
    assert dfa.own_tables == ("handling",)
    assert {line.components: line.manual.handling for line in dfa.worksheet}["pin",] == 7
    assert [(problem.kind, problem.components) for problem in dfa.problems] == [("dfa_table_gap", ("block",))]
