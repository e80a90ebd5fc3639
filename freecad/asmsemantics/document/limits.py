"""How much is read. Each limit is far above real use; docs/reading.md lists them."""

FILE_BYTES = 1_000_000_000
UNPACKED_BYTES = 2_000_000_000
COMPONENTS = 100_000
NESTING = 64
# Containers, sketches and datums count too, so that links to links of empty containers cannot keep a walk busy.
OBJECTS = 1_000_000
