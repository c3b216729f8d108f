"""Any set of weather files as one record: every variable at common times and chosen points."""

import gzip
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from shipcore.arrays import FloatArray, IntArray
from shipcore.errors import InputError
from shipcore.reading.files import PathLike, read_bytes
from shipcore.units import DAY, HOUR
from weather_data.places import STATION_REACH, PointSet
from weather_data.records.gridded import gridded_series, monthly_means, open_datasets
from weather_data.records.series import ReadLog, ReadOptions, Series, nearest
from weather_data.records.tabular import text_series
from weather_data.records.variables import BOUNDS

Fields = dict[str, FloatArray]
_LEADS = (
    "wave_height",
    "sea_height",
    "swell_height",
    "wind_speed",
    "wind_east",
    "current_east",
    "current_speed",
)
_NETCDF = (b"CDF", b"\x89HDF")
_MAX_UNPACKED = 200e9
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
        lead = next(quantity for quantity in _LEADS if quantity in quantities)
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
        """The points at which series of this quantity on this grid have values, not land."""

        def grid(other: Series) -> tuple[object, ...]:
            ends = (axis[at] for axis in (other.lat, other.lon) for at in (0, -1))
            return other.variable.quantity, len(other.lat), *ends

        if grid(series) not in self._grids:
            alike = [other for other in self.series if grid(other) == grid(series)]
            every, valid = np.arange(len(series.lat)), np.zeros(len(series.lat), dtype=bool)
            # Several looks, so that a sea that is sometimes ice is not taken for land.
            for other in alike[:: max(len(alike) // 3, 1)]:
                for row in {0, len(other.times) // 2, len(other.times) - 1}:
                    valid |= other.station or np.isfinite(other.load(slice(row, row + 1), every)[0])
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
            yield now, fields
        if rejected := sum(reader.rejected for reader in readers):
            self.log.warnings.append(
                f"{rejected} impossible values, such as 999, are treated as missing."
            )


def _unpacked(path: Path, label: str, stack: ExitStack) -> Iterator[tuple[Path, str]]:
    """The file itself, or what a zip or gzip archive holds, whatever its name ends in."""
    head = read_bytes(path, np.inf, first=8)
    try:
        if head.startswith(b"\x1f\x8b"):
            target = Path(stack.enter_context(tempfile.TemporaryDirectory())) / path.stem
            with gzip.open(path) as packed, target.open("wb") as plain:
                shutil.copyfileobj(packed, plain)
            yield target, label
            return
        if head.startswith(b"PK"):
            with zipfile.ZipFile(path) as archive:
                members = [
                    m for m in archive.infolist() if not m.is_dir() and "__MACOSX" not in m.filename
                ]
                if not any(m.filename in ("[Content_Types].xml", "mimetype") for m in members):
                    folder = stack.enter_context(tempfile.TemporaryDirectory())
                    if sum(m.file_size for m in members) > min(
                        _MAX_UNPACKED, shutil.disk_usage(folder).free
                    ):
                        raise InputError(
                            f"{label}: too large to unpack here. Unpack it, and give its files."
                        )
                    yield from (
                        (Path(archive.extract(m, folder)), f"{label} ({m.filename})")
                        for m in members
                    )
                    return
    except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{label}: a damaged archive ({error}). Fetch it again.") from None
    yield path, label


@contextmanager
def open_record(paths: Sequence[PathLike], options: ReadOptions) -> Iterator[Record]:
    """Weather files of any of the known kinds, told apart by their content."""
    log, found = ReadLog(), []
    with ExitStack() as stack:
        for path, label in (
            part for given in paths for part in _unpacked(Path(given), str(given), stack)
        ):
            head, own = read_bytes(path, np.inf, first=200), list[Series]()
            if head.startswith(_NETCDF) or b"GRIB" in head:
                for dataset in open_datasets(path, label, grib=not head.startswith(_NETCDF)):
                    stack.callback(dataset.close)
                    own += gridded_series(dataset, label, options, log)
                    dataset.close()
            else:
                own += text_series(path, label, options, log)
            if not own:
                raise InputError(
                    f"{label}: no wind, waves or current found among "
                    f"{', '.join(log.left_out[-8:]) or 'its contents'}. Give the variables CF "
                    "standard names, or the names in docs/weather.md."
                )
            found += own
        if not any(series.variable.quantity in _LEADS for series in found):
            raise InputError(
                "The files hold no wave height, wind speed or current. Add a file that does."
            )
        for series in found:
            if series.step > 6 * DAY and not series.variable.quantity.startswith("current"):
                raise monthly_means(series.source)
        record = Record(found, log)
        if min(series.step for series in record.leading) > 20 * HOUR:
            log.warnings.append(
                "The record has one value a day. If those are means, storms are too mild."
            )
        yield record
