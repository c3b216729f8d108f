"""A record of any length, summed up in fixed memory.

Each cell and month is divided by wave height and direction. Each division counts its records and
keeps one of them whole, chosen by a hash of its time. So wind, waves and current stay together as
they were observed, and the order of the files does not matter.
"""

from collections.abc import Mapping

import numpy as np

from shipcore.arrays import BoolArray, FloatArray, IntArray
from shipcore.reading.dates import month_of
from weather_data.climates.completion import current_of, magnitude, total_height

_HEIGHT_EDGES = (0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6.5, 8, 10)
_CLASS_OF_HALF_METRE = np.searchsorted(_HEIGHT_EDGES, np.arange(21) / 2, side="right").astype("i4")
_DIVISIONS = (len(_HEIGHT_EDGES) + 1) * 8
_SLOTS_WANTED = 3_000_000
_FULL_SEA = 0.024  # Hs over wind², which ranks a record without waves


def _hash(values: IntArray) -> np.ndarray:
    mixed = values.astype("u8") * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
    return np.asarray((mixed >> np.uint64(32)).astype("u4"))


class Bins:
    """Slots by month, cell and division. A climate of few cells splits each division further."""

    def __init__(self, cells: int) -> None:
        self.cells, self.records = cells, 0
        self._split = int(np.clip(_SLOTS_WANTED // (12 * cells * _DIVISIONS), 1, 16))
        self.width, self.class_width = _DIVISIONS * self._split, 8 * self._split
        slots = 12 * cells * self.width
        self.count, self.height_sum = np.full(slots, 0, "f4"), np.full(slots, 0, "f4")
        self._priority = np.full(slots, 2**32 - 1, "u4")
        self._salt = _hash(np.arange(cells) + 1) | np.uint32(1)
        self.kept: dict[str, FloatArray] = {}
        self._sums = np.zeros((2, 3, 12, cells))

    def add(self, times: FloatArray, lasts: IntArray, fields: Mapping[str, FloatArray]) -> None:
        """Take in quantities as [time, cell]. Each time counts by how long it `lasts`."""
        height, wind, current = total_height(fields), magnitude(fields, "wind"), current_of(fields)
        level = height if height is not None else None if wind is None else _FULL_SEA * wind * wind
        if level is None and current is not None:
            level = 0 * current[0]
        if level is None:
            return
        valid, month, stamp = np.isfinite(level), month_of(times) - 1, _hash(times.astype("i8"))
        priority = stamp[:, None] * self._salt
        classes = _CLASS_OF_HALF_METRE.take(np.fmin(2 * level, 20).astype(np.intp))
        division = classes * 8 + _octant(fields, height is not None, priority)
        start = (month[:, None] * self.cells + np.arange(self.cells)) * self.width
        slot = (start + (stamp % self._split)[:, None] + division * self._split)[valid]
        weight = np.broadcast_to(lasts.astype("f4")[:, None], valid.shape)[valid]
        np.add.at(self.count, slot, weight)
        np.add.at(self.height_sum, slot, weight * level[valid])
        self.records += len(slot)
        priority = priority[valid]
        better = np.flatnonzero(priority < self._priority[slot])
        np.minimum.at(self._priority, slot[better], priority[better])
        won = better[priority[better] == self._priority[slot[better]]]
        source = np.flatnonzero(valid)[won]
        for name in {*fields, *self.kept}:
            if name not in self.kept:
                self.kept[name] = np.full(len(self.count), np.nan, "f2")
            self.kept[name][slot[won]] = fields[name].take(source) if name in fields else np.nan
        self._add_sums(
            month, lasts.astype("f4"), valid, [wind, *(() if current is None else current)]
        )

    def _add_sums(
        self, month: IntArray, lasts: FloatArray, valid: BoolArray, parts: list[FloatArray | None]
    ) -> None:
        starts = np.flatnonzero(np.diff(month, prepend=-1))
        for index, values in enumerate(parts):
            if values is not None:
                known = valid & np.isfinite(values)
                for rows in map(slice, starts, [*starts[1:], None]):
                    sums = self._sums[:, index, month[rows.start]]
                    sums[0] += np.einsum(
                        "t,tc->c", lasts[rows], np.where(known[rows], values[rows], 0)
                    )
                    sums[1] += np.einsum("t,tc->c", lasts[rows], known[rows].astype("f4"))

    def means(self) -> FloatArray:
        """Mean wind speed and current east and north, as [quantity, month, cell]; NaN if unseen."""
        sums, counts = self._sums
        return np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)


def _octant(fields: Mapping[str, FloatArray], by_waves: bool, priority: np.ndarray) -> IntArray:
    """The direction's eighth of the compass, or one by chance where it is not known."""
    names = ("wave_direction", "swell_direction", "sea_direction") if by_waves else ()
    direction = next((fields[name] for name in (*names, "wind_direction") if name in fields), None)
    if direction is None and "wind_east" in fields and "wind_north" in fields:
        direction = np.arctan2(-fields["wind_east"], -fields["wind_north"])
    if direction is None:
        return np.asarray((priority >> np.uint32(8)).astype("i4") & 7)
    return np.asarray(np.fmax(direction * np.float32(4 / np.pi) + 16.5, 0).astype("i4") & 7)
