"""Threaded inserts: a short threaded sleeve whose outside grips."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...data.threads import Thread
from ...data.weights import DECISIVE, HINT, SIGN, TELLING
from ...model.parts import StandardPart
from ...shapes.outline import Run
from ...shapes.profile import TurnedProfile
from ...weighing.cues import Cue, supports, within
from .. import sizing
from ..verdict import BY_A_RESEMBLANCE, BY_PLAIN_SHAPE, BY_PROPORTIONS, PLAIN, weighed

_LEAST_KNURL_FACES = 16
_LARGEST_THREAD = 13.0


def insert(profile: TurnedProfile) -> Iterator[StandardPart]:
    if not profile.bore_runs or profile.flats:
        return
    bore = profile.main_bore
    outside, modelled = 2 * profile.radius, profile.thread(external=False)
    # Without a flange.
    gripping = 2 * max((zone.outer for zone in profile.details), default=profile.radius)

    def doubt(thread: Thread) -> float:
        # Moulded-in and heat-set inserts have a wall of about 0.7 mm and a tenth of the diameter.
        # A thread outside adds its depth.
        allowance = 2.4 if profile.thread(external=True) else 1.4
        return min(abs(gripping - 1.2 * thread.major - allowance) / (0.2 * thread.major), sizing.MOST_DOUBT)

    if bore.length < 0.55 * profile.length or not (sized := sizing.thread_for(2 * bore.radius, False, modelled, doubt)):
        return
    nominal = sized.thread.major
    if nominal > _LARGEST_THREAD or not (grip := _grip(profile, bore, sized)):
        return
    cues = (
        *grip,
        within("Outside over the thread's diameter", outside / nominal, (1.2, 2.1), 2 * DECISIVE),
        within("Length over that", profile.length / nominal, (0.6, 4.1 if profile.details else 3.1), 2 * DECISIVE),
    )
    thread = profile.thread_zones(bore.radius, external=False)
    sizes, faces = {"length": profile.length, "outer_diameter": outside}, {"thread": thread, "bore": thread}
    span = (0.0, profile.length) if profile.is_through else (bore.low, bore.high)
    part = weighed(profile, "insert", None, sizes, cues, sized=sized, span=span, faces=faces)
    if sized.is_exact or part.confidence >= PLAIN:
        yield part


def _grip(profile: TurnedProfile, bore: Run, sized: sizing.Sized) -> tuple[Cue, ...]:
    """The cues in a sleeve's outside and its bore; none where it has faces that no insert has."""
    wall, modelled = profile.radius - bore.radius, sized.modelled
    knurl = [zone for zone in profile.details if zone.inner > bore.radius + 0.25 * wall]
    ridges = np.maximum.accumulate(profile.outside), np.maximum.accumulate(profile.outside[::-1])[::-1]
    sunk = np.minimum(*ridges) - profile.outside > 0.1 * wall
    grooves = int(np.count_nonzero(sunk[1:] & ~sunk[:-1]))
    if len(profile.details) - len(knurl) > 6:
        return ()
    if outer := profile.thread(external=True):
        is_no_worm = modelled or outer.major - outer.minor < 0.4 * profile.radius
        shallow = supports("That thread is shallow, or its bore has one too", BY_PROPORTIONS, is_no_worm)
        return supports("It is a sleeve with a thread outside", BY_A_RESEMBLANCE), shallow
    if len(knurl) >= _LEAST_KNURL_FACES and (modelled or profile.turned_at(bore.radius, False)):
        more = supports("It has grooves or a modelled thread", SIGN, grooves or modelled)
        return supports("It is a knurled sleeve", BY_PLAIN_SHAPE), more
    if profile.details:
        return ()
    held = TELLING + HINT if sized.is_exact and grooves > 1 else SIGN
    return (
        supports("It is a sleeve", HINT),
        supports("It has grooves that hold it", held, grooves, grooves, topic="grip"),
        supports("Its thread is modelled", TELLING + HINT, modelled, topic="grip"),
    )
