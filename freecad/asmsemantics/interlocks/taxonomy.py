"""Das's six tables. The first four columns are the paper's; the last is how its name is read here.

E is the Euler angle and JS the number of joint surfaces. CS is a cylindrical surface. The letters before BJS
(blocking) and FJS (free) distant joint surfaces are PD parallel, ID inclined, SD single and RD repeated.
"""

from __future__ import annotations

from typing import NamedTuple

from ..model.interlocks import Compound
from .joint import Form

OPEN, CLOSED = False, True


class Entry(NamedTuple):
    name: str
    euler_angle: str
    joint_surfaces: str
    characteristics: str
    form: Form


# fmt: off
TABLES: dict[tuple[Compound, bool], tuple[Entry, ...]] = {
    (None, OPEN): (  # Table 1
        #     Interlocking feature                   E        JS         Characteristics                Form
        Entry("plain_tongue_and_groove",             "180",   "3 to 5",  "PDBJS=1, SDBJS",              "plain"),
        Entry("tapered_tongue_and_groove",           "< 180", "3 to 5",  "IDBJS=1, SDBJS",              "tapered"),
        Entry("dovetail",                            "> 180", "3 to 5",  "IDBJS=1, SDBJS",              "dovetail"),
        Entry("cylindrical_tongue_and_groove",       "180",   "3 to 5",  "CS, PDBJS=1, SDBJS",          "round"),
        Entry("u_tongue_and_groove",                 "0",     "3",       "CS, PDBJS=0",                 "bead"),
        Entry("t_slot",                              "180",   "7",       "PDBJS=4, SDBJS",              "tee"),
        Entry("dovetailed_step",                     "> 180", "2 to 4",  "IDBJS=0",                     "hook"),
    ),
    (None, CLOSED): (  # Table 2
        Entry("plain_tongue_and_groove",             "180",   "5 to 9",  "PDBJS=2, IDBJS=0, SDBJS",     "plain"),
        Entry("tapered_tongue_and_groove",           "180",   "5 to 9",  "IDBJS≤2, PDBJS≤1",            "tapered"),
        Entry("dovetailed_step",                     "180",   "3 to 8",  "IDBJS≤2, PDBJS≤1",            "hook"),
        Entry("cylindrical_tongue_and_groove",       "180",   "3 to 4",  "CS, PDFJS≤1",                 "round"),
    ),
    ("sequential", OPEN): (  # Table 3
        Entry("multi_scarf",                         "< 180", "≥ 3",     "PDBJS>1, RDBJS",              "scarf"),
        Entry("plain_tongue_and_groove",             "180",   "≥ 5",     "PDBJS>2, IDBJS=0, RDBJS",     "plain"),
        Entry("tapered_tongue_and_groove",           "< 180", "≥ 5",     "IDBJS>2, PDBJS=0, RDBJS",     "tapered"),
        Entry("dovetail",                            "> 180", "≥ 5",     "IDBJS>2, PDBJS=0, RDBJS",     "dovetail"),
    ),
    ("sequential", CLOSED): (  # Table 4
        Entry("multi_scarf",                         "180",   "≥ 5",     "PDBJS>1, RDBJS",              "scarf"),
        Entry("multi_step",                          "180",   "≥ 5",     "PDFJS>1, IDBJS=0",            "stairs"),
        Entry("plain_tongue_and_groove",             "180",   "≥ 7",     "PDBJS>2, IDBJS=0, RDBJS",     "plain"),
        Entry("tapered_tongue_and_groove",           "180",   "≥ 7",     "IDBJS>2, PDBJS=1, RDBJS",     "tapered"),
    ),
    ("mixed", OPEN): (  # Table 5
        Entry("plain_tongue_and_groove",             "180",   "≥ 7",     "PDBJS≥2, IDBJS=0, SDBJS",     "plain"),
        Entry("tapered_tongue_and_groove",           "180",   "≥ 7",     "IDBJS≥1, PDBJS≥1, SDBJS",     "taper+plain"),
        Entry("dovetail",                            "> 180", "≥ 7",     "IDBJS≥1, PDBJS≥1, SDBJS",     "dovetail"),
        Entry("stepped_tongue_and_groove",           "180",   "≥ 6",     "PDBJS≥1, IDBJS=0, SDBJS",     "stepped"),
    ),
    ("mixed", CLOSED): (  # Table 6
        Entry("plain_tongue_and_groove",             "180",   "≥ 9",     "PDBJS>2, IDBJS=0, SDBJS",     "plain"),
        Entry("cylindrical_tongue_and_groove",       "180",   "≥ 5",     "CS, PDFJS=1, PDBJS=0, SDBJS", "round"),
        Entry("mixed_cylindrical_tongue_and_groove", "180",   "≥ 7",     "CS, PDBJS≥2, IDBJS=0, SDBJS", "round+flat"),
        Entry("tapered_tongue_and_groove",           "180",   "≥ 8",     "IDBJS≥2, PDBJS=1, SDBJS",     "tapered"),
        Entry("mixed_planar_tongue_and_groove",      "180",   "≥ 8",     "IDBJS=1, PDBJS=2, SDBJS",     "taper+plain"),
        Entry("stepped_tongue_and_groove",           "180",   "≥ 8",     "IDBJS=0, PDBJS=2, SDBJS",     "stepped"),
    ),
}
# fmt: on

MEANINGS: dict[Form, str] = {
    "plain": "Parallel walls flank a tongue",
    "tapered": "The walls close in towards the tongue's tip",
    "dovetail": "The walls spread towards the tongue's tip, so it cannot be pulled out",
    "round": "The tongue is round, and part of something larger",
    "bead": "A round bead lies in a trough beside a flat shoulder",
    "tee": "A head is held under an overhang, behind a narrower neck",
    "hook": "A wall leans over the base",
    "scarf": "Flanks in two directions alternate, with no flat between them",
    "stairs": "Square steps rise between two cheeks",
    "stepped": "A plain tongue has a step in one side",
    "round+flat": "A round tongue is joined with a flat-sided one",
    "taper+plain": "A tapered tongue is joined with a plain one",
}


def entry(form: Form, compound: Compound, closed: bool) -> Entry | None:
    return next((row for row in TABLES[compound, closed] if row.form == form), None)


def name(form: Form, compound: Compound, closed: bool) -> str:
    """What the tables leave out, such as a row of pegs, takes the name of its form in the first table that has it."""
    found = entry(form, compound, closed) or next(row for rows in TABLES.values() for row in rows if row.form == form)
    return found.name
