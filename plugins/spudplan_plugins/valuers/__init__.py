"""Valuers: what each well is worth, by the day on which it comes onstream."""
