"""The factors that a run of days shows: shown = level + weather factor × weather.

Noise in the reported weather would pull an ordinary fit's factor towards zero, and leave the rest
in the level. So the factor comes from the part of a day's weather that the wind of the reports
beside it confirms. Their noise is their own, so they serve as an instrumental variable.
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
_WEATHER_NOISE = 8.0  # the weather's force is known to about half, and a calm day's to 6 %
_CLIPPED_AT = 4.0  # standard deviations
_DAYS_LIKE_A_VOYAGE = 7  # whose mean scatters as much as whole voyages do
_LOG_BIAS, _LOG_DRIFT, _LOG_WANDER, _CURRENT = 0.03, 0.015, 0.007, 0.015  # shares of the speed
_UNCHECKED_LOG = 0.02


@dataclass(frozen=True)
class LogError:
    """Speed over the ground over speed by the log, as a logarithm, smoothed over voyages."""

    years: FloatArray
    ratios: FloatArray

    @property
    def current(self) -> float:
        """The standard deviation of a voyage's mean current, as a share of the speed."""
        squares = np.sum(np.diff(self.ratios) ** 2) / 2 + 3 * _CURRENT**2
        return float(np.sqrt(squares / max(len(self.years) + 2, 3)))

    def at(self, years: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The log's error and its standard deviation. The currents are the noise about it."""
        if not len(self.years):
            return np.zeros(len(years)), np.full(len(years), _UNCHECKED_LOG)

        def covariance(one: FloatArray, other: FloatArray) -> FloatArray:
            wander = _LOG_WANDER**2 * np.maximum(-np.maximum(one, other), 0)
            return _LOG_BIAS**2 + _LOG_DRIFT**2 * one * other + wander

        own = covariance(self.years[:, None], self.years) + self.current**2 * np.eye(
            len(self.years)
        )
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

    def calm_level(self, days: Any) -> FloatArray:
        """Each day's own level."""
        shown = days.shown.to_numpy() / self.off_the_log(days)
        return np.asarray(shown - self.weather_factor * days.weather.to_numpy())

    @property
    def drift(self) -> tuple[float, float]:
        """The level's rise in a year, and its standard deviation with the log's own drift."""
        if not self.trend.drift_prior:
            return 0.0, DRIFT
        drift, deviation = self.trend.drift
        ends = self.log.at(self.trend.years[[0, -1]])[1]
        log = min(float(np.linalg.norm(ends) / np.ptp(self.trend.years)), _LOG_DRIFT)
        return drift, float(np.hypot(deviation, self.log_exponent * log))

    def predict(self, days: Any) -> tuple[FloatArray, float]:
        """One voyage's `shown`, and the standard deviation of its mean."""
        level, deviation = self.trend.at(self.years(days.time.to_numpy()), days.loading.to_numpy())
        shown = (level + self.weather_factor * days.weather.to_numpy()) * self.off_the_log(days)
        variance = deviation.mean() ** 2 + self.trend.scatter**2
        variance += np.mean((self.day_scatter * _noise(days)) ** 2) / len(days)
        variance += _by_current(days, self.log, self.log_exponent).mean() ** 2
        return shown, float(np.sqrt(variance))


def fit_days(days: Any, cleaned: Sequence[float], search: bool) -> Fit:
    """With steps at the times `cleaned`, and with `search` at any other that the days show."""
    times, voyage = days.time.to_numpy(), np.unique(days.voyage, return_inverse=True)[1]
    loading, weather = days.loading.to_numpy(), days.weather.to_numpy()
    end = float(times[-1])
    years = (times - end) / YEAR
    log = _log_error(years, voyage, days.ground_over_log.to_numpy())
    on_log = days.exponent.to_numpy() * days.on_log.to_numpy()
    weight = np.minimum(days.hours.to_numpy() / DAY, 1) / _noise(days) ** 2
    total, first = np.bincount(voyage, weight), np.flatnonzero(np.diff(voyage, prepend=-1))

    def means(values: FloatArray) -> FloatArray:
        return np.bincount(voyage, weight * values) / total

    middles = means(years)

    def usual(values: FloatArray) -> FloatArray:
        return np.bincount(loading, weight * values) / np.maximum(
            np.bincount(loading, weight), 1e-9
        )

    instrument = days.beside.to_numpy() - usual(days.beside.to_numpy())[loading]
    instrument -= (means(instrument) * total / (total + _DAYS_LIKE_A_VOYAGE))[voyage]
    shown = days.shown.to_numpy() * np.exp(-on_log * log.at(middles)[0][voyage])
    steps = tuple((time - end) / YEAR for time in cleaned if times[0] < time <= end)
    gaps = (years[first[1:]] + years[first[1:] - 1]) / 2
    currents = means(_by_current(days, log, days.on_log.mean())) ** 2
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
        factor, deviation = towards_one(measured, 1, 0)
        levels = means(calm - factor * weather)
        trend = Trend(middles, loading[first], levels, scatter**2 / total + currents, steps)
        trend = trend.with_cleanings(gaps) if search else trend
    if trend.drift[1] > _TOLD_BELOW * DRIFT:
        trend = replace(trend, drift_prior=0.0)
    mean_weather = dict(enumerate(usual(weather).tolist()))
    return Fit(
        end,
        trend,
        log,
        factor,
        deviation,
        measured,
        float(scatter),
        mean_weather,
        float(on_log.mean()),
    )


def _by_current(days: Any, log: LogError, logged: float) -> FloatArray:
    """What the current adds to the noise of days without the log's speed, if others have it."""
    return np.asarray(days.exponent * (1 - days.on_log) * log.current * (logged > 0))


def _noise(days: Any) -> FloatArray:
    """A day's noise over a calm day's. Judged by the wind, it does not favour low guesses."""
    return np.asarray(np.hypot(1, _WEATHER_NOISE * days.by_wind.to_numpy()))


def towards_one(
    measured: tuple[float, float] | None, scale: float, bias: float
) -> tuple[float, float]:
    """A measured weather factor weighed against 1, if the weather was `scale` ± `bias` too high."""
    if measured is None:
        return 1.0, WEATHER_PRIOR
    trust = WEATHER_PRIOR**2 / (WEATHER_PRIOR**2 + measured[1] ** 2 + bias**2)
    return float(np.clip(1 + trust * (scale * measured[0] - 1), 0, 3)), WEATHER_PRIOR * (
        1 - trust
    ) ** 0.5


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
    noise = max(float(by_voyage), float(terms @ terms)) ** 0.5 + 1e-9
    if strength * WEATHER_PRIOR < noise:
        return None
    return factor + float(terms.sum()) / strength, noise / strength


def _log_error(years: FloatArray, voyage: IntArray, ratio: FloatArray) -> LogError:
    known = np.isfinite(ratio)
    count = np.bincount(voyage[known])
    sums = (np.bincount(voyage[known], values[known]) for values in (years, ratio))
    return LogError(*(own[count > 0] / count[count > 0] for own in sums))
