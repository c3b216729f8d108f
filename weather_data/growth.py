"""The sea that a wind raises, by the JONSWAP growth laws capped at full development."""

import numpy as np

from shipcore.arrays import FloatArray, Floats
from shipcore.units import GRAVITY

MEAN_OVER_PEAK = 0.81  # T01/Tp, between Pierson–Moskowitz (0.77) and JONSWAP (0.83)
_FULL, _GROWING = 0.24, 0.0016


def wind_sea(wind: Floats, fetch: Floats) -> tuple[FloatArray, FloatArray]:
    """Significant height and mean period under a 10 m wind, with a fetch in metres."""
    wind = np.maximum(wind, 0.05)
    scaled = _FULL * np.tanh(_GROWING / _FULL * np.sqrt(GRAVITY * fetch) / wind)
    peak = 0.286 * np.cbrt(scaled / _GROWING) ** 2 * wind / GRAVITY
    return scaled * wind**2 / GRAVITY, MEAN_OVER_PEAK * peak
