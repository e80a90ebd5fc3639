"""The best orientation in a bowl feeder (sections 6.2 and 6.3), and the code that names it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations

from ..model.dfa import Envelope, FeatureKind, Form, FormFeature, Orientation
from . import fuzzy
from .tables import Tables

VERY_SMALL, LARGE = 4.0, 120.0  # mm, of the envelope's greatest dimension
_END_FOR_END = 0b11  # the half turns about x and y, among a feature's `tells_apart`
_ROWS = {
    0: "either end may lead",
    1: "it hangs in a slot by its large end",
    2: "a step tells its ends apart",
    3: "a recess on an end and the side tells its ends apart",
    4: "a recess on the side tells its ends apart",
    5: "a recess in an end tells its ends apart",
    7: "only a feature off the axis tells its ends apart",
    8: "only small features tell its ends apart",
}
# By the third digit of a part that is not rotational.
_KIND_OF_DIGIT: tuple[FeatureKind | None, ...] = (
    None,
    "step",
    "step",
    "step",
    "groove",
    "groove",
    "groove",
    "cavity",
    "other",
)
_COLUMNS = {
    0: "it needs no turning about its axis",
    2: "a step on the side turns it",
    3: "a step on an end turns it",
    4: "a step on an end and the side turns it",
    5: "a groove seen from the end turns it",
    6: "a groove in an end turns it",
    7: "a groove in the side turns it",
    8: "only holes or small features can turn it",
}


@dataclass(frozen=True)
class _Way:
    """One feature's way to meet a row or a column; a fuzzy location gives it several."""

    feature: FormFeature | None
    degrees: Mapping[int, float]


def orient(form: Form, tables: Tables) -> Orientation:
    return _rotational(form, tables) if form.envelope.rotational else _prismatic(form, tables)


def code(orientation: Orientation, envelope: Envelope, traits: Mapping[str, float]) -> str:
    size = max(envelope.dimensions)
    has = {trait: degree >= 0.5 for trait, degree in traits.items()}
    fourth = has["flexible"] + 2 * has["tangling"] + 4 * has["sticky"]
    fifth = (size < VERY_SMALL) + 2 * (size > LARGE) + 4 * has["abrasive"]
    return f"{orientation.digits}{fourth}{fifth}"


def first_digit(envelope: Envelope) -> tuple[int, dict[int, float]]:
    """The digit, and how far the envelope belongs to each."""
    if envelope.rotational:
        length, diameter = envelope.dimensions
        ratio = round(length / diameter, 4)
        not_disc, long = (fuzzy.above(ratio, limit, fuzzy.RATIO_BLUR) for limit in (0.8, 1.5))
        return (ratio >= 0.8) + (ratio > 1.5), {0: 1 - not_disc, 1: not_disc - long, 2: long}
    a, b, c = envelope.dimensions
    slender, thin = round(a / b, 4), round(a / c, 4)
    long, flat = fuzzy.above(slender, 3, fuzzy.RATIO_BLUR), fuzzy.above(thin, 4, fuzzy.RATIO_BLUR)
    return 7 if slender > 3 else 6 if thin > 4 else 8, {6: (1 - long) * flat, 7: long, 8: (1 - long) * (1 - flat)}


def _blend(first: Mapping[int, float], second: Mapping[int, float], third: Mapping[int, float]) -> dict[str, float]:
    degrees = {f"{a}{b}{c}": p * q * r for a, p in first.items() for b, q in second.items() for c, r in third.items()}
    return {digits: degree for digits, degree in degrees.items() if degree > 0}


def _rotational(form: Form, tables: Tables) -> Orientation:
    first, firsts = first_digit(form.envelope)
    rows, columns = _rows(form), _columns(form)

    def worth(row: Mapping[int, float], column: Mapping[int, float]) -> float:
        return sum(degree * tables.objective(digits) for digits, degree in _blend({first: 1}, row, column).items())

    row, column = max(((r, c) for r in rows for c in columns), key=lambda ways: worth(ways[0].degrees, ways[1].degrees))
    second = max(row.degrees, key=lambda digit: (row.degrees[digit], worth({digit: 1}, column.degrees)))
    third = max(column.degrees, key=lambda digit: (column.degrees[digit], worth(row.degrees, {digit: 1})))
    # The main feature is the one that is harder to use.
    used = [(worth(row.degrees, {0: 1}), row, second), (worth({0: 1}, column.degrees), column, third)]
    ways = [way for _, way, digit in sorted(used, key=lambda item: item[0]) if digit]
    main = ways[0].feature if ways else None
    return Orientation(
        f"{first}{second}{third}",
        tuple(dict.fromkeys(way.feature for way in ways if way.feature)),
        None if not ways else "other" if main is None or (main.small and main.kind != "cavity") else main.kind,
        _blend(firsts, row.degrees, column.degrees),
        f"{_ROWS[second]}, and {_COLUMNS[third]}",
    )


