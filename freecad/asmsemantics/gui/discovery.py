"""Find the views and the commands: each module of their packages declares its own."""

from __future__ import annotations

import pkgutil
import traceback
from importlib import import_module
from typing import Any

import FreeCAD as App


def declared(package: str, name: str) -> list[Any]:
    """The items of the list `name` in every module of a package of the GUI, by their `order`."""
    folder = import_module(f"{__package__}.{package}")
    found: list[Any] = []
    for module in pkgutil.iter_modules(folder.__path__):
        try:
            found += getattr(import_module(f"{folder.__name__}.{module.name}"), name, ())
        except Exception:  # one broken view must not take the workbench with it
            App.Console.PrintError(traceback.format_exc())
    return sorted(found, key=lambda item: item.order)
