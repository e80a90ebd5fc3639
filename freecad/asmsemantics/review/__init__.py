"""The user's decisions as stored, and the matching of components across revisions."""
