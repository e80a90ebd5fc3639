"""The one thing that pyproject.toml cannot say: a wheel has icons/ inside the package."""

from setuptools import find_namespace_packages, setup

ICONS = "freecad.asmsemantics.icons"

setup(
    packages=[*find_namespace_packages(include=["freecad.asmsemantics*"], exclude=["*.__pycache__"]), ICONS],
    package_dir={ICONS: "icons"},
)
