"""Every call takes a component or an interface as the row itself or as its id."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..model.assembly import Component
from ..model.errors import InputError
from ..model.interfaces import Interface
from .analysis import Analysis

# A component, its id, the id of a subassembly, or several of those.
Chosen = str | Component | Iterable[str | Component]


def component_id(analysis: Analysis, component: Any) -> str:
    name = component.id if isinstance(component, Component) else component
    if not isinstance(name, str) or name not in analysis.assembly:
        raise InputError(f"there is no component {name!r}")
    return name


def component_ids(analysis: Analysis, chosen: Any) -> tuple[str, ...]:
    """At least one, each once, in the order given."""
    found: list[str] = []
    for item in chosen if isinstance(chosen, Iterable) and not isinstance(chosen, str) else [chosen]:
        name = item.id if isinstance(item, Component) else item
        if not isinstance(name, str):
            raise InputError(f"{item!r} is neither a component nor an id")
        members = [name] if name in analysis.assembly else [c.id for c in analysis.assembly if _is_inside(c, name)]
        if not members:
            raise InputError(f"there is no component or subassembly {name!r}")
        found += members
    if not found:
        raise InputError("components: give at least one")
    return tuple(dict.fromkeys(found))


def interface_of(analysis: Analysis, interface: Any) -> Interface:
    found = analysis.interfaces.by_id.get(interface.id if isinstance(interface, Interface) else str(interface))
    if found is None:
        raise InputError(f"there is no interface {interface!r}")
    return found


def _is_inside(component: Component, container: str) -> bool:
    parent = component.parent or ""
    return bool(container) and (parent == container or parent.startswith((f"{container}.", f"{container}/")))
