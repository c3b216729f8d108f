"""A route, and its legs."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from geographiclib.geodesic import Geodesic

from shipcore.arrays import FloatArray
from shipcore.errors import InputError
from shipcore.reading.files import FORMAT_VERSION
from shipcore.units import NAUTICAL_MILE
from weather_data.sphere import wrap_longitude

MAX_WAYPOINTS = 5000
MAX_DISTANCE_NM = 100_000
_DEGREE = 60 * NAUTICAL_MILE


@dataclass(frozen=True)
class Legs:
    """Each leg's middle, length in metres, course in radians, and current east and north."""

    lat: FloatArray
    lon: FloatArray
    length: FloatArray
    course: FloatArray
    current: FloatArray | None

    def __len__(self) -> int:
        return len(self.length)


def _cuts(line: Any, cell_deg: float) -> list[float]:
    """Shares of a geodesic at which it enters another cell, leaving out slivers."""
    cell = cell_deg * _DEGREE / line.s13
    coarse = np.linspace(0, 1, math.ceil(line.s13 / _DEGREE) + 1)
    positions = [line.Position(share * line.s13) for share in coarse]
    lat, lon = np.array([(at["lat2"], at["lon2"]) for at in positions]).T
    fine = np.linspace(0, 1, math.ceil(50 / cell) + 1)
    boxes = [
        np.interp(fine, coarse, axis) // cell_deg for axis in (lat, np.unwrap(lon, period=360))
    ]
    cuts = [0.0]
    for share in [*fine[1:][np.diff(boxes).any(axis=0)].tolist(), 1.0]:
        if share == 1 or min(share - cuts[-1], 1 - share) > 0.1 * cell:
            pieces = math.ceil((share - cuts[-1]) / cell)
            cuts += np.linspace(cuts[-1], share, pieces + 1)[1:].tolist()
    return list(dict.fromkeys(cuts))


@dataclass(frozen=True)
class Route:
    """A track over the ground. `plan_route` makes one.

    Attributes
    ----------
    name
        For showing.
    waypoints
        Latitude and longitude in degrees, joined by geodesics.
    places, passages
        The places that it was planned through, and the canals and straits that it passes.
    currents
        East and north in m/s at each waypoint, in place of the climate's; or None.
    warnings
        What a user of the route must know.
    """

    name: str
    waypoints: tuple[tuple[float, float], ...]
    places: tuple[str, ...] = ()
    passages: tuple[str, ...] = ()
    currents: tuple[tuple[float, float], ...] | None = None
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if len(self.waypoints) > MAX_WAYPOINTS:
            raise InputError(f"{self.name}: more than {MAX_WAYPOINTS} waypoints. Thin the track.")
        if self.distance_nm < 0.1:
            raise InputError(f"{self.name}: a route needs at least two different positions.")
        if self.distance_nm > MAX_DISTANCE_NM:
            raise InputError(f"{self.name}: over {MAX_DISTANCE_NM} nm. Check the waypoints' order.")

    @cached_property
    def _lines(self) -> list[Any]:
        return [Geodesic.WGS84.InverseLine(*start, *end) for start, end in pairwise(self.waypoints)]

    @property
    def distance_nm(self) -> float:
        return float(sum(line.s13 for line in self._lines)) / NAUTICAL_MILE

    def reversed(self) -> "Route":
        """The same track, the other way."""
        start, joined, end = self.name.partition(" to ") if self.places else (self.name, "", "")
        return replace(
            self,
            name=f"{end} to {start}" if joined else f"{self.name} reversed",
            waypoints=self.waypoints[::-1],
            places=self.places[::-1],
            passages=self.passages[::-1],
            currents=self.currents and self.currents[::-1],
        )

    def legs(self, cell_deg: float = 2.0) -> Legs:
        """The route cut into legs that each lie in one cell, and are no longer than it is tall."""
        rows = []
        for index, line in enumerate(self._lines):
            if line.s13 < 1:
                continue
            for start, end in pairwise(_cuts(line, cell_deg)):
                at, length = line.Position((start + end) / 2 * line.s13), (end - start) * line.s13
                rows.append((at["lat2"], at["lon2"], length, at["azi2"], index + (start + end) / 2))
        lat, lon, length, course, along = np.array(rows).T
        current = None
        if self.currents:
            known = np.arange(len(self.currents))
            current = np.array([np.interp(along, known, c) for c in np.array(self.currents).T])
        return Legs(lat, lon, length, np.radians(course % 360), current)

    def track(self, step_nm: float = 100.0) -> FloatArray:
        """Rows of latitude and longitude along the route, with no jump at 180°."""
        points = [self.waypoints[0]]
        for line in self._lines:
            count = math.ceil(line.s13 / (step_nm * NAUTICAL_MILE))
            along = (line.Position(line.s13 * step / count) for step in range(1, count + 1))
            points += [(at["lat2"], at["lon2"]) for at in along]
        lat, lon = np.array(points).T
        return np.column_stack([lat, np.unwrap(wrap_longitude(lon), period=360)])

    def to_dict(self) -> dict[str, Any]:
        """The route as `voyage route show --json` prints it."""
        legs = self.legs()
        rows = zip(legs.lat, legs.lon, legs.length, np.degrees(legs.course), strict=True)
        return {
            "format_version": FORMAT_VERSION,
            "name": self.name,
            "places": list(self.places),
            "distance_nm": self.distance_nm,
            "waypoints": [list(point) for point in self.waypoints],
            "passages": list(self.passages),
            "legs": [
                {"lat": lat, "lon": lon, "distance_nm": metres / NAUTICAL_MILE, "heading_deg": deg}
                for lat, lon, metres, deg in rows
            ],
            "warnings": list(self.warnings),
        }
