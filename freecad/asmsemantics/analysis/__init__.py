"""The stages in order, each computed on first use, and the report that they make."""
