"""The components and their interfaces as GraphML or DOT."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import networkx as nx

from ..analysis.diagram import kind_of
from ..formats.xml_text import legible
from . import sheets
from .palette import INTERFACES
from .request import Request

_TYPES = (bool, "boolean"), (int, "long"), (int | float, "double")


def write(request: Request) -> None:
    known, graph = request.known, nx.MultiGraph()
    for row in sheets.component_rows(known):
        graph.add_node(legible(row.pop("id")), **_attributes(row))
    for interface, row in zip(known.interfaces, sheets.interface_rows(known)):
        first, second, key = (legible(row.pop(column)) for column in ("first", "second", "id"))
        del row["labels"]
        graph.add_edge(first, second, key, color=INTERFACES[kind_of(known, interface)], **_attributes(row))
    lines = _graphml(graph) if request.path.suffix.lower() == ".graphml" else _dot(graph)
    with request.path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{line}\n" for line in lines)


def _attributes(row: sheets.Row) -> dict[str, Any]:
    """Neither format has an empty value."""
    cells = {name: sheets.cell(value) for name, value in row.items()}
    return {
        name: legible(cell) if isinstance(cell, str) else cell for name, cell in cells.items() if cell not in (None, "")
    }


def _graphml(graph: nx.MultiGraph) -> Iterator[str]:
    """Line by line: as a tree of elements, a large graph takes gigabytes."""
    yield '<?xml version="1.0" encoding="utf-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    keys: dict[str, tuple[set[str], set[type]]] = {}
    for scope, rows in ("node", graph.nodes(data=True)), ("edge", graph.edges(data=True)):
        for name, kind in dict.fromkeys((name, type(value)) for *_, values in rows for name, value in values.items()):
            scopes, kinds = keys.setdefault(name, (set(), set()))
            scopes.add(scope)
            kinds.add(kind)
    for name, (scopes, kinds) in keys.items():
        scope = scopes.pop() if len(scopes) == 1 else "all"
        type_name = next((text for base, text in _TYPES if all(issubclass(kind, base) for kind in kinds)), "string")
        yield f'  <key id={quoteattr(name)} for="{scope}" attr.name={quoteattr(name)} attr.type="{type_name}" />'
    quoted = {name: quoteattr(name) for name in (*keys, *graph)}

    def data(values: dict[str, Any]) -> str:
        texts = ((quoted[name], escape(str(value), {"\r": "&#13;"})) for name, value in values.items())
        return "".join(f"      <data key={key}>{text}</data>\n" for key, text in texts)

    yield '  <graph edgedefault="undirected">'
    for node, values in graph.nodes(data=True):
        yield f"    <node id={quoted[node]}>\n{data(values)}    </node>"
    for first, second, key, values in graph.edges(keys=True, data=True):
        ends = f"source={quoted[first]} target={quoted[second]}"
        yield f"    <edge {ends} id={quoteattr(key)}>\n{data(values)}    </edge>"
    yield "  </graph>\n</graphml>"


def _dot(graph: nx.MultiGraph) -> Iterator[str]:
    """Nodes are numbered, since DOT has no way to spell every name. `component` holds the id."""
    names = {component: f"n{number}" for number, component in enumerate(graph, 1)}
    yield "graph assembly {\n  overlap=false;\n  node [shape=box, style=rounded];"
    for component, values in graph.nodes(data=True):
        yield f"  {names[component]} {_listed({'component': component} | values)};"
    for first, second, key, values in graph.edges(keys=True, data=True):
        yield f"  {names[first]} -- {names[second]} {_listed({'id': key} | values)};"
    yield "}"


def _listed(values: dict[str, Any]) -> str:
    def quoted(name: str, value: Any) -> str:
        text = str(value).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\r", "\\r")
        # Graphviz reads entities in a label.
        return '"' + (text.replace("&", "&amp;") if name == "label" else text) + '"'

    return "[" + ", ".join(f"{name}={quoted(name, value)}" for name, value in values.items()) + "]"
