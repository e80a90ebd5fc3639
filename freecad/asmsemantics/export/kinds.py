"""The kinds of export. The call, the command line and the workbench are all made from this table.

The module `export/<module>.py` of a kind has `write(request, **options)`, which writes `request.path`. The
workbench calls it in a thread. What it needs of an open document, it reads in `take(document)`, which is called first.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ..model.errors import InputError

# "components" is a list of ids, which the workbench takes from the selection. "texts" and "numbers" map a name to a
# value, and are typed as NAME=VALUE.
OptionType = Literal["switch", "text", "number", "file", "components", "texts", "numbers"]


@dataclass(frozen=True)
class Option:
    """The writer gets it only if the user gave it, so its default is in the signature of `write`."""

    name: str
    type: OptionType
    help: str
    choices: tuple[str, ...] = ()  # of a text; the first is the default


@dataclass(frozen=True)
class ExportKind:
    name: str
    module: str
    suffixes: tuple[str, ...]  # the first is the usual one; none for a folder
    title: str
    help: str
    options: tuple[Option, ...] = ()
    stages: tuple[str, ...] = ()  # beyond the default ones


_ROBOT_OPTIONS = (
    Option("names", "texts", "a name of your own for a joint, or for a link by its name or any of its components"),
    Option("masses", "numbers", "a link's mass in kg, by its name or any of its components"),
    Option("density", "number", "of custom parts that have no material, in kg/m³; without it they are steel"),
)
_KINDS: tuple[ExportKind, ...] = (
    ExportKind(
        "html",
        "review_page",
        (".html", ".htm"),
        "Design review page",
        "One web page with the findings, the fasteners, the graph, the mechanism and the DFA worksheet",
        stages=("dfa",),
    ),
    ExportKind(
        "step",
        "step",
        (".step", ".stp"),
        "STEP with attributes",
        "The assembly, with each occurrence's function, designation, dimensions, mobility and rigid group",
        (Option("interfaces", "switch", "add the contacts, overlaps and clearances as surfaces and curves"),),
    ),
    ExportKind(
        "annotated",
        "annotated",
        (".FCStd",),
        "Annotated copy",
        "A copy of the document with the results as properties, which opens without this add-on",
    ),
    ExportKind(
        "tables",
        "tables",
        (),
        "Tables",
        "The components, their interactions, the bill of materials and the findings, as CSV files",
        (Option("decimal_comma", "switch", "write 1,5 for 1.5, and semicolons between the cells"),),
    ),
    ExportKind(
        "graph",
        "graph",
        (".graphml", ".dot", ".gv"),
        "Graph",
        "The components and their interfaces, as GraphML or DOT",
    ),
    ExportKind(
        "assembly",
        "mechanism.assembly",
        (".FCStd",),
        "Assembly with joints",
        "A FreeCAD Assembly with a rigid body for each group, and the joints between them",
    ),
    ExportKind(
        "urdf",
        "mechanism.urdf",
        (".urdf",),
        "URDF robot",
        "A link for each rigid group, with meshes, masses and joints, as URDF",
        _ROBOT_OPTIONS,
    ),
    ExportKind(
        "mjcf",
        "mechanism.mjcf",
        (".xml", ".mjcf"),
        "MuJoCo model",
        "A body for each rigid group, with meshes, masses, joints and closed loops, as MJCF",
        _ROBOT_OPTIONS,
    ),
    ExportKind(
        "instructions",
        "instructions",
        (".html",),
        "Assembly instructions",
        "The steps of assembly with pictures, as one web page",
        stages=("buildability",),
    ),
    ExportKind(
        "fem",
        "fem.folder",
        (),
        "Finite-element model",
        "Imprinted parts, named surfaces, ties, contacts and bolts, for Gmsh and CalculiX",
        (
            Option("components", "components", "only these, with the joints among them; a screw brings its stack"),
            Option("models", "texts", "tie, contact or none by an interface's id; solid or beam by a screw's"),
            Option("bolts", "text", "how bolts are modelled", ("solid", "beam")),
            Option("pretension", "number", "of every bolt, in N"),
            Option("pretensions", "numbers", "in N, by a screw's id"),
            Option("friction", "number", "in contacts; 0.2 unless given"),
            Option(
                "material", "text", "of parts that have none: a name, or Young's modulus in MPa and Poisson's ratio"
            ),
            Option("bolt_material", "text", "the same for screws"),
            Option("loads", "texts", "supports and forces in N, such as Foot.Face3=fixed or 'Arm.Face2=0 0 -100'"),
            Option("table", "file", "an edited joints.csv"),
            Option("mesh_size", "number", "the longest side of an element, in mm"),
            Option("solve", "switch", "run CalculiX too"),
        ),
    ),
)
KINDS = {kind.name: kind for kind in _KINDS}


def kind_named(name: object) -> ExportKind:
    if not isinstance(name, str) or name not in KINDS:
        raise InputError(f"there is no export {name!r}; choose from {', '.join(KINDS)}")
    return KINDS[name]


def named_values(option: Option, entries: list[str]) -> dict[str, str | float]:
    """The value of a "texts" or "numbers" option, from entries typed as NAME=VALUE."""
    values: dict[str, str | float] = {}
    for entry in entries:
        name, equals, text = entry.rpartition("=")
        if not (equals and name.strip()):
            raise InputError(f"{option.name}: {entry!r} must be written as NAME=VALUE")
        try:
            values[name.strip()] = float(text) if option.type == "numbers" else text.strip()
        except ValueError:
            raise InputError(f"{option.name}: {text.strip()!r} is not a number") from None
    return values
