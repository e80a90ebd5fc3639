"""The text of a STEP model before our attributes are added, and where its components are in it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from ..formats.step_products import Usage
from .step_writer import Product


@dataclass(frozen=True)
class ProductUse:
    """An occurrence of a product."""

    root: int  # the definition of its top product
    chain: tuple[Usage, ...]  # from there down to it
    is_part: bool = True  # False for an assembly that has bodies of its own


@dataclass(frozen=True)
class StepModel:
    head: bytes  # up to the end of the last entity
    tail: bytes
    last: int  # the highest number of an entity
    top: int  # the definition of the first top product
    # At each site its components' ids, by their paths below it, such as "Solid2".
    components: Mapping[ProductUse, Mapping[str, str]]
    uses: Counter[Usage]  # how many occurrences each usage stands for, with those that are hidden
    holder: Product | None = None  # the top, where it is ours to add to
    is_ap242: bool = True
