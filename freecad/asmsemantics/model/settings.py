"""The settings of one analysis."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    contact_tolerance: float = 0.01  # a gap or an overlap this thin is a contact
    clearance_limit: float = 1.0  # facing surfaces up to this far apart are a clearance
    include_hidden: bool = False
    release_clamps: bool = False
    time_limit: float = 60.0  # seconds for one job in a worker
    planning_time: float = 300.0  # seconds for the buildability stage
    cache: str | None = None  # a folder that keeps measurements between runs
    conventions: str | None = None  # a TOML file
    bom: str | None = None  # a CSV file to check against the geometry
    dfa_tables: str | None = None
    tools: str | None = None
