"""A base for dataclasses whose cached properties stay behind when they are sent or stored."""

from dataclasses import fields
from typing import Any


class Lazy:
    def __getstate__(self) -> dict[str, Any]:
        owner: Any = self
        return {field.name: self.__dict__[field.name] for field in fields(owner)}
