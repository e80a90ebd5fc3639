"""The text of a STEP assembly: products, occurrences, colours and user-defined attributes."""

from __future__ import annotations

import io
import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property

from .. import __version__
from ..document.properties import Attribute
from ..formats import step_attributes
from ..formats.colors import Color, commonest
from ..formats.step_entities import real, renumbered, string
from ..formats.step_products import NAMED_USAGE, Usage
from ..geometry.frames import Frame
from ..kernel.step_geometry import Geometry

_SCHEMA = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }"
BEGINNING = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('An assembly with user-defined attributes'),'2;1');\n"
ENDING = b"ENDSEC;\nEND-ISO-10303-21;\n"
# The colours of a solid: none, one for all its faces, or one for each and then those of any further shapes.
Paint = tuple[Color | None, ...]


@dataclass(frozen=True, eq=False)
class Product:
    """The numbers of its entities."""

    definition: int
    representation: int
    context: int
    placements: list[int]  # its own origin, then the place of each member
    items: list[int]  # its solids


class StepWriter:
    """Numbers its entities from `last` + 1. Each method that adds one returns its number, and `text` gives all."""

    def __init__(self, last: int = 0, is_ap242: bool = True) -> None:
        self.last, self._is_ap242 = last, is_ap242
        self._text = io.BytesIO()
        self._products: list[Product] = []
        self._shared: dict[str, int] = {}
        self._styled: list[int] = []

    def header(self, name: str) -> None:
        now, program = datetime.now(UTC).isoformat(timespec="seconds"), f"Assembly Semantics {__version__}"
        self._write(
            f"{BEGINNING}FILE_NAME({string(name)},'{now}',(''),(''),'{program}','{program}','');\n"
            f"FILE_SCHEMA(('{_SCHEMA}'));\nENDSEC;\nDATA;\n"
        )
        self._add(
            "APPLICATION_PROTOCOL_DEFINITION('international standard','ap242_managed_model_based_3d_engineering',"
            f"2014,#{self._application})"
        )

    def product(self, name: str, geometry: Geometry | None = None, paints: Sequence[Paint] = ()) -> Product:
        """`paints` has one for each solid."""
        mechanical = self._once(f"PRODUCT_CONTEXT('',#{self._application},'mechanical')")
        design = self._once(f"PRODUCT_DEFINITION_CONTEXT('part definition',#{self._application},'design')")
        product = self._add(f"PRODUCT({string(name)},{string(name)},'',(#{mechanical}))")
        self._add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#{product}))")
        formation = self._add(f"PRODUCT_DEFINITION_FORMATION('','',#{product})")
        definition = self._add(f"PRODUCT_DEFINITION('design','',#{formation},#{design})")
        shape = self._add(f"PRODUCT_DEFINITION_SHAPE('','',#{definition})")
        # Its representation lists the places of its members, so it is written last.
        made = Product(definition, self._reserve(), self._new_context(), [self._placement(Frame.identity())], [])
        self._products.append(made)
        self._add(f"SHAPE_DEFINITION_REPRESENTATION(#{shape},#{made.representation})")
        if geometry:
            offset, self.last = self.last, self.last + geometry.last
            self._text.write(renumbered(geometry.text, offset))
            made.items.extend(offset + item for item in geometry.items)
            for number in geometry.representations:
                self._add(f"SHAPE_REPRESENTATION_RELATIONSHIP('','',#{made.representation},#{offset + number})")
            if len(paints) != len(geometry.items):
                paints = [(commonest(color for paint in paints for color in paint),)] * len(geometry.items)
            for item, faces, paint in zip(made.items, geometry.faces, paints):
                self._paint(item, [offset + face for face in faces], paint)
        return made

    def occurrence(
        self,
        whole: Product,
        member: Product,
        name: str,
        frame: Frame | None,
        is_named: bool = False,
        color: Color | None = None,
    ) -> Usage:
        """The frame is in the coordinates of the whole; None is its origin. `is_named`: otherwise than its product."""
        if frame is not None:
            whole.placements.append(self._placement(frame))
        place = whole.placements[0 if frame is None else -1]
        usage = self._add(
            f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{NAMED_USAGE if is_named else ''}{self.last}',{string(name)},'',"
            f"#{whole.definition},#{member.definition},$)"
        )
        shape = self._add(f"PRODUCT_DEFINITION_SHAPE('','',#{usage})")
        move = self._add(f"ITEM_DEFINED_TRANSFORMATION('','',#{member.placements[0]},#{place})")
        relation = self._add(
            f"(REPRESENTATION_RELATIONSHIP('','',#{member.representation},#{whole.representation})"
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{move})SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        self._add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{relation},#{shape})")
        if color:
            context = self._add(f"SHAPE_REPRESENTATION('',(#{place}),#{whole.context})")
            self._add(f"SHAPE_DEFINITION_REPRESENTATION(#{shape},#{context})")
            style = self._add(f"PRESENTATION_STYLE_BY_CONTEXT((#{self._surface_style(color)}),#{context})")
            for item in member.items or member.placements[:1]:
                self._styled.append(self._add(f"STYLED_ITEM('color',(#{style}),#{item})"))
        return Usage(usage, whole.definition, member.definition)

    def higher_usage(self, chain: Sequence[Usage]) -> int:
        """One occurrence, named by the usages that lead to it from the top."""
        if len(chain) == 1:
            return chain[0].number
        return self._once(
            f"SPECIFIED_HIGHER_USAGE_OCCURRENCE('{'.'.join(str(usage.number) for usage in chain)}','',"
            f"'{step_attributes.MAKER}',#{chain[0].whole},#{chain[-1].member},$,"
            f"#{self.higher_usage(chain[:-1])},#{chain[-1].number})"
        )

    def attribute(self, owner: int, attribute: Attribute, maker: str = "") -> None:
        """The owner is a usage or a product's definition. Lengths are in mm, and angles in degrees."""
        title, kind, value, description = string(attribute.name), attribute.kind, attribute.value, ""
        if kind == "length":
            item = f"MEASURE_REPRESENTATION_ITEM({title},LENGTH_MEASURE({real(value)}),#{self._millimetre})"
        elif kind in ("integer", "number", "angle"):
            item = self._number(title, value, kind == "integer")
        else:
            description = {"text": "", "switch": step_attributes.SWITCH}.get(kind, step_attributes.LIST)
            text = json.dumps(value, ensure_ascii=False) if description else value
            item = f"DESCRIPTIVE_REPRESENTATION_ITEM({title},{string(text)})"
        general = self._once(f"GENERAL_PROPERTY('{maker}',{title},$)")
        definition = self._add(f"PROPERTY_DEFINITION({title},'{description}',#{owner})")
        self._add(f"GENERAL_PROPERTY_ASSOCIATION('',$,#{general},#{definition})")
        representation = self._add(f"REPRESENTATION('',(#{self._once(item)}),#{self._context})")
        self._add(f"PROPERTY_DEFINITION_REPRESENTATION(#{definition},#{representation})")

    def text(self) -> bytes:
        """Call it once, when all is added."""
        for product in self._products:
            places = _listed(product.placements)
            self._write(f"#{product.representation}=SHAPE_REPRESENTATION('',({places}),#{product.context});\n")
        if self._styled:
            kind = "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION"
            self._add(f"{kind}('',({_listed(self._styled)}),#{self._context})")
        return self._text.getvalue()

    def _number(self, title: str, value: float, is_count: bool) -> str:
        number = f"{int(value)}." if is_count else real(value)
        if self._is_ap242:
            return f"{'INTEGER' if is_count else 'REAL'}_REPRESENTATION_ITEM({title},{number})"
        return f"VALUE_REPRESENTATION_ITEM({title},{'COUNT' if is_count else 'NUMERIC'}_MEASURE({number}))"

    @property
    def _application(self) -> int:
        return self._once("APPLICATION_CONTEXT('managed model based 3d engineering')")

    @property
    def _millimetre(self) -> int:
        return self._once("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))")

    @cached_property
    def _context(self) -> int:
        return self._new_context()

    def _new_context(self) -> int:
        radian = self._once("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")
        steradian = self._once("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")
        uncertainty = self._once(
            f"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-07),#{self._millimetre},'distance_accuracy_value','')"
        )
        return self._add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#{uncertainty}))"
            f"GLOBAL_UNIT_ASSIGNED_CONTEXT((#{self._millimetre},#{radian},#{steradian}))REPRESENTATION_CONTEXT('',''))"
        )

    def _placement(self, frame: Frame) -> int:
        vectors = ("CARTESIAN_POINT", frame.origin), ("DIRECTION", frame.axis), ("DIRECTION", frame.rotation[:, 0])
        parts = [self._add(f"{kind}('',({','.join(map(real, vector))}))") for kind, vector in vectors]
        return self._add("AXIS2_PLACEMENT_3D('',#{},#{},#{})".format(*parts))

    def _paint(self, item: int, faces: list[int], paint: Paint) -> None:
        """The solid gets its commonest colour, and the faces that differ get their own."""
        by_face = list(zip(faces, paint)) if len(faces) <= len(paint) else []
        paint = paint[: len(by_face)] or paint
        if main := None if by_face and None in paint else commonest(paint):
            self._styled.append(whole := self._add(f"STYLED_ITEM('color',(#{self._style(main)}),#{item})"))
        for face, color in by_face:
            if color and color != main:
                style = f"'color',(#{self._style(color)}),#{face}"
                entity = f"OVER_RIDING_STYLED_ITEM({style},#{whole})" if main else f"STYLED_ITEM({style})"
                self._styled.append(self._add(entity))

    def _style(self, color: Color) -> int:
        return self._once(f"PRESENTATION_STYLE_ASSIGNMENT((#{self._surface_style(color)}))")

    def _surface_style(self, color: Color) -> int:
        inner = self._once(f"COLOUR_RGB('',{','.join(map(real, color))})")
        for wrapper in (
            "FILL_AREA_STYLE_COLOUR('',#{})",
            "FILL_AREA_STYLE('',(#{}))",
            "SURFACE_STYLE_FILL_AREA(#{})",
            "SURFACE_SIDE_STYLE('',(#{}))",
            "SURFACE_STYLE_USAGE(.BOTH.,#{})",
        ):
            inner = self._once(wrapper.format(inner))
        return inner

    def _reserve(self) -> int:
        self.last += 1
        return self.last

    def _once(self, entity: str) -> int:
        if entity not in self._shared:
            self._shared[entity] = self._add(entity)
        return self._shared[entity]

    def _add(self, entity: str) -> int:
        self._write(f"#{(number := self._reserve())}={entity};\n")
        return number

    def _write(self, text: str) -> None:
        self._text.write(text.encode("ascii"))


def _listed(numbers: list[int]) -> str:
    return ",\n".join(f"#{number}" for number in numbers)
