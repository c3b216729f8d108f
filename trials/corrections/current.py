"""The current predicted as Shin et al. (2013) do: ocean current, tide and wind drift."""

import math
from pathlib import Path

import numpy as np

from shipcore import units
from shipcore.arrays import FloatArray
from shipcore.errors import InputError
from shipcore.reading.dates import parse_time
from shipcore.reading.tables import Column, read_table
from trials.records.description import CurrentKeys, Trial
from trials.tides.constituents import PERIODS_H, harmonics, resolvable

_SKIN_DRIFT = 0.029  # of the wind speed
_DEFLECTION = math.radians(18.6)  # to the right, north of the equator
_DECAY = 0.4  # a metre of depth
_RECORD = (
    Column("time", "time utc,date time,timestamp", required=True),
    Column("date"),
    Column("current_kn", "current speed,speed", units.SPEED_UNITS),
    Column("current_direction_deg", "direction,towards,set", units.ANGLE_UNITS),
    Column("east_ms", "u,eastward,current east", units.SPEED_UNITS),
    Column("north_ms", "v,northward,current north", units.SPEED_UNITS),
)


def wind_drift(wind: np.ndarray, draught: float, hemisphere: str) -> np.ndarray:
    """The wind-driven current averaged over the draught, as speed·exp(i·direction towards)."""
    share = -math.expm1(-_DECAY * draught) / (_DECAY * draught) * (hemisphere != "none")
    turn = _DEFLECTION if hemisphere == "north" else -_DEFLECTION
    return np.asarray(-wind * _SKIN_DRIFT * share * np.exp(1j * turn))


def predicted_current(
    trial: Trial, keys: CurrentKeys, wind: np.ndarray, draught: float
) -> FloatArray:
    """The current along each run's heading, given the true wind on each."""
    time = trial.runs.time
    if (keys.record or keys.epoch) and time[0] < 2 * units.DAY:
        raise InputError(
            "The runs have clock times alone. Add their dates, to match them to [current]."
        )
    flow = wind_drift(wind, draught, keys.wind_drift)
    flow = flow + keys.mean_kn * units.KNOT * np.exp(
        1j * math.radians(keys.mean_direction_deg or 0)
    )
    if keys.record:
        flow = flow + _from_record(trial.files["record"], time)
    epoch = (
        parse_time(keys.epoch, "current.epoch") if keys.epoch else time[0] // units.DAY * units.DAY
    )
    for tide in keys.constituents:
        phase = 2 * np.pi * (time - epoch) / (PERIODS_H[tide.name] * units.HOUR)
        stream = tide.amplitude_kn * units.KNOT * np.cos(phase - math.radians(tide.phase_deg))
        flow = flow + stream * np.exp(1j * math.radians(tide.direction_deg))
    return np.asarray((flow * np.exp(-1j * trial.runs.heading)).real)


def _from_record(path: Path, time: FloatArray) -> np.ndarray:
    """The mean and the tide of a current-meter record, at other times."""
    table = read_table(path, _RECORD)
    if "east_ms" in table:
        flow = table.within("north_ms", -6, 6, np.nan if "north_ms" in table else None)
        flow = flow + 1j * table.within("east_ms", -6, 6, np.nan)
    else:
        speed = table.within("current_kn", 0, 12, np.nan if "current_kn" in table else None)
        towards = "current_direction_deg"
        flow = speed * np.exp(
            1j * table.within(towards, -360, 360, np.nan if towards in table else None)
        )
    recorded, flow = table.times()[np.isfinite(flow)], flow[np.isfinite(flow)]
    span = float(np.ptp(recorded)) if len(recorded) else 0.0
    names = resolvable(span / units.HOUR)
    if not names or len(flow) < 4 * len(names) + 2:
        raise InputError(
            f"{path}: too short to give a tide. It needs 12 hours of hourly values or more."
        )
    if max(recorded.min() - time[0], time[-1] - recorded.max()) > span:
        raise InputError(
            f"{path}: the runs lie farther from this record than it is long, so its tide cannot be "
            "carried to them. Use a longer or a nearer record."
        )
    basis, wanted = (harmonics((t - time[0]) / units.HOUR, names) for t in (recorded, time))
    return np.asarray(wanted @ np.linalg.lstsq(basis, flow)[0])
