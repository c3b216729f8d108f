"""Weather in text: NDBC buoy files and plain tables."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from shipcore.arrays import FloatArray
from shipcore.errors import InputError, choose
from shipcore.reading.dates import parse_times
from shipcore.reading.files import read_text
from shipcore.reading.tables import Column, read_table
from weather_data.records.series import ReadLog, ReadOptions, Series
from weather_data.records.variables import VARIABLES, Variable, recognise

LIMIT_MB = 200
_MAX_VALUES = 20_000_000
_NDBC_ANEMOMETER = 4.1  # on the usual 3 m discus buoy
_UNSTATED = Column("unstated", "mean wave direction,mean wave direction 0,direction,dir")
# Headers beside the documented ones, which are each quantity with its unit: wave_height_m.
_ALIASES = {
    ("wave_height", ""): "significant wave height,significant wave height 0,hs 0",
    ("wave_period", "mean"): "mean period,mean wave period,tm01",
    (
        "wave_period",
        "zero",
    ): "zero up crossing period,zero crossing period,mean zero crossing period 0,tm02",
    ("wave_period", "energy"): "energy period,energy period 0,te",
    ("wave_period", "peak"): "peak period,peak period 0,peak wave period",
    ("wave_direction", ""): "wave from direction,wave from,waves from,wave dir",
    ("wind_direction", ""): "wind from direction,wind from,wind dir",
    ("current_speed", ""): "current",
    ("current_direction", ""): "current towards,current set",
}
_UNIT_NAMES = {"height": "m", "period": "s", "direction": "deg"}


def _column(variable: Variable) -> Column:
    quantity = variable.quantity
    unit = "kn" if quantity == "current_speed" else _UNIT_NAMES.get(quantity.split("_")[1], "ms")
    name = f"{quantity}_{variable.period}" if variable.rank else quantity
    name = name.replace("_direction", "_to_direction") if variable.turn else name
    own = "" if variable.turn else _ALIASES.get((quantity, variable.period), "")
    names = [name for name in variable.names if name != "dir"]
    return Column(
        f"{name}_{unit}", ",".join([own, *names, *variable.standard_names]), variable.units
    )


_COLUMNS = [(_column(variable), variable) for variable in VARIABLES]
_FRAME = (
    Column("time", "time index,date time,timestamp,valid time,time utc"),
    Column("date"),
    Column("lat", "latitude"),
    Column("lon", "longitude"),
)


def text_series(path: Path, label: str, options: ReadOptions, log: ReadLog) -> Iterator[Series]:
    """The variables of a buoy file or a table."""
    with path.open("rb") as file:
        buoy = re.match(rb"\W*YY(YY)?\s+MM\s+DD\s+hh", file.read(200).replace(b"\0", b""))
    times, places, columns = (_ndbc if buoy else _table)(path, options, log)
    if places is None:
        if options.at is None:
            raise InputError(f"{label}: it holds no position. Give one with --at LAT,LON.")
        places = np.tile(options.at, (len(times), 1))
    stations, station = np.unique(places, axis=0, return_inverse=True)
    for name, variable, values in columns:
        known = np.isfinite(values)
        if not known.any():
            log.left_out.append(f"{name} (empty)")
            continue
        moments, row = np.unique(times[known], return_inverse=True)
        if len(moments) * len(stations) > _MAX_VALUES:
            raise InputError(
                f"{label}: too many positions for a table. Give fixed stations, or NetCDF."
            )
        grid = np.full((len(moments), len(stations)), np.nan, dtype="f4")
        grid[row, station.ravel()[known]] = values[known]
        factor = 1.0
        if variable.quantity in ("wind_east", "wind_north", "wind_speed"):
            factor = log.wind_factor(
                options.wind_height or (_NDBC_ANEMOMETER if buoy else 10), name
            )
        log.read.append(f"{name} as {variable.quantity.replace('_', ' ')}")
        log.converted += [f"{name}: {variable.conversion}"] if variable.conversion else []
        yield Series(
            label,
            variable,
            factor,
            moments,
            stations[:, 0],
            stations[:, 1],
            _Equilibrium(grid),
            len(moments),
            len(stations) < 4,
        )


class _Equilibrium:
    """The `load` of values that are already in memory."""

    def __init__(self, grid: FloatArray) -> None:
        self.grid = grid

    def __call__(self, rows: slice, points: np.ndarray) -> FloatArray:
        return self.grid[rows][:, points]


Columns = tuple[FloatArray, FloatArray | None, list[tuple[str, Variable, FloatArray]]]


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
            log.left_out.append(name)
            continue
        try:
            values = np.array([row[index].replace("MM", "nan") for _, row in rows], dtype=float)
        except ValueError as error:
            raise InputError(f"{path}, column {name}: {error}. Mend or delete that row.") from None
        angle = "direction" in variable.quantity
        values[values == (999 if angle else 99)] = np.nan
        columns.append((name, variable, np.radians(values) if angle else values))
    return times, None, columns


def _table(path: Path, options: ReadOptions, log: ReadLog) -> Columns:
    table = read_table(path, [*_FRAME, *(column for column, _ in _COLUMNS), _UNSTATED], LIMIT_MB)
    if "time" not in table and "date" not in table:
        raise InputError(
            f"{path}: no column for time. A weather table needs it, and wave_height_m or "
            "wind_speed_ms."
        )
    log.left_out += table.unused
    columns = [
        (table.header(column.name), variable, table.numbers(column.name, np.nan))
        for column, variable in _COLUMNS
        if column.name in table
    ]
    direction = recognise("mwd")
    if _UNSTATED.name in table and direction:
        name, angles = (
            table.header(_UNSTATED.name),
            np.radians(table.numbers(_UNSTATED.name, np.nan)),
        )
        if options.directions:
            turned = {"from": angles, "to": angles + math.pi, "cartesian": 1.5 * math.pi - angles}
            chosen = choose("convention", options.directions, turned)
            columns.append(
                (
                    name,
                    direction,
                    np.where(abs(angles) <= 2 * math.pi, chosen % (2 * math.pi), np.nan),
                )
            )
            log.converted.append(f"{name}: read as '{options.directions}'")
        else:
            log.left_out.append(name)
            log.warnings.append(
                f"'{name}' does not say whether waves come from or go to it, or from where it is "
                "measured, so it is not used. State it with --directions from, to or cartesian."
            )
    places = None
    if "lat" in table or "lon" in table:
        places = np.column_stack([table.within("lat", -90, 90), table.within("lon", -180, 360)])
    return table.times(), places, columns
