"""The views of the panel. Each module lists its own in `VIEWS`."""
