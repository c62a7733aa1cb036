"""Refiners: they improve crews, order and rigs together."""
