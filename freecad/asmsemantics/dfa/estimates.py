"""The times of one item, by hand and by machine, from the fuzzy rules."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ..model.dfa import Estimate, HandledItem, Score
from ..model.verdicts import Evidence
from .rules import Case
from .tables import Answer, Tables


class Estimator:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        # By quantity: the items for which the user's table has no row.
        self.uncovered: dict[str, dict[str, None]] = {}
        ideal = Case()
        self._ideal_manual = self.handling(ideal), self._tables.ask("insertion", ideal).value
        efficiency, cost = (tables.ask(quantity, ideal).value for quantity in ("orienting_efficiency", "feeder_cost"))
        self._ideal_automatic = self._feeding(ideal, efficiency, cost), tables.ask("machine_insertion", ideal).value

    def handling(self, case: Case) -> float:
        return self._tables.ask("handling", case).value

    def changeover(self) -> float:
        return self._tables.ask("changeover", Case(securing="screw")).value

    def item(
        self,
        components: tuple[str, ...],
        case: Case,
        codes: Mapping[str, float],
        necessity: tuple[float, str],
        changeover: float,
    ) -> HandledItem:
        """`codes` holds the part's degree in each code; `changeover` its share in seconds of a change of tool."""

        def ask(quantity: str, asked: Case = case) -> Answer:
            answer = self._tables.ask(quantity, asked)
            if answer.uncovered:
                self.uncovered.setdefault(quantity, {})[components[0]] = None
            return answer

        def blended(quantity: str) -> float:
            return sum(degree * ask(quantity, replace(case, code=code)).value for code, degree in codes.items())

        handling, insertion = ask("handling"), ask("insertion")
        efficiency, cost = blended("orienting_efficiency"), blended("feeder_cost")
        by_bowl, by_hand = self._feeding(case, efficiency, cost), handling.value * ask("hand_loading").value
        necessary, reason = necessity
        evidence = [*_evidence("Handling", handling), *_evidence("Insertion", insertion)]
        if changeover:
            evidence.append(Evidence("Insertion: its share of a change of screw and tool", changeover, unit="s"))
        return HandledItem(
            components,
            case.securing,
            necessary,
            reason,
            _estimate((handling.value, insertion.value + changeover), self._ideal_manual, necessary),
            _estimate((min(by_bowl, by_hand), ask("machine_insertion").value), self._ideal_automatic, necessary),
            efficiency,
            cost,
            by_bowl <= by_hand,
            tuple(evidence),
        )

    def scores(self, items: list[HandledItem]) -> tuple[Score, Score]:
        """By hand, and by machine."""
        minimum = sum(item.necessary for item in items)
        return (
            _score([item.manual for item in items], sum(self._ideal_manual), minimum),
            _score([item.automatic for item in items], sum(self._ideal_automatic), minimum),
        )

    def _feeding(self, case: Case, efficiency: float, cost: float) -> float:
        """Seconds of a plain feeder: a dearer one counts as running for longer."""
        return cost * case.size / (self._tables.ask("track_speed", case).value * efficiency)


def _estimate(times: tuple[float, float], ideal: tuple[float, float], necessary: float) -> Estimate:
    eases = [1.0 if time <= best else best / time for time, best in zip(times, ideal)]
    return Estimate(*times, merit=100 * (sum(eases) + necessary) / 3)


def _score(estimates: list[Estimate], ideal: float, minimum: float) -> Score:
    if not estimates:
        return Score(ideal_time=ideal)
    time = sum(estimate.time for estimate in estimates)
    efficiency = min(1.0, minimum * ideal / time) if time else 1.0
    return Score(time, ideal, efficiency, sum(estimate.merit for estimate in estimates) / len(estimates))


def _evidence(operation: str, answer: Answer) -> list[Evidence]:
    return [
        Evidence(
            f"{operation}: {rule.note or 'a row of your table'}{'' if degree > 0.995 else f' ({degree:.0%})'}",
            rule.value * degree,
            unit="s",
        )
        for rule, degree in answer.rules
    ]
