"""Sweeps: which runs are missing, the folders in which their jobs work, and the way from there to the store."""
