import FreeCAD as App
import Mesh
import Part
import pytest
from FreeCAD import Vector

from freecad.asmsemantics import InputError, Progress, analyze
from freecad.asmsemantics.document import hidden_by_us
from freecad.asmsemantics.formats import limits
from freecad.asmsemantics.model.declared import Declared
from tests.document.blocks import add, at, block, centers, problems, read, solids


def test_placements_of_nested_parts_add_up(document):
    inner = add(document, "App::Part", "Inner", Group=[block(document, "Block")], Placement=at(10))
    add(document, "App::Part", "Outer", Group=[inner], Placement=at(0, 0, 5, turn=90))
    assert centers(document) == {"Outer.Inner.Block": (-2, 11, 8)}
    assert read(document).occurrences[0].parent == "Outer.Inner"


def test_links_share_their_source_which_counts_while_it_is_visible(document):
    source = block(document, "Block", 100)
    first = add(document, "App::Link", "First", LinkedObject=source, Placement=at(10))
    add(document, "App::Link", "Chained", LinkedObject=first, Placement=at(20))
    add(document, "App::Link", "Relative", LinkedObject=source, LinkTransform=True, Placement=at(30))
    assert centers(document) == {
        "Block": (101, 2, 3),
        "First": (11, 2, 3),
        "Chained": (21, 2, 3),
        "Relative": (131, 2, 3),
    }
    occurrences = read(document).occurrences
    assert len({each.brep.key for each in occurrences}) == 1
    assert [each.id for each in occurrences if each.declared.link_source] == ["Block"]
    source.Visibility = False
    assert "Block" not in centers(document)
    assert read(document).hidden == 1
    assert "Block" in centers(document, include_hidden=True)


@pytest.mark.parametrize("expanded", [False, True])
def test_an_array_gives_its_visible_elements_and_keeps_its_visible_source(document, expanded):
    array = add(
        document, "App::Link", "Row", LinkedObject=block(document, "Block"), ShowElement=expanded, ElementCount=3
    )
    array.Placement = at(0, 50)
    for index, element in enumerate(array.ElementList):
        element.Placement = at(10 * index)
    if not expanded:
        array.PlacementList = [at(10 * index) for index in range(3)]
    array.setElementVisible("1", False)
    assert centers(document) == {"Block": (1, 2, 3), "Row.0": (1, 52, 3), "Row.2": (21, 52, 3)}


def test_a_link_group_places_its_members(document):
    add(
        document,
        "App::LinkGroup",
        "Group",
        ElementList=[block(document, "A"), block(document, "B", 5)],
        Placement=at(z=7),
    )
    assert centers(document) == {"Group.A": (1, 2, 10), "Group.B": (6, 2, 10)}


@pytest.mark.parametrize("scale", [(-1, 1, 1), (1, -1, 1), (2, 2, 2), (-2, -2, -2), (1, 2, 3), (-1, 2, 1), (-1, -1, 1)])
def test_scaled_and_mirrored_links(document, scale):
    source = block(document, "Block", Visibility=False)
    add(document, "App::Link", "Link", LinkedObject=source, Placement=at(10, turn=90), ScaleVector=Vector(*scale))
    x, y, z = scale
    assert centers(document) == {"Link": (10 - 2 * y, x, 3 * z)}
    (solid,) = solids(read(document)).values()
    assert solid.Volume == pytest.approx(48 * abs(x * y * z))
    if len(set(map(abs, scale))) == 1:
        assert {face.Surface.TypeId for face in solid.Faces} == {"Part::GeomPlane"}


def test_a_mirrored_subassembly_mirrors_the_places_of_its_parts(document):
    part = add(document, "App::Part", "Part", Group=[block(document, "Block", 10)])
    add(document, "App::Link", "Link", LinkedObject=part, ScaleVector=Vector(-1, 1, 1))
    assert centers(document) == {"Part.Block": (11, 2, 3), "Link.Block": (-11, 2, 3)}


