"""Joints that hold by shape, named after Das (2022), "Automatic Extraction of Mechanical Interlocking Features"."""
