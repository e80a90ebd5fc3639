"""Screws: a head or a recess to turn them by, and a shank of a thread's size."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ...data import fasteners, threads
from ...data.fasteners import Size
from ...model import designations
from ...model.parts import StandardPart
from ...model.verdicts import Evidence
from ...shapes.meridians import CLOSE
from ...shapes.outline import Zone
from ...shapes.profile import Flats, TurnedProfile
from .. import drives, heads, sizing, tapping
from ..drives import Recess
from ..heads import Headed
from ..sizing import Sized
from ..verdict import CERTAIN, CLEAR, LIKELY, POSSIBLE, REMOTE, ratio, verdict

_SUBTYPES = {"hex": "hex_head", "torx": "torx", "cross": "cross_recess", "slot": "slotted"}
_SOCKET_SUBTYPES = {"countersunk": "socket_countersunk", "raised_countersunk": "socket_countersunk"} | {
    "button": "socket_button",
    "pan": "socket_button",
    "cylindrical": "socket_cap",
}
_SET_SCREW_STANDARDS = {
    "hex_socket": {"flat": "ISO 4026", "cone": "ISO 4027", "dog": "ISO 4028", "cup": "ISO 4029"},
    "slot": {"flat": "ISO 4766", "cone": "ISO 7434", "dog": "ISO 7435", "cup": "ISO 7436"},
}
_WITH_PLAIN_SHANK = {"ISO 4017": "ISO 4014", "DIN 933": "DIN 931"}
# Vendors draw a socket this much wider than its key.
_SOCKET_PLAY = 0.16
# A screwdriver's recess in a set screw, over its diameter. A fork's slot is wider or deeper.
_WIDEST_SLOT, _DEEPEST_SLOT = 0.3, 0.75
# A cutting flute or a split pin's hole takes a few faces; more make it a custom part.
_MOST_STRAY_FACES = 6


@dataclass(frozen=True, eq=False)
class _Drive:
    """What turns a headed screw, or holds it while its nut is turned."""

    name: str  # as `StandardPart.drive`
    flats: Flats | None
    recess: Recess | None
    has_square_neck: bool

    @property
    def in_catalogue(self) -> str:
        return "neck" if self.has_square_neck else self.name


@dataclass(frozen=True, eq=False)
class _Match:
    """The thread and the catalogue's row that a headed screw's measurements fit."""

    sized: Sized
    measured: dict[str, float]
    row: Size | None
    has_shoulder: bool
    cutting: tapping.Tapping | None  # for a screw that cuts its own thread


def headed_screw(profile: TurnedProfile) -> Iterator[StandardPart]:
    if not (head := heads.find(profile)) or (profile.is_through and profile.least_radius > 0.17 * head.shank_diameter):
        return
    drive = _drive_of(head)
    if _is_machined(head, drive) or not (match := _match(head, drive)):
        return
    if not (proportions := _proportions(head, drive, match)):
        return
    subtype, shape = _style(head, drive, match)
    confidence, standard, size = _standard(head, drive, match)
    found = Evidence(f"It has a {shape.replace('_', ' ')} head on a shank; its drive is", drive.name.replace("_", " "))
    profile, threaded = head.profile, head.shank[-1:] if match.has_shoulder else head.shank
    turned_by = drive.flats or drive.recess
    yield verdict(
        profile,
        "screw",
        subtype,
        {"length": head.length, **match.measured, **_thread_dimensions(head, match)},
        confidence,
        (found, *proportions),
        start=head.start,
        standard=standard,
        size=size,
        sized=match.sized,
        span=(threaded[0].low if match.has_shoulder else head.neck, profile.length),
        faces={
            "under_head": head.seat,
            "thread": _thread_faces(profile, [run.radius for run in threaded]),
            "tip": _tip_faces(profile, 2 * head.shank[-1].radius),
            "drive": turned_by.zones if turned_by else (),
        },
        form=_form(drive, match, subtype, shape),
        head=shape,
        drive=drive.name,
        tip=_tip(profile, head.shank[-1].radius),
    )


def _drive_of(head: Headed) -> _Drive:
    profile, drawn = head.profile, head.shank_diameter
    recess = drives.find(profile, profile.radius, drawn, head.neck + drawn)
    flats = profile.flats if head.shape in ("hex", "hex_flange", "square") else None
    name = ("hex" if flats.sides == 6 else "square") if flats else recess.drive if recess else "none"
    return _Drive(name, flats, recess, name == "none" and _has_square_neck(head))


def _is_machined(head: Headed, drive: _Drive) -> bool:
    """Whether the part has faces or a bore that no bought screw has."""
    profile, drawn = head.profile, head.shank_diameter
    in_recess = drive.recess.zones if drive.recess else ()
    if drive.recess and drive.recess.dimensions.get("slot_width", 0) > 2 * _WIDEST_SLOT * drawn:
        return True
    stray = [zone for zone in profile.details if zone not in in_recess and not _is_decoration(zone, head)]
    if stray or profile.threads:
        return len(stray) > (_MOST_STRAY_FACES if drive.name != "none" or profile.threads else 0)
    return profile.bore[profile.stations > head.neck + drawn].max(initial=0) > 0.17 * drawn


def _head_dimensions(head: Headed, drive: _Drive) -> dict[str, float]:
    measured = {"head_height": head.neck, "head_diameter": head.diameter}
    if drive.recess:
        measured |= drive.recess.dimensions
    if drive.flats:
        measured["width_across_flats"] = drive.flats.across
    if head.shape == "hex":
        del measured["head_diameter"]
    return measured


def _match(head: Headed, drive: _Drive) -> _Match | None:
    measured, has_shoulder = _head_dimensions(head, drive), _has_shoulder(head)
    sought = "shoulder" if has_shoulder else drive.in_catalogue
    rows = [row for row in fasteners.sizes("screw") if _is_like(row, head.shape, sought)]
    # The standards of flanged heads give only a greatest height.
    loose = ("head_height",) if head.shape == "hex_flange" else ()
    further = {"shoulder_diameter": head.shank_diameter}
    if "countersunk" in head.shape:
        # Unlike its height, this does not depend on how thick the shank is drawn.
        loose, further = ("head_diameter",), {"sunk_diameter": head.shank_diameter + 2 * (head.neck - head.start)}
    drawn = 2 * head.shank[-1].radius if has_shoulder else head.shank_diameter
    doubt = sizing.catalogue_doubt(rows, measured, loose)
    if not (sized := sizing.screw_thread(drawn, head.profile.thread(external=True), doubt, head.length)):
        return None
    if drive.name == "hex_socket":
        measured["width_across_flats"] = _key_size(measured["width_across_flats"], sized)
    row = sizing.best_row((row for row in rows if row.name == sized.thread.size), measured | further, loose)
    cutting = None
    if drive.name != "none" and not has_shoulder:
        alike = [row for row in fasteners.sizes("tapping_screw") if _is_like(row, head.shape, row.drive or "")]
        cutting = tapping.find(sized, _is_pointed(head), row is not None, alike, measured)
    return _Match(sized, measured, None if cutting else row, has_shoulder, cutting)


def _nominal(head: Headed, match: _Match) -> float:
    """The diameter to which the head is in proportion."""
    return head.shank_diameter if match.has_shoulder or match.cutting else match.sized.thread.major


def _steps(head: Headed) -> int:
    return len({round(run.radius, 1) for run in head.shank})


def _proportions(head: Headed, drive: _Drive, match: _Match) -> tuple[Evidence, Evidence] | None:
    """The evidence that head and shank are in the proportions of a screw, if they are."""
    nominal, flats = _nominal(head, match), drive.flats
    # A square head may be no wider than its shank, and stand on a collar.
    width = flats.across if flats and head.profile.radius < 1.03 * flats.corner_radius else head.diameter
    spread = ratio("Head over shank, in width", width / nominal, 1.2, 3.0)
    height = ratio("Head's height over the diameter", head.neck / nominal, 0.15, 1.3 if drive.name == "hex" else 1.45)
    return (spread, height) if spread and height and _steps(head) <= 2 and head.length >= 0.6 * nominal else None


def _style(head: Headed, drive: _Drive, match: _Match) -> tuple[str, str]:
    """The screw's subtype, and the shape of its head."""
    subtype, shape = _SUBTYPES.get(drive.name, "other"), head.shape
    if drive.name == "hex_socket":
        # A flange makes any head look domed, but a button head is low.
        if shape in ("button", "pan") and head.neck > 0.85 * _nominal(head, match):
            shape = "cylindrical"
        subtype = _SOCKET_SUBTYPES[shape]
    if match.row and drive.name != "none":
        return match.row.subtype or subtype, match.row.head or shape
    return "other" if match.has_shoulder else subtype, shape


