"""Tidal streams."""
