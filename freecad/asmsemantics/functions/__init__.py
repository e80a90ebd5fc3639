"""What each component does, what is wrong with the design, and what to order."""
