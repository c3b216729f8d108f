"""Evenly spread points in the unit cube, on which a climate's distributions are summed.

They are Korobov lattices, so sums converge fast and no random numbers are drawn.
"""

import numpy as np

from shipcore.arrays import FloatArray, IntArray

DIMENSIONS = 5
# Size: the generator with the least P₂ worst-case error in five dimensions, at weights of ½.
_GENERATORS = {
    13: 2,
    31: 2,
    61: 6,
    89: 28,
    127: 36,
    181: 22,
    251: 37,
    359: 156,
    509: 54,
    719: 299,
    1021: 257,
    1439: 110,
    2039: 913,
    2879: 1053,
    4093: 221,
    8191: 1386,
    16381: 734,
}
_SIZES = np.array(list(_GENERATORS))
_IRRATIONALS = np.sqrt([[2.0, 3.0, 5.0, 7.0, 11.0], [13.0, 17.0, 19.0, 23.0, 29.0]])


def lattice_points(counts: IntArray, months: IntArray) -> tuple[FloatArray, IntArray]:
    """Points for each month and place, and the month·places + place that owns each.

    A place gets about its `counts` of points. Each owner's lattice is shifted differently, so
    that what little error is left does not add up along a route.
    """
    choice = np.abs(np.log(np.maximum(counts, 1)[:, None] / _SIZES)).argmin(axis=1)
    sizes = _SIZES[choice]
    vectors = [[pow(g, j, n) / n for j in range(DIMENSIONS)] for n, g in _GENERATORS.items()]
    place = np.repeat(np.arange(len(sizes)), sizes)
    rank = np.arange(len(place)) - (np.cumsum(sizes) - sizes)[place]
    base = np.array(vectors).T[:, choice[place]] * rank + _IRRATIONALS[0][:, None] * place
    points = base[:, None, :] + _IRRATIONALS[1][:, None, None] * months[:, None]
    owner = np.arange(len(months))[:, None] * len(sizes) + place
    points = (points - np.floor(points)).reshape(DIMENSIONS, -1)
    return np.clip(points, 1e-6, 1 - 1e-6), owner.ravel()


def normal_scores(unit: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Standard normal values and their relative weights, with extra points in the tails."""
    scores = 0.75 * np.log(unit / (1 - unit))
    return scores, np.exp(-(scores**2) / 2) / (unit * (1 - unit))


def rayleigh_radii(unit: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Radii of a unit normal vector and their relative weights, with extra points in the tail."""
    return np.sqrt(-4 * np.log1p(-unit)), 1 - unit
