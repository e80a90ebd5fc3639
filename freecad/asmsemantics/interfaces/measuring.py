"""All the interfaces of one pair."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry import boxes
from ..geometry.batches import thinned
from ..geometry.frames import Array, norm
from ..geometry.rays import contains
from ..geometry.tables import FREEFORM
from ..model.interfaces import Kind
from .extruded import extruded
from .facing import Facing, facing
from .freeform import freeform
from .grazing import grazing, on_contacts
from .lumps import interference
from .pair import Found, Pair, Undecided
from .quadrature import quadrature
from .revolved import revolved
from .saddles import saddles
from .tangencies import tangencies
from .witnesses import Witnesses


def measure(pair: Pair) -> list[Found]:
    """The pair's contacts and overlaps, and its clearances where they matter. Raises `Undecided`."""
    if not len(pair.face_pairs[0]):
        return (_overlaps(pair, [], []) or _unless_buried(pair, [])) if _may_be_swallowed(pair) else []
    faced = list(facing(pair))
    contacts = [row for row in faced if row.found.patch.kind == "contact"]
    # A gap is sought only where it would be the pair's least.
    reach = max(pair.tolerance, min([pair.limit, *(row.gap - pair.tolerance for row in faced)]))
    settled = _settled(pair, [row.found for row in contacts])
    smooth, overlaps = _tangencies_and_overlaps(pair, contacts, settled, reach)
    surfaces = _unless_sunk(pair, faced, overlaps or [])
    spots = _apart(pair, _of_kind(smooth, "contact"), overlaps or [], contacts)
    if overlaps:
        return [*overlaps, *surfaces, *spots]

    matching, nearest, reach = _least_gaps(pair, _of_kind(smooth, "clearance"), reach, touches=bool(spots))
    at_edges = _at_edges(pair, contacts, spots, settled, reach)
    rows = [*surfaces, *matching, *spots, *(at_edges or nearest)]
    if overlaps is not None and not _of_kind(rows, "contact"):
        raise Undecided("they share a point, but too little volume to measure")
    return _unless_buried(pair, rows)


def _of_kind(rows: Sequence[Found], kind: Kind) -> list[Found]:
    return [row for row in rows if row.patch.kind == kind]


def _tangencies_and_overlaps(
    pair: Pair, contacts: Sequence[Facing], settled: tuple[Array, Array], reach: float
) -> tuple[list[Found], list[Found] | None]:
    """Where unlike surfaces touch or come within reach, and the overlaps that their dents lead to."""
    smooth, hollow = tangencies(pair, settled, reach), saddles(pair, reach)
    found = smooth.found + hollow.found
    overlaps = _overlaps(pair, dents := [*smooth.dents, *hollow.dents], contacts)
    if not overlaps or _has_freeform_elsewhere(pair, overlaps):
        free = freeform(pair, pair.tolerance, 0.0) if overlaps else freeform(pair, reach, pair.limit)
        found += free.found
        if any(not _are_within(pair, points, overlaps or ()) for points in free.dents):
            overlaps = _overlaps(pair, [*dents, *free.dents], contacts)
    return found, overlaps


def _are_within(pair: Pair, points: Array, overlaps: Sequence[Found]) -> bool:
    within = np.zeros(len(points), dtype=bool)
    for row in overlaps:
        within |= boxes.holds(_roomy_box(pair, row), points)
    return bool(within.all())


def _unless_sunk(pair: Pair, faced: Sequence[Facing], overlaps: Sequence[Found]) -> list[Found]:
    """The facing surfaces, less those that have passed each other and bound an overlap."""
    return [row.found for row in faced if row.gap >= -pair.tolerance or not _bounds(row.found, overlaps)]


def _least_gaps(pair: Pair, gaps: list[Found], reach: float, touches: bool) -> tuple[list[Found], list[Found], float]:
    """The gaps between matching surfaces, the least other gap if it counts, and the reach that is left for edges."""
    gaps = sorted(gaps, key=lambda row: row.patch.separation)
    matching = [row for row in gaps if row.patch.area]
    if touches:
        return matching, [], pair.tolerance
    if matching:
        reach = max(pair.tolerance, min(reach, matching[0].patch.separation - pair.tolerance))
    nearest = [row for row in gaps if not row.patch.area and row.patch.separation <= reach][:1]
    if nearest:
        reach = max(pair.tolerance, nearest[0].patch.separation - pair.tolerance)
    return matching, nearest, reach


def _at_edges(
    pair: Pair, contacts: Sequence[Facing], spots: list[Found], settled: tuple[Array, Array], reach: float
) -> list[Found]:
    """Where an edge or a corner touches or comes within reach, away from the surfaces in contact."""
    if surfaces := [row for row in spots if row.patch.area]:
        settled = _settled(pair, [*(row.found for row in contacts), *surfaces])
    return _apart(pair, grazing(pair, settled, contacts, spots, reach), surfaces, [])


