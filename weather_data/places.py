"""The nearest of a set of points, without reaching across land."""

from functools import cached_property
from typing import Any

import numpy as np

from shipcore.arrays import FloatArray, IntArray
from shipcore.units import NAUTICAL_MILE
from weather_data.seas import LAND, SEA, sea_map
from weather_data.sphere import EARTH_RADIUS, unit_vectors

STATION_REACH = 120 * NAUTICAL_MILE  # how far a lone buoy speaks for the sea round it
_LEAST_REACH = 40e3


class PointSet:
    """Positions in degrees."""

    def __init__(self, lat: FloatArray, lon: FloatArray) -> None:
        self.lat, self.lon = lat, lon

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(unit_vectors(self.lat, self.lon) * EARTH_RADIUS, balanced_tree=False)

    @cached_property
    def spacing(self) -> float:
        """Metres between neighbours, along the coarser axis of a grid."""
        if len(self.lat) < 4:
            return STATION_REACH
        some = self._tree.data[:: max(len(self.lat) // 500, 1)]
        return min(float(np.median(self._tree.query(some, k=4)[0][:, -1])), 12 * 111e3)

    @property
    def reach(self) -> float:
        """How far a point of this grid speaks for the sea round it."""
        return max(1.2 * self.spacing, _LEAST_REACH)

    def nearest(self, lat: FloatArray, lon: FloatArray, reach: float) -> IntArray:
        """For each place the nearest point within reach that no land hides, or −1."""
        if not len(self.lat):
            return np.full(len(lat), -1)
        metres, index = self._tree.query(unit_vectors(lat, lon) * EARTH_RADIUS, k=4)
        index = np.minimum(index, len(self.lat) - 1)
        land = sea_map().land_between(lat[:, None], lon[:, None], self.lat[index], self.lon[index])
        at_sea = sea_map().surface_at(lat, lon)[:, None] == SEA
        own_point_at_sea = sea_map().surface_at(self.lat[index], self.lon[index]) == SEA
        hidden = (land >= LAND) & at_sea & own_point_at_sea
        cost = np.where((metres > reach) | hidden, np.inf, metres * (1 + (land != SEA)))
        best = cost.argmin(axis=1)[:, None]
        found = np.isfinite(np.take_along_axis(cost, best, 1))
        return np.where(found, np.take_along_axis(index, best, 1), -1)[:, 0]
