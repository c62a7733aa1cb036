"""Routers: they give each well of an order a rig."""