def _may_be_swallowed(pair: Pair) -> bool:
    """Whether one solid may lie inside the other. With no faces near each other, it does wholly or not at all."""
    for own, other in pair.both_ways:
        points = own.across.points(thinned(own.edges.points, 8))
        if not len(points) or (boxes.holds(other.solid.box, points).any() and np.any(contains(other.faces, points))):
            return True
    return False


def _unless_buried(pair: Pair, rows: list[Found]) -> list[Found]:
    """The rows, unless a foil or a wire thinner than the tolerance lies inside the other solid without a witness."""
    if not _of_kind(rows, "contact"):
        for own, other in pair.both_ways:
            is_thin = own.solid.volume < pair.tolerance * own.solid.size**2
            if is_thin and contains(other.faces, own.across.points(thinned(own.edges.points, 8)))[0].any():
                raise Undecided("one lies inside the other, but is thinner than the contact tolerance")
    return rows


def _overlaps(pair: Pair, dents: Sequence[Array], contacts: Sequence[Facing]) -> list[Found] | None:
    """The overlaps: None where no point lies in both solids, empty where all they share is within the tolerance."""
    if not pair.can_overlap or not len((proof := Witnesses(pair, dents)).points):
        return None
    touching = {(row.found.faces[0][0], row.found.faces[1][0]) for row in contacts if row.gap >= -pair.tolerance}
    lumps = (
        revolved(pair, proof.points) or extruded(pair, proof.points) or quadrature(pair, proof.along_edges(), touching)
    )
    return [interference(pair, lump) for lump in lumps]


def _has_freeform_elsewhere(pair: Pair, overlaps: Sequence[Found]) -> bool:
    """Whether a freeform face is near the other solid away from the overlaps, and so may touch it or dent it."""
    i, j = pair.face_pairs
    own, theirs = pair.a.faces.kinds[i] == FREEFORM, pair.b.faces.kinds[j] == FREEFORM
    if not (own | theirs).any():
        return False
    first, second = ([face for row in overlaps for face in row.faces[side]] for side in (0, 1))
    shared = boxes.common(pair.a.faces.boxes[i], boxes.moved(pair.b.faces.boxes[j], pair.b.frame))
    extent = norm(np.ptp(np.concatenate([row.patch.points for row in overlaps]), axis=0))
    beyond = norm((shared[:, 1] - shared[:, 0]).clip(0)) > 3 * extent
    is_new = (own | theirs) & ~(own & np.isin(i, first)) & ~(theirs & np.isin(j, second))
    is_close = (shared[:, 1] >= shared[:, 0] - pair.tolerance).all(axis=1)
    return bool((is_close & (is_new | (own | theirs) & beyond)).any())


def _settled(pair: Pair, contacts: Sequence[Found]) -> tuple[Array, Array]:
    """For each side, codes of the face pairs that can only touch on the boundary of one of these contacts."""
    codes: tuple[list[int], list[int]] = ([], [])
    counts = len(pair.a.faces.kinds), len(pair.b.faces.kinds)
    for contact in contacts:
        first, second = contact.faces
        beside_first = {face for index in first for face in pair.a.solid.faces[index].neighbours}
        beside_second = {face for index in second for face in pair.b.solid.faces[index].neighbours}
        for some, others in ((first, (*second, *beside_second)), (beside_first, second)):
            codes[0].extend(i * counts[1] + j for i in some for j in others)
            codes[1].extend(j * counts[0] + i for i in some for j in others)
    return np.sort(np.array(codes[0], dtype=np.int64)), np.sort(np.array(codes[1], dtype=np.int64))


def _bounds(row: Found, others: Sequence[Found]) -> bool:
    return any(all(set(own) & set(theirs) for own, theirs in zip(row.faces, other.faces)) for other in others)


def _apart(pair: Pair, spots: list[Found], larger: Sequence[Found], contacts: Sequence[Facing]) -> list[Found]:
    """The spots that lie neither on a larger interface, nor on one another, as those of adjacent faces do."""
    kept: list[Found] = []
    for row in sorted(spots, key=lambda row: (-row.patch.shared_area, -(row.patch.length or 0))):
        if row.patch.area or not (
            on_contacts(row.patch.points, contacts, 4 * pair.tolerance).all()
            or any(_lies_on(pair, row, other) for other in (*larger, *kept))
        ):
            kept.append(row)
    return kept


def _lies_on(pair: Pair, row: Found, other: Found) -> bool:
    for side, own, theirs in zip((pair.a, pair.b), row.faces, other.faces):
        if not {near for face in own for near in (face, *side.solid.faces[face].neighbours)} & set(theirs):
            return False
    return bool(boxes.holds(_roomy_box(pair, other), row.patch.points).all())


def _roomy_box(pair: Pair, row: Found) -> Array:
    """The points of a sampled surface or lump stop a little short of its rim."""
    box = boxes.box_of(np.concatenate((row.patch.points, *row.patch.outline)))
    short = 0.05 * float((box[1] - box[0]).max()) if row.patch.method == "numeric" else 0.0
    return boxes.grown(box, 30 * pair.tolerance + short)
