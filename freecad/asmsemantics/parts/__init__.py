"""Recognise standard parts and their catalogue dimensions from shape alone."""
