"""The nodes and edges to draw. Fasteners fold into the edges that they make, and items or bodies into one node."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from ..model.interfaces import Interface
from ..model.items import Item
from ..model.kinds import CLAMPING, STACKED
from ..model.known import Known


@dataclass(eq=False)
class Node:
    label: str
    group: str | None  # its body's id
    collapsed: bool = False  # it stands for the whole body
    components: list[str] = field(default_factory=list)  # with the fasteners that join it to nothing else


@dataclass(eq=False)
class Edge:
    ends: tuple[int, int]  # indices of nodes
    kinds: set[str] = field(default_factory=set)  # those of `kind_of`, "fastened" and "joint"
    interfaces: list[str] = field(default_factory=list)
    fasteners: list[str] = field(default_factory=list)
    fastenings: int = 0
    motion: str = ""


@dataclass(frozen=True, eq=False)
class Diagram:
    nodes: list[Node]
    edges: list[Edge]


def kind_of(known: Known, interface: Interface) -> str:
    """The interface's kind, or "fit" for an overlap that is no clash: conventional, inside one piece, or slight."""
    if interface.kind != "interference":
        return interface.kind
    is_harmless = interface.id in known.functions.conventions or interface.id in known.checks.harmless_overlaps
    return "fit" if is_harmless or known.functions.pieces.are_one(interface.components) else interface.kind


def fasteners(known: Known) -> set[str]:
    """Screws and rivets, with their nuts, washers and inserts."""
    standard = known.functions.standard_parts or known.parts.verdicts
    found = {name for name, part in standard.items() if part.category in STACKED}
    return found | {name for name, function in known.functions.of.items() if function.name in CLAMPING}


def build(known: Known, fold: bool, collapsed: Collection[str] = (), by_item: bool = True) -> Diagram:
    """The diagram, with the bodies of these ids collapsed. In the others a node is an item, or else a component."""
    stacks = [stack for stack in _stacks(known) if stack[1]] if fold else []
    folded = {name for members, _ in stacks for name in members}
    nodes, place = _nodes(known, folded, collapsed, by_item)
    edges: dict[tuple[int, int], Edge] = {}

    def edge(a: int, b: int) -> Edge:
        ends = min(a, b), max(a, b)
        return edges.get(ends) or edges.setdefault(ends, Edge(ends))

    for row in known.interfaces:
        first, second = row.components
        if first in place and second in place and place[first] != place[second]:
            between = edge(place[first], place[second])
            between.interfaces.append(row.id)
            between.kinds.add(kind_of(known, row))
    for members, held in stacks:
        chain = list(dict.fromkeys(place[name] for name in held))
        if len(chain) == 1:
            nodes[chain[0]].components += members
        own = [row for name in members for row in known.interfaces.of(name)]
        clashes = [row.id for row in own if kind_of(known, row) == "interference"]
        for between in (edge(*ends) for ends in pairwise(chain)):
            between.fasteners += members
            between.fastenings += 1
            between.interfaces += clashes
            between.kinds |= {"fastened", "interference"} if clashes else {"fastened"}
    group_nodes = {node.group: index for index, node in enumerate(nodes) if node.collapsed}
    for joint in known.machine.joints:
        if all(group in group_nodes for group in joint.bodies):
            between = edge(*(group_nodes[group] for group in joint.bodies))
            between.kinds, between.motion = between.kinds & {"interference"} | {"joint"}, joint.motion
    return Diagram(nodes, list(edges.values()))


def _nodes(
    known: Known, folded: set[str], collapsed: Collection[str], by_item: bool
) -> tuple[list[Node], dict[str, int]]:
    """The nodes, and the index of each component's."""
    nodes: list[Node] = []
    place: dict[str, int] = {}
    indices: dict[tuple[str | None, str | None], int] = {}
    key: tuple[str | None, str | None]
    for part in known.assembly:
        if part.id in folded:
            continue
        group, item = known.machine.body_of.get(part.id), known.items.of[part.id]
        body = group.id if group else None
        if group and group.id in collapsed:
            key, node = (body, None), Node(group.name, body, collapsed=True)
        elif by_item:  # an item that turns inside, as a servo does, has a node in each of its bodies
            key, node = (body, item.id), Node(_item_label(known, item), body)
        else:
            key, node = (body, part.id), Node(part.label, body)
        place[part.id] = indices.setdefault(key, len(nodes))
        if place[part.id] == len(nodes):
            nodes.append(node)
        nodes[place[part.id]].components.append(part.id)
    return nodes, place


def _item_label(known: Known, item: Item) -> str:
    """The label of one of its solids does not name the whole."""
    first, *others = (known.assembly[name] for name in item.components)
    if item.source == "bought" or (others and item.source == "standard"):
        return item.name
    return first.occurrence.label if others else first.label


def _stacks(known: Known) -> Iterator[tuple[list[str], list[str]]]:
    """Each set of fasteners that belong together, and the other components that it holds, from the head on."""
    hardware, seen = fasteners(known), set()
    units = {member: unit.components for unit in known.parts.units for member in unit.components}
    for fastening in known.functions.fastenings:
        whole = dict.fromkeys(solid for name in fastening.components for solid in units.get(name, (name,)))
        members = [name for name in whole if name in hardware and name not in seen]
        if fastening.fastener in members:
            seen.update(members)
            touched = [
                row.other(name) for name in members for row in known.interfaces.of(name) if row.kind != "clearance"
            ]
            yield members, [name for name in (*fastening.components, *touched) if name not in hardware]
    for part in known.assembly:
        if part.id in hardware and part.id not in seen:
            seen.add(part.id)
            members = [part.id]
            held: dict[str, None] = {}
            for member in members:  # it grows
                for other in (row.other(member) for row in known.interfaces.of(member)):
                    if other not in hardware:
                        held[other] = None
                    elif other not in seen:
                        seen.add(other)
                        members.append(other)
            yield members, list(held)
