"""A record of the current in a trial area: a meter's, or a prediction of `voyage trial tide`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shipcore import units
from shipcore.arrays import ComplexArray, FloatArray
from shipcore.errors import InputError
from shipcore.reading.dates import iso_time
from shipcore.reading.files import FORMAT_VERSION, PathLike, check_format_version
from shipcore.reading.tables import Column, read_table
from trials.tides.constituents import harmonics, resolvable

_RECORD = (
    Column("time", "time utc,date time,timestamp", required=True),
    Column("date"),
    Column("current_kn", "current speed,speed", units.SPEED_UNITS),
    Column("current_direction_deg", "direction,towards,set", units.ANGLE_UNITS),
    Column("east_ms", "u,eastward,current east", units.SPEED_UNITS),
    Column("north_ms", "v,northward,current north", units.SPEED_UNITS),
    Column("predicted"),
    Column("format_version"),
)


@dataclass(frozen=True)
class CurrentRecord:
    """The current as north + i·east, in order of time. `predicted` says of what, if it was."""

    path: str
    time: FloatArray
    flow: ComplexArray
    predicted: str

    @property
    def has_wind_drift(self) -> bool:
        return "wind" in self.predicted

    def at(self, time: FloatArray) -> ComplexArray:
        """A prediction as it stands. Of a meter's record, the mean and the tide that fit it."""
        if self.predicted:
            if time[0] < self.time[0] or time[-1] > self.time[-1]:
                raise InputError(
                    f"{self.path}: it runs from {iso_time(self.time[0])} to "
                    f"{iso_time(self.time[-1])}, but the runs from {iso_time(time[0])} to "
                    f"{iso_time(time[-1])}. Predict it for those hours."
                )
            return np.asarray(np.interp(time, self.time, self.flow))
        span = float(np.ptp(self.time))
        names = resolvable(span / units.HOUR)
        if not names or len(self.flow) < 4 * len(names) + 2:
            raise _too_short(self.path)
        if max(self.time[0] - time[0], time[-1] - self.time[-1]) > span:
            raise InputError(
                f"{self.path}: the runs lie farther from this record than it is long, so its tide "
                "cannot be carried to them. Use a longer or a nearer record."
            )
        basis, wanted = (harmonics((t - time[0]) / units.HOUR, names) for t in (self.time, time))
        return np.asarray(wanted @ np.linalg.lstsq(basis, self.flow)[0])


def _too_short(path: PathLike) -> InputError:
    return InputError(
        f"{path}: too short to give a tide. It needs 12 hours of hourly values or more."
    )


def read_current_record(path: PathLike) -> CurrentRecord:
    """A table of times, with the current's components or its speed and direction."""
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
    if not len(known := np.flatnonzero(np.isfinite(flow))):
        raise _too_short(path)
    if "format_version" in table:
        check_format_version(f"{table.numbers('format_version')[0]:g}", path)
    known = known[np.argsort(table.times()[known], kind="stable")]
    predicted = table.texts("predicted")[0].lower() if "predicted" in table else ""
    return CurrentRecord(str(path), table.times()[known], flow[known].astype(complex), predicted)


def predicted_record(
    time: Sequence[str],
    height: Sequence[float],
    east: Sequence[float],
    north: Sequence[float],
    with_wind: bool,
) -> str:
    """The text of a prediction's table."""
    kind = "tide and ocean" + " and wind" * with_wind
    rows = (
        f"{when},{level:z.3f},{u:z.4f},{v:z.4f},{kind},{FORMAT_VERSION}\n"
        for when, level, u, v in zip(time, height, east, north, strict=True)
    )
    return "time,height_m,east_ms,north_ms,predicted,format_version\n" + "".join(rows)
