"""The four tables as CSV files that a spreadsheet program opens with a double click."""

from __future__ import annotations

import csv

from . import sheets
from .request import Request, legible

_LONGEST_CELL = 32_000  # Excel holds 32,767 characters, and spills the rest into a new row
_FORMULA_STARTS = ("=", "+", "-", "@", "'")


def write(request: Request, decimal_comma: bool = False) -> None:
    def text(cell: sheets.Cell) -> str:
        if isinstance(cell, str):
            return _as_text(request, cell)
        digits = "" if cell is None else f"{cell:.12g}"
        return digits.replace(".", ",") if decimal_comma else digits

    for sheet in sheets.all_sheets(request.known, request.accepted):
        # Without the byte order mark, Excel reads the system's own code page.
        with (request.path / f"{sheet.name}.csv").open("w", encoding="utf-8-sig", newline="") as file:
            file.write((";" if decimal_comma else ",").join(sheet.columns) + "\r\n")
            # A program that splits at the other delimiter must not find a formula inside a cell either.
            rows = csv.writer(file, delimiter=";" if decimal_comma else ",", quoting=csv.QUOTE_ALL)
            rows.writerows(map(text, row) for row in sheet.rows)


def _as_text(request: Request, text: str) -> str:
    if len(text) > _LONGEST_CELL:
        request.omit(f"Lists longer than {_LONGEST_CELL:,} characters are cut, since no cell holds more.")
        text = text[:_LONGEST_CELL] + "…"
    return "'" * text.lstrip().startswith(_FORMULA_STARTS) + legible(text)
