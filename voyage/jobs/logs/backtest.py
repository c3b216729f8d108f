"""Each voyage's fuel from the reports before it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from shipcore.arrays import FloatArray
from shipcore.reading.dates import iso_time
from shipcore.units import KILO
from voyage.jobs.logs.fit import Fit, fit_days
from voyage.jobs.logs.forces import Loadings

_LEAST_VOYAGES, _LEAST_DAYS = 3, 30  # to learn from
_SHORTEST = 3  # days, of a voyage that is tested
_MOST_TESTED, _MOST_LEARNT = 80, 120  # voyages, the latest of each
_P90 = 1.2816


@dataclass(frozen=True)
class Backtest:
    """Errors in a voyage's fuel, predicted less reported, at her reported speeds and weather.

    Attributes
    ----------
    voyages
        How many were predicted. With none, the errors are None.
    fuel_bias_percent, fuel_rms_percent
        From earlier reports and the dates of cleanings. The first voyage after a cleaning is not
        tested, since no earlier report shows that hull.
    uncalibrated_bias_percent, uncalibrated_rms_percent
        Of the ship file alone, on the same voyages.
    blind_rms_percent
        With those first voyages too, and with no date that was found from later reports.
    voyages_in_range
        How many fell inside the 80 % range that was predicted for them.
    by_voyage
        Each one's "start", "days", "reported_t", "predicted_t" and "uncalibrated_t".
    """

    voyages: int = 0
    fuel_bias_percent: float | None = None
    fuel_rms_percent: float | None = None
    uncalibrated_bias_percent: float | None = None
    uncalibrated_rms_percent: float | None = None
    blind_rms_percent: float | None = None
    voyages_in_range: int = 0
    by_voyage: list[dict[str, Any]] = field(default_factory=list)


def fuel_factor(days: Any) -> float:
    """Reported fuel over the engine's at the reported power, of late; 1 without both."""
    known = days.fuel_ratio.dropna().iloc[-365:]
    return float(known.median()) if len(known) else 1.0


def backtest(
    days: Any,
    loadings: Loadings,
    given: Sequence[float],
    cleanings: Sequence[float],
    fouling: float,
) -> Backtest:
    """`given` are the user's cleanings, and `cleanings` those with the ones found."""
    numbers, blind, inside = days.voyage.to_numpy(), [], 0
    rows: list[dict[str, Any]] = []
    for number in np.unique(numbers)[_LEAST_VOYAGES:][-_MOST_TESTED:]:
        own = days[numbers == number]
        past = days[(numbers < number) & (numbers >= number - _MOST_LEARNT)]
        seen = own.loading.iloc[0] in set(past.loading)
        if len(own) < _SHORTEST or len(past) < _LEAST_DAYS or not seen:
            continue
        factor = fuel_factor(past)
        reported = _tonnes(loadings, own, own.shown.to_numpy(), own.fuel_ratio.fillna(factor))

        def predicted(
            fit: Fit, deviations: float = 0, own: Any = own, factor: float = factor
        ) -> float:
            shown, deviation = fit.predict(own)
            return _tonnes(loadings, own, shown + deviations * deviation, factor)

        blind.append(predicted(fit_days(past, given, search=True)) / reported)
        if any(past.time.iloc[-1] < time <= own.time.iloc[0] for time in cleanings):
            continue
        fit = fit_days(past, cleanings, search=False)
        inside += predicted(fit, -_P90) <= reported <= predicted(fit, _P90)
        rows.append(
            {
                "start": iso_time(own.time.iloc[0])[:10],
                "days": len(own),
                "reported_t": reported,
                "predicted_t": predicted(fit),
                "uncalibrated_t": _tonnes(loadings, own, 1 + fouling + own.weather.to_numpy(), 1.0),
            }
        )
    if not rows:
        return Backtest()
    fitted, plain = (
        _errors([row[key] / row["reported_t"] for row in rows])
        for key in ("predicted_t", "uncalibrated_t")
    )
    return Backtest(len(rows), *fitted, *plain, _errors(blind)[1], int(inside), rows)


def _tonnes(loadings: Loadings, days: Any, shown: FloatArray, factor: Any) -> float:
    return float(np.sum(loadings.fuel_rate(days, shown) * factor * days.hours)) / KILO


def _errors(ratios: Sequence[float]) -> tuple[float, float]:
    percent = 100 * (np.array(ratios) - 1)
    return float(percent.mean()), float(np.sqrt(np.mean(percent**2)))
