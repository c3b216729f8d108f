"""The world in pixels of 30″: land, shoals and open water. It is for estimates, not navigation."""

import zlib
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from shipcore.arrays import BoolArray, FloatArray, IntArray
from voyage.routes.sea.arcs import degrees, miles, samples

CHART_FILE = Path(__file__).parents[1] / "data" / "chart.npz"
PIXELS = 120  # along a degree, which is also a tile
# Open water is 2 nm from land and 15 m deep. The shore is the pixel next to land. A channel is a
# canal, river or lake lane, where the land mask has no water.
OPEN, COASTAL, SHOAL, SHORE, CHANNEL, REEF, LAND = range(7)
# What a mile of each counts for, where a way must be found outside open water.
PENALTY = np.array([1, 1.2, 1.5, 2, 1.5, 4, np.inf])

# Ships keep out of higher latitudes than these lines of longitude and latitude.
_SOUTHERN_LIMIT = np.transpose(
    [
        *((-180, 50), (-120, 50), (-80, 57.5), (-62, 57.5), (-50, 52)),  # the Pacific and the Horn
        *((-20, 40), (10, 37.5), (30, 37.5), (50, 40), (115, 40)),  # the Cape and Cape Leeuwin
        *((142, 45), (160, 50), (180, 50)),  # Tasmania and New Zealand
    ]
)
_NORTHERN_LIMIT = np.transpose(
    [
        *((-180, 56), (-158, 56), (-157, 62), (-101, 62)),  # the Bering Sea and Alaska
        *((-100, 53), (-55, 53), (-48, 59), (-42, 59), (-25, 67.5)),  # Labrador and Greenland
        *((-10, 68), (10, 74), (40, 74), (45, 66), (134, 66)),  # the Barents Sea and Siberia
        *((135, 50), (156, 50), (157, 56), (180, 56)),  # the Sea of Okhotsk
    ]
)
_MID_PACIFIC = 125 * 360 + 35  # the tile at 35° N 145° W, which every tile of open water shares
_GRAZE = 0.12  # pixels: an arc that comes this near to land may cut its corner between two looks


class Chart:
    """Tiles of one degree from 90° S and 180° W, each unpacked when it is first looked at."""

    def __init__(self, tile_of: IntArray, offsets: IntArray, packed: np.ndarray) -> None:
        self._tile_of, self._offsets, self._packed = tile_of, offsets, packed
        self._slot = np.full(len(offsets) - 1, -1)
        self._tiles = np.empty((len(offsets) - 1, PIXELS, PIXELS), "u1")
        self._used = 0

    def _slots(self, tiles: IntArray) -> IntArray:
        slots = self._slot[tiles]
        if slots.min(initial=0) >= 0:
            return slots
        for tile in set(tiles[slots < 0].tolist()):
            content = zlib.decompress(self._packed[slice(*self._offsets[tile : tile + 2])].data)
            self._tiles[self._used] = np.frombuffer(content, "u1").reshape(PIXELS, PIXELS)
            self._slot[tile] = self._used
            self._used += 1
        return self._slot[tiles]

    def pixels(self, row: IntArray, column: IntArray) -> IntArray:
        """The kind of each pixel. Columns wrap round the world."""
        row, column = np.clip(row, 0, 180 * PIXELS - 1), column % (360 * PIXELS)
        north, east = row // PIXELS, column // PIXELS
        slots = self._slots(self._tile_of.take(north * 360 + east))
        within = (row - north * PIXELS) * PIXELS + column - east * PIXELS
        return np.asarray(self._tiles.take(slots * PIXELS**2 + within))

    def at(self, points: FloatArray) -> IntArray:
        """The kind of water or land at some points."""
        return self.pixels(*pixel_of(*degrees(points)))

    def cost(self, starts: FloatArray, ends: FloatArray) -> FloatArray:
        """Each arc's miles, weighted by `PENALTY`. It is infinite over land."""
        points, counts = samples(starts, ends, 0.1)
        lat, lon = degrees(points)
        penalty = PENALTY[self.pixels(*pixel_of(lat, lon))]
        aside = np.array([[-1], [1]]) * _GRAZE / PIXELS
        wider = aside / np.maximum(np.cos(np.radians(lat)), 0.3)
        corners = self.pixels(*pixel_of(lat + aside[:, None], lon + wider))
        penalty[(corners == LAND).any(axis=(0, 1))] = np.inf
        sums = np.add.reduceat(penalty, np.cumsum(counts) - counts)
        return np.asarray(sums / counts * np.maximum(miles(starts, ends), 1e-9))

    @cached_property
    def _offshore(self) -> BoolArray:
        """The tiles that are all open water and free of ice, as are the eight round them."""
        ocean = self._tile_of.reshape(180, 360) == self._tile_of.ravel()[_MID_PACIFIC]
        ocean &= ~in_ice(*np.meshgrid(np.arange(-89.5, 90), np.arange(-179.5, 180), indexing="ij"))
        steps = [(north, east) for north in (-1, 0, 1) for east in (-1, 0, 1)]
        return np.asarray(np.all([np.roll(ocean, step, (0, 1)) for step in steps], axis=0))

    def far_offshore(self, starts: FloatArray, ends: FloatArray) -> BoolArray:
        """Which arcs are surely in open water, by a much quicker look than `in_open_water`."""
        if not len(ends):
            return np.zeros(0, dtype=bool)
        points, counts = samples(starts, ends, 30)  # half a step is less than any such tile's width
        row, column = pixel_of(*degrees(points))
        offshore = self._offshore[np.minimum(row // PIXELS, 179), column // PIXELS % 360]
        return np.asarray(np.logical_and.reduceat(offshore, np.cumsum(counts) - counts))

    def in_open_water(self, starts: FloatArray, ends: FloatArray) -> BoolArray:
        """Which arcs keep to open water, and in the ice go no nearer the pole than their ends."""
        starts, ends = np.broadcast_arrays(starts, ends)
        clear = np.ones(len(ends), dtype=bool)
        # A coarse look rules most out. No land can lie between two of the fine ones.
        for step_nm in (25, 2):
            if not len(left := np.flatnonzero(clear)):
                break
            points, counts = samples(starts[left], ends[left], step_nm)
            lat, lon = degrees(points)
            first = np.cumsum(counts) - counts
            foul = np.maximum.reduceat(self.pixels(*pixel_of(lat, lon)), first) != OPEN
            highest = np.maximum.reduceat(abs(lat) * in_ice(lat, lon), first)
            if highest.any():
                lat, lon = degrees(np.array([starts[left], ends[left]]))
                foul |= highest > (abs(lat) * in_ice(lat, lon)).max(axis=0) + 0.1
            clear[left[foul]] = False
        return clear


def pixel_of(lat: FloatArray, lon: FloatArray) -> tuple[IntArray, IntArray]:
    """The row and the column of some positions."""
    return ((lat + 90) * PIXELS).astype(int), ((lon + 180) * PIXELS).astype(int)


def in_ice(lat: FloatArray, lon: FloatArray) -> BoolArray:
    """Whether positions lie in the Arctic's ice, or further south than ships go."""
    if abs(lat).max(initial=0) < _SOUTHERN_LIMIT[1].min():
        return np.zeros(lat.shape, dtype=bool)
    north = np.interp(lon, *_NORTHERN_LIMIT)
    return np.asarray((lat > north) | (-lat > np.interp(lon, *_SOUTHERN_LIMIT)))


@cache
def chart() -> Chart:
    """The chart that ships in the package."""
    with np.load(CHART_FILE) as file:
        return Chart(file["tile_of"], file["offsets"], file["packed"])
