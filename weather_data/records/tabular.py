"""Weather in text: NDBC buoy files and plain tables."""

import math
import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from shipcore.arrays import FloatArray, IntArray
from shipcore.errors import InputError, WrongKindError, choose
from shipcore.reading.dates import parse_times
from shipcore.reading.files import read_text
from shipcore.reading.tables import Table, read_table
from weather_data.records.columns import FRAME, UNSTATED, WEATHER, WeatherColumn
from weather_data.records.preamble import clock_offset, stated_above
from weather_data.records.series import ReadLog, ReadOptions, Series
from weather_data.records.variables import SHARED_NAMES, Variable, recognise, variable_for
from weather_data.sphere import distance

LIMIT_MB = 200
_MAX_VALUES = 20_000_000
_NDBC_ANEMOMETER = 4.1  # on the usual 3 m discus buoy
_WATCH_CIRCLE = 10e3  # metres within which a buoy counts as moored
_TRACK_CELL_DEG = 0.5
_FEWEST_IN_GRID = 4


@dataclass(frozen=True)
class _Values:
    """One column in SI."""

    name: str
    variable: Variable
    values: FloatArray
    level: float | None = None
    converted: tuple[str, ...] = ()


Columns = tuple[FloatArray, FloatArray | None, list[_Values]]


def text_series(path: Path, label: str, options: ReadOptions, log: ReadLog) -> list[Series]:
    """The variables of a buoy file or a table."""
    with path.open("rb") as file:
        buoy = re.match(rb"\W*YY(YY)?\s+MM\s+DD\s+hh", file.read(200).replace(b"\0", b""))
    times, places, columns = (_ndbc if buoy else _table)(path, options, log)
    if places is None:
        if options.at is None:
            raise InputError(f"{label}: it holds no position. Give one with --at LAT,LON.")
        places = np.tile(options.at, (len(times), 1))
    stations, station, gridded = _stations(times, places)
    found = []
    for column in columns:
        known = np.isfinite(column.values)
        if not known.any():
            log.left_out.append(f"{column.name} (empty)")
            continue
        moments, row = np.unique(times[known], return_inverse=True)
        if len(moments) * len(stations) > _MAX_VALUES:
            raise InputError(
                f"{label}: too many positions for a table. Give fixed stations, or NetCDF."
            )
        grid = np.full((len(moments), len(stations)), np.nan, dtype="f4")
        grid[row, station[known]] = column.values[known]
        found.append(
            Series(
                label,
                column.name,
                column.variable,
                1.0,
                moments,
                stations[:, 0],
                stations[:, 1],
                load=partial(_held, grid),
                block=len(moments),
                station=not gridded,
                level=column.level,
                converted=column.converted,
            )
        )
    return found


def _held(grid: FloatArray, rows: slice, points: IntArray) -> FloatArray:
    return grid[rows][:, points]


def _stations(times: FloatArray, places: FloatArray) -> tuple[FloatArray, IntArray, bool]:
    """The positions, each row's index among them, and whether they make a grid.

    A buoy that swings on its mooring is one station. One that drifts leaves a row of stations.
    """
    count = len(np.unique(places, axis=0))
    moving = count > 1 and len(np.unique(np.c_[times, places], axis=0)) == len(np.unique(times))
    middle = np.median(places, axis=0)
    if moving and distance(*places.T, *middle).max() < _WATCH_CIRCLE:
        places = np.tile(middle, (len(times), 1))
    elif moving and count >= _FEWEST_IN_GRID:
        places = np.rint(places / _TRACK_CELL_DEG) * _TRACK_CELL_DEG
    stations, station = np.unique(places, axis=0, return_inverse=True)
    return stations, station.ravel(), not moving and count >= _FEWEST_IN_GRID


