"""The entities of a STEP file's text, and values as it spells them (ISO 10303-21)."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from .text import encoding_of

SOLIDS = ("MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS")
_SHELL = "CLOSED_SHELL"
_OF_OTHER_SHELLS = ("ORIENTED_CLOSED_SHELL", "SHELL_BASED_SURFACE_MODEL")  # than a solid's outer one
_FEWEST_FACES = 6  # of a solid that is cut down, so that a whole one always has more than what is left of it

# As for the kernel, a quote that its exporter did not double ends a string only where an argument can end.
_STRING = rb"'(?:[^']++|''|'(?!\s*+(?:[,)]|/\*|\Z)))*+'"
_UP_TO_COMMENT = re.compile(rb"((?:[^'/]++|" + _STRING + rb"|/(?!\*))*+)(?:/\*.*?(?:\*/|\Z)|'.*)?", re.DOTALL)
_ENTITY = rb"#(\d++)\s*+=\s*+(%b)((?:" + _STRING + rb"|[^';]++)*+);"
_REFERENCE = re.compile(_STRING + rb"|#(\d+)")
_NUMBER = re.compile(_STRING + rb"|#\d+|[A-Za-z_]\w*|([-+]?\d+\.?\d*(?:[Ee][-+]?\d+)?)")
_COMMENT = rb"/\*.*?\*/"
_AS_WRITTEN = re.compile(
    rb"%b|%b|#(\d+)\s*=(?:%b|%b|[^';/]++|/)*+;[ \t]*\r?\n?" % (_COMMENT, _STRING, _STRING, _COMMENT), re.DOTALL
)
_END_OF_DATA = re.compile(rb"ENDSEC\s*;(?:\s|%b)*END-ISO-10303-21" % _COMMENT, re.DOTALL | re.IGNORECASE)
_ESCAPE = re.compile(r"\\X([24])\\([0-9A-Fa-f]*)\\X0\\|\\X\\([0-9A-Fa-f]{2})|\\S\\(.)|\\P([A-I])\\|\\\\")


class Entity(NamedTuple):
    kind: str  # empty for a complex entity
    arguments: bytes  # with their brackets

    @property
    def references(self) -> list[int]:
        return [int(number) for number in _REFERENCE.findall(self.arguments) if number]

    @property
    def strings(self) -> list[bytes]:
        """As the file spells them."""
        return list(map(_unquoted, re.findall(_STRING, self.arguments)))

    @property
    def numbers(self) -> list[float]:
        return [float(number) for number in _NUMBER.findall(self.arguments) if number]


class Entities(dict[int, Entity]):
    """By number: all, or those of some kinds. One that is missing reads as empty."""

    def __init__(self, text: bytes, kinds: Collection[str] = ()) -> None:
        found = _entity_pattern(kinds).findall(_plain(text))
        super().__init__((int(number), Entity(kind.decode().upper(), rest)) for number, kind, rest in found)

    def __missing__(self, number: int) -> Entity:
        return Entity("", b"")

    def of_kind(self, *kinds: str) -> list[Entity]:
        return [entity for entity in self.values() if entity.kind in kinds]

    @cached_property
    def encoding(self) -> str:
        """The standard allows ASCII only, and exporters write their own code page. All the names together tell it."""
        names = (name for each in self.of_kind("PRODUCT", "DOCUMENT_FILE") for name in each.strings)
        foreign = b"\n".join(dict.fromkeys(name for name in names if not name.isascii()))
        return encoding_of(foreign) if foreign else "utf_8"

    def texts(self, entity: Entity) -> list[str]:
        """The entity's strings."""
        return [unescaped(raw.decode(self.encoding, "replace")) for raw in entity.strings]

    def product_name(self, number: int) -> str:
        identifier, name, *_ = (*self.texts(self[number]), "", "")
        return name.strip() or identifier.strip()

    def below(self, numbers: Iterable[int]) -> list[int]:
        """These and all that they refer to, the nearest first."""
        found = list(seen := dict.fromkeys(numbers))
        for number in found:  # it grows
            new = dict.fromkeys(other for other in self[number].references if other not in seen)
            seen |= new
            found += new
        return found


def damage(text: bytes) -> str:
    """What is wrong with the numbering, or nothing. The kernel reads on in spite of it, and may make a wrong shape."""
    bare = re.sub(_STRING, b"", _plain(text)).translate(None, b" \t")
    if outside := re.search(rb"[#@]\d+=<([^#>]+)", bare):  # the third edition's references
        return f"it takes entities from {outside[1].decode('ascii', 'replace')}, which cannot be followed"
    definitions = re.findall(rb"#0*(\d+)=", bare)
    defined = set(definitions)
    if missing := set(re.findall(rb"#0*(\d+)", bare)) - defined:
        return f"it refers to entities that it lacks ({len(missing)}, the first #{min(map(int, missing))})"
    return "it gives several entities one number" if len(definitions) > len(defined) else ""


def respelled(text: bytes, renamed: Mapping[str, str], naming: Collection[str]) -> bytes:
    """With the names of products in Unicode escapes, and these names replaced in the entities of the kinds `naming`."""
    kinds = ("PRODUCT", *naming)
    entities = Entities(text, kinds)

    def rewritten(found: re.Match[bytes]) -> bytes:
        entity = Entity(found[2].decode(), found[3])
        names = iter(renamed.get(name, name) if entity.kind in naming else name for name in entities.texts(entity))
        arguments = re.sub(_STRING, lambda _: string(next(names)).encode(), entity.arguments)
        return b"\n#%b=%b%b;\n" % (found[1], found[2], arguments)

    return _entity_pattern(kinds).sub(rewritten, _plain(text))


