"""The factors that a run of days shows: shown = level + weather factor × weather.

Noise in the reported weather would pull an ordinary fit's factor towards zero, and leave the rest
in the level. So the factor comes from the part of a day's weather that the days beside it confirm,
whose noise is their own: they are its instrument.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from shipcore.arrays import FloatArray, IntArray
from shipcore.units import DAY
from voyage.jobs.logs.trend import DRIFT, Trend

YEAR = 365.25 * DAY
WEATHER_PRIOR = 0.35  # the weather factor's standard deviation about 1, before any report
_TOLD_BELOW = 0.7  # of a prior's deviation: beyond it, the default is kept
_CLIPPED_AT = 4.0  # standard deviations
_DAYS_LIKE_A_VOYAGE = 7  # whose mean scatters as much as whole voyages do
_LOG_BIAS, _LOG_DRIFT, _LOG_WANDER, _CURRENT = 0.03, 0.015, 0.007, 0.015  # shares of the speed
_UNCHECKED_LOG = 0.02


@dataclass(frozen=True)
class LogError:
    """Speed over the ground over speed by the log, as a logarithm, smoothed over voyages."""

    years: FloatArray
    ratios: FloatArray

    def at(self, years: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The log's error and its standard deviation. The currents are the noise about it."""
        if not len(self.years):
            return np.zeros(len(years)), np.full(len(years), _UNCHECKED_LOG)

        def covariance(one: FloatArray, other: FloatArray) -> FloatArray:
            wander = _LOG_WANDER**2 * np.maximum(-np.maximum(one, other), 0)
            return _LOG_BIAS**2 + _LOG_DRIFT**2 * one * other + wander

        noise = (np.sum(np.diff(self.ratios) ** 2) / 2 + 3 * _CURRENT**2) / (len(self.years) + 2)
        own = covariance(self.years[:, None], self.years) + noise * np.eye(len(self.years))
        between = covariance(self.years[:, None], years)
        weights = np.linalg.solve(own, between)
        variance = covariance(years, years) - (weights * between).sum(axis=0)
        return self.ratios @ weights, np.sqrt(np.maximum(variance, 0))


@dataclass(frozen=True)
class Fit:
    """`weather_factor` is on the weather as reported. `measured` is it without the prior."""

    end: float
    trend: Trend
    log: LogError
    weather_factor: float
    weather_deviation: float
    measured: tuple[float, float] | None
    day_scatter: float
    mean_weather: dict[int, float]
    log_exponent: float  # how strongly the log's error enters the level

    def years(self, times: FloatArray) -> FloatArray:
        return (times - self.end) / YEAR

    @property
    def cleanings(self) -> list[float]:
        return sorted(self.end + step * YEAR for step in self.trend.steps)

    def level_now(self, loading: int) -> tuple[float, float]:
        """At the last report, and its standard deviation from every source."""
        level, deviation = self.trend.at(np.zeros(1), np.array([loading]))
        weather = self.mean_weather.get(loading, 0) * self.weather_deviation
        log = self.log_exponent * level[0] * self.log.at(np.zeros(1))[1][0]
        return float(level[0]), float(np.sqrt(deviation[0] ** 2 + weather**2 + log**2))

    def off_the_log(self, days: Any) -> FloatArray:
        """What each day's `shown` is too high by, through the log's error."""
        error = self.log.at(self.years(days.time.to_numpy()))[0]
        return np.asarray(np.exp(days.exponent.to_numpy() * days.on_log.to_numpy() * error))

    def predict(self, days: Any) -> tuple[FloatArray, float]:
        """One voyage's `shown`, and the standard deviation of its mean."""
        level, deviation = self.trend.at(self.years(days.time.to_numpy()), days.loading.to_numpy())
        shown = (level + self.weather_factor * days.weather.to_numpy()) * self.off_the_log(days)
        variance = deviation.mean() ** 2 + self.trend.scatter**2
        variance += np.mean((self.day_scatter * (1 + days.weather.to_numpy())) ** 2) / len(days)
        return shown, float(np.sqrt(variance))


