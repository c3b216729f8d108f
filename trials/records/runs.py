"""The table of runs, and how its rows pair into double runs and power settings."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from shipcore import units
from shipcore.arrays import BoolArray, FloatArray, IntArray, wrap_angle
from shipcore.errors import InputError
from shipcore.reading.files import PathLike
from shipcore.reading.tables import Column, Table, read_table

MAX_ROWS = 20_000
_MOST_RUNS = 60  # a longer table is a logged time history
_OFF_COURSE = np.radians(25)
_WAVES = [
    column
    for name, aliases in (
        ("wave", ("hs,sea height", "t01,sea period", "sea angle")),
        ("swell", ("",) * 3),
    )
    for column in (
        Column(f"{name}_height_m", aliases[0], units.LENGTH_UNITS),
        Column(f"{name}_period_s", aliases[1], units.PERIOD_UNITS),
        Column(f"{name}_angle_deg", f"{aliases[2]},relative {name} direction", units.ANGLE_UNITS),
    )
]
COLUMNS = (
    Column("time", "time utc,date time,timestamp,mid time,clock", required=True),
    Column("date", "day"),
    Column("heading_deg", "hdg,course,ship heading", units.ANGLE_UNITS, required=True),
    Column("speed_over_ground_kn", "sog,vg,ground speed,gps speed,speed", units.SPEED_UNITS, True),
    Column("power_kw", "shaft power", units.POWER_UNITS, shafts="sum"),
    Column("torque_knm", "shaft torque", units.TORQUE_UNITS, shafts="sum"),
    Column(
        "rpm", "revolutions,shaft speed,shaft,propeller,n", units.REVOLUTION_UNITS, True, "mean"
    ),
    Column(
        "relative_wind_speed_ms",
        "rel wind speed,relative wind,rel wind,apparent wind speed,aws,rws",
        units.SPEED_UNITS,
        True,
    ),
    Column(
        "relative_wind_angle_deg",
        "rel wind angle,relative wind direction,rel wind direction,rel wind dir,apparent wind "
        "angle,awa,rwa",
        units.ANGLE_UNITS,
        True,
    ),
    *_WAVES,
    Column("power_setting", "setting,engine setting"),
    Column("rudder_deg", "rudder angle", units.ANGLE_UNITS),
    Column("drift_deg", "drift angle", units.ANGLE_UNITS),
    Column("current_kn", "current speed", units.SPEED_UNITS),
    Column("run", "run no,no,run number"),
)


@dataclass(frozen=True)
class Runs:
    """SI, in order of time. Wave arrays are [system, run]; `current` is NaN where not measured."""

    row: IntArray
    time: FloatArray
    heading: FloatArray
    ground_speed: FloatArray
    power: FloatArray
    rps: FloatArray
    wind_speed: FloatArray
    wind_angle: FloatArray
    wave_height: FloatArray
    wave_period: FloatArray
    wave_angle: FloatArray
    rudder: FloatArray
    drift: FloatArray
    current: FloatArray
    label: np.ndarray
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.time)

    def take(self, index: IntArray | BoolArray, *warnings: str) -> "Runs":
        """Some of the runs."""
        arrays = {part.name: getattr(self, part.name)[..., index] for part in fields(self)[:-1]}
        return Runs(**arrays, warnings=(*self.warnings, *warnings))

    @property
    def is_history(self) -> bool:
        """Whether the rows are samples of a log, not means of steady runs."""
        return len(self) > _MOST_RUNS or (
            len(self) > 8 and float(np.median(np.diff(self.time))) < 180
        )

    @cached_property
    def axis(self) -> float:
        """The heading of the trial course, in the sense of the first run."""
        turns = np.exp(2j * self.heading)
        axis = float(np.angle(turns.sum()) / 2)
        return (axis if np.cos(self.heading[0] - axis) >= 0 else axis + np.pi) % (2 * np.pi)

    @cached_property
    def sign(self) -> FloatArray:
        """1 for runs up the course, −1 for runs down it."""
        return np.where(np.cos(self.heading - self.axis) >= 0, 1.0, -1.0)

    @cached_property
    def hours(self) -> FloatArray:
        """From the middle of the trial."""
        return np.asarray((self.time - (self.time[0] + self.time[-1]) / 2) / units.HOUR)


@dataclass(frozen=True)
class Layout:
    """`pairs` has a row of two run indices for each double run; `setting` numbers each run's."""

    pairs: IntArray
    setting: IntArray

    @property
    def settings(self) -> int:
        return len(set(self.setting.tolist()))

    def pair_means(self, values: FloatArray) -> FloatArray:
        """Each run's value averaged over its double run, if it is in one."""
        means = values.copy()
        means[self.pairs] = values[self.pairs].mean(axis=1, keepdims=True)
        return means

    @classmethod
    def of(cls, runs: Runs) -> "Layout":
        """Pair neighbours on opposite headings at one power, and group like powers."""
        if runs.is_history:
            return cls(np.zeros((0, 2), int), np.rint(np.log(runs.power) / 0.1).astype(int))
        labelled = all(runs.label)
        change = abs(np.diff(np.log(runs.power))) + 3 * abs(np.diff(np.log(runs.rps)))
        alike = runs.label[1:] == runs.label[:-1] if labelled else change < 0.2
        change = np.append(np.where(alike & (np.diff(runs.sign) != 0), change, np.inf), np.inf)
        pairs, run = [], 0
        while run < len(runs) - 1:
            paired = np.isfinite(change[run]) and change[run] < change[run + 1] + 0.1
            pairs += [(run, run + 1)] if paired else []
            run += 2 if paired else 1
        layout = cls(
            np.array(pairs, int).reshape(-1, 2), np.unique(runs.label, return_inverse=True)[1]
        )
        if labelled:
            return layout
        level = layout.pair_means(np.log(runs.power))
        steps = np.sort(level)[1:][np.diff(np.sort(level)) > 0.03]
        return cls(layout.pairs, np.searchsorted(steps, level, side="right"))


