"""Runs on disk: their format, and how they are written, found and pruned."""
