"""Folium maps that need no internet, for the app and the report."""
