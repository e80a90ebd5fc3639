"""Find and run Gmsh and CalculiX."""

from __future__ import annotations

import contextlib
import os
import shutil
import subprocess
import time
from pathlib import Path

import FreeCAD as App

from ...kernel.workers import core_count
from ...model.progress import Progress

_PREFERENCES = "User parameter:BaseApp/Preferences/Mod/Fem/"


class ProgramError(Exception):
    """The message is the end of a sentence."""


def run(program: str, arguments: list[str], folder: Path, seconds: float, progress: Progress) -> tuple[int, str]:
    """`program` is "gmsh" or "ccx". Returns its status and all that it printed, which `PROGRAM.log` keeps."""
    log, deadline = folder / f"{program}.log", time.monotonic() + seconds
    command = [_find(program), *arguments]
    with log.open("wb") as output:
        try:
            process = subprocess.Popen(
                command,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                env={"OMP_NUM_THREADS": str(core_count())} | os.environ,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise ProgramError(f"{command[0]} could not be started: {error.strerror}") from error
        try:
            while process.poll() is None:
                progress.step(0, 0)
                if time.monotonic() > deadline:
                    raise ProgramError(f"{program} took longer than {seconds:g} s; raise time_limit to let it go on")
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(0.1)
        finally:
            process.kill()
            process.wait()
    return process.returncode, log.read_text(errors="replace")


def _find(program: str) -> str:
    """Where the FEM workbench's preferences say, else beside FreeCAD, else on the PATH."""
    chosen = App.ParamGet(_PREFERENCES + program.title()).GetString(f"{program}BinaryPath")
    search = os.pathsep.join((str(Path(App.getHomePath(), "bin")), os.environ.get("PATH", "")))
    if found := shutil.which(chosen or program, path=search):
        return found
    raise ProgramError(f"{chosen or program} was not found; install it, or set its path in the FEM preferences")
