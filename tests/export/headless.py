"""Documents that a worker builds and saves, since the GUI's tests have no other FreeCAD without a GUI."""

import FreeCAD as App

from freecad.asmsemantics.document import saving


def drilled_blocks(path):
    document = App.newDocument("Blocks")
    holder = document.addObject("App::Part", "Holder")
    drilled = holder.newObject("Part::Cut", "Drilled")
    drilled.Base, drilled.Tool = holder.newObject("Part::Box", "Block"), holder.newObject("Part::Cylinder", "Drill")
    drilled.Tool.Placement.Base = (5, 5, 0)
    copy = document.addObject("App::Link", "Copy")
    copy.LinkedObject, copy.Placement.Base = drilled, (30, 0, 0)
    document.addObject("Part::Sphere", "Spare").Visibility = False
    document.recompute()
    saving.save(document, path, colors={"Drilled": (1, 0, 0), "Copy": (0, 0, 1)})
    App.closeDocument(document.Name)


def hinge_and_analysis(path):
    import JointObject
    import ObjectsFem

    document = App.newDocument("Hinge")
    assembly = document.addObject("Assembly::AssemblyObject", "Assembly")
    joints = assembly.newObject("Assembly::JointGroup", "Joints")
    base, arm = assembly.newObject("Part::Box", "Base"), assembly.newObject("Part::Box", "Arm")
    arm.Placement.Base = (0, 0, 10)
    JointObject.GroundedJoint(joints.newObject("App::FeaturePython", "Ground"), base)
    joint = joints.newObject("App::FeaturePython", "Joint")
    JointObject.Joint(joint, JointObject.JointTypes.index("Revolute"))
    joint.Detach1 = joint.Detach2 = True
    joint.Reference1, joint.Reference2 = (base, ["", ""]), (arm, ["", ""])
    joint.Placement1 = App.Placement(arm.Placement)
    ObjectsFem.makeAnalysis(document).addObject(ObjectsFem.makeConstraintTie(document, "Tie"))
    document.recompute()
    saving.save(document, path)
    App.closeDocument(document.Name)
