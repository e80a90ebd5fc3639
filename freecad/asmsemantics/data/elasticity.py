"""Typical Young's moduli in MPa, with Poisson's ratios, for the families of `materials`."""

ELASTICITY = {
    "steel": (210_000.0, 0.30),
    "stainless steel": (195_000.0, 0.29),
    "cast iron": (110_000.0, 0.26),
    "aluminium": (70_000.0, 0.33),
    "brass": (100_000.0, 0.34),
    "bronze": (110_000.0, 0.34),
    "copper": (120_000.0, 0.34),
    "titanium": (110_000.0, 0.34),
    "zinc": (90_000.0, 0.27),
    "plastic": (2_500.0, 0.38),
    "rubber": (5.0, 0.47),
    "wood": (10_000.0, 0.30),
    "glass": (70_000.0, 0.22),
}
