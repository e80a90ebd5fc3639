"""The model of a bought item is its maker's sketch, and the thing that arrives is sound."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from ...geometry.lines import distance_to_line
from ...model.interfaces import Cylindrical, Interface, Planar
from ...model.items import Item
from ...model.kinds import DRIVES
from .. import limits
from ..clashes import is_a_fit, lacks_hole, screw_in
from ..design import Design
from ..faults import Fault
from ..words import is_called

_MINOR = 0.05  # of its item's volume: a plug, a lead or a cap
_TRIFLE = 0.003  # of the smaller part's volume: a rib, a boss or a grommet, which differ from maker to maker
_WIDEST_SPLINE = 4.5  # mm, the radius: a wider output is a horn or a flange
_THICKEST_IN_HORN = 3.3  # mm
_LOOSELY_DRAWN = 1.2  # diameters: the widest hole that stands for a bought part's thread


def inside(design: Design, fault: Fault) -> str | None:
    return _inside_item(design, fault) or _own_screw(design, fault) or _inside_download(design, fault)


def _inside_item(design: Design, fault: Fault) -> str | None:
    item = design.item(fault.components[0])
    is_within = len(item.components) > 1 and all(design.item(name) is item for name in fault.components)
    if item.source == "made" or not is_within or fault.kind == "floating":
        return None
    if fault.kind == "duplicate" and not _is_doubled_in_all(design, item, fault.components[0]):
        return None
    if fault.kind == "clash" and (_is_unlike_the_others(design, item, fault) or _is_swallowed(design, item, fault)):
        return None
    return f"That is inside {item.name}, which is bought whole."


def _own_screw(design: Design, fault: Fault) -> str | None:
    """A screw that meets nothing but one bought item comes with it."""
    if (seating := design.seating_in(fault)) is None or fault.kind in ("duplicate", "floating"):
        return None
    screw, stack = seating.shank.component, seating.stack
    around = {met.other(screw) for met in design.touching(screw) if met.kind != "clearance"}
    around |= {layer.component for layer in (*stack.layers, *stack.beyond)}
    items = {design.item(name) for name in around.union(fault.components) - {screw}}
    item = items.pop() if len(items) == 1 else None
    is_whole = item and item.source == "bought" and item.kind != "extrusion"
    return f"That is inside {item.name}, which is bought whole." if item and is_whole else None


def _inside_download(design: Design, fault: Fault) -> str | None:
    if fault.kind in ("duplicate", "floating"):
        return None
    paths = {design.downloads.get(name) for name in fault.components}
    if len(paths) > 1 or (path := paths.pop()) is None:
        return None
    return f"That is inside {design.assembly.containers[path].label}, which is named as a thing that is bought whole."


def _like_items(design: Design, item: Item) -> list[Item]:
    """The other items that are drawn by the same model."""
    key = design.shape(item.components[0])
    alike = (other for other in design.known.items.bought if other is not item and other.name == item.name)
    return [other for other in alike if design.shape(other.components[0]) == key]


def _is_doubled_in_all(design: Design, item: Item, copy: str) -> bool:
    """A solid that every one of them has twice is the maker's slip, and adds nothing to the order."""
    key, copies, others = design.shape(copy), design.functions.duplicates, _like_items(design, item)
    doubled = (any(c in copies and design.shape(c) == key for c in o.components) for o in others)
    is_piece = design.assembly[copy].parent == design.assembly[copies[copy]].parent
    return is_piece and bool(others) and all(doubled)


def _is_unlike_the_others(design: Design, item: Item, fault: Fault) -> bool:
    """Where the same two pieces of every like item are clear of each other, one has been moved in this."""
    first, second = (design.shape(name) for name in fault.components)

    def has_it(other: Item) -> bool:
        ones, twos = ([c for c in other.components if design.shape(c) == key] for key in (first, second))
        between = (met for a in ones for b in twos for met in design.interfaces.between(a, b))
        return not (ones and twos) or any(met.kind == "interference" for met in between)

    others = _like_items(design, item)
    return bool(others) and not any(map(has_it, others))


def _is_swallowed(design: Design, item: Item, fault: Fault) -> bool:
    """A part of the author's own assembly that is buried in a bought one is no piece of it."""
    smaller = min((design.assembly[name] for name in fault.components), key=lambda component: component.volume)
    has_own_container = all(c.id in item.components for c in design.assembly.children[smaller.parent])
    is_large = smaller.volume > _MINOR * design.assembly[item.components[0]].volume
    return is_large and not has_own_container and fault.figures["volume"] > 0.9 * smaller.volume


