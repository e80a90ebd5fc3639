"""What would be left hanging in the air if some bodies were taken away."""

from __future__ import annotations

from collections import deque
from collections.abc import Set


class Support:
    def __init__(self, graph: list[set[int]]) -> None:
        self._graph = graph
        self._trees: dict[int, dict[int, int]] = {}

    def stranded(self, group: Set[int], present: Set[int], base: int) -> set[int]:
        """The bodies that only the group joins to the base."""
        graph, towards_base = self._graph, self._tree(present, base)
        found: set[int] = set()
        safe, cut_off = {base}, set(group)

        def leads_to_base(body: int) -> bool:
            """By the way that it had at first, which mostly holds, since the outermost parts go first."""
            way = []
            while body not in safe and body not in cut_off and body in present and body in towards_base:
                way.append(body)
                body = towards_base[body]
            (safe if body in safe else cut_off).update(way)
            return body in safe

        for start in sorted({other for body in group for other in graph[body] if other in present} - group):
            if start in found:
                continue
            reached, waiting = {start}, deque([start])
            while waiting and not leads_to_base(waiting[0]):
                fresh = (graph[waiting.popleft()] & present) - group - reached
                reached |= fresh
                waiting.extend(fresh)
            (safe if waiting else found).update(reached)
        return found

    def _tree(self, present: Set[int], base: int) -> dict[int, int]:
        """For each body the next on a shortest way to the base, among those present when it was first asked for."""
        if base not in self._trees:
            tree = self._trees[base] = {base: base}
            reached = [base]
            for body in reached:  # it grows
                fresh = [other for other in self._graph[body] if other in present and other not in tree]
                tree |= dict.fromkeys(fresh, body)
                reached += fresh
        return self._trees[base]
