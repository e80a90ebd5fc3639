"""The plain data that the stages hand on. Lengths are mm; positions are global unless a class says otherwise."""