def _form(drive: _Drive, match: _Match, subtype: str, shape: str) -> str | None:
    if match.cutting:
        return designations.noun("screw", subtype, shape).replace("screw", "tapping screw")
    if match.has_shoulder:
        return "shoulder screw"
    return "carriage bolt" if drive.has_square_neck else "hex flange screw" if shape == "hex_flange" else None


def _standard(head: Headed, drive: _Drive, match: _Match) -> tuple[float, str | None, str | None]:
    """The confidence; the standard to order the screw by; and its size, where that standard names it its own way."""
    if cutting := match.cutting:
        if cutting.row and cutting.row.drive == drive.name:
            return CERTAIN, cutting.row.standard, f"{cutting.row.name}x{fasteners.millimetre_text(head.length)}"
        return CLEAR, None, None
    confidence = _confidence(head, drive.in_catalogue, match.sized, match.row, match.has_shoulder)
    length = head.shank[0].high - head.neck if match.has_shoulder else head.length
    is_listed = match.row and _is_stocked(match.sized, length) and length < match.row.longest + 0.5
    if not match.row or not is_listed or drive.in_catalogue == "none":
        return confidence, None, None
    standard, modelled = match.row.standard, head.profile.thread(external=True)
    has_plain_shank = _steps(head) > 1 or (modelled and modelled.low > head.neck + 2 * _nominal(head, match))
    return confidence, _WITH_PLAIN_SHANK.get(standard, standard) if has_plain_shank else standard, None