def test_operands_never_count_and_the_source_of_a_mirror_does(document):
    stock, tool = block(document, "Stock"), block(document, "Tool", 1)
    cut = add(document, "Part::Cut", "Cut", Base=stock, Tool=tool)
    add(document, "App::Part", "Part", Group=[stock, tool, cut])
    add(document, "Part::Compound", "Pair", Links=[block(document, "A", 10), block(document, "B", 20)])
    add(document, "Part::Mirroring", "Mirror", Source=block(document, "C", 30), Normal=Vector(1, 0, 0))
    add(document, "App::Link", "Spare", LinkedObject=tool, Placement=at(40))
    document.recompute()
    assert centers(document, include_hidden=True) == {
        "Part.Cut": (0.5, 2, 3),
        "Pair.Solid1": (11, 2, 3),
        "Pair.Solid2": (21, 2, 3),
        "C": (31, 2, 3),
        "Mirror": (-31, 2, 3),
        "Spare": (41, 2, 3),
    }


def test_the_base_of_a_fillet_counts_only_where_it_is_shown_in_its_place(document):
    base = block(document, "Base")
    fillet = add(document, "Part::Fillet", "Fillet", Base=base, Edges=[(1, 0.5, 0.5)])
    document.recompute()
    base.Visibility = True
    assert list(centers(document)) == ["Fillet"]
    fillet.Visibility = False
    assert list(centers(document)) == ["Base"]


def test_a_draft_array_replaces_its_base(document):
    import Draft

    base = block(document, "Block")
    for name, linked in (("Linked", True), ("Copied", False)):
        Draft.make_ortho_array(base, Vector(10, 0, 0), n_x=2, n_y=1, use_link=linked).Label = name
    document.recompute()
    base.Visibility = True
    assert sorted(centers(document).values()) == [(1, 2, 3), (1, 2, 3), (11, 2, 3), (11, 2, 3)]


def test_a_body_is_one_component_with_what_it_declares(document):
    import Materials

    body = add(document, "PartDesign::Body", "Body", Placement=at(10))
    body.newObject("PartDesign::AdditiveBox", "Box")
    body.newObject("PartDesign::Plane", "Datum")
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement = at(z=10)
    sketch.addGeometry(Part.Circle(Vector(5, 4, 0), Vector(0, 0, 1), 1))
    document.recompute()
    hole = body.newObject("PartDesign::Hole", "Hole")
    hole.Profile, hole.ThreadType, hole.Threaded = sketch, "ISOMetricProfile", True
    hole.ThreadSize = next(size for size in hole.getEnumerationsOfProperty("ThreadSize") if size.startswith("M4"))
    body.ShapeMaterial = Materials.MaterialManager().getMaterial("92589471-a6cb-4bbc-b748-d425a17dea7d")
    document.recompute()
    snapshot = read(document)
    (occurrence,) = snapshot.occurrences
    (tapped,) = occurrence.declared["threaded_holes"]
    assert (occurrence.id, snapshot.problems) == ("Body", ())
    assert (tapped["thread"][:2], tapped["centers"], tapped["axis"]) == ("M4", ((5, 4, 10),), (0, 0, 1))
    assert (occurrence.declared["material"], occurrence.declared["density"]) == ("CalculiX-Steel", pytest.approx(7900))
    assert "standard" not in occurrence.declared and occurrence.declared.get("length", 0) == 0


@pytest.mark.parametrize(("case", "length", "millimetres"), [(str.lower, "16", 16), (str.title, "1 1/4in", 31.75)])
def test_a_fastener_declares_its_size(document, case, length, millimetres):
    screw = add(document, "Part::FeaturePython", "Screw", Shape=Part.makeCylinder(3, 16))
    for name, value in {"type": "ISO4762", "diameter": "M6", "length": length, "baseObject": ""}.items():
        setattr(screw.addProperty("App::PropertyString", case(name)), case(name), value)
    add(document, "App::Link", "Link", LinkedObject=screw)
    expected = Declared(standard="ISO4762", thread="M6", length=millimetres, names=("Screw",))
    assert read(document).occurrences[1].declared == expected


