"""The pieces of the DFA view."""
