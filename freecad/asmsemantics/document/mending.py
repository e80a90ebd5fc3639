"""Carry out remedies in a document. Nothing is recomputed: that would run an Assembly's solver on the user's parts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count

import FreeCAD as App

from ..kernel import brep
from ..kernel.hardware import stock_solid
from ..model.assembly import Snapshot
from ..model.remedies import Added, Moved, Remedy, Stock
from . import following, native_fasteners
from .declared import label_of
from .restraints import Tree
from .structure import Node, is_folder
from .transaction import one_undo_step


def apply(
    document: App.Document, snapshot: Snapshot, remedies: Sequence[Remedy], title: str, include_hidden: bool
) -> list[str]:
    """In one undo step. The document shows the snapshot. Returns what the user should know."""
    mender = _Mender(Tree(document, snapshot, include_hidden), snapshot)
    touched = {obj.Name for obj in document.Objects if "Touched" in obj.State}
    with one_undo_step(document, title):
        for move in (move for remedy in remedies for move in remedy.moves):
            mender.move(move)
        gone = [name for remedy in remedies for name in remedy.removals]
        for added in (added for remedy in remedies for added in remedy.additions):
            if not mender.resize(added):
                mender.add(added)
                gone += added.replaces
        notes = mender.remove(gone)
    for obj in document.Objects:
        if obj.Name not in touched:
            obj.purgeTouched()
    return notes


class _Mender:
    def __init__(self, tree: Tree, snapshot: Snapshot) -> None:
        self._tree, self._document, self._restraints = tree, tree.document, tree.restraints
        self._occurrences = {each.id: each for each in snapshot.occurrences}
        self._labels = set(map(label_of, self._document.Objects))
        # By container too: a link from below to a screw that follows that container would close a circle.
        self._articles: dict[tuple[str, str], App.DocumentObject] = {}

    def move(self, move: Moved) -> None:
        for node in self._handles(move.components):
            outer = node.parent.matrix if node.parent else App.Matrix()
            motion = App.Placement(outer.inverse() * brep.placement(move.motion).Matrix * outer)
            if node.obj is not None:
                following.place(node.obj, motion * node.obj.Placement)
            elif node.parent:
                places = node.parent.obj.PlacementList
                places[int(node.name)] = motion * places[int(node.name)]
                node.parent.obj.PlacementList = places

    def resize(self, added: Added) -> bool:
        """A screw of the Fasteners workbench keeps its object and its attachment, if no link shows it."""
        if not (added.replaces and isinstance(added.source, Stock) and added.source.length):
            return False
        node = self._tree.handle(added.replaces[0])
        is_seated = (node.matrix.multVec(App.Vector()) - App.Vector(*added.frame.origin)).Length < 0.02
        if node.obj is not node.source or not is_seated or not native_fasteners.is_adjustable(node.obj):
            return False
        if any(user.getLinkedObject(True) is node.obj for user in node.obj.InList):
            return False
        native_fasteners.set_length(node.obj, added.source.length)
        return True

    def add(self, added: Added) -> None:
        host = self._tree.nodes.get(self._restraints.host(added.container) or "")
        inward = host.matrix.inverse() if host else App.Matrix()
        lineage = self._tree.handle(added.joins[0]).lineage()
        way_down = lineage[len(host.lineage()) :] if host else lineage
        if way_down and way_down[-1].source.TypeId == "Assembly::AssemblyLink":
            way_down = self._tree.leaf[added.joins[0]].lineage()[len(lineage) - len(way_down) : len(lineage) + 1]
        for obj, matrix, beside in self._objects(added, host):
            obj.Label = self._free_label(added.designation)
            native_fasteners.keep_label(obj)
            obj.Placement = App.Placement(inward * matrix)
            _put_into(obj, host.obj if host else None, beside)
            following.tie(obj, host.obj if host else None, way_down)

    def remove(self, components: Sequence[str]) -> list[str]:
        """What others are made from, or what is made from others, is hidden and not deleted."""
        notes = []
        for node in sorted(self._handles(components), key=lambda node: node.obj is node.source):  # links first
            holder = node.parent.obj if node.parent else None
            if node.name[0].isdigit() and holder:
                holder.setElementVisible(node.name, False)
                notes.append(f"Element {node.name} of the array {label_of(holder)} is hidden, not deleted.")
            elif (others := _bound_to(node.obj, holder)) is None:
                self._document.removeObject(node.obj.Name)
            else:
                if not holder or holder.setElementVisible(node.name, False) < 0:
                    node.obj.Visibility = False
                notes.append(f"{label_of(node.obj)} is hidden, not deleted, because it is tied to {label_of(others)}.")
        return notes

    def _handles(self, components: Iterable[str]) -> list[Node]:
        return list({node.path: node for node in map(self._tree.handle, components)}.values())

    def _objects(
        self, added: Added, host: Node | None
    ) -> Iterable[tuple[App.DocumentObject, App.Matrix, App.DocumentObject | None]]:
        """Each new object, the global matrix that it is to have, and the object that it copies."""
        if isinstance(added.source, Stock):
            yield self._article(added.source, host), brep.placement(added.frame).Matrix, None
            return
        motion = brep.placement(added.motion).Matrix
        for path, leaf in {self._tree.leaf[name].path: self._tree.leaf[name] for name in added.source}.items():
            is_rigid = leaf.matrix.hasScale(1e-7) == App.ScaleType.NoScaling and leaf.matrix.determinant() > 0
            is_circular = host and host.obj in leaf.source.OutListRecursive
            if is_rigid and not is_circular and self._tree.solids[path] <= set(added.source):
                yield self._link(leaf.source), motion * leaf.matrix, leaf.obj
                continue
            for solid in (self._occurrences[name] for name in added.source if name in self._tree.solids[path]):
                copy = self._document.addObject("Part::Feature", "Fastener")
                copy.Shape = brep.load(solid.brep)
                yield copy, motion * brep.placement(solid.frame).Matrix, leaf.obj

    def _article(self, stock: Stock, host: Node | None) -> App.DocumentObject:
        """The first in a container is the shape itself, and the others are links to it."""
        if first := self._articles.get(key := (stock.designation, host.path if host else "")):
            return self._link(first)
        if (obj := native_fasteners.make(self._document, stock)) is None:
            obj = self._document.addObject("Part::Feature", stock.size.category.capitalize())
            obj.Shape = stock_solid(stock)
        self._articles[key] = obj
        return obj

    def _link(self, source: App.DocumentObject) -> App.DocumentObject:
        link = self._document.addObject("App::Link", "Fastener")
        link.LinkedObject = source
        return link

    def _free_label(self, designation: str) -> str:
        """FreeCAD would tell a second M6x20 from the first by calling it M6x001."""
        labels = (f"{designation} #{number}" for number in count(1))
        self._labels.add(label := next(each for each in labels if each not in self._labels))
        return label


def _put_into(obj: App.DocumentObject, host: App.DocumentObject | None, beside: App.DocumentObject | None) -> None:
    """A copy also joins the folder of its original, if that lies in the same container."""
    if host and host.TypeId == "App::LinkGroup":
        host.ElementList = [*host.ElementList, obj]
    elif host:
        host.addObject(obj)
    folder = beside.getParentGroup() if beside and beside.Document is obj.Document else None
    if folder and is_folder(folder) and folder.getParentGeoFeatureGroup() is host:
        folder.addObject(obj)


def _bound_to(obj: App.DocumentObject, holder: App.DocumentObject | None) -> App.DocumentObject | None:
    """An object that would break without it, or that would be left over."""
    users = (each for each in obj.InList if each is not holder and not is_folder(each))
    is_single = obj.TypeId == "App::Link" or following.follows(obj) or native_fasteners.is_adjustable(obj)
    return next(users, None) or (None if is_single else next(iter(obj.OutList), None))
