"""What the DFA view says of a part, in words."""

from __future__ import annotations

from ...model.dfa import Assessment, FormFeature, HandledItem, Symmetry
from ...model.verdicts import Evidence
from ..text import length, number, quantity, tr, words


def summary(part: Assessment, item: HandledItem) -> str:
    form = part.form
    sizes = zip("LD" if form.envelope.rotational else "ABC", form.envelope.dimensions)
    necessity = {0.0: tr("Not needed"), 1.0: tr("Needed")}.get(item.necessary) or tr("{:.0%} needed").format(
        item.necessary
    )
    material = tr("{}, assumed").format(part.material.name) if part.material.source == "default" else part.material.name
    mass = quantity(float(f"{part.mass:.3g}"), "g")
    return "\n".join(
        (
            f"{tr('Code')} {part.code}: {part.orientation.description}.",
            f"{', '.join(f'{name} {length(size)}' for name, size in sizes)}; {mass} ({material}).",
            tr("{} about its own axis; {} as it goes in.").format(
                _turns(form.symmetry), _turns(part.insertion_symmetry)
            ),
            f"{necessity}: {item.reason}.",
        )
    )


def evidence(part: Assessment, item: HandledItem, automatic: bool) -> tuple[Evidence, ...]:
    feeding = (
        Evidence(tr("Orienting efficiency"), f"{item.orienting_efficiency:.0%}"),
        Evidence(tr("Feeder cost, against a plain bowl"), item.feeder_cost),
        Evidence(tr("Fed from a bowl") if item.bowl_fed else tr("Loaded by hand, which is quicker than a bowl")),
        Evidence(tr("Securing"), words(item.securing)),
    )
    return (*(feeding if automatic else item.evidence), *part.form.evidence)


def feature_note(feature: FormFeature) -> str:
    capability = {
        1: tr("It alone can orient the part."),
        2: tr("It leaves one half turn open."),
        3: tr("With one of its twins it can orient the part."),
        4: tr("It looks the same after any half turn."),
    }[feature.capability]
    lines = [tr("Ignored for feeding: {}.").format(feature.ignored) if feature.ignored else capability]
    if at := feature.location:
        places = ((tr("on an end"), at.end), (tr("on an end and the side"), at.both), (tr("on the side"), at.side))
        lines.append(", ".join(f"{degree:.0%} {place}" for place, degree in places if degree))
    return "\n".join(lines)


def _turns(symmetry: Symmetry) -> str:
    return f"α {number(symmetry.alpha)}°, β {number(symmetry.beta)}°"