def _thread_dimensions(head: Headed, match: _Match) -> dict[str, float]:
    if match.has_shoulder:
        return {"shoulder_diameter": head.shank_diameter, "shoulder_length": head.shank[0].high - head.neck}
    found, modelled = {}, head.profile.thread(external=True)
    if modelled or _steps(head) > 1:
        found["thread_length"] = head.profile.length - max((modelled or head.shank[-1]).low, head.start)
    if match.cutting:
        found |= {"nominal_diameter": match.cutting.diameter, "pitch": match.cutting.pitch}
    return found


def set_screw(profile: TurnedProfile) -> Iterator[StandardPart]:
    diameter = 2 * profile.radius
    runs = [run for run in profile.outer_runs if run.radius > 0.97 * profile.radius and profile.is_round(run)]
    slender = ratio("Length over diameter", profile.length / diameter, 0.45, 13)
    if not slender or profile.flats or not profile.details or sum(run.length for run in runs) < 0.25 * profile.length:
        return
    if sum(zone.low + zone.high for zone in profile.details) > len(profile.details) * profile.length:
        profile = profile.flipped
    recess = drives.find(profile, profile.radius, diameter, min(profile.length, 1.6 * diameter))
    if not recess or not _is_full_length(profile) or _is_other_hardware(profile, recess):
        return
    measured = dict(recess.dimensions)
    rows = [row for row in fasteners.sizes("screw") if row.subtype == "set_screw"]
    doubt = sizing.catalogue_doubt(rows, measured)
    sized = sizing.screw_thread(diameter, profile.thread(external=True), doubt, profile.length)
    if not sized:
        return
    if recess.drive == "hex_socket":
        measured["width_across_flats"] = _key_size(measured["width_across_flats"], sized)
    tip = _tip(profile, profile.radius)
    standard = _set_screw_standard(recess, tip, sized, rows, measured) if _is_stocked(sized, profile.length) else None
    yield verdict(
        profile,
        "screw",
        "set_screw",
        {"length": profile.length, **measured},
        CERTAIN if standard else CLEAR if recess.drive != "slot" or _is_slotted_size(sized) else POSSIBLE,
        (Evidence("It has no head, and a drive in one end", recess.drive.replace("_", " ")), slender),
        standard=standard,
        sized=sized,
        span=(0.0, profile.length),
        faces={
            "thread": _thread_faces(profile, [profile.radius]),
            "tip": _tip_faces(profile, diameter),
            "drive": recess.zones,
        },
        head="none",
        drive=recess.drive,
        tip=tip,
    )


