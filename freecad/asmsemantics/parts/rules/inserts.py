"""Threaded inserts: a short threaded sleeve whose outside grips."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...data.threads import Thread
from ...model.parts import StandardPart
from ...model.verdicts import Evidence
from .. import sizing
from ..body import Body
from ..verdict import CLEAR, PLAIN, POSSIBLE, REMOTE, ratio, verdict

_LEAST_KNURL_FACES = 16
_LARGEST_THREAD = 13.0


def insert(body: Body) -> Iterator[StandardPart]:
    if not body.bore_runs or body.flats:
        return
    bore = max(body.bore_runs, key=lambda run: run.length)
    outside, modelled = 2 * body.radius, body.thread(external=False)
    # Without a flange.
    gripping = 2 * max((patch.outer for patch in body.details), default=body.radius)

    def doubt(thread: Thread) -> float:
        # Moulded-in and heat-set inserts have a wall of about 0.7 mm and a tenth of the diameter.
        # A thread outside adds its depth.
        allowance = 2.4 if body.thread(external=True) else 1.4
        return min(abs(gripping - 1.2 * thread.major - allowance) / (0.2 * thread.major), sizing.MOST_DOUBT)

    if bore.length < 0.55 * body.length or not (sized := sizing.thread_for(2 * bore.radius, False, modelled, doubt)):
        return
    nominal = sized.thread.major
    spread = ratio("Outside over the thread's diameter", outside / nominal, 1.2, 2.15)
    length = ratio("Length over the thread's diameter", body.length / nominal, 0.6, 4.2 if body.details else 3.2)
    wall = body.radius - bore.radius
    knurl = [patch for patch in body.details if patch.inner > bore.radius + 0.25 * wall]
    if not spread or not length or nominal > _LARGEST_THREAD or len(body.details) - len(knurl) > 6:
        return
    ridges = np.maximum.accumulate(body.outside), np.maximum.accumulate(body.outside[::-1])[::-1]
    sunk = np.minimum(*ridges) - body.outside > 0.1 * wall
    grooves = int(np.count_nonzero(sunk[1:] & ~sunk[:-1]))
    if outer := body.thread(external=True):
        # A worm has a deep thread, and a plain bore.
        confidence = CLEAR if modelled or outer.major - outer.minor < 0.2 * outside else POSSIBLE
        found = Evidence("It is a sleeve with a thread outside")
    elif len(knurl) >= _LEAST_KNURL_FACES and body.turned_at(bore.radius, False) + (
        modelled.patches if modelled else ()
    ):
        found, confidence = Evidence("It is a knurled sleeve"), CLEAR if grooves or modelled else PLAIN
    elif body.details:
        return
    elif grooves:
        found = Evidence("It is a sleeve with grooves that hold it", grooves)
        confidence = PLAIN if modelled or (sized.is_exact and grooves > 1) else POSSIBLE
    else:
        found, confidence = Evidence("It is a plain sleeve"), PLAIN if modelled else REMOTE
    if sized.is_exact or confidence >= PLAIN:
        thread = modelled.patches if modelled else body.turned_at(bore.radius, outward=False)
        dimensions = {"length": body.length, "outer_diameter": outside}
        span = (0.0, body.length) if body.is_through else (bore.low, bore.high)
        faces = {"thread": thread, "bore": thread}
        yield verdict(
            body, "insert", None, dimensions, confidence, (found, spread, length), sized=sized, span=span, faces=faces
        )
