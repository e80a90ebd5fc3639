"""Play: how far parts shift and rock in their clearances, and how those grow with the sizes that make them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from ..geometry import screw_theory
from ..geometry.frames import Array, cross, norm
from ..geometry.lines import distance_to_line, foot_on_line, part_across
from ..mobility.network import Member
from ..model.interfaces import Interface, Planar
from .chain import Chain
from .dimensions import Slopes
from .features import PlacedFace
from .limits import Tolerances
from .locating import ALONG, ENCLOSING, Rank

Shifts = Mapping[int, Array]  # by member, along its six directions
_SHRINKS = -np.eye(7)[6]  # a clearance, as a surface grows into it
_TILTS = (4, 5)  # Ry and Rx
_USUAL_TOLERANCE = 0.2
_FIRM = 0.05  # a stop that closes by less for each mm that another opens does not limit it


@dataclass(frozen=True, eq=False)
class Play:
    """Room to either side of a middle. For each mm of it, the members shift by anything from `low` to `high`."""

    member: int  # the one that it is named after
    words: str
    drawn: float
    sizes: Slopes  # how it changes as faces are off
    low: Shifts  # where the measure is least
    high: Shifts
    level: Shifts  # where it is greatest without rocking
    runs: bool  # the parts stay free to take it up, unlike those that are clamped
    rest: Shifts = field(default_factory=dict)  # from where they are drawn to where they would be without it


def change(loads: Array, shifts: Shifts) -> float:
    return sum(float(loads[index] @ shift) for index, shift in shifts.items())


def plays(chain: Chain, loads: Array, tolerances: Tolerances) -> Iterator[Play]:
    """Those that change the measure which gives these loads."""
    loads, shared = loads * ~chain.held, set[int]()
    for index in np.flatnonzero(loads.any(axis=1)).tolist():
        member = chain.members[index]
        if index in shared:
            continue
        if member.tie:
            play = _on_screws(chain, index, loads[index])
        elif isinstance(member.interface, Planar):
            play = _between_stops(chain, index, loads)
        else:
            play = _in_bore(chain, index, loads[index], tolerances)
        if play and change(loads, play.high) - change(loads, play.low) > 1e-6:
            shared.update(play.rest)
            yield play


def _in_bore(chain: Chain, index: int, load: Array, tolerances: Tolerances) -> Play | None:
    """Each end of a journal goes its own way, so it shifts or rocks."""
    member, locating = chain.members[index], chain.locating
    directions, runs = member.stop.directions, not locating.are_fixed(*member.components)
    sizes: Slopes = {}
    drawn, rest = member.play, {}
    if member.stop.rank != Rank.PINNED:
        if not (fit := _fit(chain, member)):
            return None
        bore, shaft = fit
        drawn, sizes = bore.radius - shaft.radius, {bore.key: _SHRINKS, shaft.key: _SHRINKS}
        is_given = any(tolerances.is_set(each, "size") for each in fit)
        if not (runs or is_given or drawn > chain.known.settings.contact_tolerance):
            return None  # fixed parts that are drawn with no clearance are meant to have none
        if member.interface and member.interface.geometry == "line":  # the shaft is drawn resting in its bore
            off = foot_on_line(shaft.point, bore.point, bore.direction) - shaft.point
            twist = screw_theory.translation(off if shaft.component.id == member.components[1] else -off)
            rest = {index: directions.wrenches @ twist}
    wrench = load @ directions.wrenches
    force, axis = wrench[3:], directions.twists[ALONG, 3:]
    if member.interface and member.interface.geometry == "sphere":
        twist = screw_theory.translation(_way(force))
    else:
        force = part_across(force, axis)
        couple = cross(wrench[:3] - cross(directions.center, wrench[3:]), axis) / directions.size
        near, far = _way(force - couple), _way(force + couple)
        spin = cross(axis, far - near) / (2 * directions.size)
        twist = np.concatenate((spin, (near + far) / 2 + cross(directions.center, spin)))
    shift, level = directions.wrenches @ twist, {index: directions.wrenches @ screw_theory.translation(_way(force))}
    return Play(index, "play", drawn, sizes, {index: -shift}, {index: shift}, level, runs, rest)


def _fit(chain: Chain, member: Member) -> tuple[PlacedFace, PlacedFace] | None:
    """The bore and the shaft, or the socket and the ball, of a member that can have play."""
    interface, role = member.interface, member.constraint.role if member.constraint else "play"
    a, b = chain.locating.sides(member)
    if not (interface and a and b and role in ("contact", "play")) or a.face.sense == b.face.sense:
        return None
    if a.face.kind != b.face.kind or a.face.kind not in ("cylinder", "sphere"):
        return None
    if role == "contact" and (interface.geometry != "cylinder" or (interface.wrap or 0.0) < ENCLOSING):
        return None
    if chain.locating.rolls(member.components):
        return None
    return (a, b) if a.face.sense < 0 else (b, a)


def _on_screws(chain: Chain, index: int, load: Array) -> Play | None:
    """A part can sit anywhere within its holes' clearance when its screws are tightened, and askew too."""
    member, locating = chain.members[index], chain.locating
    screws = locating.screws(member)
    if not screws:
        return None

    def room(holes: list[tuple[str, Interface | None]]) -> float:
        return sum(hole.separation for _, hole in holes if hole)

    holes = min(([(name, locating.hole(screw, name)) for name in member.components] for screw in screws), key=room)
    wide = (locating.side(hole, name) for name, hole in holes if hole and hole.separation)
    sizes = {side.key: _SHRINKS for side in wide if side}
    directions, axis = member.stop.directions, screws[0].axis
    center = np.mean([screw.origin for screw in screws], axis=0)
    reach = max(float(distance_to_line(screw.origin, center, axis)) for screw in screws)
    wrench = load @ directions.wrenches
    twists = [screw_theory.translation(_way(part_across(wrench[3:], axis)))]
    if reach > room(holes):
        twists += [screw_theory.rotation(axis, center) * sign / reach for sign in (1, -1)]
    shift = directions.wrenches @ max(twists, key=lambda twist: float(twist @ wrench))
    return (
        Play(index, "float on the screws", room(holes), sizes, {index: -shift}, {index: shift}, {}, False)
        if sizes
        else None
    )