def _is_full_length(profile: TurnedProfile) -> bool:
    """Whether a rod is solid and keeps its diameter from end to end, but for a chamfer and a point."""
    full = profile.stations[profile.crests > 0.97 * profile.radius]
    narrowed = profile.crests[profile.between(full[0], full[-1])].min() < 0.75 * profile.radius
    # Its thread may be drawn at the core, beyond a plain shank.
    point = profile.length - profile.station_where(profile.crests > 0.76 * profile.radius, last=True)
    return not (narrowed or full[0] > 0.8 * profile.radius or point > 1.5 * profile.radius or profile.is_through)


def _is_other_hardware(profile: TurnedProfile, recess: Recess) -> bool:
    """Unlike a set screw, a cap over a nut has a wide socket, a spacer a second hole, and a lone head a cross."""
    has_hollow_tip = any(
        run.low > profile.length / 2 and run.high > profile.length - CLOSE and run.length > 0.1 * run.radius
        for run in profile.bore_runs
        if profile.turned_at(run.radius, outward=False)
    )
    is_cap = recess.dimensions.get("width_across_flats", 0) > 0.68 * 2 * profile.radius
    sizes, diameter = recess.dimensions, 2 * profile.radius
    is_fork = sizes.get("slot_width", 0) > _WIDEST_SLOT * diameter or any(
        sizes.get(name, 0) > _DEEPEST_SLOT * diameter for name in ("slot_depth", "cross_depth")
    )
    is_head = recess.drive == "cross" and profile.length < 2 * profile.radius
    return has_hollow_tip or is_cap or is_fork or is_head or any(zone not in recess.zones for zone in profile.details)


def _is_slotted_size(sized: Sized) -> bool:
    """Slotted set screws end at about half an inch. A thicker rod with a slot is one only if its thread is drawn."""
    return sized.is_exact and (sized.thread.major < 13 or sized.modelled is not None)


def _set_screw_standard(
    recess: Recess, tip: str, sized: Sized, rows: list[Size], measured: Mapping[str, float]
) -> str | None:
    metric = _SET_SCREW_STANDARDS.get(recess.drive, {}).get(tip) if sized.thread.system == "metric" else None
    if recess.drive != "hex_socket":
        return metric if _is_slotted_size(sized) and sized.thread.major <= 12 else None
    row = sizing.best_row((row for row in rows if row.name == sized.thread.size), measured)
    return None if not row else metric if sized.thread.system == "metric" else row.standard


def _confidence(head: Headed, drive: str, sized: Sized, row: Size | None, shoulder: bool) -> float:
    if sized.modelled:
        return CERTAIN if row else CLEAR
    if drive == "none":
        # A sketched screw, a headed pin and a rivet look alike. Only a cap screw's exact head speaks for a screw.
        exact = row and _has_full_cap_head(row, sized) and _is_stocked(sized, head.length)
        return LIKELY if exact and not shoulder else POSSIBLE if sized.is_exact else REMOTE
    if row:
        return CERTAIN
    if drive in ("hex", "square", "slot") and (shoulder or not sized.is_exact):
        return POSSIBLE
    # A stub under a long, narrow head may be a set screw's dog point.
    return LIKELY if head.profile.length < 2 * head.neck and head.diameter < 1.7 * head.shank_diameter else CLEAR


def _has_full_cap_head(row: Size, sized: Sized) -> bool:
    """A cap screw's head is as tall as its thread is thick. A low one is much like a pin's or a rivet's."""
    return row.subtype == "socket_cap" and row.dimensions["head_height"] > 0.9 * sized.thread.major


def _is_like(row: Size, shape: str, drive: str) -> bool:
    """Whether a standard has this kind of head. Its height and diameter tell the round heads apart."""

    def family(head: str | None) -> str | None:
        return "round" if head in ("cylindrical", "pan", "button") else head

    sketched = drive == "none" and row.drive not in ("neck", "knurl", "shoulder")
    return family(row.head) == family(shape) and (drive == row.drive or sketched)


