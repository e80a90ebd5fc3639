"""How a worker process is started, in each kind of FreeCAD."""

from __future__ import annotations

import contextlib
import os
import subprocess
import sys
from pathlib import Path

import FreeCAD as App

_ADD_ON = Path(__file__).resolve().parents[3]
_PYTHONS = (f"python{sys.version_info.major}.{sys.version_info.minor}", "python3", "python", "python.exe")
_CONSOLES = ("freecadcmd", "FreeCADCmd", "FreeCADCmd.exe")
# freecadcmd ignores PYTHONPATH, and has imported the package `freecad` before this runs.
_PROGRAM = "; ".join(
    (
        "import os, sys",
        f"sys.version_info[:2] == {tuple(sys.version_info[:2])} or os._exit(1)",
        "sys.path[:] = os.environ['PYTHONPATH'].split(os.pathsep)",
        "import freecad",
        "freecad.__path__ = [os.path.join(sys.path[0], 'freecad'), *freecad.__path__]",
        "from freecad.asmsemantics.kernel.wire import serve",
        "serve()",
    )
)
# freecadcmd first takes its argument for a file's name, and crashes on one of over 255 letters.
_SERVE = "exec(__import__('os').environ['ASMSEMANTICS_WORKER'])"
# glibc would hand each large array's memory back at once, and have it zeroed page by page for the next. And it keeps
# only seven small blocks of a size at hand, where the kernel frees and takes thousands.
_KEEPING_MEMORY = {
    **dict.fromkeys(("MALLOC_MMAP_THRESHOLD_", "MALLOC_TOP_PAD_"), str(16 << 20)),
    "GLIBC_TUNABLES": "glibc.malloc.tcache_count=4000",
}


def commands() -> list[list[str]]:
    """The commands to try, in order. All are FreeCAD's own: a Python on the PATH may not fit its libraries."""
    if Path(sys.executable).name.lower().startswith("python"):
        return [[sys.executable, "-P", "-c", _SERVE]]
    folder = Path(App.getHomePath(), "bin")  # inside FreeCAD, `sys.executable` is FreeCAD itself
    pythons = [[str(folder / name), "-P", "-c", _SERVE] for name in _PYTHONS]
    consoles = [[str(folder / name), "-c", _SERVE] for name in _CONSOLES]
    return [command for command in pythons + consoles if os.path.isfile(command[0])]


def environment() -> dict[str, str]:
    """The worker imports from where we do, but for the current folder, which `python -m` puts first."""
    entries = sys.path
    with contextlib.suppress(OSError):
        if os.path.samefile(entries[0], os.curdir):
            entries = entries[1:]
    threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    # The add-on's own folder comes first: in Mod it is on FreeCAD's path only through the package.
    path = os.pathsep.join([str(_ADD_ON), *filter(os.path.isabs, entries)])
    return _KEEPING_MEMORY | os.environ | threads | {"PYTHONPATH": path, "ASMSEMANTICS_WORKER": _PROGRAM}


def start(command: list[str], variables: dict[str, str]) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=variables,
        cwd=_ADD_ON,  # FreeCAD's own start-up may look in the current folder
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
