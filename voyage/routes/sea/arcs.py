"""Great-circle arcs between points, which are unit vectors along the last axis."""

import numpy as np

from shipcore.arrays import BoolArray, FloatArray, Floats, IntArray
from shipcore.units import NAUTICAL_MILE
from weather_data.sphere import EARTH_RADIUS

RADIUS_NM = EARTH_RADIUS / NAUTICAL_MILE
LONGEST_LEG_NM = 400  # so that geodesics keep within a few cables of the great circles checked


def degrees(points: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Latitude and longitude."""
    x, y, z = points[..., 0], points[..., 1], points[..., 2]
    return np.degrees(np.arcsin(np.clip(z, -1, 1))), np.degrees(np.arctan2(y, x))


def miles(starts: FloatArray, ends: FloatArray) -> FloatArray:
    """The length of each arc."""
    gap = ends - starts
    chord = np.sqrt(np.einsum("...k,...k->...", gap, gap))
    return np.asarray(2 * RADIUS_NM * np.arcsin(np.minimum(chord / 2, 1)))


def run_along(track: FloatArray) -> FloatArray:
    """The miles from a track's start to each of its points."""
    return np.append(0, np.cumsum(miles(track[:-1], track[1:])))


def between(starts: FloatArray, ends: FloatArray, shares: FloatArray, length: Floats) -> FloatArray:
    """The point a share of the way along each arc of some `length` in miles."""
    angle = np.maximum(length / RADIUS_NM, 1e-9)
    first, last = (np.sin(part * angle) / np.sin(angle) for part in (1 - shares, shares))
    return np.asarray(first[:, None] * starts + last[:, None] * ends)


def points_along(track: FloatArray, run: FloatArray, miles_run: FloatArray) -> FloatArray:
    """The points so many miles from a track's start. `run` is its `run_along`."""
    leg = np.searchsorted(run[1:-1], miles_run, side="right")
    length = np.maximum(run[leg + 1] - run[leg], 1e-9)
    return between(track[leg], track[leg + 1], (miles_run - run[leg]) / length, length)


def samples(starts: FloatArray, ends: FloatArray, step_nm: float) -> tuple[FloatArray, IntArray]:
    """The middles of equal pieces of each arc, none longer than a step; and each arc's count."""
    starts, ends = np.broadcast_arrays(np.atleast_2d(starts), np.atleast_2d(ends))
    length = miles(starts, ends)
    counts = (length / step_nm).astype(int) + 1
    rank = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    each = (np.repeat(values, counts, axis=0) for values in (starts, ends, length, counts))
    start, end, own_length, count = each
    return between(start, end, (rank + 0.5) / count, own_length), counts


def divided(track: FloatArray, longest_nm: float) -> FloatArray:
    """The same track, with long arcs cut into equal parts."""
    parts = [track[:1]]
    for start, end, length in zip(track, track[1:], miles(track[:-1], track[1:]), strict=False):
        count = int(length / longest_nm) + 1
        parts.append(between(start, end, np.arange(1, count + 1) / count, length))
    return np.concatenate(parts)


def _cross(one: FloatArray, other: FloatArray) -> FloatArray:
    """For two single vectors, numpy's own takes thirty times as long."""
    (a, b, c), (x, y, z) = one.tolist(), other.tolist()
    return np.array([b * z - c * y, c * x - a * z, a * y - b * x])


def crossing(starts: FloatArray, ends: FloatArray, gate: FloatArray) -> BoolArray:
    """Which arcs cross the arc between a gate's two points."""
    normal = _cross(gate[0], gate[1])
    before, after = starts @ normal, ends @ normal
    met = abs(after)[..., None] * starts + abs(before)[..., None] * ends
    within = (met @ _cross(normal, gate[0]) >= 0) & (met @ _cross(gate[1], normal) >= 0)
    return np.asarray(((before > 0) != (after > 0)) & within)
