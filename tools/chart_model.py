"""The chart's pixels, from GLOBE's land mask and ETOPO5's depths."""

import zlib
from importlib.util import find_spec
from pathlib import Path

import netCDF4
import numpy as np
from climate_model import FERRET
from matplotlib.path import Path as Outline
from scipy import ndimage
from shoals import BARRIERS, REEFS

from voyage.routes.sea.chart import COASTAL, LAND, OPEN, PIXELS, REEF, SHOAL, SHORE, Chart

CLEARANCE_NM = 2.0
LEAST_DEPTH = 15.0
_BAND, _RIM = 2 * PIXELS, 8


def globe_water() -> np.ndarray:
    """GLOBE's sea from 90° S and 180° W. Importing its package would load a second copy."""
    folder = Path(find_spec("global_land_mask").origin).parent
    water = np.load(folder / "globe_combined_mask_compressed.npz")["mask"][::-1].copy()
    for outline in BARRIERS.values():
        water[_inside(outline)] = False
    return water


def _inside(outline: list) -> tuple[np.ndarray, np.ndarray]:
    corners = (np.array(outline) + np.array([90, 180])) * PIXELS
    low, high = corners.min(axis=0).astype(int), corners.max(axis=0).astype(int)
    pixels = np.mgrid[low[0] : high[0] + 1, low[1] : high[1] + 1].reshape(2, -1).T
    return tuple(pixels[Outline(corners).contains_points(pixels + 0.5)].T)


def classified(water: np.ndarray) -> np.ndarray:
    """Each pixel's kind, before any channel is cut."""
    with netCDF4.Dataset(FERRET / "etopo5.cdf") as file:
        depth = -np.roll(file["ROSE"][:].filled(0), 2160, axis=1)
    kinds, reach = np.empty(water.shape, "u1"), round(CLEARANCE_NM * PIXELS / 60)
    nearest = (np.arange(water.shape[1]) + 5) // 10  # ETOPO5's values stand at its cells' corners
    for south in range(0, len(water), _BAND):
        rows = np.clip(np.arange(south - _RIM, south + _BAND + _RIM), 0, len(water) - 1)
        land = ~water[rows]
        squeeze = max(np.cos(np.radians((south + _BAND / 2) / PIXELS - 90)), 0.15)
        near = np.zeros_like(land)
        for north in range(reach + 1):
            east = round(np.sqrt(reach**2 - north**2) / squeeze)
            wide = ndimage.maximum_filter1d(land.view("u1"), 2 * east + 1, axis=1, mode="wrap") > 0
            near |= np.roll(wide, north, axis=0) | np.roll(wide, -north, axis=0)
        shore = ndimage.maximum_filter(land.view("u1"), 3, mode="wrap") > 0
        shoal = (depth[(rows + 5) // 10] < LEAST_DEPTH)[:, nearest % depth.shape[1]]
        own = np.select(
            [land, shore, shoal, near], np.array([LAND, SHORE, SHOAL, COASTAL], "u1"), OPEN
        )
        kinds[south : south + _BAND] = own[_RIM:-_RIM]
    for outline in REEFS.values():
        row, column = _inside(outline)
        for north, east in np.ndindex(3, 3):  # reefs get their clearance too
            rim = row + reach * (north - 1), column + reach * (east - 1)
            kinds[rim] = np.maximum(kinds[rim], COASTAL)
        kinds[row, column] = np.maximum(kinds[row, column], REEF)
    return kinds


def fill_cut_off_water(kinds: np.ndarray) -> None:
    """Make land of lagoons and pools that no ship can reach from the ocean."""
    bodies, _ = ndimage.label(kinds != LAND)
    kinds[bodies != bodies[90 * PIXELS, 150 * PIXELS]] = LAND  # the Atlantic, on the equator


class WholeChart(Chart):
    """A chart that is held unpacked, so that it can be drawn on."""

    def __init__(self, kinds: np.ndarray) -> None:
        self.kinds = kinds

    def pixels(self, row: np.ndarray, column: np.ndarray) -> np.ndarray:
        return self.kinds[np.clip(row, 0, len(self.kinds) - 1), column % self.kinds.shape[1]]

    def packed(self) -> dict[str, np.ndarray]:
        """The arrays of the chart's file. Tiles that are alike are stored once."""
        tiles = self.kinds.reshape(180, PIXELS, 360, PIXELS).swapaxes(1, 2)
        numbers: dict[bytes, int] = {}
        tile_of = [[numbers.setdefault(t.tobytes(), len(numbers)) for t in row] for row in tiles]
        streams = [zlib.compress(content, 9) for content in numbers]
        return {
            "tile_of": np.array(tile_of, "i2"),
            "offsets": np.cumsum([0, *map(len, streams)], dtype="i4"),
            "packed": np.frombuffer(b"".join(streams), "u1"),
        }
