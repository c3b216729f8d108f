"""One variable of one file: values by time and point, read a block at a time."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from shipcore.arrays import FloatArray, IntArray
from shipcore.errors import require_range
from shipcore.units import DAY, HOUR
from weather_data.records.variables import Variable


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


@dataclass
class ReadLog:
    """What was read, converted and left out, and what the user must know."""

    read: list[str] = field(default_factory=list)
    converted: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def wind_factor(self, height: float, name: str) -> float:
        """The factor that brings a wind to 10 m, by the power law of the open sea."""
        if height != 10:
            self.converted.append(f"{name}: from {height:g} m to 10 m by the power 0.11")
        return float((10 / height) ** 0.11)


@dataclass(frozen=True, eq=False)
class Series:
    """`load(rows, points)` gives raw values as [time, point]; times `factor` they are SI.

    `times` are in the file's order. `block` rows are best read together, and `close` frees the
    file between uses.
    """

    source: str
    variable: Variable
    factor: float
    times: FloatArray
    lat: FloatArray
    lon: FloatArray
    load: Callable[[slice, IntArray], FloatArray]
    block: int
    station: bool
    close: Callable[[], None] = lambda: None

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


def nearest(known: FloatArray, wanted: FloatArray) -> IntArray:
    """The index of the nearest of some rising values."""
    return np.searchsorted((known[1:] + known[:-1]) / 2, wanted)
