# A virtual display and a software OpenGL driver, for the GUI's tests on a Linux machine that has no Xvfb.
channels:
  - conda-forge
dependencies:
  - xorg-xvfb-server
  - xkeyboard-config
  - mesalib
