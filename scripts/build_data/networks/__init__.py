"""Rebuilds data/northeast. data/README.md gives the method and the command."""