def _between_stops(chain: Chain, index: int, loads: Array) -> Play | None:
    """All the gaps between two stops are one play, which any of them can have to itself."""
    if not _can_open(chain, index):
        return None
    stops = []
    for rival, opening in chain.rivals(index):
        if opening < -_FIRM and _is_stop(chain.members[rival]) and not chain.kept[rival, ALONG]:
            across = chain.loads_across(rival)
            if not chain.is_held(across):
                closing = np.flatnonzero(across[:, ALONG] < -_FIRM).tolist()
                rates = {each: -float(across[each, ALONG]) for each in closing if _can_open(chain, each)}
                room = _gap(chain, rival) + sum(rate * _gap(chain, each) for each, rate in rates.items())
                stops.append((round((room + _likely_growth(chain, across)) / -opening, 6), rival, room, rates, across))
    slide = np.eye(6)[ALONG]
    if not stops:  # it closes, and stays no wider than it is drawn
        gap = _gap(chain, index)
        ways: list[Shifts] = [{}, {index: 2 * slide}]
        low, high = sorted(ways, key=lambda way: change(loads, way))
        return Play(index, "gap", gap / 2, {}, low, high, high, True, {index: -gap * slide}) if gap else None
    _, rival, room, rates, across = min(stops, key=lambda stop: stop[:2])
    pairs = (chain.members[each].components for each in (rival, *rates))
    if not room and all(chain.locating.are_fixed(*pair) for pair in pairs):
        return None
    across[:, 3:] = 0.0  # the room is a sum of lengths
    across[rival, ALONG] = -1.0  # its own faces close it as they move out
    sizes = {key: slope / 2 for key, slope in chain.slopes(across).items()}
    options = [{}, *({each: way / rate} for each, rate in rates.items() for way in _openings(chain, each, loads[each]))]
    low, *_, high = sorted((_as_far_as_free(chain, way, room) for way in options), key=lambda way: change(loads, way))
    level = max([{}, *({each: 2 * slide / rate} for each, rate in rates.items())], key=lambda way: change(loads, way))
    rest = {each: -_gap(chain, each) * slide for each in rates}
    return Play(index, "play", room / 2, sizes, low, high, level, True, rest)


def _likely_growth(chain: Chain, across: Array) -> float:
    """Of several stops, one at the end of a long lever may be far away when another is still there."""
    rows = ((chain.members[index].stop.directions, across[index]) for index in np.flatnonzero(across.any(axis=1)))
    forces = (np.abs(load) / np.where(norm(each.twists[:, :3]) > 0, each.size, 1.0) for each, load in rows)
    return _USUAL_TOLERANCE * float(sum(force.sum() for force in forces))


def _openings(chain: Chain, index: int, load: Array) -> Iterator[Array]:
    """A gap with two units of room: open all over, or wedged with either edge shut."""
    member = chain.members[index]
    directions, slide = member.stop.directions, np.eye(6)[ALONG]
    yield 2 * slide
    tilt = np.where(np.isin(np.arange(6), _TILTS), load, 0.0)
    if tilt.any() and member.interface:
        rises = screw_theory.velocity(tilt @ directions.twists, member.interface.points) @ directions.twists[ALONG, 3:]
        if spread := float(np.ptp(rises)):
            yield 2 * (tilt - rises.min() * slide) / spread
            yield 2 * (rises.max() * slide - tilt) / spread


def _as_far_as_free(chain: Chain, way: Shifts, room: float) -> Shifts:
    """A part rocks only until another stop meets it, whose room grows about as its own does."""
    share = 1.0
    for index, shift in way.items():
        for other, twist in chain.moved(index, shift) if shift[3:].any() else ():
            if (row := chain.members[other].interface) and _is_stop(chain.members[other]):
                closing = -float((screw_theory.velocity(twist, row.points) @ row.normals[0]).min())
                free = 2 * max(1.0, (row.separation + 2 * _USUAL_TOLERANCE) / (room + 2 * _USUAL_TOLERANCE))
                share = min(share, free / max(closing, free))
    return {index: share * shift for index, shift in way.items()}


def _is_stop(member: Member) -> bool:
    bears = member.constraint is None or member.constraint.role in ("contact", "play")
    return isinstance(member.interface, Planar) and bears and member.stop.rank != Rank.MEASURED


def _can_open(chain: Chain, index: int) -> bool:
    """Whether a planar member bears, and nothing clamps it shut."""
    if not _is_stop(chain.members[index]) or not chain.kept[index, ALONG] or chain.held[index, ALONG]:
        return False
    rivals = (chain.members[rival] for rival, _ in chain.rivals(index))
    return not any(
        each.stop.rank == Rank.TIED or (each.constraint and each.constraint.role in ("thread", "holds"))
        for each in rivals
    )


def _gap(chain: Chain, index: int) -> float:
    interface = chain.members[index].interface
    return interface.separation if interface else 0.0


def _way(vector: Array) -> Array:
    length = float(norm(vector))
    return vector / length if length > 1e-9 else np.zeros(3)
