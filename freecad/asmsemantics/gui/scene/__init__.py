"""What is drawn in the 3D view. None of it is part of the document."""