def read_runs(path: PathLike) -> Runs:
    """Read a table of runs, or a logged time history."""
    table = read_table(path, COLUMNS)
    if len(table) > MAX_ROWS:
        raise InputError(f"{path}: more than {MAX_ROWS} rows. Average the log over a few seconds.")
    rps = table.within("rpm", 5, 1200)
    if "power_kw" in table or "torque_knm" not in table:
        power = table.within("power_kw", 30, 200_000)
    else:
        power = 2 * np.pi * rps * table.within("torque_knm", 0.5, 30_000)
    height, period, angle = np.array([_waves(table, name) for name in ("wave", "swell")]).swapaxes(
        0, 1
    )
    ignored = f"{path}: these columns are not used: {', '.join(table.unused[:12])}."
    runs = Runs(
        row=np.array([number for number, _ in table.rows]),
        time=table.times(elapsed_only=True),
        heading=table.within("heading_deg", -360, 360) % (2 * np.pi),
        ground_speed=table.within("speed_over_ground_kn", 1, 50),
        power=power,
        rps=rps,
        wind_speed=table.within("relative_wind_speed_ms", 0, 60),
        wind_angle=wrap_angle(table.within("relative_wind_angle_deg", -360, 360)),
        wave_height=height,
        wave_period=period,
        wave_angle=wrap_angle(angle),
        rudder=table.within("rudder_deg", -35, 35, 0.0),
        drift=table.within("drift_deg", -20, 20, 0.0),
        current=table.within("current_kn", -10, 10, np.nan),
        label=np.array(
            table.texts("power_setting") if "power_setting" in table else [""] * len(table)
        ),
        warnings=(ignored,) if table.unused else (),
    )
    runs = runs.take(np.argsort(runs.time, kind="stable"))
    for at in np.flatnonzero(np.diff(runs.time) == 0)[:1]:
        raise InputError(
            f"{path}: {table.row_word}s {runs.row[at]} and {runs.row[at + 1]} have the same time. "
            "Give each run its own clock time, at mid-run."
        )
    if np.ptp(runs.time) > 14 * units.DAY:
        raise InputError(
            f"{path}: the runs span {np.ptp(runs.time) / units.DAY:.0f} days. Check the dates."
        )
    return _on_course(runs, table)


def _waves(table: Table, name: str) -> tuple[FloatArray, FloatArray, FloatArray]:
    height = table.within(f"{name}_height_m", 0, 15, 0.0)
    period = table.within(f"{name}_period_s", 0, 25, np.nan)
    angle = table.within(f"{name}_angle_deg", -360, 360, np.nan)
    for row in np.flatnonzero((height > 0) & np.isnan(angle))[:1]:
        raise InputError(f"{table.where(row)}: a {name} height needs {name}_angle_deg. Add it.")
    return height, np.where(period >= 1, period, np.nan), np.nan_to_num(angle)


def _on_course(runs: Runs, table: Table) -> Runs:
    astray = abs(np.cos(runs.heading - runs.axis)) < np.cos(_OFF_COURSE)
    if runs.is_history and 0 < astray.sum() < len(runs) - _MOST_RUNS / 3:
        return runs.take(~astray, f"{astray.sum()} samples taken in turns are left out.")
    for at in np.flatnonzero(astray)[:1]:
        raise InputError(
            f"{table.path}, {table.row_word} {runs.row[at]}: the heading "
            f"{np.degrees(runs.heading[at]):.0f}° is off the course of "
            f"{np.degrees(runs.axis):.0f}° and its reverse. The current can be found only along "
            "one line; correct or delete it."
        )
    return runs
