"""How often `voyage logs` is right about simulated ships.

python tools/validate_logs.py [FIRST_SEED]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import voyage

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from noon_reports import Truth, simulate

SHIPS = 100


def one_ship(seed, folder):
    truth = Truth.drawn(np.random.default_rng([seed, 1]))
    reports, factor, cleaned = simulate(truth, seed)
    reports.to_csv(folder / "reports.csv", index=False)
    found = voyage.logs(str(truth.ship), folder / "reports.csv")
    days = [abs((pd.Timestamp(day) - cleaned).days) if cleaned else 999 for day in found.cleanings]
    gain = truth.drift * (cleaned - pd.Timestamp(found.first)).days / 365 if cleaned else np.nan
    test = found.backtest

    def holds(ends, value):
        return ends[0] <= value <= ends[1]

    return {
        "power factor in its interval": holds(found.power_factor_interval, factor),
        "weather factor in its interval": holds(found.weather_factor_interval, truth.weather),
        "drift in its interval": holds(found.drift_interval, 100 * truth.drift),
        "a cleaning invented": len(days) > bool(cleaned) or min(days, default=0) > 120,
        "a cleaning of 10 % or more found": min(days, default=999) <= 45 if gain >= 0.1 else np.nan,
        "a smaller one found": min(days, default=999) <= 45 if gain < 0.1 else np.nan,
        "voyages in their 80 % range": test.voyages_in_range / test.voyages,
        "power factor's error": found.power_factor - factor,
        "its half-interval": np.ptp(found.power_factor_interval) / 2,
        "weather factor's error": found.weather_factor - truth.weather,
        "back-test, %": test.fuel_rms_percent,
        "uncalibrated, %": test.uncalibrated_rms_percent,
    }


if __name__ == "__main__":
    first = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    with tempfile.TemporaryDirectory() as scratch:
        rows = pd.DataFrame([one_ship(first + n, Path(scratch)) for n in range(SHIPS)], dtype=float)
    summary = {"ships": rows.count(), "mean": rows.mean(), "rms": (rows**2).mean() ** 0.5}
    print(pd.DataFrame(summary).round(3))