def test_folders_are_left_out_of_paths_and_list_nothing_twice(document):
    inner, loose = block(document, "Inner"), block(document, "Loose", 10)
    add(
        document, "App::Part", "Part", Group=[add(document, "App::DocumentObjectGroup", "Folder", Group=[inner]), inner]
    )
    top = add(document, "App::DocumentObjectGroup", "Top", Group=[loose])
    found = {each.id: (each.address.root, each.address.subname) for each in read(document).occurrences}
    assert found == {"Part.Inner": ("Part", "Inner."), "Loose": ("Loose", "")}
    top.Visibility = False
    assert list(centers(document)) == ["Part.Inner"]


def test_assemblies_and_links_to_them(document):
    import JointObject

    source = block(document, "Block", Visibility=False)
    inner = add(document, "Assembly::AssemblyObject", "Inner", Type="Assembly")
    member = inner.newObject("App::Link", "Member")
    member.LinkedObject, member.Placement = source, at(10)
    JointObject.GroundedJoint(inner.newObject("Assembly::JointGroup", "Joints").newObject("App::FeaturePython"), member)
    outer = add(document, "Assembly::AssemblyObject", "Outer", Type="Assembly")
    link = outer.newObject("Assembly::AssemblyLink", "Sub")
    link.LinkedObject, link.Placement = inner, at(z=20)
    document.recompute()
    assert sorted(centers(document).values()) == [(11, 2, 3), (11, 2, 23)]
    assert read(document).problems == ()


def test_faces_are_numbered_as_on_the_object(document):
    first, second = Part.makeBox(1, 1, 1), Part.makeCylinder(1, 2, Vector(5, 0, 0))
    glued = Part.makeBox(1, 1, 1, Vector(10, 0, 0)).generalFuse([Part.makeBox(1, 1, 1, Vector(11, 0, 0))])[0]
    add(document, "Part::Feature", "Mixed", Shape=Part.makeCompound([Part.makePlane(1, 1), first, second]))
    add(document, "Part::Feature", "Glued", Shape=glued, Placement=at(3, turn=30))
    snapshot = read(document)
    assert len(snapshot.occurrences) == 4
    for occurrence, solid in zip(snapshot.occurrences, solids(snapshot).values()):
        whole = document.getObject(occurrence.address.root).Shape
        for face, number in zip(solid.Faces, occurrence.face_numbers or range(1, 7)):
            assert whole.Faces[number - 1].CenterOfMass.isEqual(face.CenterOfMass, 1e-9)


def test_what_is_not_solid_is_named_and_the_rest_is_read(document):
    faces = Part.makeBox(2, 4, 6).Faces
    add(document, "Part::Feature", "Closed", Shape=Part.Shell(faces), Placement=at(10))
    add(document, "Part::Feature", "Open", Shape=Part.Shell(faces[:5]))
    add(document, "Part::Feature", "Leaking", Shape=Part.Solid(Part.Shell(faces[:5])))
    add(document, "Part::Feature", "Wire", Shape=faces[0].OuterWire)
    add(document, "Mesh::Feature", "Scan", Mesh=Mesh.createBox(1, 1, 1))
    add(document, "App::Link", "Dangling")
    add(document, "Part::Box", "Uncomputed")
    add(document, "App::Link", "Flat", LinkedObject=document.Closed, ScaleVector=Vector(1, 0, 1))
    assert centers(document) == {"Closed": (11, 2, 3)}
    assert problems(read(document)) == {
        "Open": "open_shell",
        "Leaking": "open_shell",
        "Scan": "mesh",
        "Dangling": "broken_link",
        "Uncomputed": "no_shape",
        "Flat": "broken_solid",
    }


def test_points_and_endless_lines_are_no_lost_parts_but_an_empty_shape_is(document):
    block(document, "Block")
    add(document, "Part::Feature", "Point", Shape=Part.Vertex(Vector()))
    add(document, "Part::Feature", "Axis", Shape=Part.Line(Vector(), Vector(0, 0, 1)).toShape())
    add(document, "Part::Feature", "Lost", Shape=Part.Compound([]))
    assert not document.Axis.Shape.Vertexes
    assert problems(read(document)) == {"Lost": "no_shape"}


def test_a_document_of_hidden_objects_says_so(document):
    block(document, "Block", Visibility=False)
    with pytest.raises(InputError, match=r"Scene.*nothing solid.*include_hidden"):
        read(document)


