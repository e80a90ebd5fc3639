"""Tell what a file is from its content, and refuse what is damaged before the kernel sees it."""

from __future__ import annotations

import codecs
import contextlib
import gzip
import io
import re
import struct
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Literal
from xml.parsers import expat

from ..model.errors import InputError
from . import limits

Format = Literal["FCStd", "STEP", "IGES", "BREP"]
# The kernel chooses its reader by the suffix.
_SUFFIXES: dict[Format, tuple[str, ...]] = {
    "FCStd": (".fcstd",),
    "STEP": (".step", ".stp"),
    "IGES": (".iges", ".igs"),
    "BREP": (".brep", ".brp"),
}
_READABLE = "FCStd, STEP, stpZ, IGES or BREP"
_MESHES = (".stl", ".obj", ".ply", ".3mf", ".amf", ".off", ".gltf", ".glb", ".dae", ".wrl")
_NATIVE = (".sldasm", ".sldprt", ".iam", ".ipt", ".f3d", ".f3z", ".catpart", ".catproduct", ".prt", ".asm", ".x_t")
_PEEK = 1 << 16
_CHUNK = 1 << 20
_UTF16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_STEP_START = re.compile(rb"(?:\s|/\*(?:[^*]|\*(?!/))*\*/)*ISO-10303-21\s*;", re.IGNORECASE)
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, UnicodeError, NotImplementedError)


class _Refused(Exception):
    """The cause alone. `prepared` adds the file's name."""


def is_model_name(path: Path) -> bool:
    return is_step_name(path) or any(path.suffix.lower() in suffixes for suffixes in _SUFFIXES.values())


def is_step_name(path: Path) -> bool:
    return path.suffix.lower() in (".stpz", ".p21", *_SUFFIXES["STEP"])


@contextlib.contextmanager
def prepared(path: Path, verify: bool = True) -> Iterator[tuple[Format, Path]]:
    """The file's format, and a file that the kernel can read: this one, or an unpacked or renamed copy.

    `verify` reads all of a document, to test its checksums.
    """
    with tempfile.TemporaryDirectory(prefix="asmsemantics-") as folder:
        try:
            found = _prepare(path, Path(folder), verify)
        except _Refused as cause:
            raise InputError(f"{path}: {cause}") from None
        except _DAMAGE as error:
            raise InputError(f"{path}: it is cut off or damaged ({error})") from error
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error
        yield found


def _prepare(path: Path, scratch: Path, verify: bool) -> tuple[Format, Path]:
    if not path.is_file():
        raise _Refused("it is a folder, not a file" if path.is_dir() else "there is no such file")
    _check_size(path.stat().st_size, limits.FILE_BYTES, "it is")
    file, head = path, _head(path)
    if head.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(path) as archive:
            if "Document.xml" in archive.namelist():
                if verify:
                    _check_document(archive)
                return "FCStd", _named(path, "FCStd", scratch)
            with archive.open(_only_member(archive, path)) as member:
                file = _copy(member, scratch / "unpacked")
    elif head.startswith(b"\x1f\x8b"):
        _check_size(struct.unpack("<I", _tail(path)[-4:].rjust(4))[0], limits.UNPACKED_BYTES, "it is cut off, or holds")
        with gzip.open(path) as packed:
            file = _copy(packed, scratch / "unpacked")
    if (head := _head(file)).startswith((codecs.BOM_UTF8, *_UTF16)):
        file = _without_mark(file, head, scratch / "plain")
    kind = _format(_head(file), path.suffix.lower())
    _check_end(kind, _tail(file))
    return kind, _named(file, kind, scratch)


def _format(head: bytes, suffix: str) -> Format:
    if not head.strip():
        raise _Refused("the file is empty")
    if _STEP_START.match(head):
        return "STEP"
    if b"CASCADE Topology V" in head[:200]:
        return "BREP"
    if re.match(rb".{72}S[ 0]{6}1", head):
        return "IGES"
    if head.startswith(b"version https://git-lfs"):
        raise _Refused("it is a Git LFS pointer, not the model; run `git lfs pull`")
    if head.lstrip().lower().startswith((b"<!doctype html", b"<html")):
        raise _Refused("it is a web page, not the model; download the raw file")
    raise _unreadable(suffix)


