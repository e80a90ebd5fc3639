"""A STEP model built from the analysed solids, with one product for all uses of an object."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..document.appearance import Appearance
from ..document.imported_names import is_imported
from ..formats.step_products import Usage
from ..geometry.frames import Frame
from ..kernel.step_geometry import Geometry, Piece, geometry_of
from ..kernel.workers import Failure, run_jobs
from ..model.assembly import Container, Occurrence
from ..model.errors import InputError
from ..model.wording import some
from . import rebuilding
from .options import StepOptions
from .request import Request
from .step_model import ProductUse, StepModel
from .step_writer import ENDING, Paint, Product, StepWriter

_DECIMALS = 6  # to which the places in two uses of a subassembly agree
_OFF_THE_GRID = 1.37e-7  # so that no round figure lies where rounding noise decides
_NUMBER = re.compile(r" #\d+$")  # of an occurrence that has only its product's name


@dataclass(eq=False)
class _Node:
    """One occurrence of a part, which has solids, or of a subassembly, which has members."""

    label: str
    name: str  # of its product
    frame: Frame  # global
    look: Appearance
    solids: list[Occurrence] = field(default_factory=list)
    members: list[_Node] = field(default_factory=list)
    is_document: bool = False

    @property
    def is_at_origin(self) -> bool:
        return np.allclose(self.frame.matrix, np.eye(4), rtol=0, atol=1e-12)

    @property
    def is_imported(self) -> bool:
        return all(is_imported(each.id) for each in self.solids) and all(each.is_imported for each in self.members)

    @property
    def own_name(self) -> str:
        """Empty where it has only its product's."""
        return "" if self.name in (self.label, _NUMBER.sub("", self.label)) else self.label

    @property
    def pieces(self) -> tuple[Piece, ...]:
        inward = self.frame.inverse()
        return tuple((each.brep, inward @ each.frame) for each in self.solids)

    @property
    def shape_key(self) -> Hashable:
        return tuple((brep, _rounded(frame)) for brep, frame in self.pieces)


@dataclass(frozen=True)
class _Made:
    product: Product
    usages: list[Usage]  # of its members


def rebuilt_model(request: Request[StepOptions], looks: Mapping[str, Appearance]) -> StepModel:
    top, parts = _tree(request, looks)
    writer = StepWriter()
    writer.header(request.target.name)
    products = _Products(request, writer, _geometries(request, parts), looks)
    if not (roots := products.roots(top)):
        raise InputError(f"{request.target}: no part could be written. {request.omissions[-1]}")
    components: dict[ProductUse, dict[str, str]] = {}
    for node, product in roots.items():
        products.locate(node, ProductUse(product.definition, ()), components)
    products.tell_variants()
    rebuilding.tell_losses(request, "transparency")
    if not request.options.original and any(is_imported(each.id) for each in request.known.snapshot.occurrences):
        request.omit(
            "Imported parts of one name and shape may have become one product."
            " To keep all that an imported STEP file holds, give that file as the original."
        )
    if lost := list(dict.fromkeys(name for node in products.nodes for name in node.look.unwritten)):
        request.omit(f"These properties are of types that STEP cannot hold: {some(lost)}.")
    head, uses = writer.text(), Counter(site.chain[-1] for site in components if site.chain)
    return StepModel(head, ENDING, writer.last, next(iter(roots.values())).definition, components, uses, roots.get(top))


def _tree(request: Request[StepOptions], looks: Mapping[str, Appearance]) -> tuple[_Node, list[_Node]]:
    """The top, and the parts below it, in the document's order."""
    snapshot = request.known.snapshot
    name = Path(snapshot.name).stem if request.file else snapshot.name
    top = _Node(name, name or "Assembly", Frame.identity(), Appearance(), is_document=True)
    nodes: dict[str | None, _Node] = {None: top}

    def labels_above(thing: Container | Occurrence) -> list[str]:
        whole = None if thing.parent is None else snapshot.containers[thing.parent]
        return [whole.label, *labels_above(whole)] if whole else []

    def add(path: str, thing: Container | Occurrence) -> _Node:
        if thing.parent is not None and thing.parent not in nodes:
            add(thing.parent, snapshot.containers[thing.parent])
        product = thing.product or thing.label
        # The only part below a link goes by the link's label, which is the link's alone here.
        label = product if thing.label in labels_above(thing) else thing.label
        nodes[path] = _Node(label, product, thing.frame, looks.get(path, Appearance()))
        nodes[thing.parent].members.append(nodes[path])
        return nodes[path]

    for each in snapshot.occurrences:
        if not each.selected:
            continue
        if each.parent is not None and (whole := snapshot.containers[each.parent]).is_one_object:
            (nodes.get(each.parent) or add(each.parent, whole)).solids.append(each)
        else:
            add(each.id, each).solids.append(each)
    # One container that holds everything, and stands at the origin, is the top itself.
    (first, *others) = top.members
    is_top = not (others or first.solids) and first.is_at_origin
    return first if is_top else top, [node for node in nodes.values() if node.solids]


