"""The kinds of export. The call, the command line and the workbench are all made from this table.

It loads without FreeCAD, so the writers are listed apart, in `writers.py`.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ..model.errors import InputError
from .options import FemOptions, Option, Options, RobotOptions, StepOptions, TableOptions


@dataclass(frozen=True)
class ExportKind:
    name: str
    suffixes: tuple[str, ...]  # the first is the usual one; none for a folder
    title: str
    help: str
    options_class: type[Options] = Options
    stages: tuple[str, ...] = ()  # beyond the default ones

    @cached_property
    def options(self) -> tuple[Option, ...]:
        return self.options_class.offered()

    def checked(self, given: Mapping[str, object]) -> Options:
        """The options as the writer gets them; None stands for the default. Raises `InputError`."""
        offered = {option.name: option for option in self.options}
        if unknown := sorted(given.keys() - offered.keys()):
            has = ", ".join(offered) or "none"
            raise InputError(f"the export {self.name!r} has no option {unknown[0]!r}; it has {has}")
        values = {name: value for name, value in given.items() if value is not None}
        for name, value in values.items():
            offered[name].check(value)
        return self.options_class(**values)


HTML = ExportKind(
    "html",
    (".html", ".htm"),
    "Design review page",
    "One web page with the findings, the fasteners, the graph, the mechanism and the DFA worksheet",
    stages=("dfa",),
)
STEP = ExportKind(
    "step",
    (".step", ".stp"),
    "STEP with attributes",
    "The assembly, with each occurrence's function, designation, dimensions, mobility and rigid group",
    StepOptions,
)
ANNOTATED = ExportKind(
    "annotated",
    (".FCStd",),
    "Annotated copy",
    "A copy of the document with the results as properties, which opens without this add-on",
)
TABLES = ExportKind(
    "tables",
    (),
    "Tables",
    "The components, their interactions, the bill of materials and the findings, as CSV files",
    TableOptions,
)
GRAPH = ExportKind(
    "graph", (".graphml", ".dot", ".gv"), "Graph", "The components and their interfaces, as GraphML or DOT"
)
ASSEMBLY = ExportKind(
    "assembly",
    (".FCStd",),
    "Assembly with joints",
    "A FreeCAD Assembly with the machine's bodies, and the joints between them",
)
URDF = ExportKind(
    "urdf",
    (".urdf",),
    "URDF robot",
    "The machine's links and joints, with meshes, masses and limits, as URDF",
    RobotOptions,
)
ROS = ExportKind(
    "ros",
    (),
    "ROS 2 package",
    "The URDF robot in a package that is named after its folder, with a launch file for RViz",
    RobotOptions,
)
MJCF = ExportKind(
    "mjcf",
    (".xml", ".mjcf"),
    "MuJoCo model",
    "The machine with meshes, masses, actuators, gearing and closed loops, as MJCF",
    RobotOptions,
)
INSTRUCTIONS = ExportKind(
    "instructions",
    (".html",),
    "Assembly instructions",
    "The steps of assembly with pictures, as one web page",
)
EXPLODED = ExportKind(
    "exploded",
    (".FCStd",),
    "Exploded view",
    "A FreeCAD Assembly whose exploded view has a move for each step of assembly",
)
FEM = ExportKind(
    "fem",
    (),
    "Finite-element model",
    "Imprinted parts, named surfaces, ties, contacts and bolts, for Gmsh and CalculiX",
    FemOptions,
)
KINDS = {
    kind.name: kind
    for kind in (HTML, STEP, ANNOTATED, TABLES, GRAPH, ASSEMBLY, URDF, ROS, MJCF, INSTRUCTIONS, EXPLODED, FEM)
}


def kind_named(name: object) -> ExportKind:
    if not isinstance(name, str) or name not in KINDS:
        raise InputError(f"there is no export {name!r}; choose from {', '.join(KINDS)}")
    return KINDS[name]
