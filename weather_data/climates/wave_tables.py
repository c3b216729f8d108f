"""Climates from all-year tables of wave height and period: the ocean zones, and scatter diagrams.

Wind, direction and season come from the built-in climate. Each of its states keeps its rank in
the year's wave heights at its place, and takes the table's height of the same rank.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from shipcore.arrays import BoolArray, FloatArray, IntArray
from shipcore.reading.files import packaged_table
from shipcore.units import LONGEST_PERIOD, MEAN_OVER_ZERO_CROSSING, SHORTEST_PERIOD
from weather_data.climates.builtin import builtin_climate
from weather_data.seas import BUILTIN_FILE, LAND, sea_map
from weather_data.sphere import wrap_longitude
from weather_data.states import Sample

# From places, each state's place, and its ranks in height and period (0 to 1): heights, periods,
# and which places the table covers.
Quantiles = Callable[
    [FloatArray, FloatArray, IntArray, FloatArray, FloatArray],
    tuple[FloatArray, FloatArray, BoolArray],
]
_OUTSIDE = "lies in no zone, so the built-in climate with its modelled waves is used"


@dataclass(frozen=True)
class WaveTableClimate:
    """A table of waves, spread over seasons and directions."""

    quantiles: Quantiles
    source: str
    notes: tuple[str, ...]
    cell_deg: float = 2.0

    def sample(
        self, lat: FloatArray, lon: FloatArray, months: IntArray, counts: IntArray
    ) -> Sample:
        """The built-in climate's states with the table's waves, as one sea."""
        year = builtin_climate().sample(lat, lon, np.arange(1, 13), counts)
        weather, place = year.weather, year.owner % len(lat)
        order = np.lexsort((weather.height, place))
        ranks = np.empty((2, len(order)))
        ranks[0, order] = (np.cumsum(year.weight[order]) - year.weight[order] / 2) / 12 - place[
            order
        ]
        ranks[1, order] = (np.arange(len(order)) * 0.6180339887 + 0.5) % 1
        height, period, covered = self.quantiles(lat, lon, place, *np.clip(ranks, 1e-5, 1 - 1e-5))
        exposed = sea_map().surface_at(lat, lon) < LAND
        used = (covered & exposed)[place]
        weather = replace(
            weather,
            sea_height=np.where(used, height, weather.sea_height),
            sea_period=np.where(
                used, np.clip(period, SHORTEST_PERIOD, LONGEST_PERIOD), weather.sea_period
            ),
            sea_direction=np.where(used, weather.wave_direction, weather.sea_direction),
            swell_height=np.where(used, 0, weather.swell_height),
        )
        owners = ((months[:, None] - 1) * len(lat) + np.arange(len(lat))).ravel()
        states = [np.flatnonzero(year.owner // len(lat) == month - 1) for month in months]
        owner = np.concatenate([place[index] + at * len(lat) for at, index in enumerate(states)])
        cautions = {phrase: true[owners] for phrase, true in year.cautions.items()}
        cautions[_OUTSIDE] = np.tile(exposed & ~covered, len(months))
        chosen = np.concatenate(states)
        return Sample(weather.take(chosen), year.weight[chosen], owner, cautions)


@cache
def zone_table() -> dict[str, FloatArray]:
    """The 104 zones' columns."""
    rows = packaged_table(BUILTIN_FILE.parent / "ocean_zones.csv")
    return {name: np.array([row[name] for row in rows], dtype=float) for name in rows[0]}


def _zone_quantiles(
    lat: FloatArray,
    lon: FloatArray,
    place: IntArray,
    height_rank: FloatArray,
    period_rank: FloatArray,
) -> tuple[FloatArray, FloatArray, BoolArray]:
    """Weibull heights and log-normal periods (DNV-RP-C205). Of two boxes, the more central wins."""
    from scipy.special import ndtri

    zones = zone_table()
    south, north, west, east = (
        zones[name] for name in ("lat_min", "lat_max", "lon_min", "lon_max")
    )
    off_centre = np.maximum(
        abs(lat[:, None] - (south + north) / 2) / (north - south),
        abs(wrap_longitude(lon[:, None] - (west + east) / 2)) / (east - west),
    )
    own = {name: column[off_centre.argmin(axis=1)][place] for name, column in zones.items()}
    height = own["hs_scale_m"] * (-np.log1p(-height_rank)) ** (1 / own["hs_shape"])
    spread = 0.07 + own["b1"] * np.exp(own["b2"] * height)
    period = np.exp(0.70 + own["a1"] * height ** own["a2"] + spread * ndtri(period_rank))
    return height, MEAN_OVER_ZERO_CROSSING * period, off_centre.min(axis=1) <= 0.5


ZONES = WaveTableClimate(
    _zone_quantiles,
    "the ocean zones of Global Wave Statistics (DNV-RP-C205)",
    (
        "The zones are visual observations, and run 30–50 % high in enclosed seas. Their wind, "
        "direction and season come from the built-in climate.",
    ),
)
