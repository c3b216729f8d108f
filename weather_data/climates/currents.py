"""The built-in surface current: its mean over the year, and its spread, from NOAA's drifters."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from shipcore.arrays import BoolArray, FloatArray
from shipcore.units import KNOT
from weather_data.seas import BUILTIN_FILE, LAND, SEA, sea_map
from weather_data.states import Sample

CURRENTS_FILE = BUILTIN_FILE.with_name("currents.npz")
CURRENTS_SOURCE = "the mean of NOAA's surface drifters, with no seasons"
CELL_DEG = 0.5
STEP = 0.005  # m/s, in which the file is packed
MONSOON = "lies where the current reverses with the monsoon, but the built-in one has no seasons"
_REVERSES_FROM = 0.1 * KNOT  # of seasonal spread
_FIELDS = ("east", "north", "spread", "seasonal")


@dataclass(frozen=True)
class Current:
    """In m/s at some places. The spreads are standard deviations of each component.

    `seasonal` is the part of `spread` that stands for a current which reverses with the monsoon.
    All are 0 where no drifter came, and in canals, rivers and lakes.
    """

    east: FloatArray
    north: FloatArray
    spread: FloatArray
    seasonal: FloatArray

    @property
    def reverses(self) -> BoolArray:
        return self.seasonal > _REVERSES_FROM


@cache
def _packed() -> np.ndarray:
    with np.load(CURRENTS_FILE) as file:
        return np.array([file[name] for name in _FIELDS])


def mean_current(lat: FloatArray, lon: FloatArray) -> Current:
    """Between the four cells round each place, leaving out any that land hides from it."""
    packed = _packed()
    row, column = (lat + 90) / CELL_DEG - 0.5, (lon + 180) / CELL_DEG - 0.5
    up, on = np.array([[0, 0, 1, 1], [0, 1, 0, 1]])[:, :, None]
    rows = np.clip(np.floor(row).astype(int) + up, 0, packed.shape[1] - 1)
    columns = np.floor(column).astype(int) + on
    values = packed[:, rows, columns % packed.shape[2]]
    weight = np.maximum((1 - abs(rows - row)) * (1 - abs(columns - column)), 1e-6) * (values[2] > 0)
    # From the shore the way may begin over land, but once it is at sea it must stay there.
    shares = np.linspace(0, 1, 7)[:, None, None]
    way = sea_map().surface_at(
        lat + shares * (rows - row) * CELL_DEG, lon + shares * (columns - column) * CELL_DEG
    )
    at_sea = way == SEA
    weight *= (np.logical_or.accumulate(at_sea) == at_sea).all(axis=0) & (way < LAND).all(axis=0)
    total = weight.sum(axis=0)
    return Current(*(STEP * (values * weight).sum(axis=1) / np.maximum(total, 1e-12)))


def with_current(sample: Sample, current: Current) -> tuple[Sample, BoolArray]:
    """A sample with each place's current wherever it has none of its own, and those owners.

    Each owner's states scatter about the mean, which they keep exactly. No random number is drawn.
    """
    weather, owner, weight = sample.weather, sample.owner, sample.weight
    lacks = np.bincount(owner, (weather.current_east != 0) | (weather.current_north != 0)) == 0
    counts, place = np.bincount(owner), owner % len(current.east)
    rank = np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)
    # A sunflower's seeds, shuffled by a second irrational step, fill a round normal evenly.
    seed = np.arange(counts.max() + 64)
    radius, turn = np.sqrt(-2 * np.log1p(-((seed * 0.7548776662 + 0.5) % 1))), seed * 3.5804121
    parts = []
    for own, mean, scores in (
        (weather.current_east, current.east, radius * np.sin(turn)),
        (weather.current_north, current.north, radius * np.cos(turn)),
    ):
        score = scores.take(rank + place % 64)
        score -= np.bincount(owner, weight * score).take(owner)
        score /= np.sqrt(np.bincount(owner, weight * score * score) + 1e-12).take(owner)
        built_in = mean.take(place) + current.spread.take(place) * score
        parts.append(np.where(lacks.take(owner), built_in, own))
    weather = replace(weather, current_east=parts[0], current_north=parts[1])
    cautions = {**sample.cautions, MONSOON: lacks & np.resize(current.reverses, len(lacks))}
    return replace(sample, weather=weather, cautions=cautions), lacks