def _ndbc(path: Path, options: ReadOptions, log: ReadLog) -> Columns:
    lines = read_text(path, LIMIT_MB).split("\n")
    header = lines[0].lstrip("#").split()
    rows = [(n, line.split()) for n, line in enumerate(lines, 1) if line.strip()[:1].isdigit()]
    for number, row in rows:
        if len(row) != len(header):
            raise InputError(
                f"{path}, row {number}: {len(row)} values under {len(header)} names. Mend or "
                "delete it."
            )
    if not rows:
        raise InputError(f"{path}: no rows stand under the header.")
    minutes = header[4:5] == ["mm"]
    stamps = [
        f"{r[0].rjust(3, '9').rjust(4, '1')}-{r[1]}-{r[2]} {r[3]}:{r[4] if minutes else '00'}"
        for _, r in rows
    ]
    times = parse_times(stamps, lambda at: f"{path}, row {rows[at][0]}")
    columns = []
    for index, name in list(enumerate(header))[4 + minutes :]:
        if not (variable := recognise("wdir" if name == "WD" else name)):
            log.leave_out(name)
            continue
        try:
            values = np.array([row[index].replace("MM", "nan") for _, row in rows], dtype=float)
        except ValueError as error:
            raise InputError(f"{path}, column {name}: {error}. Mend or delete that row.") from None
        angle = "direction" in variable.quantity
        values[values == (999 if angle else 99)] = np.nan
        level = (options.wind_height or _NDBC_ANEMOMETER) if variable.family == "wind" else None
        columns.append(_Values(name, variable, np.radians(values) if angle else values, level))
    return times, None, columns


def _table(path: Path, options: ReadOptions, log: ReadLog) -> Columns:
    known = [*FRAME, *(weather.column for weather in WEATHER), UNSTATED]
    try:
        table = read_table(path, known, LIMIT_MB, block_with=("time", "date"))
    except WrongKindError:
        raise WrongKindError(
            f"{path}: neither NetCDF, GRIB nor a weather table with values. A table needs a header "
            "with time, and wave_height_m or wind_speed_ms."
        ) from None
    if "time" not in table and "date" not in table:
        raise (InputError if len(table.found) > 1 else WrongKindError)(
            f"{path}: no column for time. A weather table needs it, and wave_height_m or "
            "wind_speed_ms."
        )
    for name in table.unused:
        log.leave_out(name)
    columns = [
        values
        for weather in WEATHER
        if weather.column.name in table and (values := _values(table, weather, log))
    ]
    columns += _unstated_direction(table, options, log) if UNSTATED.name in table else []
    times, offset = table.times(), clock_offset(table)
    if offset is not None and offset.any():
        times = times - offset
        log.converted.append(f"time: from UTC{offset[0] / 3600:+g} h to UTC")
    if "lat" in table or "lon" in table:
        places = np.column_stack([table.within("lat", -90, 90), table.within("lon", -180, 360)])
        return times, places, columns
    lat, lon = stated_above(table, "lat"), stated_above(table, "lon")
    if lat is None or lon is None or (options.at and not np.ptp(lat) + np.ptp(lon)):
        return times, None, columns
    return times, np.column_stack([lat, lon]), columns


def _values(table: Table, weather: WeatherColumn, log: ReadLog) -> _Values | None:
    """None for a column that only bears the name of one that is used, as rain does of `tp`."""
    column, variable = weather.column, weather.variable
    name, unit = table.header(column.name), table.unit(column.name)
    shared = column.name.split("_")[0] in SHARED_NAMES
    if shared and unit and unit not in column.units:
        log.left_out.append(name)
        return None
    values = table.numbers(column.name, np.nan)
    if shared and variable.kind == "period" and np.sum(values < 1) > np.sum(values >= 1):
        log.left_out.append(name)
        return None
    in_remarks = any(name in "".join(row) and "m/s" in "".join(row) for _, row in table.preamble)
    if weather.level and variable.kind == "speed" and not unit and not in_remarks:
        log.warnings.append(
            "The wind speed states no unit, and is taken as m/s. If it is Open-Meteo's, whose "
            "default is km/h, add the unit to its header in brackets."
        )
    taken = ("taken as km/h",) * (column.name.endswith("_kmh") and not unit)
    return _Values(name, variable, values, weather.level, taken)


def _unstated_direction(table: Table, options: ReadOptions, log: ReadLog) -> list[_Values]:
    """A Sofar Spotter's table, known by its headers, has where waves come from."""
    name, angles = table.header(UNSTATED.name), np.radians(table.numbers(UNSTATED.name, np.nan))
    headings = " ".join(table.headings).lower()
    spotter = "epoch time" in headings and "mean directional spread" in headings
    if not (convention := options.directions or "from" * spotter):
        log.left_out.append(name)
        log.warnings.append(
            f"'{name}' does not say whether waves come from or go to it, or from where it is "
            "measured, so it is not used. State it with --directions from, to or cartesian."
        )
        return []
    turned = {"from": angles, "to": angles + math.pi, "cartesian": 1.5 * math.pi - angles}
    chosen = choose("convention", convention, turned) % (2 * math.pi)
    values = np.where(abs(angles) <= 2 * math.pi, chosen, np.nan)
    return [
        _Values(name, variable_for("wave_direction"), values, None, (f"read as '{convention}'",))
    ]
