"""Plan drilling campaigns."""
