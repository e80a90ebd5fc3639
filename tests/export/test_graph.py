import json
import shutil
import subprocess
from xml.etree import ElementTree

import networkx as nx
import pytest

from freecad import asmsemantics
from tests.export.support import HOSTILE, hostile_row, read_outside
from tests.press import analyzed_press, press_shapes
from tests.scenes import analyze_shapes, box


def read_back(analysis, path):
    asmsemantics.export_file(analysis, "graph", path)
    return nx.read_graphml(path, force_multigraph=True)


def test_networkx_reads_the_press(tmp_path):
    graph = read_back(analyzed_press(), tmp_path / "a.graphml")
    assert set(graph) == set(press_shapes())
    assert graph.number_of_edges() == len(analyzed_press().interfaces)
    assert graph.nodes["SetScrew"]["function"] == "set_screw"
    assert "thread" in {edge.get("meaning") for edge in graph["SetScrew"]["Foot"].values()}


def test_labels_stay_text_in_graphml(tmp_path):
    graph = read_back(hostile_row(), tmp_path / "a.graphml")
    assert nx.shortest_path(graph, HOSTILE[0], HOSTILE[-1]) == list(HOSTILE)
    assert [edge["area_mm2"] for edge in graph[HOSTILE[2]][HOSTILE[3]].values()] == [pytest.approx(100)]
    assert list(read_back(analyze_shapes({"bell\a": box((1, 1, 1))}), tmp_path / "b.graphml")) == ["bell\ufffd"]


def test_networkx_reads_dot(tmp_path):
    asmsemantics.export_file(hostile_row(), "graph", tmp_path / "a.dot")
    graph = read_outside("dot", tmp_path / "a.dot")
    assert [json.loads(node["component"]) for node in graph["nodes"].values()] == list(HOSTILE)
    assert [json.loads(edge["kind"]) for _, _, edge in graph["edges"]] == ["interference", *["contact"] * 4]


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_draws_labels_as_they_are(tmp_path):
    asmsemantics.export_file(hostile_row(), "graph", tmp_path / "a.gv")
    drawn = ElementTree.fromstring(subprocess.check_output(["dot", "-Tsvg", tmp_path / "a.gv"]))
    assert [text.text for text in drawn.findall(".//{*}text")] == list(HOSTILE)
