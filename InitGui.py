import freecad.asmsemantics.init_gui  # noqa: F401  Registers the workbench, once however often it is imported.
