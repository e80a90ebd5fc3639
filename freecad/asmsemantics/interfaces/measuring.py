"""All the interfaces of one pair."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry import boxes
from ..geometry.batches import thinned
from ..geometry.frames import Array, norm
from ..geometry.rays import contains
from ..geometry.tables import FREEFORM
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
    """Raises `Undecided`."""
    if not len(pair.face_pairs[0]):
        return (_overlaps(pair, [], []) or _unless_buried(pair, [])) if _may_be_swallowed(pair) else []
    faced = list(facing(pair))
    contacts = [row for row in faced if row.found.patch.kind == "contact"]
    # A gap is sought only where it would be the pair's least.
    reach = max(pair.tolerance, min([pair.limit, *(row.gap - pair.tolerance for row in faced)]))
    settled = _settled(pair, [row.found for row in contacts])

    smooth = tangencies(pair, settled, reach)
    hollow = saddles(pair, reach)
    smooth.found += hollow.found
    overlaps = _overlaps(pair, [*smooth.dents, *hollow.dents], contacts)
    if not overlaps or _has_freeform_elsewhere(pair, overlaps):
        free = freeform(pair, pair.tolerance, 0.0) if overlaps else freeform(pair, reach, pair.limit)
        smooth.found += free.found
        if overlaps is None and any(len(dents) for dents in free.dents):
            overlaps = _overlaps(pair, free.dents, contacts)

    rows = [row.found for row in faced if row.gap >= -pair.tolerance or not _bounds(row.found, overlaps or [])]
    spots = _apart(pair, [row for row in smooth.found if row.patch.kind == "contact"], overlaps or [], contacts)
    if overlaps:
        return [*overlaps, *rows, *spots]

    gaps = sorted((row for row in smooth.found if row.patch.kind == "clearance"), key=lambda row: row.patch.gap or 0)
    if matching := [row for row in gaps if row.patch.area]:
        rows += matching
        reach = max(pair.tolerance, min(reach, (matching[0].patch.gap or 0.0) - pair.tolerance))
    nearest = [] if spots else [row for row in gaps if not row.patch.area and (row.patch.gap or 0.0) <= reach][:1]
    if spots or nearest:
        reach = max(pair.tolerance, (nearest[0].patch.gap or 0.0) - pair.tolerance if nearest else 0.0)
    if surfaces := [row for row in spots if row.patch.area]:
        settled = _settled(pair, [*(row.found for row in contacts), *surfaces])
    rows += [*spots, *(_apart(pair, grazing(pair, settled, contacts, spots, reach), surfaces, []) or nearest)]
    if overlaps is not None and not any(row.patch.kind == "contact" for row in rows):
        raise Undecided("they share a point, but too little volume to measure")
    return _unless_buried(pair, rows)


def _may_be_swallowed(pair: Pair) -> bool:
    """Where no faces are near each other, a solid lies wholly inside the other or wholly outside."""
    for own, other in pair.both_ways:
        points = own.across.points(thinned(own.edges.points, 8))
        if not len(points) or (boxes.holds(other.solid.box, points).any() and np.any(contains(other.faces, points))):
            return True
    return False


def _unless_buried(pair: Pair, rows: list[Found]) -> list[Found]:
    """A foil or a wire thinner than the tolerance can lie inside the other solid and leave no witness."""
    if not any(row.patch.kind == "contact" for row in rows):
        for own, other in pair.both_ways:
            is_thin = own.solid.volume < pair.tolerance * own.solid.size**2
            if is_thin and contains(other.faces, own.across.points(thinned(own.edges.points, 8)))[0].any():
                raise Undecided("one lies inside the other, but is thinner than the contact tolerance")
    return rows


def _overlaps(pair: Pair, dents: Sequence[Array], contacts: Sequence[Facing]) -> list[Found] | None:
    """None where no point lies in both solids; empty where all that they share is within the tolerance."""
    if not pair.can_overlap or not len((proof := Witnesses(pair, dents)).points):
        return None
    touching = {(row.found.faces[0][0], row.found.faces[1][0]) for row in contacts if row.gap >= -pair.tolerance}
    lumps = (
        revolved(pair, proof.points) or extruded(pair, proof.points) or quadrature(pair, proof.along_edges(), touching)
    )
    return [interference(pair, lump) for lump in lumps]


def _has_freeform_elsewhere(pair: Pair, overlaps: Sequence[Found]) -> bool:
    """Whether two freeform faces are near each other away from the overlaps, and so may be in contact."""
    i, j = pair.face_pairs
    free = (pair.a.faces.kinds[i] == FREEFORM) & (pair.b.faces.kinds[j] == FREEFORM)
    if not free.any():
        return False
    first, second = ([face for row in overlaps for face in row.faces[side]] for side in (0, 1))
    shared = boxes.common(pair.a.faces.boxes[i], boxes.moved(pair.b.faces.boxes[j], pair.b.frame))
    extent = norm(np.ptp(np.concatenate([row.patch.points for row in overlaps]), axis=0))
    beyond = norm((shared[:, 1] - shared[:, 0]).clip(0)) > 3 * extent
    return bool((free & (beyond | (~np.isin(i, first) & ~np.isin(j, second)))).any())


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
    return np.sort(np.array(codes[0], dtype=int)), np.sort(np.array(codes[1], dtype=int))


def _bounds(row: Found, others: Sequence[Found]) -> bool:
    return any(all(set(own) & set(theirs) for own, theirs in zip(row.faces, other.faces)) for other in others)


def _apart(pair: Pair, spots: list[Found], larger: Sequence[Found], contacts: Sequence[Facing]) -> list[Found]:
    """The spots that lie neither on a larger interface, nor on one another, as those of adjacent faces do."""
    kept: list[Found] = []
    for row in sorted(spots, key=lambda row: (-(row.patch.area or 0), -(row.patch.length or 0))):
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
    box = boxes.box_of(np.concatenate((other.patch.points, *other.patch.outline)))
    # The points of a sampled surface or lump stop a little short of its rim.
    margin = 30 * pair.tolerance + (0.05 * float((box[1] - box[0]).max()) if other.patch.method == "numeric" else 0.0)
    return bool(boxes.holds(boxes.grown(box, margin), row.patch.points).all())
