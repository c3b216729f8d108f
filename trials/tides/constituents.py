"""Tidal constituents, and the forms in which a current is fitted against time."""

from collections.abc import Sequence

import numpy as np

from shipcore.arrays import FloatArray

# Toki (2016), table 2, in hours, and the shallow-water overtide M4.
PERIODS_H = {
    "M2": 12.4206,
    "K1": 23.9345,
    "S2": 12.0,
    "O1": 25.8193,
    "N2": 12.6583,
    "M4": 6.2103,
    "K2": 11.9672,
    "P1": 24.0659,
}
# Amplitudes over the largest, at Hayasui-no-Seto and in Phillip Channel (Toki, table 3).
TIDE_TYPES: dict[str, dict[str, float]] = {
    "semi-diurnal": {
        "M2": 1,
        "S2": 0.2328,
        "K1": 0.1996,
        "O1": 0.1347,
        "N2": 0.1152,
        "K2": 0.2044,
        "P1": 0.0911,
    },
    "diurnal": {
        "M2": 0.5934,
        "S2": 0.1214,
        "K1": 1,
        "O1": 0.737,
        "N2": 0.1709,
        "K2": 0.0467,
        "P1": 0.3348,
    },
    "m2": {"M2": 1},
}


def harmonics(hours: FloatArray, names: Sequence[str] = ("M2",), trend: bool = False) -> FloatArray:
    """Columns of a mean, of each constituent's cosine and sine, and perhaps of a trend."""
    phases = [2 * np.pi * hours / PERIODS_H[name] for name in names]
    waves = [wave(phase) for phase in phases for wave in (np.cos, np.sin)]
    return np.column_stack([np.ones_like(hours), *waves, *([hours / 12] if trend else [])])


def polynomial(hours: FloatArray, degree: int) -> FloatArray:
    """Columns of the powers of time."""
    return np.vander(hours / max(float(abs(hours).max()), 1e-6), degree + 1, increasing=True)


def resolvable(hours: float) -> list[str]:
    """The constituents that a record of some length separates, by Rayleigh's criterion."""
    chosen: list[str] = []
    for name, period in PERIODS_H.items():
        others = [0.0, *(1 / PERIODS_H[other] for other in chosen)]
        if all(abs(1 / period - frequency) * hours >= 0.95 for frequency in others):
            chosen.append(name)
    return chosen
