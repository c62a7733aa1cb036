"""Orderers put each crew's wells in a queue."""