def with_strings(text: bytes, kinds: Collection[str], spelled: Callable[[bytes], str]) -> bytes:
    """With each string of the entities of these kinds replaced."""

    def rewritten(found: re.Match[bytes]) -> bytes:
        return b"\n" + re.sub(_STRING, lambda quoted: string(spelled(_unquoted(quoted[0]))).encode(), found[0])

    return _entity_pattern(kinds).sub(rewritten, _plain(text))


def without(text: bytes, numbers: Collection[int]) -> bytes:
    """Less these entities, and otherwise byte for byte."""
    return _AS_WRITTEN.sub(lambda found: b"" if found[1] and int(found[1]) in numbers else found[0], text)


def share(text: bytes, number: int, count: int) -> bytes:
    """One of so many texts with the whole tree, in which the solids of the others are cut down to their first face.

    Making shapes of the faces is four fifths of the kernel's reading, so each core can take a share.
    """
    text = _plain(text)
    entities = Entities(text, (_SHELL, SOLIDS[1], *_OF_OTHER_SHELLS))
    undivided = {shell for each in entities.of_kind(*_OF_OTHER_SHELLS) for shell in each.references}
    shells = {
        shell: each.references for shell, each in entities.items() if each.kind == _SHELL and shell not in undivided
    }
    loads, first_faces = [0] * count, {}
    for shell, faces in sorted(shells.items(), key=lambda item: -len(item[1])):
        if len(faces) >= _FEWEST_FACES:
            lightest = loads.index(min(loads))
            loads[lightest] += len(faces)
            if lightest != number:
                first_faces[shell] = faces[0]

    def cut(found: re.Match[bytes]) -> bytes:
        if (own := int(found[1])) in first_faces:
            return b"#%d=%b('',(#%d));" % (own, found[2], first_faces[own])
        if entities[own].kind == SOLIDS[1] and (outer := (*entities[own].references, 0)[0]) in first_faces:
            return b"#%d=%b('',#%d);" % (own, SOLIDS[0].encode(), outer)
        return found[0]

    return _entity_pattern((_SHELL, SOLIDS[1])).sub(cut, text)


def last_number(text: bytes) -> int:
    return max(map(int, re.findall(rb";\s*#(\d+)\s*=", _plain(text))), default=0)


def end_of_data(text: bytes) -> int | None:
    """Where a further entity can be put."""
    last = text.upper().rfind(b"ENDSEC")
    found = _END_OF_DATA.match(text, last) or _END_OF_DATA.search(text)
    return found.start() if found else None


def _entity_pattern(kinds: Collection[str]) -> re.Pattern[bytes]:
    return re.compile(_ENTITY % (rb"(?:%b)(?=\s*\()" % "|".join(kinds).encode() if kinds else rb"\w*"))


def _plain(text: bytes) -> bytes:
    """Without comments and line breaks, which may stand anywhere."""
    text = text.translate(None, b"\r\n")
    pieces, done, last = [], 0, text.rfind(b"/*")  # which is mostly in the header
    for found in _UP_TO_COMMENT.finditer(text) if last >= 0 else ():
        pieces.append(found[1])
        if (done := found.end()) > last:
            break
    return b"".join((*pieces, text[done:]))


def _unquoted(quoted: bytes) -> bytes:
    return quoted[1:-1].replace(b"''", b"'")


def unescaped(text: str) -> str:
    page = 1  # the part of ISO 8859 from whose upper half \S\ takes a character

    def character(escape: re.Match[str]) -> str:
        nonlocal page
        width, digits, byte, shifted, letter = escape.groups()
        if width:
            return bytes.fromhex(digits[: len(digits) // 2 * 2]).decode(f"utf-{8 * int(width)}-be", "replace")
        if letter:
            page = ord(letter) - ord("A") + 1
            return ""
        if shifted:
            return bytes([ord(shifted) % 128 + 128]).decode(f"iso8859-{page}", "replace")
        return chr(int(byte, 16)) if byte else "\\"

    return _ESCAPE.sub(character, text)


def renumbered(text: bytes, offset: int) -> bytes:
    return _REFERENCE.sub(lambda found: b"#%d" % (int(found[1]) + offset) if found[1] else found[0], text)


def string(text: str) -> str:
    """Any text as a string of printable ASCII."""

    def escaped(found: re.Match[str]) -> str:
        width = 2 if max(found[0]) <= "\uffff" else 4
        return f"\\X{width}\\{found[0].encode(f'utf-{8 * width}-be', 'replace').hex().upper()}\\X0\\"

    # Readers differ over a doubled backslash, and some end a string at any quote before a comma or a bracket.
    return "'" + re.sub(r"\\|'(?= *[,)])|[^ -~]+", escaped, text).replace("'", "''") + "'"


def real(value: float) -> str:
    mantissa, _, exponent = repr(float(value) + 0.0).partition("e")
    return (mantissa if "." in mantissa else f"{mantissa}.") + (f"E{exponent}" if exponent else "")