def _geometries(request: Request[StepOptions], parts: Iterable[_Node]) -> dict[Hashable, Geometry | Failure]:
    distinct, known = {part.shape_key: part for part in parts}, request.known
    jobs = [(part.pieces, False) for part in distinct.values()]
    return dict(zip(distinct, run_jobs(geometry_of, jobs, known.settings.time_limit, known.progress)))


class _Products:
    """Writes each product when it is first met."""

    def __init__(
        self,
        request: Request[StepOptions],
        writer: StepWriter,
        geometries: Mapping[Hashable, Geometry | Failure],
        looks: Mapping[str, Appearance],
    ) -> None:
        self.nodes: dict[_Node, _Made] = {}
        self._writer, self._geometries, self._request, self._looks = writer, geometries, request, looks
        self._made: dict[Hashable, _Made] = {}

    def roots(self, top: _Node) -> dict[_Node, Product]:
        """An imported file that had no assembly above its products gets none."""
        if not (top.is_document and top.is_imported and all(each.is_at_origin for each in top.members)):
            return {top: made.product} if (made := self.of(top)) else {}
        free = {each: made.product for each in top.members if (made := self.of(each))}
        uses = Counter(made.product for made in self.nodes.values())
        # A second use and a name of its own need a usage, and so an assembly.
        if any(uses[product] > 1 or each.own_name for each, product in free.items()) and (made := self.of(top)):
            return {top: made.product}
        return free

    def of(self, node: _Node) -> _Made | None:
        """None if nothing of it can be written."""
        self._request.known.progress.step(len(self.nodes), 0)
        if node not in self.nodes and (made := self._part(node) if node.solids else self._assembly(node)):
            self.nodes[node] = made
        return self.nodes.get(node)

    def locate(self, node: _Node, site: ProductUse, found: dict[ProductUse, dict[str, str]]) -> None:
        """Note the components of the node, and of all below it."""
        if node.solids:
            found[site] = {f"Solid{number}": each.id for number, each in enumerate(node.solids, 1)}
        for member, usage in zip(filter(self.nodes.__contains__, node.members), self.nodes[node].usages):
            self.locate(member, ProductUse(site.root, (*site.chain, usage)), found)

    def tell_variants(self) -> None:
        products = {(node.name, self._source(node), made.product) for node, made in self.nodes.items()}
        variants = Counter((name, source) for name, source, _ in products)
        if several := sorted({name for (name, _), count in variants.items() if count > 1}):
            self._request.omit(
                f"Uses of one name that differ, as a mirror image does, are products of their own: {some(several)}."
            )

    def _part(self, node: _Node) -> _Made | None:
        if isinstance(geometry := self._geometries[node.shape_key], Failure):
            self._request.omit(f"{node.label} is left out: {geometry.reason}.")
            return None
        paints = tuple(self._paint(node, solid) for solid in node.solids)
        if (key := (node.name, self._source(node), node.look.of_product, node.shape_key, paints)) not in self._made:
            self._made[key] = _Made(self._product(node, geometry, paints), [])
        return self._made[key]

    def _assembly(self, node: _Node) -> _Made | None:
        inward = node.frame.inverse()
        members = [(each, made.product, inward @ each.frame) for each in node.members if (made := self.of(each))]
        content = tuple(
            (product, each.own_name, _rounded(frame), each.look.of_link, each.look.override)
            for each, product, frame in members
        )
        if members and (key := (node.name, self._source(node), node.look.of_product, content)) not in self._made:
            whole = self._product(node)
            self._made[key] = _Made(whole, [self._usage(whole, *member) for member in members])
        return self._made[key] if members else None

    def _product(self, node: _Node, geometry: Geometry | None = None, paints: tuple[Paint, ...] = ()) -> Product:
        product = self._writer.product(node.name, geometry, paints)
        for attribute in node.look.of_product:
            self._writer.attribute(product.definition, attribute)
        return product

    def _usage(self, whole: Product, node: _Node, product: Product, frame: Frame) -> Usage:
        name, look = node.own_name, node.look
        usage = self._writer.occurrence(whole, product, name or node.name, frame, bool(name), look.override)
        for attribute in look.of_link:
            self._writer.attribute(usage.number, attribute)
        return usage

    def _source(self, node: _Node) -> Hashable:
        return node.look.source, tuple(self._looks.get(solid.id, node.look).source for solid in node.solids)

    def _paint(self, node: _Node, solid: Occurrence) -> Paint:
        """An import makes an object of each solid of a part, which then has the colours."""
        return self._looks.get(solid.id, node.look).paint(solid)


def _rounded(frame: Frame) -> bytes:
    return ((frame.matrix + _OFF_THE_GRID).round(_DECIMALS) + 0.0).tobytes()
