"""Typical densities in kg/m³, for a material that is named but not described."""

from __future__ import annotations

import re

DENSITIES = {
    "steel": 7850.0,
    "stainless steel": 7950.0,
    "cast iron": 7200.0,
    "aluminium": 2700.0,
    "brass": 8500.0,
    "bronze": 8800.0,
    "copper": 8940.0,
    "titanium": 4500.0,
    "zinc": 6700.0,
    "plastic": 1200.0,
    "rubber": 1150.0,
    "wood": 650.0,
    "glass": 2500.0,
}
_OTHER_NAMES = {
    "aluminum": "aluminium",
    "stainless": "stainless steel",
    "plywood": "wood",
    **dict.fromkeys(("abs", "pla", "petg", "nylon", "acrylic", "polycarbonate"), "plastic"),
    **dict.fromkeys(("nbr", "epdm", "silicone"), "rubber"),
}


def family(name: str) -> str | None:
    """The key of DENSITIES that a name such as "Aluminum-6061-T6" holds."""
    words = f" {' '.join(re.findall('[a-z]+', name.casefold()))} "
    found = [known for known in (*DENSITIES, *_OTHER_NAMES) if f" {known} " in words]
    longest = max(found, key=len, default=None)
    return None if longest is None else _OTHER_NAMES.get(longest, longest)
