"""Reading occurrences from documents and files, and writing properties back."""
