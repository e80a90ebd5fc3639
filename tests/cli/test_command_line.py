import json
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import Part
import pytest

from freecad.asmsemantics import InputError, analyze, compare, require_gap, save_review
from freecad.asmsemantics.cli import _gate, main
from freecad.asmsemantics.model.settings import Settings
from tests.review.scene import as_step, exported, fixture
from tests.scenes import box

SUNK = {"Sunk": box((6, 7, 9), (40, 20, 3))}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    as_step(fixture() | SUNK, "a.step")
    return tmp_path


def run(line):
    return main(line.split())


def test_the_process_prints_only_the_summary_and_writes_what_python_gives(folder):
    command = [sys.executable, "-m", "freecad.asmsemantics", "analyze", "a.step", "--json", "a.json"]
    done = subprocess.run([*command, "--fail-on", "error"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.splitlines()[1] == "a.step: 7 components, 5 contacts, 1 interference, 0 clearances"
    assert json.loads((folder / "a.json").read_text(encoding="utf-8")) == analyze("a.step").to_dict()


def test_settings_and_stages_reach_the_report(capfd):
    assert run("analyze a.step --json - --stages interfaces --clearance-limit 0.5 --include-hidden") == 0
    report = json.loads(capfd.readouterr().out)
    assert report["stages"] == ["interfaces"]
    assert (report["settings"]["clearance_limit"], report["settings"]["include_hidden"]) == (0.5, True)


def test_every_setting_has_a_flag(capfd):
    with pytest.raises(SystemExit):
        run("analyze --help")
    text = capfd.readouterr().out
    assert all(f"--{setting.name.replace('_', '-')}" in text for setting in fields(Settings))


def test_a_gate_passes_accepted_and_old_findings_and_fails_on_new_and_grown_ones(folder):
    assert run("analyze a.step --stages interfaces --fail-on error --json a.json") == 1
    (clash,) = [
        row["id"] for row in json.loads((folder / "a.json").read_text())["findings"] if row["severity"] == "error"
    ]
    assert run(f"accept a.step {clash} --reason welded --review review.json") == 0
    as_step(exported(fixture() | SUNK, 1)[0], "same.step")
    as_step(exported(fixture() | SUNK | {"New": box((4, 5, 9), (50, 50, 1))}, 2)[0], "new.step")
    as_step(exported(fixture() | {"Sunk": box((6, 7, 9), (40, 20, 2))}, 3)[0], "grown.step")
    accepted, old = "--fail-on error --review review.json", "--fail-on error --baseline a.json --new-only"
    assert [run(f"analyze {name}.step {accepted}") for name in ("same", "new", "grown")] == [0, 1, 1]
    assert [run(f"analyze {name}.step {old}") for name in ("same", "new", "grown")] == [0, 1, 1]
    assert run("analyze a.step --fail-on error --baseline grown.step --new-only") == 0
    assert run(f"analyze grown.step {old} --review review.json") == 1
    assert run("analyze same.step --fail-on error --baseline a.step --new-only") == 0


def test_a_clash_that_has_grown_since_the_baseline_persists_and_says_by_how_much():
    lifted = analyze(fixture() | {"Sunk": box((6, 7, 9), (40, 20, 3))})
    sunk = analyze(fixture() | {"Sunk": box((6, 7, 9), (40, 20, 2))})
    (before,), (after,) = (
        [row for row in report["findings"] if row["finding"] == "clash"]
        for report in (lifted.to_dict(baseline=sunk), sunk.to_dict(baseline=lifted))
    )
    assert (before["status"], before["worsened"], after["status"]) == ("persists", "", "persists")
    assert after["worsened"] == "its depth has gone from 2 mm to 3 mm"
    assert after["figures"]["volume"] - before["figures"]["volume"] == pytest.approx(6 * 7)


def test_a_gate_fails_on_what_was_not_read_unless_that_is_allowed(capfd):
    as_step({"Plate": fixture()["Plate"], "Decal": Part.Shell(box((5, 5, 5), (40, 20, 3)).Faces[:5])}, "open.step")
    assert run("analyze open.step") == 0
    assert "none in what was read and decided" in capfd.readouterr().out
    assert run("analyze open.step --fail-on error --baseline open.step --new-only --quiet") == 1
    assert "--allow open_shell" in capfd.readouterr().err
    assert run("analyze open.step --fail-on error --allow mesh,open_shell") == 0


def test_an_undecided_pair_fails_the_gate_and_resolves_no_finding(capfd):
    old = analyze("a.step").to_dict()
    (clash,) = [row for row in old["findings"] if row["severity"] == "error"]
    mended = old | {"findings": [row for row in old["findings"] if row is not clash]}
    problem = {"kind": "undecided_pair", "stage": "interfaces", "components": clash["components"], "message": ""}
    undecided = mended | {"problems": [problem]}
    assert (compare(old, mended).resolved, _gate.objections(mended, "error", False, ())) == ((clash,), [])
    assert compare(old, undecided).resolved == ()
    assert "1 x undecided_pair" in _gate.objections(undecided, "error", False, ())[0]


def test_a_gate_fails_where_a_required_gap_has_lost_its_part(capfd):
    save_review(require_gap(analyze(fixture()), "Block", "Pin2", 1), "gap.json")
    as_step(fixture(), "whole.step")
    as_step({name: shape for name, shape in fixture().items() if name != "Block"}, "less.step")
    assert [run(f"analyze {name}.step --fail-on error --review gap.json") for name in ("whole", "less")] == [0, 1]
    assert "1 x lost_gap" in capfd.readouterr().out
    Path("gap.json").write_text(Path("gap.json").read_text().replace("least_gap", "leastgap"))
    assert run("analyze whole.step --fail-on error --review gap.json") == 1
    assert "did you mean 'least_gap'" in capfd.readouterr().out


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("analyze absent.step", "absent.step: there is no such file"),
        ("analyze .", "it is a folder"),
        ("analyze a.step --contact-tolerance -1", "contact_tolerance: -1.0 is not a number from"),
        ("analyze a.step --clearance-limit nan", "clearance_limit"),
        ("analyze a.step --clearance-limit 0,5", "--clearance-limit"),
        ("analyze a.step --stages bolts", "no stage 'bolts'"),
        ("analyze a.step --bom absent.csv", "absent.csv"),
        ("analyze a.step --conventions cut.json", "cut.json"),
        ("analyze a.step --review absent.json", "absent.json"),
        ("analyze a.step --baseline cut.json", "cut.json: the report is damaged"),
        ("analyze a.step --baseline later.json", "later.json: the report is of format 9"),
        ("analyze a.step --baseline later.json --json later.json", "later.json: is an input"),
        ("analyze a.step --json a.step", "a.step: is an input"),
        ("analyze a.step --json b.FCStd", "the name of a CAD file"),
        ("analyze a.step --json nowhere/a.json", "nowhere/a.json: cannot be written"),
        ("analyze a.step --cache cut.json", "cut.json"),
        ("analyze a.step --new-only", "--baseline"),
        ("analyze a.step --allow mesh", "--fail-on"),
        ("analyze a.step --json review.json", "this is a review"),
        ("accept a.step finding-0 --reason x --review r.json", "no finding 'finding-0'"),
        ("analyse", "invalid choice"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(folder, capfd, line, named):
    (folder / "cut.json").write_text('{"format": 1, "compo')
    (folder / "review.json").write_text('{"format": 1, "decisions": [], "revisions": []}')
    (folder / "later.json").write_text('{"format": 9}')
    before = {file: file.read_bytes() for file in folder.iterdir()}
    capfd.readouterr()
    assert run(line) == 2
    out, error = capfd.readouterr()
    assert (out, error.count("\n"), named in error) == ("", 1, True), error
    assert {file: file.read_bytes() for file in folder.iterdir()} == before


def test_a_name_cannot_break_the_line_or_drive_the_terminal(capfd):
    assert main(["analyze", "a\n\x1b[2J.step"]) == 2
    assert capfd.readouterr().err == "asmsemantics: a\\n\\x1b[2J.step: there is no such file\n"


@pytest.mark.parametrize(
    "settings", [{"clearence_limit": 1}, {"clearance_limit": "1"}, {"include_hidden": "no"}, {"cache": 3}]
)
def test_python_names_a_bad_setting(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        analyze("a.step", **settings)


def test_a_gate_names_what_it_did_not_check(document, capfd):
    for name, shape in (fixture() | SUNK).items():
        document.addObject("Part::Feature", name).Shape = shape
    document.Sunk.Visibility = False
    document.saveAs("hidden.FCStd")
    capfd.readouterr()
    assert run("analyze hidden.FCStd --fail-on error --quiet") == 0
    said = capfd.readouterr().err
    assert "Not checked: buildability" in said and "1 hidden object (--include-hidden)" in said
    assert run("analyze hidden.FCStd --fail-on error --stages all --include-hidden") == 1
    assert "Not checked" not in capfd.readouterr().out
