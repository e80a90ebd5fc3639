"""What macros call. The package exposes these names lazily; everything else is private."""
