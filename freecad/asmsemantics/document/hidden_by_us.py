"""Hide occurrences so that they still take part in the next analysis.

The record is in the metadata of the document that holds the switch, so it is saved with the hidden state.
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

import FreeCAD as App

from ..model.assembly import Address

FORMAT = 1
_KEY = "AsmSemantics.hidden"


def hide(addresses: Iterable[Address]) -> None:
    """Hide each occurrence's object, or its element of an array or a link group."""
    fresh: dict[Any, set[str]] = {}
    for address in addresses:
        owner, element = _switch(address)
        if _is_shown(owner, element):
            _set_shown(owner, element, False)
            fresh.setdefault(owner.Document, set()).add(switch_name(owner, element))
    for document, switches in fresh.items():
        _record(document, recorded(document) | switches)


def show(document: Any) -> None:
    """Show again what `hide` hid in this document and in those that it links to."""
    for each in document.getDependentDocuments(False):
        if switches := recorded(each):
            for switch in switches:
                name, _, element = switch.partition(".")
                if owner := each.getObject(name):
                    _set_shown(owner, element, True)
            _record(each, frozenset())


def recorded(document: Any) -> frozenset[str]:
    """The switches that `hide` turned off. A record that cannot be read counts as empty."""
    try:
        record = json.loads(document.Meta.get(_KEY, "null"))
        return frozenset(map(str, record["switches"])) if record["format"] == FORMAT else frozenset()
    except (ValueError, TypeError, KeyError):
        return frozenset()


def switch_name(owner: Any, element: str) -> str:
    return f"{owner.Name}.{element}" if element else owner.Name


def _switch(address: Address) -> tuple[Any, str]:
    """The object that decides whether the occurrence is drawn, with the element's name if that is a container."""
    root = App.getDocument(address.document).getObject(address.root)
    if address.subname:
        *above, element = address.subname.split(".")[:-1]
        parent = root.getSubObject("".join(f"{name}." for name in above), retType=1)
        if parent.isElementVisible(element) >= 0:
            return element_owner(parent), element
    return root.getSubObject(address.subname, retType=1), ""


def element_owner(container: Any) -> Any:
    """A link to an array or a link group shares that one's switches."""
    return container.getLinkedObject(True)


def _is_shown(owner: Any, element: str) -> bool:
    return owner.isElementVisible(element) > 0 if element else owner.Visibility


def _set_shown(owner: Any, element: str, shown: bool) -> None:
    if element:
        owner.setElementVisible(element, shown)
    else:
        owner.Visibility = shown


def _record(document: Any, switches: frozenset[str]) -> None:
    meta = {key: value for key, value in document.Meta.items() if key != _KEY}
    if switches:
        meta[_KEY] = json.dumps({"format": FORMAT, "switches": sorted(switches)})
    document.Meta = meta
