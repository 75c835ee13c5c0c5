"""Builds the Northeast's land and towns, for the map and for finding places by name."""