def _rows(form: Form) -> list[_Way]:
    """The ways to tell the part's ends apart."""
    if form.reversible:
        return [_Way(None, {0: 1})]
    useful = [feature for feature in form.features if feature.tells_apart & _END_FOR_END and not feature.ignored]
    ways = []
    for feature in useful:
        if feature.small:
            continue
        if form.hangs_by is not None and feature is form.features[form.hangs_by]:
            ways.append(_Way(feature, {1: 1}))
        if feature.view == "profile" and feature.kind == "step":
            ways.append(_Way(feature, {2: 1}))
        elif feature.location and not feature.round:
            ways.append(_Way(feature, {7: 1}))
        elif (at := feature.location) and feature.kind in ("groove", "cavity"):
            ways.append(_Way(feature, {3: at.both, 4: at.side, 5: at.end}))
    return _distinct(ways) or [_Way(useful[0] if useful else None, {8: 1})]


def _columns(form: Form) -> list[_Way]:
    """The ways to turn the part about its axis."""
    off_axis = [feature for feature in form.features if not (feature.round or feature.ignored)]
    if form.symmetry.beta == 0 or not off_axis:
        return [_Way(None, {0: 1})]
    ways = []
    for feature in off_axis:
        if feature.small or not (at := feature.location):
            continue
        if feature.kind == "step":
            ways.append(_Way(feature, {2: at.side, 3: at.end, 4: at.both}))
        elif feature.kind == "groove":
            ways.append(_Way(feature, {5: 1} if feature.through else {6: at.end + at.both, 7: at.side}))
    return _distinct(ways) or [_Way(off_axis[0], {8: 1})]


def _distinct(ways: list[_Way]) -> list[_Way]:
    """Of features that do the same, the first, which is the largest."""
    kept: dict[tuple[tuple[int, float], ...], _Way] = {}
    for way in ways:
        kept.setdefault(tuple(way.degrees.items()), way)
    return list(kept.values())


def _prismatic(form: Form, tables: Tables) -> Orientation:
    first, firsts = first_digit(form.envelope)

    def digits(features: tuple[FormFeature, ...]) -> tuple[int, int]:
        """With the first feature as the main one."""
        second = {"xyz": 0, "x": 1, "y": 2, "z": 3}.get(form.half_turns, 5 if len(features) > 1 else 4)
        return second, _third_digit(features[0]) if features else 8 if form.wrong_turns else 0

    def worth(*features: FormFeature) -> float:
        return tables.objective("{}{}{}".format(first, *digits(features)))

    chosen = tuple(sorted(_orienting_features(form, worth), key=worth))
    second, third = digits(chosen)
    if chosen:
        description = "it is oriented by " + " and ".join(map(_name, chosen))
    else:
        description = "no one or two features orient it" if form.wrong_turns else "its envelope alone orients it"
    degrees = _blend(firsts, {second: 1}, {third: 1})
    return Orientation(f"{first}{second}{third}", chosen, _KIND_OF_DIGIT[third], degrees, description)


def _orienting_features(form: Form, worth: Callable[..., float]) -> tuple[FormFeature, ...]:
    """One or two features that rule out every wrong way to lie, tried in the order of section 6.2."""
    best: dict[tuple[str, int, int], FormFeature] = {}
    for feature in form.features:
        if told := feature.tells_apart & form.wrong_turns:
            best.setdefault((feature.view, _third_digit(feature), told), feature)
    sets: list[tuple[FormFeature, ...]] = [(feature,) for feature in best.values()]
    sets += combinations(best.values(), 2)
    enough = [found for found in sets if not form.wrong_turns & ~(found[0].tells_apart | found[-1].tells_apart)]

    def rank(features: tuple[FormFeature, ...]) -> tuple[float, ...]:
        hidden = sum(feature.view == "solid" for feature in features)
        return (
            any(_third_digit(feature) == 8 for feature in features),
            hidden > 0,
            len(features),
            hidden,
            len({feature.view for feature in features}),
            -min(map(worth, features)),
            -round(sum(feature.size for feature in features), 2),
        )

    return min(enough, key=rank, default=())


def _third_digit(feature: FormFeature) -> int:
    """A feature that no outline shows counts as a cavity, unless it only breaks an edge."""
    if feature.view == "solid":
        return 8 if feature.form in ("chamfer", "fillet") or (feature.small and feature.kind != "cavity") else 7
    return 8 if feature.kind == "other" else "xyz".index(feature.view) + (1 if feature.kind == "step" else 4)


def _name(feature: FormFeature) -> str:
    if feature.view == "solid":
        return f"a {feature.form or feature.kind} that no outline shows"
    return f"a {'notch' if feature.kind == 'other' else feature.kind} seen along {feature.view}"
