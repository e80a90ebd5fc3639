"""The components and their interfaces as GraphML or DOT."""

from __future__ import annotations

import networkx as nx

from .request import Request


def write(request: Request) -> None:
    graph = nx.MultiGraph()
    graph.add_nodes_from((part.id, {"label": part.label}) for part in request.known.assembly)
    graph.add_edges_from((*row.components, row.id, {"kind": row.kind}) for row in request.known.interfaces)
    nx.write_graphml(graph, request.path)
