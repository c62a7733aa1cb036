"""Partitioners share the wells among the crews."""
