"""Harmonic constants against the calendar, by UTide: its frequencies, arguments and nodal factors.

A constant is A·exp(−i·g), where g is the phase lag on Greenwich, in UTC.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from shipcore.arrays import ComplexArray, FloatArray
from shipcore.errors import InputError, suggestion
from shipcore.units import DAY, HOUR

_SETTINGS = {"epoch": "1970-01-01", "verbose": False}
_FIT = {"method": "ols", "conf_int": "none", "trend": False, **_SETTINGS}
_OTHER_NAMES = {"LAM2": "LDA2", "LAMBDA2": "LDA2", "RHO": "RHO1", "M1": "NO1", "2MK3": "MO3"}


@cache
def frequencies() -> dict[str, float]:
    """Every constituent's, in radians a second."""
    import utide

    own = utide.cycles_per_hour.items()
    return {name: 2 * np.pi * float(cycles) / HOUR for name, cycles in own if cycles}


def constituent(name: str) -> str:
    """A name's usual spelling."""
    usual = _OTHER_NAMES.get(name.strip().upper(), name.strip().upper())
    if usual not in frequencies():
        hint = (
            suggestion(name, map(str.lower, frequencies())).upper().replace("DID YOU MEAN", "Is it")
        )
        raise InputError(f"'{name}' is no tidal constituent.{hint} Write M2, S2, K1, O1 and so on.")
    return usual


def group_of(name: str) -> int:
    """Cycles in a lunar day: 1 for the diurnal tides, 2 for the semi-diurnal, and so on."""
    return round(2 * frequencies()[name] / frequencies()["M2"])


def _off_the_equator(lat: float) -> float:
    return lat or 1e-3  # UTide's nodal terms divide by its sine


def analysed(times: FloatArray, heights: FloatArray, lat: float) -> dict[str, complex]:
    """The constants that a record separates, by least squares. Times are seconds since 1970."""
    import utide

    fit = utide.solve(times / DAY, heights, lat=_off_the_equator(lat), Rayleigh_min=0.95, **_FIT)
    constants = fit["A"] * np.exp(-1j * np.radians(fit["g"]))
    return dict(zip(map(str, fit["name"]), constants.tolist(), strict=True))


def predicted(constants: Mapping[str, ComplexArray], times: FloatArray, lat: float) -> FloatArray:
    """Several series as [series, time], from each constituent's constant in each."""
    import utide

    names: Sequence[str] = list(constants)
    # A fit to nothing gives the form in which UTide takes constants.
    days = times[0] / DAY + np.linspace(0, 400, 4 * len(names) + 7) ** 1.01
    form: Any = utide.solve(days, np.cos(days), lat=_off_the_equator(lat), constit=names, **_FIT)
    series = []
    for own in np.array([constants[name] for name in form["name"]]).T:
        form["A"], form["g"], form["mean"] = abs(own), -np.degrees(np.angle(own)), 0.0
        rebuilt = utide.reconstruct(times / DAY, form, min_SNR=0, min_PE=0, **_SETTINGS)
        series.append(rebuilt["h"])
    return np.array(series)
