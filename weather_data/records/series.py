"""One variable of one file: values by time and point, read a block at a time."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from shipcore.arrays import FloatArray, IntArray
from shipcore.errors import InputError, require_range
from shipcore.units import DAY, HOUR
from weather_data.records.variables import Variable, looks_like_weather


@dataclass(frozen=True)
class ReadOptions:
    """What a file cannot say of itself.

    `at` places a record without a position. `directions` is the convention of a table that states
    none: "from", "to", or "cartesian" (towards, anticlockwise from east).
    """

    at: tuple[float, float] | None = None
    directions: str | None = None
    wind_height: float | None = None

    def __post_init__(self) -> None:
        if self.wind_height is not None:
            require_range("The wind's height", self.wind_height, 1, 200, " The unit is metres.")
        if self.at:
            require_range("The latitude", self.at[0], -90, 90, " Latitude comes first.")


def monthly_means(label: str) -> InputError:
    """The refusal of averaged weather."""
    return InputError(
        f"{label}: it holds monthly or weekly means, which have no storms, so speeds from it "
        "would be too high. Use hourly to 6-hourly values."
    )


@dataclass
class ReadLog:
    """What was read, converted and left out, and what the user must know.

    `unused` is the part of `left_out` that looks like weather. `faults` are variables that could
    not be read: they stop the run only if no other gives the same.
    """

    read: list[str] = field(default_factory=list)
    converted: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    faults: list[tuple[str, Variable, InputError]] = field(default_factory=list)

    def leave_out(self, name: str, why: str = "", description: str = "") -> None:
        """Note a variable that is not used. One with a reason is taken for weather."""
        self.left_out.append(f"{name} ({why})" if why else name)
        if why or looks_like_weather(f"{name} {description}"):
            self.unused.append(self.left_out[-1])


@dataclass(frozen=True, eq=False)
class Series:
    """`load(rows, points)` gives raw values as [time, point]; times `factor` they are SI.

    `times` are in the file's order. `block` rows are best read together, and `close` frees the
    file between uses. `name` is the file's own, `level` is a wind's height or a current's depth
    where the file states it, and `converted` says what the reader did to the values.
    """

    source: str
    name: str
    variable: Variable
    factor: float
    times: FloatArray
    lat: FloatArray
    lon: FloatArray
    load: Callable[[slice, IntArray], FloatArray]
    block: int
    station: bool
    close: Callable[[], None] = lambda: None
    level: float | None = None
    converted: tuple[str, ...] = ()

    @cached_property
    def order(self) -> IntArray:
        return np.argsort(self.times, kind="stable")

    @cached_property
    def step(self) -> float:
        """The usual time between values."""
        steps = np.diff(np.unique(self.times))
        return float(np.median(steps)) if len(steps) else 0.0

    @property
    def tolerance(self) -> float:
        """How far in time a value still holds. Currents change slowly."""
        longest = 20 * DAY if self.variable.quantity.startswith("current") else 12 * HOUR
        return min(max(0.51 * self.step, HOUR), longest)


def in_brief(names: Iterable[str], most: int = 24) -> str:
    """A list for a sentence. Names with one reason share it, and a numbered run is one entry."""
    groups: dict[str, dict[str, list[str]]] = {}
    for entry in dict.fromkeys(names):
        name, why = entry.partition(" (")[::2] if entry.endswith(")") else (entry, "")
        name, why = (name, why) if " " in why or why == "aloft)" else (entry, "")  # not a unit
        groups.setdefault(why, {}).setdefault(re.sub(r"\d+$", "", name), []).append(name)
    parts = []
    for why, runs in groups.items():
        shown = [
            name
            for run in runs.values()
            for name in (run if len(run) < 5 else [f"{run[0]} to {run[-1]}"])
        ]
        more = f" and {len(shown) - most} more" * (len(shown) > most)
        parts.append(", ".join(shown[:most]) + more + f" ({why}" * bool(why))
    return "; ".join(parts)


def nearest(known: FloatArray, wanted: FloatArray) -> IntArray:
    """The index of the nearest of some rising values."""
    return np.searchsorted((known[1:] + known[:-1]) / 2, wanted)
