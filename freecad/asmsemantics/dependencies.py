"""Tell which libraries are missing, and how to add them. This module needs none of them."""

from __future__ import annotations

import sys
from importlib.util import find_spec
from pathlib import Path

REQUIRED = ("networkx", "numpy", "scipy", "shapely")


def advice() -> str | None:
    """None where nothing is missing."""
    missing = [name for name in REQUIRED if find_spec(name) is None]
    if not missing:
        return None
    python = Path(sys.executable)
    if not python.name.lower().startswith("python"):  # it is FreeCAD, and its Python lies beside it
        python = python.with_name("python" + python.suffix)
    return (
        f"Assembly Semantics needs the Python packages {', '.join(missing)}. Install the add-on through the Addon "
        f'Manager, which adds them, or run: "{python}" -m pip install {" ".join(missing)}'
    )
