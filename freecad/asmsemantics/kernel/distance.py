"""The least distance between two solids."""

from __future__ import annotations

import numpy as np

from ..geometry.frames import Array, Frame
from ..model.assembly import Brep
from . import brep


def nearest_points(first: Brep, second: Brep, relative: Frame) -> tuple[float, Array]:
    """The distance, and the point halfway across it in the first solid's frame. A job for a worker."""
    distance, pairs, _ = brep.load(first).distToShape(brep.placed(second, relative))
    return distance, np.array([tuple(point) for point in pairs[0]]).mean(axis=0)
