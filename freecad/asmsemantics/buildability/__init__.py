"""Whether it can be built: the order of assembly, room for tools, and the travel of joints.

All three ask `geometry/sweep.py` how far a shape can move before it enters another. Each solid is a mesh that lies just
inside it, so that sliding contact is no hit. A linkage is followed in short arcs, and a screw motion in small stairs.
Threads are left out for a motion along their axis, and parts that overlap as drawn may go on overlapping by as much.

Nothing is measured twice: slides, sweeps and trials of a tool are kept under the shapes and their relative places.

A tool needs room at the step that tightens its screw, while the other end of a bolt is held. A nut or a head in a
pocket that stops it turning needs none.
"""
