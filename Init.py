"""Without a GUI there is nothing to register: macros import `freecad.asmsemantics`."""
