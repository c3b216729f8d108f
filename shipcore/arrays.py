"""Array types, and the few array operations that several subjects need."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

FloatArray: TypeAlias = NDArray[np.floating[Any]]
ComplexArray: TypeAlias = NDArray[np.complexfloating[Any, Any]]
IntArray: TypeAlias = NDArray[np.integer[Any]]
BoolArray: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = float | FloatArray


def wrap_angle(angle: Floats) -> FloatArray:
    """The same angle, in radians from −π to π."""
    return np.asarray(angle - 2 * np.pi * np.rint(angle / (2 * np.pi)))


def weighted_quantiles(values: FloatArray, weights: FloatArray, levels: Floats) -> FloatArray:
    """Quantiles of a weighted sample, each value standing at the middle of its weight."""
    order = np.argsort(values)
    ranks = np.cumsum(weights[order]) - weights[order] / 2
    return np.asarray(np.interp(np.asarray(levels) * weights.sum(), ranks, values[order]))


def interpolate_extended(x: Floats, known_x: FloatArray, known_y: FloatArray) -> FloatArray:
    """Linear interpolation that carries on along the end segments."""
    cell = np.clip(np.searchsorted(known_x, x) - 1, 0, len(known_x) - 2)
    slope = np.diff(known_y)[cell] / np.diff(known_x)[cell]
    return np.asarray(known_y[cell] + slope * (x - known_x[cell]))
