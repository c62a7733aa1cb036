"""Judging a plan, and proving that none exists, with arithmetic that no solver shares."""