def test_what_we_hide_is_still_read_and_comes_back(document):
    source, theirs = block(document, "Block"), block(document, "Theirs", Visibility=False)
    array = add(document, "App::Link", "Row", LinkedObject=source, ShowElement=False, ElementCount=2)
    add(document, "App::Part", "Part", Group=[block(document, "Inner")])
    before = read(document).occurrences
    hidden_by_us.hide(each.address for each in read(document, include_hidden=True).occurrences if each.id != "Row.0")
    assert (source.Visibility, document.Inner.Visibility, array.isElementVisible("1")) == (False, False, 0)
    assert [each.id for each in read(document).occurrences] == [each.id for each in before]
    hidden_by_us.show(document)
    assert (source.Visibility, document.Inner.Visibility, array.isElementVisible("1")) == (True, True, 1)
    assert not theirs.Visibility
    assert not hidden_by_us.recorded(document)


def test_an_unchanged_shape_is_not_dumped_again_and_a_change_shows(document):
    part = block(document, "Block")
    document.recompute()
    analysis = analyze(document)
    part.Label = "Renamed"
    assert analysis.is_current
    part.Placement = at(0.001)
    assert not analysis.is_current
    assert read(document).occurrences[0].brep is analysis.snapshot.occurrences[0].brep
    part.Placement = at(0)
    assert analysis.is_current
    part.Shape = Part.makeBox(2, 4, 7)
    assert not analysis.is_current
    App.closeDocument(document.Name)
    assert (analysis.is_current, analysis.document) == (False, None)
    assert analysis.components[0].volume == pytest.approx(48)


def test_reading_reports_a_step_for_each_object_and_changes_nothing(document):
    for index in range(20):
        add(document, "App::Link", "Link", LinkedObject=block(document, "Block", index))
    document.recompute()
    steps, before = [], document.Content
    analyze(document, progress=Progress(lambda *step: steps.append(step)))
    assert len(steps) >= 3 * 40
    assert document.Content == before


def test_links_that_multiply_are_refused(document, monkeypatch):
    monkeypatch.setattr(limits, "COMPONENTS", 500)
    level = block(document, "Block")
    for _ in range(12):
        level = add(document, "App::Link", "Link", LinkedObject=level, ShowElement=False, ElementCount=10)
    with pytest.raises(InputError, match="more than 500 components"):
        read(document)


def test_nesting_is_limited(document):
    level = block(document, "Block")
    for _ in range(limits.NESTING + 1):
        level = add(document, "App::LinkGroup", "Group", ElementList=[level])
    with pytest.raises(InputError, match=f"nested more than {limits.NESTING} deep"):
        read(document)


def scripted_group(document, kind, name, *members):
    group = document.addObject(kind, name)
    group.addExtension("App::GroupExtensionPython")
    group.Group = list(members)
    return group


def test_a_scripted_group_is_a_folder_that_may_draw_a_shape_of_its_own(document):
    folder = add(document, "App::DocumentObjectGroup", "Walls", Group=[block(document, "Wall", 10)])
    level = scripted_group(document, "App::GeometryPython", "Level", folder, block(document, "Slab", 20))
    site = scripted_group(document, "Part::FeaturePython", "Site", level)
    assert centers(document) == {"Wall": (11, 2, 3), "Slab": (21, 2, 3)}
    assert centers([(site, "Level.Walls.")], clearance_limit=0) == {"Wall": (11, 2, 3)}
    site.Shape = Part.makeBox(2, 4, 6)
    assert centers(document) == {"Wall": (11, 2, 3), "Slab": (21, 2, 3), "Site": (1, 2, 3)}


def test_a_member_that_freecad_cannot_place_is_named(document):
    folder = add(document, "App::DocumentObjectGroup", "Walls", Group=[block(document, "Wall", 10)])
    site = scripted_group(document, "Part::FeaturePython", "Site", folder)
    add(document, "App::Link", "Copy", LinkedObject=site, Placement=at(50))
    assert problems(read(document)) == {"Copy.Wall": "broken_link"}