def simplified(design: Design, fault: Fault) -> str | None:
    if fault.kind == "unengaged_fastener":
        return _loose_thread(design, fault)
    if fault.kind != "clash":
        return None
    overlaps = design.shown(fault)
    for own, other in (fault.components, fault.components[::-1]):
        item = design.item(own)
        if item.source != "bought":
            continue
        if item.kind in (*DRIVES, "encoder", "extrusion") and all(lacks_hole(design, met, other) for met in overlaps):
            return f"{item.name} is bought, and drawn without its tapped holes."
        if item.kind == "servo" and all(_is_on_spline(item, met) for met in overlaps):
            return f"The horn of {item.name} comes with it, and fits its spline."
        if (
            item.kind in (*DRIVES, "encoder", None)
            and _is_minor_piece(design, item, own)
            and not design.is_hardware(own)
        ):
            return f"That piece of {item.name} is a lead, a plug or a fitting, which is bent aside or left off."
    return None


def _is_on_spline(servo: Item, overlap: Interface) -> bool:
    for output in servo.outputs:
        stations = (overlap.points - output.origin) @ output.axis
        radii = distance_to_line(overlap.points, output.origin, output.axis)
        if (
            stations.min() > -0.1 * output.radius
            and radii.max() < 1.05 * output.radius
            and radii.max() < _WIDEST_SPLINE
        ):
            return True
    return False


def _is_minor_piece(design: Design, item: Item, piece: str) -> bool:
    whole = sum(design.assembly[name].volume for name in item.components)
    drives = any(piece in output.components for output in item.outputs if output.drives)
    # What a motor has round its shaft is the boss that centres it.
    component, shafts = design.assembly[piece], () if item.kind == "servo" else item.outputs
    is_boss = any(x.drives and distance_to_line(component.center, x.origin, x.axis) < 0.5 * x.radius for x in shafts)
    return component.volume < _MINOR * whole and not drives and not is_boss


def horn(design: Design, fault: Fault) -> str | None:
    # A screw that is too thin for its hole overlaps nothing, and cuts nothing.
    if fault.kind not in ("size_mismatch", "clash") or len(fault.components) != 2 or not fault.interfaces:
        return None
    for screw, arm in (fault.components, fault.components[::-1]):
        if _is_horn(design, arm) and all(_is_shank(design, met, screw) for met in design.shown(fault)):
            return "A servo's horn is plastic: its screws cut their own way, or it is drilled to suit."
    return None


def _is_horn(design: Design, name: str) -> bool:
    item = design.item(name)
    if item.kind == "servo":
        return any(name in output.components for output in item.outputs)
    is_on_servo = any(design.kind(met.other(name)) == "servo" for met in design.touching(name))
    return is_on_servo and is_called(design.assembly[name], "horn")


def _is_shank(design: Design, overlap: Interface, screw: str) -> bool:
    """Whether it is the shank of a screw that overlaps, and not its head."""
    found = screw_in(design, overlap, screw)
    return found is not None and found[1].min() > -0.1 and found[2].max() < _THICKEST_IN_HORN / 2


def _loose_thread(design: Design, fault: Fault) -> str | None:
    seating = design.seatings.get(fault.components[0])
    if not seating or not seating.stack.layers or seating.has_room_for_nut:
        return None
    last = seating.stack.layers[-1]
    item = design.item(last.component)
    if item.source == "bought" and last.bore and last.bore <= _LOOSELY_DRAWN * seating.shank.diameter:
        return f"{item.name} is bought with its thread, which is drawn as a plain hole."
    return None


def grazed(design: Design, fault: Fault) -> str | None:
    """The outline of a bought part is drawn roughly. Its bores, its shafts and its width are not."""
    item = next((item for item in map(design.item, fault.components) if item.source == "bought"), None)
    if fault.kind != "clash" or item is None:
        return None
    overlaps = design.shown(fault)
    is_trifle = (
        item.kind in (*DRIVES, "encoder", "pcb", None)
        and fault.figures["volume"] < _TRIFLE * min(design.assembly[name].volume for name in fault.components)
        and all(met.geometry == "freeform" for met in overlaps)
        and not any(map(design.is_hardware, fault.components))
    )
    if fault.figures["depth"] >= (2 if is_trifle else 1) * limits.slip(design, fault.components):
        return None
    if any(isinstance(met, Cylindrical) and is_a_fit(met) for met in overlaps) or _is_pinched(overlaps):
        return None
    return f"That only grazes the bought {item.name}, whose outline is simplified."


def _is_pinched(overlaps: Sequence[Interface]) -> bool:
    """Two opposite flat sides overlap, so the pocket is narrower than the size by which the thing is sold."""
    normals = [met.axis for met in overlaps if isinstance(met, Planar)]
    return any(a @ b < -0.99 for a, b in combinations(normals, 2))
