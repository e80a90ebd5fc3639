"""The workbench. It only reads and shows: docs/extending.md says how to add a view or a command."""
