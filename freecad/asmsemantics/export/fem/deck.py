"""CalculiX's input: the mesh in one file, and in another what an engineer may want to change."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from scipy.linalg import qr

from ...geometry import screw_theory
from ...geometry.frames import Array, Frame
from .materials import Elastic
from .meshing import Mesh
from .preparing import Constraint, Model, Stretched

_PENALTY = 5.0  # 1/mm: the contact's stiffness for each MPa of the softer material's modulus
_STICK = 0.05  # of that stiffness, along the surface
_SUPPORT = "1.e13"  # N/mm; CalculiX wants the point
_STATIC = "*STATIC", "1, 1"
_TONNES = 1e-12  # in a mm³, at 1 kg/m³
_BEAM_ELEMENTS = 6
_CORNERS = np.array(((1, 1, 0), (-1, 1, 0), (-1, -1, 0), (1, -1, 0)))


def write_deck(folder: Path, model: Model, mesh: Mesh) -> None:
    deck = _Deck(model, mesh)
    for name, lines in (("mesh.inp", deck.mesh_lines()), ("model.inp", deck.lines())):
        (folder / name).write_text("".join(f"{line}\n" for line in lines), encoding="ascii")


def _row(*values: float) -> str:
    """CalculiX reads twenty characters of a number."""
    return ", ".join(f"{value:.12g}" for value in values)


def _in_rows(items: Iterable[object], count: int) -> Iterator[str]:
    texts = list(map(str, items))
    return (", ".join(texts[start : start + count]) for start in range(0, len(texts), count))


def _equation(terms: Iterable[tuple[int, int, float]]) -> Iterator[str]:
    """Each term is a node, its freedom and a factor. The first one depends on the others."""
    texts = [_row(*term) for term in terms if abs(term[2]) > 1e-9]
    yield str(len(texts))
    yield from _in_rows(texts, 3)


def _rigid_motions(offsets: Array) -> Array:
    """How points (..., 3) move (..., 3, 6) for a slide along each axis and a turn about it."""
    turns = -screw_theory.skew(offsets)
    return np.concatenate((np.broadcast_to(np.eye(3), turns.shape), turns), axis=-1)


class _Deck:
    def __init__(self, model: Model, mesh: Mesh) -> None:
        self.model, self.mesh = model, mesh
        self.nodes, self.elements = itertools.count(len(mesh.points)), itertools.count(len(mesh.elements) + 1)
        used = dict.fromkeys([piece.material for piece in model.pieces] + [bolt.material for bolt in model.bolts])
        self.materials = {material: f"Material{number}" for number, material in enumerate(used, 1)}
        # The first displacement of such a node is how much its bolt is shortened.
        self.tensioners = {bolt: next(self.nodes) for bolt in model.bolts if bolt.bolt.pretension}
        # For each node in a solid bolt's section, another in its place for the elements on the head's side.
        self.doubles = {
            bolt: {node: next(self.nodes) for node in np.unique(mesh.on(model.surfaces[bolt.section])).tolist()}
            for bolt in model.bolts
            if bolt.section
        }
        # The support of each fixed node. One on the edge of two supports counts for the first.
        self.held = {
            node: load.name
            for load in reversed(model.loads)
            if load.is_fixed
            for node in np.unique(mesh.on(model.surfaces[load.name])).tolist()
        }

    def mesh_lines(self) -> Iterator[str]:
        mesh, elements = self.mesh, self.mesh.elements.copy()
        yield "*NODE, NSET=NALL"
        yield from (_row(node, *mesh.points[node]) for node in np.unique(elements))
        for bolt, doubles in self.doubles.items():
            yield from (_row(double, *mesh.points[node]) for node, double in doubles.items())
            place = mesh.points[next(iter(doubles))]
            for row in np.flatnonzero(np.isin(elements, list(doubles)).any(axis=1)):
                if (mesh.points[mesh.elements[row, :4]].mean(axis=0) - place) @ bolt.bolt.fastening.axis < 0:
                    elements[row] = [doubles.get(node, node) for node in elements[row].tolist()]
        for piece in self.model.pieces:
            yield f"*ELEMENT, TYPE=C3D10, ELSET={piece.name}"
            yield from (
                _row(int(row) + 1, *elements[row]) for row in np.flatnonzero(np.isin(mesh.volumes, piece.volumes))
            )
        for name, faces in self.model.surfaces.items():
            yield f"*SURFACE, NAME={name}, TYPE=ELEMENT"
            yield from (f"{row + 1}, S{side}" for row, side in mesh.sides(faces))
            yield f"*NSET, NSET={name}"
            yield from _in_rows(np.unique(mesh.on(faces)), 12)

    def lines(self) -> Iterator[str]:
        yield from ("** Written by Assembly Semantics. Units: mm, N, MPa, tonne.", "*INCLUDE, INPUT=mesh.inp")
        for material, name in self.materials.items():
            yield from _material(name, material)
        for piece in self.model.pieces:
            yield f"*SOLID SECTION, ELSET={piece.name}, MATERIAL={self.materials[piece.material]}"
        for number, constraint in enumerate(self.model.constraints, 1):
            yield from self._constraint(number, constraint)
        for bolt in self.model.bolts:
            yield f"** Bolt {bolt.name}"
            if bolt in self.tensioners:
                yield from (f"*NODE, NSET={bolt.name}__tension", _row(self.tensioners[bolt], *bolt.ends[0]))
            yield from self._section(bolt) if bolt.section else self._beam(bolt)
        for load in self.model.loads:
            yield from self._support(load.name) if load.is_fixed else ()
        yield from self._steps()

    def _support(self, name: str) -> Iterator[str]:
        """The face hangs on one node with stiff springs. That moves the opposite way, so its force is the reaction.

        Under *BOUNDARY, CalculiX prints a reaction without what ties, spiders and loads put straight on fixed nodes.
        """
        anchor, nodes = next(self.nodes), [node for node, support in self.held.items() if support == name]
        yield f"** Support {name}: unlike *BOUNDARY, springs also report what ties and loads put on the fixed nodes."
        middle = self.mesh.points[np.unique(self.mesh.on(self.model.surfaces[name]))].mean(axis=0)
        yield from (f"*NODE, NSET={name}__reaction", _row(anchor, *middle))
        for freedom in (1, 2, 3):
            springs = f"ELSET={name}__spring{freedom}"
            yield from (f"*ELEMENT, TYPE=SPRING1, {springs}", _row(next(self.elements), anchor))
            yield from (f"*SPRING, {springs}", str(freedom), _SUPPORT, "*EQUATION")
            for node in nodes:
                yield from _equation([(node, freedom, 1), (anchor, freedom, 1)])

    def _constraint(self, number: int, constraint: Constraint) -> Iterator[str]:
        row, pair = constraint.connection.interface, f"{constraint.slave}, {constraint.master}"
        if constraint.connection.model == "tie":
            # The elements of two curved surfaces stand a little apart.
            slack = 0.05 + (0.05 * max(row.radii) if row.radii else 0.0 if row.geometry == "plane" else 0.2)
            reach = slack + row.separation + row.penetration
            yield from (f"*TIE, NAME=Tie{number}, POSITION TOLERANCE={reach:.4g}, ADJUST=NO", pair)
            return
        moduli = [piece.material.modulus for piece in self.model.pieces if piece.component.id in row.components]
        stiffness = _PENALTY * min(moduli)
        yield f"*SURFACE INTERACTION, NAME=Contact{number}"
        yield from ("*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR", _row(stiffness))
        if constraint.connection.friction:
            yield from ("*FRICTION", _row(constraint.connection.friction, _STICK * stiffness))
        yield from (f"*CONTACT PAIR, INTERACTION=Contact{number}, TYPE=SURFACE TO SURFACE", pair)

    def _section(self, bolt: Stretched) -> Iterator[str]:
        """CalculiX's own *PRE-TENSION SECTION misses the tetrahedra that touch the cut with an edge or a corner."""
        yield "*EQUATION"
        for node, double in self.doubles[bolt].items():
            for freedom, share in enumerate(bolt.bolt.fastening.axis, 1):
                yield from _equation([(double, freedom, -1), (node, freedom, 1), (self.tensioners[bolt], 1, share)])

    def _beam(self, bolt: Stretched) -> Iterator[str]:
        """The row of bricks into which CalculiX expands a B31 beam, with the shank's area.

        Left to expand it itself, CalculiX hides the rotations of the ends from every equation, and the spiders hinge.
        """
        axis, diameter = bolt.bolt.fastening.axis, bolt.bolt.fastening.nominal_diameter or 1.0
        square = Frame.along((0, 0, 0), axis).directions(_CORNERS * diameter * np.sqrt(np.pi) / 4)
        centers = np.linspace(bolt.ends[0], bolt.ends[1], _BEAM_ELEMENTS + 1)
        sections = [{next(self.nodes): corner for corner in center + square} for center in centers]
        yield "*NODE, NSET=NALL"
        yield from (_row(node, *point) for section in sections for node, point in section.items())
        yield f"*ELEMENT, TYPE=C3D8I, ELSET={bolt.name}"
        yield from (_row(next(self.elements), *near, *far) for near, far in itertools.pairwise(sections))
        yield f"*SOLID SECTION, ELSET={bolt.name}, MATERIAL={self.materials[bolt.material]}"
        yield from self._spider(sections[0], bolt.head, self.tensioners.get(bolt), axis)
        yield from self._spider(sections[-1], bolt.thread, None, axis)

    def _spider(
        self, moved: dict[int, Array], surfaces: Iterable[str], tensioner: int | None, axis: Array
    ) -> Iterator[str]:
        """The nodes take the surface's mean rigid motion, which spreads a load and adds no stiffness."""
        faces = [face for name in surfaces for face in self.model.surfaces[name]]
        nodes, shares = self.mesh.shares(faces)
        center = shares @ self.mesh.points[nodes]
        motions = _rigid_motions(self.mesh.points[nodes] - center).reshape(-1, 6)
        weighted = motions.T * shares.repeat(3)
        fit = np.linalg.solve(weighted @ motions, weighted)
        slide, turn = next(self.nodes), next(self.nodes)
        hub = [(node, freedom) for node in (slide, turn) for freedom in (1, 2, 3)]
        yield from ("*NODE", _row(slide, *center), _row(turn, *center), "*EQUATION")
        freedoms: list[tuple[int, int]] = [(node, freedom) for node in nodes.tolist() for freedom in (1, 2, 3)] + hub
        # Six freedoms of the surface depend on the hub, since the reverse fills the matrix. Those on its rim may be
        # tied as well, and fixed ones depend on their support.
        on_rim = np.unique(self.mesh.on(faces)[:, 3:], return_counts=True)[1] < 2
        is_free = np.array([node not in self.held for node in nodes.tolist()])
        pivots = np.arange(len(freedoms) - 6, len(freedoms))
        if is_free.any():
            pivots = qr(motions.T * (np.where(on_rim, 1e-3, 1) * is_free).repeat(3), mode="r", pivoting=True)[1][:6]
        balance = np.hstack((fit, -np.eye(6)))
        for pivot, factors in zip(pivots, np.linalg.solve(balance[:, pivots], balance)):
            factors[pivots] = 0
            yield from _equation(
                [(*freedoms[int(pivot)], 1.0), *((*at, factor) for at, factor in zip(freedoms, factors))]
            )
        for node, point in moved.items():
            for freedom, factors in enumerate(_rigid_motions(point - center)):
                terms = [(*at, factor) for at, factor in zip(hub, factors)]
                terms += [(tensioner, 1, -axis[freedom])] if tensioner else []
                yield from _equation([(node, freedom + 1, -1.0), *terms])

    def _steps(self) -> Iterator[str]:
        forces = [load for load in self.model.loads if not load.is_fixed]
        if not self.held:
            yield "** Add *BOUNDARY here."
        if self.tensioners:
            yield from ("** Tighten the bolts.", "*STEP", *_STATIC, "*CLOAD")
            yield from (_row(node, 1, bolt.bolt.pretension) for bolt, node in self.tensioners.items())
            yield from self._requests()
        if self.tensioners and not forces:
            return
        yield from ("** Apply the loads. Tightened bolts keep their length.", "*STEP", *_STATIC)
        if self.tensioners:
            yield from ("*BOUNDARY, FIXED", *(f"{node}, 1, 1" for node in self.tensioners.values()))
        yield "*CLOAD, OP=NEW" if forces else "** Add *CLOAD or *DLOAD here."
        totals = np.zeros_like(self.mesh.points)
        for load in (load for load in forces if load.force):
            nodes, shares = self.mesh.shares(self.model.surfaces[load.name])
            totals[nodes] += np.outer(shares, load.force or ())
        yield from (_row(node, axis + 1, totals[node, axis]) for node, axis in np.argwhere(totals))
        for load in (load for load in forces if load.pressure):
            sides = self.mesh.sides(self.model.surfaces[load.name])
            yield from ("*DLOAD", *(f"{row + 1}, P{side}, {load.pressure:.12g}" for row, side in sides))
        yield from self._requests()

    def _requests(self) -> Iterator[str]:
        yield from ("*NODE FILE", "U", "*EL FILE", "S")
        for load in self.model.loads:
            yield from (f"*NODE PRINT, NSET={load.name}__reaction, TOTALS=ONLY", "RF") if load.is_fixed else ()
        for bolt in self.tensioners:
            yield from (f"*NODE PRINT, NSET={bolt.name}__tension", "U, RF")
        for row in self.model.constraints:
            if row.connection.model == "contact":
                yield from (f"*CONTACT PRINT, SLAVE={row.slave}, MASTER={row.master}", "CF")
        yield "*END STEP"


def _material(name: str, material: Elastic) -> Iterator[str]:
    yield from (f"*MATERIAL, NAME={name}", "*ELASTIC", _row(material.modulus, material.poisson))
    if material.density:
        yield from ("*DENSITY", _row(material.density * _TONNES))
