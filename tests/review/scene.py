"""Revisions as another export gives them: other names, another order, another place, and other frames."""

import random

import Part

from tests.scenes import box, cylinder, random_pose


def exported(shapes, seed, keep_names=False):
    """The shapes, and the name that each has been given."""
    names = list(shapes)
    random.Random(seed).shuffle(names)
    given = {name: name if keep_names else f"Solid{number}" for number, name in enumerate(names)}
    matrix = random_pose(seed).toMatrix()
    return {given[name]: shapes[name].transformed(matrix, True) for name in names}, given


def pin(x, y, length=12):
    return cylinder(2, length, (x, y, 5))


def plate():
    return box((100, 60, 5))


def fixture():
    """Four equal pins on a plate. Only the block at one corner tells them apart."""
    pins = {f"Pin{index}": pin(x, y) for index, (x, y) in enumerate(((20, 15), (80, 15), (80, 45), (20, 45)))}
    return {"Plate": plate(), "Block": box((10, 8, 6), (2, 1, 5)), **pins}


def as_step(shapes, path):
    Part.makeCompound(list(shapes.values())).exportStep(str(path))
    return path