def fit_days(days: Any, cleaned: Sequence[float], search: bool) -> Fit:
    """With steps at the times `cleaned`, and with `search` at any other that the days show."""
    times, voyage = days.time.to_numpy(), np.unique(days.voyage, return_inverse=True)[1]
    loading, weather = days.loading.to_numpy(), days.weather.to_numpy()
    end = float(times[-1])
    years = (times - end) / YEAR
    log = _log_error(years, voyage, days.ground_over_log.to_numpy())
    on_log = days.exponent.to_numpy() * days.on_log.to_numpy()
    beside, instrument = _instrument(weather, voyage, loading)
    size = 1 + np.maximum(beside, 0)  # a day's noise grows with its weather
    weight = np.minimum(days.hours.to_numpy() / DAY, 1) / size**2
    total, first = np.bincount(voyage, weight), np.flatnonzero(np.diff(voyage, prepend=-1))

    def means(values: FloatArray) -> FloatArray:
        return np.bincount(voyage, weight * values) / total

    middles = means(years)
    shown = days.shown.to_numpy() * np.exp(-on_log * log.at(middles)[0][voyage])
    steps = tuple((time - end) / YEAR for time in cleaned if times[0] < time <= end)
    gaps = (years[first[1:]] + years[first[1:] - 1]) / 2
    factor, deviation, measured = 1.0, WEATHER_PRIOR, None
    trend = Trend(middles, loading[first], means(shown - weather), 0.01 / total, steps)
    for _ in range(3):
        smooth = trend.at(middles, loading[first])[0][voyage]
        residual = shown - smooth - factor * weather
        spread = 1.4826 * np.median(abs(residual) * np.sqrt(weight)) + 1e-4
        bound = _CLIPPED_AT * spread / np.sqrt(weight)
        residual = np.clip(residual, -bound, bound)
        within = residual - means(residual)[voyage]
        scatter = np.sqrt((weight @ within**2 + 3 * 0.1**2) / (len(shown) - len(total) + 3))
        measured = _weather_factor(factor, weight * instrument, weather, residual, voyage)
        calm = smooth + residual + factor * weather
        factor, deviation = towards_one(measured, 0)
        levels = means(calm - factor * weather)
        trend = Trend(middles, loading[first], levels, scatter**2 / total, steps)
        trend = trend.with_cleanings(gaps) if search else trend
    if trend.drift[1] > _TOLD_BELOW * DRIFT:
        trend = replace(trend, drift_prior=0.0)
    usual = {
        int(n): float(np.average(weather[loading == n], weights=weight[loading == n]))
        for n in set(loading)
    }
    return Fit(
        end, trend, log, factor, deviation, measured, float(scatter), usual, float(on_log.mean())
    )


def towards_one(measured: tuple[float, float] | None, bias: float) -> tuple[float, float]:
    """A measured weather factor weighed against 1, if its scale may be off by `bias`."""
    if measured is None:
        return 1.0, WEATHER_PRIOR
    trust = WEATHER_PRIOR**2 / (WEATHER_PRIOR**2 + measured[1] ** 2 + bias**2)
    return float(np.clip(1 + trust * (measured[0] - 1), 0, 3)), WEATHER_PRIOR * (1 - trust) ** 0.5


def _weather_factor(
    factor: float,
    instrument: FloatArray,
    weather: FloatArray,
    residual: FloatArray,
    voyage: IntArray,
) -> tuple[float, float] | None:
    """The factor that leaves the residuals free of the instrument; None if it shows too little."""
    strength, terms = float(instrument @ weather), instrument * residual
    count = int(voyage[-1]) + 1
    by_voyage = np.sum(np.bincount(voyage, terms) ** 2) * count / max(count - 1, 1)
    noise = float(np.sqrt(max(by_voyage, terms @ terms))) + 1e-9
    if strength * WEATHER_PRIOR < noise:
        return None
    return factor + float(terms.sum()) / strength, noise / strength


def _instrument(
    weather: FloatArray, voyage: IntArray, loading: IntArray
) -> tuple[FloatArray, FloatArray]:
    """The mean weather of the days beside each; and that, less most of its voyage's other days'."""
    joined = np.diff(voyage) == 0
    count = np.append(joined, False) * 1.0 + np.append(False, joined)
    total = np.append(weather[1:] * joined, 0) + np.append(0, weather[:-1] * joined)
    usual = (np.bincount(loading, weather) / np.maximum(np.bincount(loading), 1))[loading]
    beside = np.where(count > 0, total / np.maximum(count, 1), usual)
    others = np.bincount(voyage)[voyage] - 1
    rest = np.bincount(voyage, weather - usual)[voyage] - (weather - usual)
    return beside, beside - usual - rest / (others + _DAYS_LIKE_A_VOYAGE)


def _log_error(years: FloatArray, voyage: IntArray, ratio: FloatArray) -> LogError:
    known = np.isfinite(ratio)
    count = np.bincount(voyage[known])
    sums = (np.bincount(voyage[known], values[known]) for values in (years, ratio))
    return LogError(*(own[count > 0] / count[count > 0] for own in sums))
