"""The mechanism for other programs: a built-in Assembly, URDF and MJCF."""
