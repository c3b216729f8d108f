"""Any set of weather files as one record: every variable at common times and chosen points."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shipcore.arrays import FloatArray, IntArray
from weather_data.places import STATION_REACH, PointSet
from weather_data.records.partitions import Fields, with_one_swell
from weather_data.records.series import ReadLog, Series, nearest
from weather_data.records.variables import BOUNDS

# The quantities that can stand alone, in the order in which they set a record's times and points.
LEADS = (
    "wave_height",
    "sea_height",
    "swell_height",
    "swell1_height",
    "wind_speed",
    "wind_east",
    "current_east",
    "current_speed",
)
_CHUNK_VALUES = 300_000


class _Reader:
    """A series at chosen points. It holds one block of times in memory."""

    def __init__(self, series: Series, nearest_point: IntArray) -> None:
        self.series = series
        self.columns = np.flatnonzero(nearest_point >= 0)
        self.points = nearest_point[self.columns]
        self.times = series.times[series.order]
        self.rejected = 0
        self._held: tuple[int, FloatArray] | None = None

    def _block(self, number: int) -> FloatArray:
        if self._held is None or self._held[0] != number:
            series, variable = self.series, self.series.variable
            rows = slice(number * series.block, (number + 1) * series.block)
            values = series.load(rows, self.points).astype("f4", copy=False)
            values = values * (series.factor * variable.factor) + variable.turn
            low, high = BOUNDS[variable.quantity.split("_")[1]]
            wild = (values < low) | (values > high)
            self.rejected += int(np.count_nonzero(wild))
            values[wild] = np.nan
            self._held = number, values
        return self._held[1]

    def fill(self, target: FloatArray, times: FloatArray) -> None:
        """Put this series' values where `target`, as [time, point], has none yet."""
        index = nearest(self.times, times)
        near = np.flatnonzero(abs(self.times[index] - times) <= self.series.tolerance)
        block, row = np.divmod(self.series.order[index[near]], self.series.block)
        everywhere = len(self.columns) == target.shape[1]
        for number in dict.fromkeys(block.tolist()):
            rows, values = near[block == number], self._block(number)[row[block == number]]
            at = rows if everywhere else np.ix_(rows, self.columns)
            present = target[at]
            np.copyto(present, values, where=np.isnan(present))
            target[at] = present

    def release(self) -> None:
        if self._held:
            self._held = None
            self.series.close()


@dataclass(frozen=True)
class Record:
    """The series of some files. Waves set its times and points, or failing them the wind."""

    series: list[Series]
    log: ReadLog

    @cached_property
    def leading(self) -> list[Series]:
        quantities = {series.variable.quantity for series in self.series}
        lead = next(quantity for quantity in LEADS if quantity in quantities)
        return [series for series in self.series if series.variable.quantity == lead]

    @cached_property
    def times(self) -> FloatArray:
        return np.unique(np.concatenate([series.times for series in self.leading]))

    @property
    def has_waves(self) -> bool:
        return self.leading[0].variable.quantity.endswith("height")

    @cached_property
    def _grids(self) -> dict[tuple[object, ...], tuple[IntArray, PointSet]]:
        return {}

    def valid_points(self, series: Series) -> tuple[IntArray, PointSet]:
        """The points at which series of this family on this grid have values, not land."""

        def grid(other: Series) -> tuple[object, ...]:
            ends = (axis[at] for axis in (other.lat, other.lon) for at in (0, -1))
            return other.variable.family, other.station, len(other.lat), *ends

        if grid(series) not in self._grids:
            alike = [other for other in self.series if grid(other) == grid(series)]
            every, valid = np.arange(len(series.lat)), np.zeros(len(series.lat), dtype=bool)
            # Several looks, so that a sea that is sometimes ice is not taken for land.
            for group in _witnesses(alike):
                for other in group[:: max(len(group) // 3, 1)]:
                    for row in {0, len(other.times) // 2, len(other.times) - 1}:
                        if not valid.all():
                            rows = slice(row, row + 1)
                            valid |= other.station or np.isfinite(other.load(rows, every)[0])
                    other.close()
            valid &= np.isfinite(series.lat) & np.isfinite(series.lon)
            self._grids[grid(series)] = every[valid], PointSet(series.lat[valid], series.lon[valid])
        return self._grids[grid(series)]

    def chunks(
        self, lat: FloatArray, lon: FloatArray, times: FloatArray
    ) -> Iterator[tuple[FloatArray, Fields]]:
        """The times in turn, with each quantity as [time, place]; NaN where there is none."""
        matches: dict[int, IntArray] = {}
        readers = []
        for series in sorted(self.series, key=lambda series: series.variable.rank):
            index, points = self.valid_points(series)
            if id(points) not in matches:
                reach = STATION_REACH if series.station else points.reach
                matches[id(points)] = np.append(index, -1)[points.nearest(lat, lon, reach)]
            readers.append(_Reader(series, matches[id(points)]))
        size = max(_CHUNK_VALUES // len(lat), 1)
        for start in range(0, len(times), size):
            now, fields = times[start : start + size], {}
            for reader in readers:
                slack = reader.series.tolerance
                if reader.times[-1] + slack < now[0]:
                    reader.release()
                elif len(reader.points) and reader.times[0] - slack <= now[-1]:
                    quantity = reader.series.variable.quantity
                    if quantity not in fields:
                        fields[quantity] = np.full((len(now), len(lat)), np.nan, dtype="f4")
                    reader.fill(fields[quantity], now)
            yield now, with_one_swell(fields)
        if rejected := sum(reader.rejected for reader in readers):
            self.log.warnings.append(
                f"{rejected} impossible values, such as 999, are treated as missing."
            )


def _witnesses(alike: list[Series]) -> list[list[Series]]:
    """By quantity, the series that tell sea from land. A part of the waves has gaps at sea."""
    groups: dict[str, list[Series]] = {}
    for series in alike:
        groups.setdefault(series.variable.quantity, []).append(series)
    if "wave_height" in groups:
        return [groups["wave_height"]]
    return [group for name, group in groups.items() if name in LEADS] or list(groups.values())
