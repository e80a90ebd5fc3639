"""The machine stage."""

from __future__ import annotations

from dataclasses import replace

from ..model.known import Known
from ..model.machine import Body, Machine
from ..model.progress import Cancelled
from ..model.verdicts import Problem, content_id
from . import bodies, freedoms
from .clusters import Clusters
from .conflicts import conflicts
from .forms import Forms
from .gathering import Gathering
from .given import Given
from .grounding import Grounding
from .hinges import Hinges
from .joints import joint_of
from .pieces import Pieces
from .questions import questions
from .search import Search
from .slides import Slides
from .transmissions import Transmissions
from .weighing import Weighing


def run(known: Known) -> Machine:
    try:
        return _recovered(known)
    except Cancelled:
        raise
    except Exception as error:  # whatever a strange assembly does to a rule, it must not cost the run
        return _undecided(known, error)


def _undecided(known: Known, error: Exception) -> Machine:
    names = tuple(each.id for each in sorted(known.assembly, key=lambda each: (-each.volume, each.id)))
    whole = Body(content_id("body", tuple(sorted(names))), "Assembly", names, grounded=True, presumed=names[1:])
    message = f"What moves is not known, and all is shown as one body, because a rule failed: {error!r}"
    return Machine((whole,), problems=(Problem("rule_failed", "machine", (), message),))


def _recovered(known: Known) -> Machine:
    assembly, given = known.assembly, Given(known)
    pieces, forms = Pieces(known, given.within_items()), Forms(assembly)
    known.progress.begin("Recovering the machine")
    gathered = Gathering(known, pieces, forms, frozenset(name for pair in given.parted for name in pair))
    given.add_to(gathered.relations, pieces, gathered.carriers)
    clusters = Clusters(pieces.all, [forms.volume(piece) for piece in pieces.all], gathered.relations)
    for hardware, carrier in gathered.carriers.items():
        clusters.merge(clusters.of(hardware), clusters.of(carrier))
    hinges = Hinges(assembly, clusters, gathered.rounds, forms)
    slides = Slides(known, clusters, gathered.rounds, forms)
    search = Search(clusters, Weighing(known, clusters, hinges, slides), hinges, forms, known)
    chosen = search.joints(gathered.rolling)
    ground = Grounding(assembly, clusters, forms, chosen).join_all(given.ground) or next(iter(clusters), None)
    if ground is None:
        return Machine()
    depth = bodies.depths(ground, clusters, chosen)
    bodies.carry_the_rest(known, pieces, clusters, depth, chosen)
    held = [joint for joint in chosen if not joint.reading.site.is_free]
    rows = bodies.bodies(known, depth, bodies.grounds(depth, clusters, held))
    order = {body.id: number for number, body in enumerate(rows.values())}
    joints = sorted(
        (joint_of(joint, known, pieces, clusters, rows, depth) for joint in held),
        key=lambda joint: (order[joint.bodies[1]], order[joint.bodies[0]]),
    )
    machine = Machine(tuple(rows.values()), tuple(joints))
    machine = freedoms.counted(replace(machine, couplings=Transmissions(known, machine).all()))
    return replace(
        machine,
        questions=questions(known, machine, [*held, *search.rejected]),
        problems=tuple(conflicts(known, machine, gathered.relations)),
    )