def _is_stocked(sized: Sized, length: float) -> bool:
    return sized.has_standard_pitch and fasteners.is_stock_length(sized.thread, length)


def _key_size(across: float, sized: Sized) -> float:
    rows = [row for row in fasteners.sizes("screw") if row.thread and row.thread.system == sized.thread.system]
    keys = {row.dimensions["width_across_flats"] for row in rows if row.drive == "hex_socket"}
    fitting = [key for key in keys if -0.03 <= across - key <= min(_SOCKET_PLAY, 0.07 * key)]
    return min(fitting, key=lambda key: abs(across - key), default=across)


def _is_decoration(zone: Zone, head: Headed) -> bool:
    """Whether a face belongs to a knurl, lettering, serrations or a square neck."""
    drawn = head.shank_diameter
    if zone.high <= head.neck + 0.1 * drawn:
        return zone.inner > 0.42 * head.diameter or zone.height < 0.12 * drawn
    return zone.high <= head.neck + drawn and zone.inner > 0.49 * drawn


def _has_shoulder(head: Headed) -> bool:
    """Whether the shank steps down to a smaller thread, and not just to its own thread's core."""
    wide, narrow = head.shank_diameter, 2 * head.shank[-1].radius
    if narrow > 0.97 * wide or head.shank[-1].length < 0.4 * narrow:
        return False
    # What stands out beyond a thread is a dog point.
    if (modelled := head.profile.thread(external=True)) and modelled.major > max(1.1 * narrow, 0.97 * wide):
        return False
    sized, tip = sizing.thread_for(wide, True), sizing.thread_for(narrow, True)
    if not tip or not tip.is_exact or head.shank[-1].length < 0.8 * narrow:
        return False
    if not sized or sized.drawn_as != "nominal" or narrow < 0.99 * sized.thread.root:
        return True
    # M10 is nearly the core of M12, and M5 the tap drill of M6. A thread that ends at a shoulder is relieved there.
    if abs(tip.thread.major - narrow) > 0.02:
        return False
    step = head.profile.crests[head.profile.between(head.shank[0].high, head.shank[-1].low)]
    cores = threads.fitting(narrow, ("minor", "root", "pitch", "tap_drill"), 0.03)
    return step.min(initial=wide) < 0.47 * narrow or all(core.thread.size != sized.thread.size for core in cores)


def _has_square_neck(head: Headed) -> bool:
    """Whether there is a square under the head, as holds a carriage bolt while its nut is turned."""
    flats, drawn = head.profile.flats, head.shank_diameter
    if not flats or flats.sides != 4 or head.shape not in ("button", "pan", "countersunk"):
        return False
    return 0.95 * drawn < flats.across < 1.3 * drawn and flats.high < head.neck + 1.2 * drawn


def _is_pointed(head: Headed) -> bool:
    """Whether the tip is sharper than a chamfer or a set screw's cone."""
    profile, radius = head.profile, head.shank[-1].radius
    point = profile.length - profile.station_where(profile.crests > 0.6 * radius, last=True)
    return profile.outside[-1] < 0.4 * radius and point > 0.55 * radius


def _thread_faces(profile: TurnedProfile, radii: list[float]) -> list[Zone]:
    modelled = profile.thread(external=True)
    plain = [zone for radius in radii for zone in profile.turned_at(radius, outward=True)]
    return [*plain, *(modelled.zones if modelled else ())]


def _tip_faces(profile: TurnedProfile, diameter: float) -> list[Zone]:
    near = profile.length - 0.6 * diameter
    return [zone for zone in profile.zones if zone.turned and zone.forward > 0.2 and zone.low >= near]


def _tip(profile: TurnedProfile, radius: float) -> str:
    last = [zone for zone in profile.zones if zone.turned and zone.high > profile.length - CLOSE]
    if any(zone.kind == "cone" and zone.outward < -0.05 for zone in last):
        return "cup"
    if any(run.high > profile.length - 0.3 * radius and 0.45 < run.radius / radius < 0.8 for run in profile.outer_runs):
        return "dog"
    if any(zone.kind == "sphere" for zone in last):
        return "round"
    return "cone" if profile.outside[-1] < 0.4 * radius else "flat"
