"""Where components touch, overlap and nearly touch."""
