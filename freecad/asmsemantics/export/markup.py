"""Pieces of a web page. All text is escaped, except what is already `Html`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from ..formats.xml_text import legible
from . import pictures

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_LONG_NAME = re.compile(r"\S{16,}")


class Html(str):
    """Markup that is safe as it is."""


def tag(name: str, /, *content: object, **attributes: object) -> Html:
    """In an attribute's name, an underscore stands for a hyphen and a last one is dropped. None is left out."""
    listed = "".join(f' {key.rstrip("_").replace("_", "-")}="{_safe(str(value))}"' for key, value in attributes.items())
    return Html(f"<{name}{listed}>" + ("" if name in ("img", "meta") else f"{joined(content)}</{name}>"))


def joined(pieces: Iterable[object]) -> Html:
    return Html(
        "".join(piece if isinstance(piece, Html) else _safe(str(piece)) for piece in pieces if piece is not None)
    )


def page(title: str, style: Path, *content: object) -> bytes:
    """It has no script, and needs no other file."""
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("style", Html(style.read_text(encoding="utf-8"))),
    )
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', tag('h1', title), *content), lang='en')}\n".encode()


def items(texts: Iterable[object]) -> Html:
    return tag("ul", *(tag("li", text) for text in texts))


def image(png: bytes, description: str) -> Html:
    return tag("img", src=pictures.data_uri(png), alt=description)


def table(columns: Sequence[str], rows: Iterable[Sequence[object]], numeric: Sequence[int] = ()) -> Html:
    """The columns at the indices `numeric` are set to the right."""

    def line(kind: str, cells: Sequence[object]) -> Html:
        styles = ({"class": "number"} if at in numeric else {} for at in range(len(cells)))
        return tag("tr", *(tag(kind, _breakable(cell), **style) for cell, style in zip(cells, styles)))

    body = tag("tbody", *(line("td", row) for row in rows))
    return tag("div", tag("table", tag("thead", line("th", columns)), body), class_="wide")


def swatch(color: str, text: str) -> Html:
    return tag("span", tag("i", style=f"background:{color}"), text, class_="swatch")


def _breakable(cell: object) -> object:
    """A long name may wrap at its underscores, or it would push the last columns off the page."""
    if isinstance(cell, Html) or not isinstance(cell, str):
        return cell
    return Html(_LONG_NAME.sub(lambda name: name[0].replace("_", "_<wbr>"), _safe(cell)))


def _safe(text: str) -> str:
    return escape(legible(text))
