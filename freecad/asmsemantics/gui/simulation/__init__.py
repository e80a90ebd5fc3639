"""The dialogs of the exports for simulation."""
