"""The drawn graph: what its nodes and edges are, where they go, and the widget that shows them."""
