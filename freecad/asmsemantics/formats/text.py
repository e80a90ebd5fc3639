"""Bytes as text, for every file that people edit or that other programs write."""

from __future__ import annotations

import math
import os
import re

from ..model.errors import InputError

# Words in Cyrillic or Japanese. Western accents and signs stand singly, and say too little to tell a code page by:
# left to choose among all, the library reads "Ø6" as Japanese and "Gehäuse" as Russian.
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{3,}(?![A-Za-z]{3})(?<![A-Za-z][\x80-\xff]{3})|[\x82\x83].[\x82\x83]")
# Two common kanji, or one as a whole name. The other pages have quotes and dashes there, which stand beside words,
# after figures, or round single letters.
_KANJI = re.compile(
    rb"(?<![A-Za-z\x80-\xff])(?![\x91-\x97][@-~][\x91-\x97][@-~](?![\x80-\xff]))"
    rb"(?:(?:[\x88-\x98][\x40-\x7e\x80-\xfc]){2}(?![A-Za-z])"
    rb"|[\x88-\x98](?<!\d[\x96\x97])[\xa1-\xfc](?![\w \x80-\xff]|-[a-z]))"
)


def encoding_of(data: bytes) -> str:
    """UTF-8, Unicode with a byte order mark, or else the Western, Russian or Japanese code page of Windows."""
    from charset_normalizer import from_bytes  # on first use: most runs read no text

    pages = ["cp1251", "cp932"] if _FOREIGN_WORD.search(data) else ["cp932" if _KANJI.search(data) else "cp1252"]
    matches = from_bytes(data, threshold=math.inf, cp_isolation=["utf_8", "utf_16", "utf_32", *pages])
    return min((match.encoding for match in matches), key=lambda name: name != "utf_8", default="cp1252")


def decoded(data: bytes) -> str:
    """Without a byte order mark, and without the end mark of DOS."""
    return data.decode(encoding_of(data), "replace").removeprefix("\ufeff").rstrip("\x1a")


def read_bytes(path: str | os.PathLike[str], limit: int) -> bytes:
    """Raises `InputError`, also for more bytes than the limit."""
    try:
        with open(path, "rb") as file:
            # A pipe or a device does not tell its size.
            if os.fstat(file.fileno()).st_size <= limit and len(data := file.read(limit + 1)) <= limit:
                return data
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    raise InputError(f"{path}: it is larger than the limit of {limit // 10**6:,} MB")
