"""The machine as MuJoCo's MJCF. Equality constraints close its loops and turn its gears."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element, SubElement

from ...geometry.frames import Array, Frame
from ...kernel.brep import placement
from ...model.wording import listed
from ..options import RobotOptions
from ..request import Request
from .masses import Inertia
from .meshes import METRES, folder_beside
from .robot import Robot, color, metres, note_if_guessed, numbers, robot_of, si_factor, write_xml
from .tree import Link, Mount

# MuJoCo's constraints are springs, and by default so soft that a steel linkage opens by millimetres.
_TIME_STEP = "0.0005"
_STIFF = {"solref": "0.001 1", "solimp": "0.999 0.9999 0.001"}
_DEEPEST = 90  # bodies within bodies in one file; MuJoCo's reader of XML refuses deep nesting
_LARGEST_EXEMPT_LINKAGE = 24  # joints


def write(request: Request[RobotOptions]) -> None:
    folder = folder_beside(request.path)
    robot = robot_of(request, request.path.parent / folder)
    root = Element("mujoco", model=robot.name)
    SubElement(root, "compiler", angle="radian", autolimits="true", meshdir=folder)
    SubElement(root, "option", timestep=_TIME_STEP, integrator="implicitfast")
    _add_defaults(SubElement(root, "default"))
    assets = SubElement(root, "asset")
    for meshes in robot.meshes.values():
        for file in (*meshes.visual, *meshes.collision):
            SubElement(assets, "mesh", name=_asset(file), file=file)
    world = SubElement(root, "worldbody")
    SubElement(world, "light", directional="true", dir="-0.3 0.5 -1", castshadow="false")
    bodies: dict[Link, Element] = {}
    files = {request.path: root}
    for number, link in enumerate(robot.tree.links):
        outer = bodies[link.mount.parent] if link.mount else world
        if link.depth and not link.depth % _DEEPEST:
            name = f"{folder}/bodies-{len(files)}.xml"
            SubElement(outer, "include", file=name)
            outer = files[request.path.parent / name] = Element("mujocoinclude")
        bodies[link] = _add_body(outer, robot, link.name, link, link.mount)
        _add_shapes(bodies[link], robot, link, color(number))
    bodies[robot.tree.links[0]].set("quat", _quaternion(robot.upright))
    contacts, equalities = SubElement(root, "contact"), SubElement(root, "equality")
    for first, second in sorted({tuple(sorted((a.name, b.name))) for a, b in _exempt(robot)}):
        SubElement(contacts, "exclude", body1=first, body2=second)
    for loop in robot.tree.loops:
        _close(equalities, bodies[loop.parent], robot, loop)
    _add_gearing(root, equalities, robot)
    _add_actuators(SubElement(root, "actuator"), robot)
    for path, element in files.items():
        write_xml(element, path)
    if passing := [link.name for links in _linkages(robot) for link in links]:
        request.omit(
            f"The links of one linkage do not collide with each other; only limits stop them: {listed(passing)}."
        )
    if any(mount.joint for mount in robot.tree.mounts) and not robot.driven:
        request.omit("No joint has an actuator, so there is nothing to control; choose one for a joint.")


def _exempt(robot: Robot) -> Iterator[tuple[Link, Link]]:
    """The links that do not collide. Those of a linkage pass each other more closely than their hulls could."""
    yield from robot.touching()
    yield from ((mount.parent, mount.child) for mount in robot.tree.mounts)
    for links in _linkages(robot):
        yield from itertools.combinations(links, 2)


def _linkages(robot: Robot) -> Iterator[list[Link]]:
    for mounts in robot.tree.linkages.values():
        if len(mounts) <= _LARGEST_EXEMPT_LINKAGE:
            yield list(dict.fromkeys(link for mount in mounts for link in (mount.parent, mount.child)))


def _asset(file: str) -> str:
    return PurePosixPath(file).stem


def _add_defaults(defaults: Element) -> None:
    SubElement(defaults, "equality", _STIFF)
    SubElement(defaults, "joint", {f"{name}limit": value for name, value in _STIFF.items()})
    visual, collision = (SubElement(defaults, "default", {"class": name}) for name in ("visual", "collision"))
    SubElement(visual, "geom", type="mesh", contype="0", conaffinity="0", group="2")
    SubElement(collision, "geom", type="mesh", group="3")


def _is_pinned(robot: Robot, loop: Mount) -> bool:
    """Whether shared points can stand for the joint. They have no value, which a drive, a gear or a limit needs."""
    assert loop.joint
    is_set = loop.joint.id in robot.limits.chosen.joints or loop.joint.limits != (None, None) or loop.joint.driven
    is_stopped = loop.joint.linkage_dof != 1 and any(robot.range_of(loop, axis, False) for axis in loop.axes)
    is_geared = any(mount is loop for terms in robot.tree.gearing for mount, _, _ in terms)
    return loop.joint.motion in ("revolute", "spherical") and not (is_set or is_stopped or is_geared)


def _add_body(outer: Element, robot: Robot, name: str, link: Link, mount: Mount | None) -> Element:
    """A link, or its twin at the end of a loop. Twins share its mass equally, which keeps their weld stiff."""
    body = SubElement(outer, "body", name=name, pos=metres(link.origin - (mount.parent.origin if mount else 0)))
    twins = sum(not _is_pinned(robot, loop) for loop in robot.tree.closing.get(link, ()))
    note_if_guessed(body, robot, link)
    _add_inertia(body, robot.inertias[link].weighing(robot.inertias[link].mass / (1 + twins)), link.origin)
    for axis in mount.axes if mount else ():
        assert mount
        joint = SubElement(body, "joint", name=mount.name_of(axis), type="hinge" if axis.turns else "slide")
        joint.attrib |= {"pos": metres(axis.point - link.origin), "axis": numbers(axis.direction.round(12))}
        if not axis.advance and (ends := robot.range_of(mount, axis, dead_points=False)):
            joint.set("range", numbers(ends))
        if axis is mount.main_axis:
            values = {"damping": robot.drives[mount].damping, "armature": robot.drives[mount].armature}
            joint.attrib |= {key: f"{value:.4g}" for key, value in values.items() if value}
    return body


def _add_actuators(actuators: Element, robot: Robot) -> None:
    """Each is named after its joint, and a control of 0 holds the joint where it is drawn, unless it is an effort."""
    for mount in robot.driven:
        drive, name = robot.drives[mount], mount.name_of(mount.main_axis)
        kp, kv, efforts = f"{drive.stiffness:.4g}", f"{drive.braking:.4g}", numbers((-drive.effort, drive.effort))
        common = {"name": name, "joint": name, "forcerange": efforts}
        if drive.actuator == "effort":
            SubElement(actuators, "motor", common, ctrlrange=efforts)
        elif drive.actuator == "velocity":  # it follows the integral of its control, and so does not creep under load
            servo = {"dyntype": "integrator", "biastype": "affine", "gainprm": kp, "biasprm": f"0 -{kp} -{kv}"}
            SubElement(actuators, "general", common | servo, ctrlrange=numbers((-drive.velocity, drive.velocity)))
        else:
            element = SubElement(actuators, "position", common, kp=kp, kv=kv)
            if ends := robot.range_of(mount, mount.main_axis, dead_points=True):
                element.set("ctrlrange", numbers(ends))


def _quaternion(frame: Frame) -> str:
    x, y, z, w = placement(frame).Rotation.Q
    return numbers(round(term, 12) for term in (w, x, y, z))


def _add_inertia(body: Element, inertia: Inertia, origin: Array) -> None:
    terms = numbers(inertia.tensor[(0, 1, 2, 0, 0, 1), (0, 1, 2, 1, 2, 2)] * METRES**2)
    SubElement(body, "inertial", pos=metres(inertia.center - origin), mass=numbers([inertia.mass]), fullinertia=terms)


def _add_shapes(body: Element, robot: Robot, link: Link, rgba: str) -> None:
    for part, meshes in robot.shapes(link):
        pose = {"pos": metres(part.center - link.origin), "quat": _quaternion(part.frame)}
        for file in meshes.visual:
            SubElement(body, "geom", {"class": "visual", "mesh": _asset(file), **pose, "rgba": rgba})
        for file in meshes.collision:
            SubElement(body, "geom", {"class": "collision", "mesh": _asset(file), **pose})


def _close(equalities: Element, parent: Element, robot: Robot, loop: Mount) -> None:
    """A ball is one shared point and a hinge two. Any other joint leads to a twin of the link, welded to it."""
    assert loop.joint
    if not _is_pinned(robot, loop):
        twin = _add_body(parent, robot, f"{loop.name}_twin", loop.child, loop)
        SubElement(equalities, "weld", name=loop.name, body1=twin.attrib["name"], body2=loop.child.name)
        return
    axis = loop.axes[0]
    offsets = (-loop.joint.size, loop.joint.size) if loop.joint.motion == "revolute" else (0.0,)
    for number, offset in enumerate(offsets, 1):
        anchor = metres(axis.point + offset * axis.direction - loop.parent.origin)
        pair = {"body1": loop.parent.name, "body2": loop.child.name}
        SubElement(equalities, "connect", {"name": f"{loop.name}_point{number}", **pair}, anchor=anchor)


def _add_gearing(root: Element, equalities: Element, robot: Robot) -> None:
    """As tendons: MuJoCo's equality of two joints leaves their ratio out of its stiffness, so a lead screw gives."""
    tendons = Element("tendon")
    for terms in robot.tree.gearing:
        factors = {mount.name_of(axis): si_factor(axis, factor) for mount, axis, factor in terms}
        tendon = SubElement(tendons, "fixed", name=f"gearing{len(tendons) + 1}")
        for name, factor in factors.items():
            SubElement(tendon, "joint", joint=name, coef=numbers([factor * METRES]))
        SubElement(equalities, "tendon", tendon1=tendon.attrib["name"])
    if len(tendons):
        root.append(tendons)
