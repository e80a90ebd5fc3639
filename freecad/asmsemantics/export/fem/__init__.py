"""A finite-element model for Gmsh and CalculiX. Units are mm, N and MPa."""
