"""The assembly as STEP, with the results as user-defined attributes of each occurrence."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping

from ..analysis.diagram import kind_of
from ..analysis.interface_shapes import interface_shapes
from ..document import properties
from ..document.properties import Attribute, Property
from ..formats import step_attributes
from ..formats.step_attributes import MAKER
from ..formats.step_products import Usage
from ..geometry.frames import Frame
from ..kernel.step_geometry import geometry_of
from ..kernel.workers import Failure, run_jobs
from ..model.assembly import Brep
from ..model.wording import some
from . import rebuilding, step_source
from .options import StepOptions
from .palette import INTERFACES, rgb
from .request import Request
from .step_model import ProductUse, StepModel
from .step_original import original_model
from .step_rebuilt import rebuilt_model
from .step_writer import Product, StepWriter

_LONGEST_TEXT = 1500  # characters; with every one escaped, a string stays within the standard's 32,769 bytes


def write(request: Request[StepOptions]) -> None:
    taken = step_source.taken(request)
    model = original_model(request, taken) or rebuilt_model(
        request, taken.looks if taken else rebuilding.appearances(request)
    )
    writer = StepWriter(model.last, model.is_ap242)
    _add(writer, model.top, [Attribute(step_attributes.FORMAT_ATTRIBUTE, "integer", step_attributes.FORMAT)])
    _components(request, writer, model)
    if request.review_text:
        _add(writer, model.top, _in_pieces(request.review_text))
        request.omit("The file holds your decisions and their reasons.")
    # A file of the first format has its interfaces among its own products.
    has_interfaces = f"'{step_attributes.INTERFACE_ATTRIBUTE}'".encode() in model.head
    if request.options.interfaces and request.known.interfaces and not has_interfaces:
        interfaces = _interfaces(request, writer)
        if model.holder:
            writer.occurrence(model.holder, interfaces, "Interfaces", None)
    added = step_attributes.BEGIN.encode(), b"\n", writer.text(), step_attributes.END.encode(), b"\n"
    with request.path.open("wb") as file:
        file.writelines((model.head, b"" if model.head.endswith(b"\n") else b"\n"))
        file.writelines(text.replace(b"\n", b"\r\n") if model.head.endswith(b"\r\n") else text for text in added)
        file.write(model.tail)


def _add(writer: StepWriter, owner: int, attributes: Iterable[Attribute]) -> None:
    for attribute in attributes:
        writer.attribute(owner, attribute, MAKER)


def _components(request: Request[StepOptions], writer: StepWriter, model: StepModel) -> None:
    """A usage in a subassembly that repeats stands for several occurrences. It gets what holds for them all."""
    gathered = properties.gather(request.known)
    repeated: dict[Usage, list[list[Attribute]]] = {}
    for done, (site, components) in enumerate(model.components.items()):
        request.known.progress.step(done, len(model.components))
        attributes = _attributes_at(site, components, gathered)
        if site.chain and model.uses[site.chain[-1]] > 1:
            repeated.setdefault(site.chain[-1], []).append(attributes)
            _add(writer, writer.higher_usage(site.chain), attributes)
        else:
            _add(writer, site.chain[-1].number if site.chain else site.root, attributes)
    for usage, (first, *others) in repeated.items():
        if len(others) + 1 == model.uses[usage]:
            common = set(first).intersection(*others)
            _add(writer, usage.number, (each for each in first if each in common and "/" not in each.name))


def _attributes_at(site: ProductUse, components: Mapping[str, str], gathered: list[Property]) -> list[Attribute]:
    def of(component: str) -> list[Attribute]:
        return [Attribute(step_attributes.ID_ATTRIBUTE, "text", component), *properties.of(gathered, [component])]

    if site.is_part and len(components) == 1:
        return of(*components.values())
    each_one = [each._replace(name=f"{below}/{each.name}") for below, name in components.items() for each in of(name)]
    return [*(properties.of(gathered, components.values()) if site.is_part else ()), *each_one]


def _in_pieces(review: str) -> Iterable[Attribute]:
    text = json.dumps(json.loads(review), ensure_ascii=False, separators=(",", ":"))
    for number, start in enumerate(range(0, len(text), _LONGEST_TEXT), 1):
        yield Attribute(step_attributes.REVIEW_ATTRIBUTE.format(number), "text", text[start : start + _LONGEST_TEXT])


def _interfaces(request: Request[StepOptions], writer: StepWriter) -> Product:
    """An overlap is written as its surface, so that no program counts it as material."""
    known = request.known
    rows = [row for row in known.interfaces if any(known.assembly[c].occurrence.selected for c in row.components)]
    shapes = interface_shapes(known, rows)
    distinct = [shape for shape in dict.fromkeys(shapes) if isinstance(shape, Brep)]
    jobs = [([(shape, Frame.identity())], True) for shape in distinct]
    geometries = dict(zip(distinct, run_jobs(geometry_of, jobs, known.settings.time_limit, known.progress)))
    whole, products, missing = writer.product("Interfaces"), dict[tuple[Brep, str], Product](), []
    for row, shape in zip(rows, shapes):
        pair = " and ".join(known.assembly[component].label for component in row.components)
        if isinstance(shape, Failure) or isinstance(geometry := geometries[shape], Failure):
            missing.append(f"the {row.kind} of {pair}")
            continue
        name, kind = f"{row.geometry} {row.kind}", kind_of(known, row)
        if (shape, kind) not in products:
            products[shape, kind] = writer.product(name, geometry, [(rgb(INTERFACES[kind]),)])
        usage = writer.occurrence(whole, products[shape, kind], f"{name} of {pair}", row.frame)
        texts = {step_attributes.INTERFACE_ATTRIBUTE: row.id, "Kind": row.kind, "Geometry": row.geometry}
        if convention := known.functions.conventions.get(row.id):
            texts["Convention"] = convention.name
        attributes = [Attribute(title, "text", text) for title, text in texts.items()]
        _add(writer, usage.number, [*attributes, Attribute("Components", "texts", tuple(row.components))])
    if missing:
        request.omit(f"The kernel could not build {len(missing)} of the interfaces: {some(missing)}.")
    return whole
