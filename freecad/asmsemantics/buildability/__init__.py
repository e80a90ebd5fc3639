"""Whether it can be built: the order of assembly, room for tools, and the travel of joints."""
