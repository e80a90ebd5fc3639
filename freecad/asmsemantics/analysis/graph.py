"""The assembly as a graph."""

from __future__ import annotations

import networkx as nx

from ..model.known import Known


def build(known: Known) -> nx.MultiGraph:
    """A node for each component, by its id, and an edge for each interface, keyed by its id."""
    graph = nx.MultiGraph()
    graph.add_nodes_from((part.id, {"label": part.label, "component": part}) for part in known.assembly)
    graph.add_edges_from(
        (*row.components, row.id, {"kind": row.kind, "geometry": row.geometry, "interface": row})
        for row in known.interfaces
    )
    return graph
