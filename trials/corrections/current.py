"""The current predicted as Shin et al. (2013) do: ocean current, tide and wind drift."""

import math

import numpy as np

from shipcore import units
from shipcore.arrays import FloatArray
from shipcore.errors import InputError
from shipcore.reading.dates import parse_time
from trials.records.currents import read_current_record
from trials.records.description import CurrentKeys, Trial
from trials.tides.constituents import PERIODS_H

_SKIN_DRIFT = 0.029  # of the wind speed
_DEFLECTION = math.radians(18.6)  # to the right, north of the equator
_DECAY = 0.4  # a metre of depth


def wind_drift(wind: np.ndarray, draught: float, hemisphere: str) -> np.ndarray:
    """The wind-driven current averaged over the draught, as speed·exp(i·direction towards)."""
    share = -math.expm1(-_DECAY * draught) / (_DECAY * draught) * (hemisphere != "none")
    turn = _DEFLECTION if hemisphere == "north" else -_DEFLECTION
    return np.asarray(-wind * _SKIN_DRIFT * share * np.exp(1j * turn))


def lagged(wind: np.ndarray, step: float, lag: float) -> np.ndarray:
    """An evenly spaced wind as the water feels it, through a response exp(−t/lag)/lag."""
    from scipy.signal import lfilter

    kept = math.exp(-step / lag) if lag else 0.0
    # The weights are exact for a wind that changes evenly within each step.
    newest = 1 - lag / step * (1 - kept)
    return np.asarray(wind[0] + lfilter([newest, 1 - kept - newest], [1, -kept], wind - wind[0]))


def predicted_current(
    trial: Trial, keys: CurrentKeys, wind: np.ndarray, draught: float
) -> FloatArray:
    """The current along each run's heading, given the true wind on each."""
    time = trial.runs.time
    if (keys.record or keys.epoch) and time[0] < 2 * units.DAY:
        raise InputError(
            "The runs have clock times alone. Add their dates, to match them to [current]."
        )
    record = (trial.record or read_current_record(trial.files["record"])) if keys.record else None
    flow = wind_drift(
        wind, draught, "none" if record and record.has_wind_drift else keys.wind_drift
    )
    flow = flow + keys.mean_kn * units.KNOT * np.exp(
        1j * math.radians(keys.mean_direction_deg or 0)
    )
    if record:
        flow = flow + record.at(time)
    epoch = (
        parse_time(keys.epoch, "current.epoch") if keys.epoch else time[0] // units.DAY * units.DAY
    )
    for tide in keys.constituents:
        phase = 2 * np.pi * (time - epoch) / (PERIODS_H[tide.name] * units.HOUR)
        stream = tide.amplitude_kn * units.KNOT * np.cos(phase - math.radians(tide.phase_deg))
        flow = flow + stream * np.exp(1j * math.radians(tide.direction_deg))
    return np.asarray((flow * np.exp(-1j * trial.runs.heading)).real)
