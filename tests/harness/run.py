"""Run pytest twice: in plain Python, and for tests/gui inside one FreeCAD."""

import subprocess
import sys
from pathlib import Path

from tests.harness.launch import ROOT, run_in_gui

GUI_TESTS = ROOT / "tests" / "gui"
NOTHING_COLLECTED = 5
# Their values may be paths, but name no tests.
PATH_OPTIONS = ("--ignore", "--deselect", "--basetemp", "--junitxml", "--rootdir", "-c", "-k")


def main(arguments):
    places = {
        argument: path
        for before, argument in zip(["", *arguments], arguments)
        if before not in PATH_OPTIONS and (path := Path(argument.partition("::")[0]).resolve()).exists()
    }
    options = [argument for argument in arguments if argument not in places]
    # Each test process has workers of its own, so two keep the cores busy.
    spread = [] if places else ["-n2", "--dist=loadfile"]
    places = places or {"tests": ROOT / "tests"}
    plain = [argument for argument, path in places.items() if not path.is_relative_to(GUI_TESTS)]
    in_gui = [argument for argument in places if argument not in plain]
    if any(GUI_TESTS.is_relative_to(places[argument]) for argument in plain):
        in_gui = [str(GUI_TESTS)]
    statuses = []
    if plain:
        pytest = [sys.executable, "-m", "pytest", f"--ignore={GUI_TESTS}"]
        statuses.append(subprocess.call([*pytest, *spread, *options, *plain]))
    if in_gui:
        statuses.append(run_in_gui("pytest:main", ["--capture=sys", *options, *in_gui, "-n0"]))
    failed = [status for status in statuses if status not in (0, NOTHING_COLLECTED)]
    return failed[0] if failed else min(statuses)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
