"""The review lives in the document as a text object, which is undone with it and needs no add-on to open."""

from __future__ import annotations

from typing import Any

from ..model.errors import InputError
from .transaction import one_undo_step

NAME = "AsmSemanticsReview"
_TYPE = "App::TextDocument"


def read(document: Any) -> str | None:
    holder = document.getObject(NAME)
    return holder.Text if holder and holder.TypeId == _TYPE else None


def write(document: Any, text: str | None, action: str) -> None:
    """In one undo step of that name. None removes the review."""
    if text == read(document):
        return
    holder = document.getObject(NAME)
    if holder and holder.TypeId != _TYPE:
        raise InputError(f"{document.Label}: the review cannot be stored, because {holder.Label} has its name {NAME}")
    with one_undo_step(document, action):
        if text is None:
            document.removeObject(NAME)
            return
        if holder is None:
            holder = document.addObject(_TYPE, NAME)
            holder.Label = "Review"
        holder.Text = text
        holder.purgeTouched()
