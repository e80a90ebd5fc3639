"""Which solids belong to a thing that has been recognised, and which of them turn with its outputs."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..geometry.batches import thinned
from ..geometry.boxes import grown
from ..geometry.disjoint_sets import DisjointSets
from ..geometry.frames import Array, Frame, norm
from ..geometry.lines import ROUGHLY, are_coaxial
from ..model.assembly import Component
from ..model.items import Output
from ..model.kinds import DRIVES, FASTENERS
from ..shapes.description import shape_of
from . import names
from .grouping import largest_first, volume_of
from .judge import Judge
from .reading import Reading
from .surroundings import Surroundings
from .thing import Thing

# A wire, a plug, a label or a nipple is no more of the whole than this.
_TRIMMING = 0.05
_LEAD = 0.02  # of the case: the same, where the tree does not tell
_TALLEST_ON_BOARD = 45.0
_PAD = 5.0  # mm³: nothing so small is a spacer


class Gatherer:
    def __init__(self, judge: Judge, around: Surroundings, apart: set[str], copies: set[str]) -> None:
        """Those `apart` are things of their own wherever they lie."""
        self.judge, self.assembly, self.tree = judge, judge.assembly, judge.tree
        self.around, self.apart, self.copies = around, apart, copies

    def members(self, thing: Thing, taken: Collection[str]) -> tuple[Component, ...]:
        """Its own solids that fit the reading, what nests in it, and the trimmings that the tree groups with it."""
        is_copy = thing.ids[0] in self.copies
        return largest_first(each for each in self._gathered(thing, taken) if (each.id in self.copies) == is_copy)

    def _gathered(self, thing: Thing, taken: Collection[str]) -> Iterable[Component]:
        reading, first = thing.placed, thing.components[0]
        if reading.is_stand_in:
            return thing.components
        if reading.kind == "pcb":
            return self._on_board(thing, reading, taken)
        near = self.assembly.near(grown(first.box, 0.6 * first.solid.size))
        near = [each for each in near if each.id not in taken and each.id not in self.apart]
        free = list(dict.fromkeys((*thing.components, *near)))[1:]
        found = [first, *self._nested(free, thing)]
        found += [each for each in free if self._is_set_screw_of(each, reading)]
        if reading.kind in DRIVES:
            found += self._turning([each for each in free if each not in found], reading, found)
            found += self._leads([each for each in free if each not in found], reading, found)
        return {*found, *self._trimmings(found, thing, taken)}

    def _nested(self, free: Sequence[Component], thing: Thing) -> list[Component]:
        """What lies in its rooms, but for what is misplaced there and the designer's hardware."""
        reading, own, volume = thing.placed, thing.components, volume_of(thing.components)
        inside = [each for each in free if each.volume < 1.5 * volume and self._lies_in(each, reading, each in own)]
        ids = {each.id for each in (own[0], *inside)}

        def is_foreign(each: Component) -> bool:
            is_minor = each.volume < 0.1 * volume or self._kind(each) == "bearing"
            return (is_minor and self._is_hardware(each, reading, ids)) or (
                each not in own and self._clashes(each, *own)
            )

        return [each for each in inside if not is_foreign(each)]

    def outputs(self, reading: Reading, members: Sequence[Component]) -> tuple[Output, ...]:
        """Each with the members that turn with it, and long enough to hold them. The reading is global."""
        found = [self._with_turning(output, members) for output in reading.outputs]
        # A case alone may be driven at either end. Its shaft tells which.
        if reading.kind == "motor" and any(each.components for each in found):
            return tuple(each for each in found if each.length or each.radius > 0.1 * _width(reading))
        return tuple(found)

    def _with_turning(self, output: Output, members: Sequence[Component]) -> Output:
        volume, turning, length = volume_of(members), [], output.length
        for each in members[1:]:
            _, high, radius = self._reach(each, output)
            is_outside = (each.center - output.origin) @ output.axis > -0.3 and _has_axis(each, output)
            if each.volume < 0.3 * volume and high > 0.3 and (radius < 1.3 * output.radius + 0.3 or is_outside):
                turning.append(each.id)
                length = max(length, high)
        return replace(output, length=length, components=tuple(turning))

    def _reach(self, component: Component, output: Output) -> tuple[float, float, float]:
        """Its first and last station along an output, and its radius about it."""
        points = Frame.along(output.origin, output.axis).local(self._points(component))
        return float(points[:, 2].min()), float(points[:, 2].max()), float(norm(points[:, :2]).max())

    def _points(self, component: Component) -> Array:
        return component.frame.points(thinned(self.judge.cluster((component,)).points, 300))

    def _lies_in(self, component: Component, reading: Reading, is_own: bool) -> bool:
        """One of the solids on which the reading rests may have ears, a flange or a plug."""
        points = self._points(component)
        inside = np.any([room.holds(points) for room in reading.rooms], axis=0)
        if is_own and any(room.holds(component.center[None])[0] for room in reading.rooms[:1]):
            return bool(np.mean(inside) > 0.25)
        return bool(np.mean(inside) > 0.92)

    def _kind(self, component: Component) -> str | None:
        return self.around.kind_of(component.id)

    def _touches_only(self, component: Component, ids: Collection[str]) -> bool:
        return all(row.other(component.id) in ids for row in self.judge.interfaces.of(component.id))

    def _clashes(self, component: Component, *pieces: Component) -> bool:
        """What is sunk in a thing's material is misplaced, unless the tree makes it a piece."""
        between = (self.judge.interfaces.between(component.id, each.id) for each in pieces)
        return sum(each.shared_volume for found in between for each in found) > 0.5 * component.volume

    def _is_set_screw_of(self, component: Component, reading: Reading) -> bool:
        """A pulley and a coupling are sold with theirs."""
        part = self.judge.parts.verdicts.get(component.id)
        is_set_screw = reading.kind in ("pulley", "coupling") and part and part.subtype == "set_screw"
        return bool(is_set_screw and reading.rooms[0].holds(component.center[None])[0])

    def _is_hardware(self, component: Component, reading: Reading, inside: Collection[str]) -> bool:
        """Whether it is a standard part that the designer may have put there."""
        kind = self._kind(component)
        if kind in FASTENERS:
            # A bearing's shields and rollers pass for washers and pins.
            is_piece = reading.kind == "bearing" and kind not in ("screw", "nut")
            return not is_piece and any(
                row.other(component.id) not in inside and (row.kind != "clearance" or row.geometry == "cylinder")
                for row in self.judge.interfaces.of(component.id)
            )
        return kind == "bearing" and reading.kind == "pulley"

    def _turning(self, free: Sequence[Component], reading: Reading, found: Sequence[Component]) -> list[Component]:
        """A drive's shaft and a servo's horn, where they are solids of their own."""
        free = [each for each in free if self._kind(each) not in ("screw", "nut", "washer", "bearing")]
        turning: list[Component] = []
        for output in reading.outputs:
            in_line = [each for each in free if each not in turning and _has_axis(each, output)]
            turning += [each for each in in_line if self._is_shaft(each, output, reading)]
            if reading.kind == "servo":
                splined = self._with_turning(output, [*found, *turning])
                turning += [each for each in in_line if each not in turning and self._is_horn(each, splined, reading)]
        return turning

    def _is_shaft(self, component: Component, output: Output, reading: Reading) -> bool:
        """It comes out of the case. A servo's spline passes for a knurled insert or a tiny gear."""
        (low, high, radius), width = self._reach(component, output), _width(reading)
        if reading.kind == "servo":
            return low < max(output.length - 0.5, 0.5) and 0 < high < 0.6 * width and radius < 0.22 * width
        is_inside = low < (-2 if output.length else 0.1)
        return is_inside and 0 <= high < 1.5 * width and radius < 0.16 * width and self._kind(component) != "gear"

    def _is_horn(self, component: Component, output: Output, reading: Reading) -> bool:
        (low, high, radius), width = self._reach(component, output), _width(reading)
        is_on_it = low < output.length + 0.5 and 0 <= high < output.length + 0.5 * width and radius < 1.6 * width
        is_light = component.volume < 0.1 * _case_volume(reading)
        holes = sum(hole.diameter < 3.1 for hole in self.judge.cluster((component,)).holes)
        is_named = bool(names.first_among(self.tree.own_names(component), "horns"))
        return is_on_it and is_light and (holes >= 4 or is_named) and self._kind(component) != "gear"

    def _leads(self, free: Sequence[Component], reading: Reading, found: Sequence[Component]) -> list[Component]:
        """Wires, plugs and labels: small solids beside the outputs that touch only the drive, or bear its name."""
        small = {
            each.id: each
            for each in free
            if each.volume < _LEAD * _case_volume(reading)
            and self._kind(each) not in ("screw", "nut", "washer")
            and not any(_has_axis(each, output) for output in reading.outputs)
        }
        own, leads = {each.id for each in found}, []
        met = {name: [row.other(name) for row in self.judge.interfaces.of(name)] for name in small}
        joined = DisjointSets((name, other) for name in small for other in met[name] if other in small)
        for group in joined.groups(small):
            touched = {other for name in group for other in met[name]}.difference(group)
            is_named = all(self.around.thing_of[name].naming.is_called(reading.kind) for name in group)
            if touched & own and (is_named or touched <= own):
                leads += [small[name] for name in group]
        return [each for each in leads if not self._clashes(each, *found)]

    def _trimmings(self, found: Sequence[Component], thing: Thing, taken: Collection[str]) -> list[Component]:
        """The rest of the containers that hold nothing but the thing."""
        own, joined = {each.id for each in found}, list[Component]()
        for path in self.assembly.above(found[0].id):
            container, members = self.tree.containers[path], self.tree.members[path]
            if len(members) > 40 * len(own) + 100:
                break
            ids = {each.id for each in members}
            rest = [each for each in members if each.id not in own and each.id not in taken]
            free = [each for each in rest if each.id not in self.apart]
            is_alone = len(free) == len(rest)
            is_product = names.naming(container.names).is_called(thing.reading.kind)
            is_product |= container.is_one_object and is_alone
            if not self._are_trimmings(free, found, thing.placed, ids if is_product else None):
                break
            if is_product and is_alone:
                joined = free
            else:
                near = ids - self.apart
                joined += [c for c in free if self._touches_only(c, near) or self._lies_in(c, thing.placed, False)]
            if not is_alone:
                break
        return joined

    def _are_trimmings(
        self, others: Sequence[Component], found: Sequence[Component], reading: Reading, product: Collection[str] | None
    ) -> bool:
        """They are near, and small or inside. Those that touch only a group that is the `product` may be larger."""
        volume, reach = volume_of(found), 2 * max(each.solid.size for each in found)

        def is_slight(each: Component) -> bool:
            most = 0.5 if product and self._touches_only(each, product) else _TRIMMING
            return each.volume < most * volume or self._lies_in(each, reading, False)

        are_near = all(math.dist(each.center, found[0].center) < reach for each in others)
        return are_near and volume_of(others) <= 0.6 * volume and all(map(is_slight, others))

    def _on_board(self, thing: Thing, reading: Reading, taken: Collection[str]) -> Iterable[Component]:
        """The board with what is soldered to it: all that the tree groups with it, and what stands on it alone."""
        board, frame = thing.components[0], reading.frame
        assert frame
        half = np.abs(frame.local(self._points(board))).max(axis=0)
        limits = np.array((half[0] + 6, half[1] + 6, _TALLEST_ON_BOARD))

        def fits(each: Component) -> bool:
            is_over = (np.abs(frame.local(each.center)) < limits).all()
            return bool(is_over) and each.solid.size < 1.05 * board.solid.size and each.id not in self.apart

        def is_foreign(each: Component) -> bool:
            return each.id in taken or self._kind(each) in ("screw", "nut", "washer", "insert", "standoff", *DRIVES)

        found = {board.id: board}
        for path in self.assembly.above(board.id):
            rest = [each for each in self.tree.members[path] if each is not board and not is_foreign(each)]
            if not all(map(fits, rest)):
                break
            found |= {each.id: each for each in rest}
        queue = list(found.values())
        for member in queue:
            for row in self.judge.interfaces.of(member.id):
                other = self.assembly[row.other(member.id)]
                if (
                    other.id not in found
                    and fits(other)
                    and not is_foreign(other)
                    and self._stands_free(other, fits, board)
                ):
                    found[other.id] = other
                    queue.append(other)
        return found.values()

    def _stands_free(self, component: Component, fits: Callable[[Component], bool], board: Component) -> bool:
        """Whether no screw holds it and it bears on nothing beyond the board, as a spacer or a clip does."""
        if component.volume < _PAD:
            return True
        for row in self.judge.interfaces.of(component.id):
            other = self.assembly[row.other(component.id)]
            if other is not board and (self._kind(other) == "screw" or (row.kind == "contact" and not fits(other))):
                return False
        return component.solid.size < 0.9 * board.solid.size


def _width(drive: Reading) -> float:
    return drive.dimensions.get("width") or drive.dimensions.get("outer_diameter", 0.0)


def _case_volume(drive: Reading) -> float:
    """Of its box, since a case may be drawn solid or as a shell."""
    return drive.dimensions["length"] * _width(drive) * drive.dimensions.get("height", _width(drive))


def _has_axis(component: Component, output: Output) -> bool:
    shape = shape_of(component.solid)
    lines = [(hole.origin, hole.axis) for hole in shape.holes] + [(boss.origin, boss.axis) for boss in shape.bosses]
    lines += [(each.center, each.axis) for each in shape.faceted_cylinders]
    origin, axis = component.frame.local(output.origin), output.axis @ component.frame.rotation
    return any(are_coaxial(origin, axis, *line, 0.4, ROUGHLY) for line in lines)
