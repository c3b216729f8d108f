"""The hull's level from voyage to voyage: by loading, drifting, and stepping down at cleanings.

It is a linear model with normal priors, so what the reports cannot tell stays near its default. A
level is resistance over the clean ship's. The scatter of voyages is weighed over a grid of sizes.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shipcore.arrays import FloatArray, IntArray

# Standard deviations before any report is seen; drift is a year's, and wander a √year's.
_LEVEL, _LOADING, _STEP, _WANDER = 0.3, 0.12, 0.2, 0.015
DRIFT = 0.08
_SCATTERS = np.geomspace(0.003, 0.25, 16)
_SCATTER_PRIOR = -0.5 * (np.log(_SCATTERS / 0.03) / 0.8) ** 2
# A cleaning is looked for with this usual gain and rate a year, and taken at these odds.
_GAIN, _RATE, _ODDS = 0.12, 0.5, 3.0
_LEAST_VOYAGES = 2  # on each side of it


@dataclass(frozen=True)
class Trend:
    """By voyage. `years` count to the last report, and `steps` are those of the cleanings."""

    years: FloatArray
    loading: IntArray
    level: FloatArray
    variance: FloatArray
    steps: tuple[float, ...] = ()
    drift_prior: float = DRIFT

    def _covariance(self, years: FloatArray, loading: IntArray) -> FloatArray:
        """Of the levels at some times and loadings with those of the voyages."""
        wander = np.maximum(-np.maximum.outer(years, self.years), 0)
        total = _LEVEL**2 + _LOADING**2 * np.equal.outer(loading, self.loading)
        total = total + self.drift_prior**2 * np.outer(years, self.years) + _WANDER**2 * wander
        for step in self.steps:
            total = total + _STEP**2 * np.outer(years < step, self.years < step)
        return np.asarray(total)

    @cached_property
    def _solved(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The covariance's axes, its inverse along them by scatter, and each scatter's weight."""
        sizes, axes = np.linalg.eigh(
            self._covariance(self.years, self.loading) + np.diag(self.variance)
        )
        inverse = 1 / (sizes + _SCATTERS[:, None] ** 2)
        fit = np.log(inverse).sum(axis=1) - inverse @ (axes.T @ (self.level - 1)) ** 2
        weights = np.exp(0.5 * (fit - fit.max()) + _SCATTER_PRIOR)
        return axes, inverse, weights / weights.sum()

    @property
    def scatter(self) -> float:
        """Of a voyage about the trend, beyond what its days' noise explains."""
        return float(np.sqrt(self._solved[2] @ _SCATTERS**2))

    def _estimate(self, covariance: FloatArray, prior: FloatArray) -> tuple[FloatArray, FloatArray]:
        axes, inverse, weights = self._solved
        along = covariance @ axes
        means = along @ (inverse * (axes.T @ (self.level - 1))).T
        variances = prior[:, None] - along**2 @ inverse.T
        mean = means @ weights
        return mean, np.sqrt(np.maximum((variances + (means - mean[:, None]) ** 2) @ weights, 0))

    def at(self, years: FloatArray, loading: IntArray) -> tuple[FloatArray, FloatArray]:
        """The level at some times and loadings, and its standard deviation."""
        prior = _LEVEL**2 + _LOADING**2 + (self.drift_prior * years) ** 2 + _WANDER**2 * abs(years)
        prior = prior + _STEP**2 * sum(years < step for step in self.steps)
        mean, deviation = self._estimate(self._covariance(years, loading), prior)
        return 1 + mean, deviation

    @property
    def drift(self) -> tuple[float, float]:
        """The level's rise in a year, and its standard deviation."""
        square = self.drift_prior**2
        mean, deviation = self._estimate(square * self.years[None], np.array([square]))
        return float(mean[0]), float(deviation[0])

    def with_cleanings(self, gaps: FloatArray) -> "Trend":
        """With every further cleaning that the levels show. `gaps` lie between the voyages."""
        from scipy.special import log_ndtr

        axes, inverse, weights = self._solved
        before = self.years[:, None] < gaps
        taken = [0, len(self.years), *((self.years < step).sum() for step in self.steps)]
        free = abs(before.sum(axis=0)[:, None] - taken).min(axis=1) >= _LEAST_VOYAGES
        if not free.any():
            return self
        along = axes.T @ before[:, free]
        precision = inverse @ along**2 + 1 / _GAIN**2
        score = (inverse * (axes.T @ (self.level - 1))) @ along / np.sqrt(precision)
        evidence = 0.5 * (score**2 - np.log(precision * _GAIN**2)) + np.log(2) + log_ndtr(score)
        evidence += np.log(np.maximum(weights, 1e-300))[:, None]
        odds = np.exp(np.minimum(evidence, 600)).sum(axis=0) * _RATE * np.diff(self.years)[free]
        if odds.sum() < _ODDS:
            return self
        return replace(self, steps=(*self.steps, gaps[free][np.argmax(odds)])).with_cleanings(gaps)
