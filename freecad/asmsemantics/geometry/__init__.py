"""Frames, surfaces and boundary geometry as plain numpy data. Lengths are mm, angles radians."""
