"""From a response in regular waves to its mean in a short-crested sea."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from shipcore.arrays import FloatArray, Floats, wrap_angle

SYSTEMS = ("sea", "swell")
_JONSWAP_MEAN_OVER_PEAK = 0.8345
_SWELL_SPREADING = 75
_NEGLIGIBLE = 1e-12  # smaller weights become denormal numbers, which are slow to multiply


def pierson_moskowitz(frequency: FloatArray, period: Floats) -> FloatArray:
    """The ITTC 1978 spectrum for a significant height of 1 m and a mean period T01."""
    scaled = (period * frequency) ** -4.0
    return 173 * scaled / frequency * np.exp(-691 * scaled)


def jonswap(frequency: FloatArray, period: Floats) -> FloatArray:
    """The JONSWAP spectrum with γ = 3.3, for a significant height of 1 m and a mean period T01."""
    ratio = frequency * period / (2 * np.pi * _JONSWAP_MEAN_OVER_PEAK)
    width = np.where(ratio < 1, 0.07, 0.09)
    peak = 3.3 ** np.exp(-((ratio - 1) ** 2) / (2 * width**2))
    return np.asarray(
        0.6558 * 5 / 16 * ratio**-4.0 / frequency * np.exp(-1.25 * ratio**-4.0) * peak
    )


def wind_sea_spreading(offset: FloatArray) -> FloatArray:
    """cos² over the half circle about the mean direction."""
    return np.asarray(2 / np.pi * np.maximum(np.cos(offset), 0) ** 2)


def swell_spreading(offset: FloatArray) -> FloatArray:
    """cos^2s of the half angle, with the s = 75 of ITTC 7.5-04-01-01.2."""
    s = _SWELL_SPREADING
    scale = math.exp(math.lgamma(s + 1) - math.lgamma(s + 0.5)) / (2 * math.sqrt(math.pi))
    return np.asarray(scale * np.cos(wrap_angle(offset) / 2) ** (2 * s))


SPECTRA: dict[str, Callable[[FloatArray, Floats], FloatArray]] = {
    "sea": pierson_moskowitz,
    "swell": jonswap,
}
SPREADINGS = {"sea": wind_sea_spreading, "swell": swell_spreading}
_gauss = cache(np.polynomial.legendre.leggauss)


@dataclass(frozen=True)
class Quadrature:
    """Nodes and weights over frequency, and over angles from the bow to the stern."""

    frequencies: FloatArray
    frequency_weights: FloatArray
    angles: FloatArray
    angle_weights: FloatArray

    @classmethod
    def across(cls, steps: Sequence[float] = (), refinement: int = 1) -> "Quadrature":
        """Nodes for a response that jumps at the angles `steps` and their supplements."""
        logs, step = np.linspace(np.log(0.13), np.log(13.0), 112 * refinement, retstep=True)
        edges = sorted({0.0, np.pi / 2, np.pi, *steps, *(np.pi - angle for angle in steps)})
        angles, weights = [], []
        for low, high in pairwise(edges):
            nodes, shares = _gauss(refinement * math.ceil(math.degrees(high - low) / 5))
            angles.append(low + (high - low) * (nodes + 1) / 2)
            weights.append((high - low) * shares / 2)
        return cls(
            np.exp(logs), np.exp(logs) * step, np.concatenate(angles), np.concatenate(weights)
        )

    def by_frequency(self, system: str, periods: FloatArray) -> FloatArray:
        """The wave variance at each frequency, for each period and a significant height of 1 m."""
        shares = SPECTRA[system](self.frequencies, periods[:, None]) * self.frequency_weights
        return np.where(shares > _NEGLIGIBLE, shares, 0)

    def by_angle(self, system: str, mean_angles: FloatArray) -> FloatArray:
        """The share of the waves at each angle, port and starboard together, for each mean."""
        spread, mean = SPREADINGS[system], mean_angles[:, None]
        shares = (spread(self.angles - mean) + spread(self.angles + mean)) * self.angle_weights
        return np.where(shares > _NEGLIGIBLE, shares / shares.sum(axis=1, keepdims=True), 0)

    def each(
        self, response: FloatArray, system: str, periods: FloatArray, mean_angles: FloatArray
    ) -> FloatArray:
        """∬ response·S·D from [state, frequency, angle] to [state]."""
        weights = self.by_frequency(system, periods), self.by_angle(system, mean_angles)
        return np.asarray(np.einsum("sfa,sf,sa->s", response, *weights))
