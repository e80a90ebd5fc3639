"""A solid's exact inertia."""

from __future__ import annotations

import numpy as np

from ..geometry.frames import Array
from ..model.assembly import Brep
from .brep import load


def gyration(brep: Brep) -> Array:
    """The inertia (3, 3) about its centre for each unit of mass, in mm². Call it through `run_jobs`."""
    solid = load(brep).Solids[0]
    return np.array(solid.MatrixOfInertia.A).reshape(4, 4)[:3, :3] / solid.Volume