def _unreadable(suffix: str) -> _Refused:
    if suffix in _MESHES:
        return _Refused("it is a mesh, which has no exact surfaces; export the model as STEP")
    if suffix in _NATIVE:
        return _Refused("it is another CAD program's own format; export the model as STEP")
    return _Refused(f"it is not a CAD file that can be read ({_READABLE})")


def _check_end(kind: Format, tail: bytes) -> None:
    ending = {
        "STEP": rb"(?i)END-ISO-10303-21",
        "IGES": rb"S[ \d]{7}G[ \d]{7}D[ \d]{7}P[ \d]{7}.{40}T",
        "BREP": rb"\*\s*\n\s*[-+ie]\d+ \d+\s*\Z",
    }[kind]
    if not re.search(ending, tail):
        raise _Refused(f"the {kind} file is cut off: its end is missing")


def _check_document(archive: zipfile.ZipFile) -> None:
    """FreeCAD opens a damaged document without some of its objects, and only logs that."""
    _check_size(sum(member.file_size for member in archive.infolist()), limits.UNPACKED_BYTES, "unpacked it is")
    _check_unlocked(archive)
    if damaged := archive.testzip():
        raise _Refused(f"it is damaged: {damaged} fails its checksum")
    try:
        with archive.open("Document.xml") as content:
            # As Latin-1, since only the structure is checked, and old files hold labels in any encoding.
            expat.ParserCreate("iso-8859-1").ParseFile(content)
    except expat.ExpatError as error:
        raise _Refused(f"it is damaged: Document.xml: {error}") from error


def _only_member(archive: zipfile.ZipFile, path: Path) -> zipfile.ZipInfo:
    suffixes = (*_SUFFIXES["STEP"], *_SUFFIXES["IGES"], *_SUFFIXES["BREP"])
    members = [member for member in archive.infolist() if not member.filename.startswith("__MACOSX/")]
    # The standard's own archive has its top file under this name, and may have part files beside it.
    models = [member for member in members if member.filename.lower().rpartition("/")[2] == "iso-10303.p21"]
    models = models or [member for member in members if member.filename.lower().endswith((*suffixes, ".p21"))]
    if not models:
        raise _unreadable(path.suffix.lower())
    if len(models) > 1:
        raise _Refused(f"the archive holds {len(models)} models; unpack it and choose one")
    _check_unlocked(archive)
    _check_size(models[0].file_size, limits.UNPACKED_BYTES, "unpacked it is")
    return models[0]


def _check_unlocked(archive: zipfile.ZipFile) -> None:
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise _Refused("it is locked with a password")


def _check_size(size: int, limit: int, subject: str) -> None:
    if size > limit:
        raise _Refused(f"{subject} {size / 1e6:,.0f} MB, and the limit is {limit / 1e6:,.0f} MB")


def _copy(source: IO[bytes] | gzip.GzipFile, target: Path) -> Path:
    with target.open("wb") as copy:
        while chunk := source.read(_CHUNK):
            _check_size(copy.tell() + len(chunk), limits.UNPACKED_BYTES, "unpacked it is over")
            copy.write(chunk)
    return target


def _without_mark(file: Path, head: bytes, target: Path) -> Path:
    """An editor has saved it with a byte order mark."""
    with file.open("rb") as source:
        if head.startswith(codecs.BOM_UTF8):
            source.seek(len(codecs.BOM_UTF8))
            return _copy(source, target)
        with io.TextIOWrapper(source, "utf-16") as text, target.open("w", encoding="utf-8") as copy:
            copy.writelines(text)
    return target


def _named(file: Path, kind: Format, scratch: Path) -> Path:
    if file.suffix.lower() in _SUFFIXES[kind] and str(file).isprintable():
        return file
    target = scratch / f"model{_SUFFIXES[kind][0]}"
    if file.parent == scratch:
        return file.rename(target)
    with file.open("rb") as source:
        return _copy(source, target)


def _head(file: Path) -> bytes:
    with file.open("rb") as content:
        return content.read(_PEEK)


def _tail(file: Path) -> bytes:
    with file.open("rb") as content:
        content.seek(max(0, file.stat().st_size - _PEEK))
        return content.read()
