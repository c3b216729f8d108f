"""Distances and great circles on a sphere. Positions are in degrees, bearings in radians."""

import numpy as np

from shipcore.arrays import FloatArray, Floats

EARTH_RADIUS = 6_371_000.0


def wrap_longitude(lon: Floats) -> FloatArray:
    """The same longitude, from −180 up to 180."""
    return np.asarray((np.asarray(lon) + 180) % 360 - 180)


def distance(lat: Floats, lon: Floats, to_lat: Floats, to_lon: Floats) -> FloatArray:
    """Metres along the great circle."""
    north, east = np.radians(to_lat - lat), np.radians(to_lon - lon)
    across = np.cos(np.radians(lat)) * np.cos(np.radians(to_lat)) * np.sin(east / 2) ** 2
    return np.asarray(
        2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(np.sin(north / 2) ** 2 + across, 1)))
    )


def unit_vectors(lat: Floats, lon: Floats) -> FloatArray:
    """Points on the unit sphere, along the last axis."""
    phi, lam = np.radians(lat), np.radians(lon)
    return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)


def travel(
    lat: FloatArray, lon: FloatArray, bearing: Floats, metres: Floats
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Latitude, longitude and bearing after some way along a great circle."""
    sin, cos = np.sin(np.radians(lat)), np.cos(np.radians(lat))
    arc = np.asarray(metres) / EARTH_RADIUS
    height = np.clip(sin * np.cos(arc) + cos * np.sin(arc) * np.cos(bearing), -1, 1)
    east = np.arctan2(np.sin(bearing) * np.sin(arc) * cos, np.cos(arc) - sin * height)
    onward = np.arctan2(
        np.sin(bearing) * cos, cos * np.cos(arc) * np.cos(bearing) - sin * np.sin(arc)
    )
    return np.degrees(np.arcsin(height)), wrap_longitude(lon + np.degrees(east)), onward
