"""Reroute."""
