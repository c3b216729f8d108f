"""Fit the built-in climate's seven constants on half of the sites and zones.

    python tools/fit_climate.py FOLDER_WITH_waves_monthly.csv

It prints the constants for `build_climate.py`. The other half is never read into the fit.
"""

import sys
from dataclasses import astuple
from pathlib import Path

import climate_truth
import numpy as np
from climate_model import PERIODS, RAYS, REACHES, Constants, World, fetches, sources, survey, upwave
from scipy.optimize import least_squares

from shipcore.arrays import weighted_quantiles
from weather_data.climates.builtin import SECTORS, ModelledClimate

MONTHS = np.arange(1, 13)
START = Constants(0, 2, 2, 4000, 1, 0.4, 1)
BOUNDS = (0.1, -2, 300, 0, 0.15, 0), (30, 6, 50_000, 5, 0.8, 20)


def fit(world: World, folder: Path, storm_fetch: float) -> tuple[float, Constants]:
    """The best constants for one size of storm, and their cost."""
    sites = climate_truth.sites(folder).query("fitted")
    zones = climate_truth.zones(world.seas).query("fitted")
    spots = sites.drop_duplicates("site")
    lat, lon = np.concatenate([spots.lat, *zones.lat]), np.concatenate([spots.lon, *zones.lon])
    zone_of = np.repeat(np.arange(len(zones)), zones.lat.map(len))
    cells = world.seas.cell[world.seas.pixel(lat, lon)]
    fetch = fetches(world, storm_fetch)
    energy = sources(world, fetch)
    profile = np.zeros((len(cells), 12, REACHES, 2 * len(PERIODS)))
    for ray in range(RAYS):
        for reach, alive, arriving in upwave(world, energy, cells, ray):
            profile[alive, :, reach] += arriving
    height = np.zeros((len(world.lat), 12, SECTORS))
    arrays = {"wind_east": world.east, "wind_north": world.north, "wind_spread": world.spread}
    arrays |= {"flags": world.flags, "fetch": fetch, "swell_height": height, "swell_period": height}
    counts = np.where(np.arange(len(cells)) < len(spots), 4093, 61)

    def errors(values: np.ndarray) -> np.ndarray:
        constants = Constants(storm_fetch, *values)
        height[cells, :, 0] = np.sqrt(np.einsum("cmrp,rp->cm", profile, constants.swell_weights()))
        scales = dict.fromkeys(arrays, 1.0)
        climate = ModelledClimate(arrays, scales, constants.swell_deviation, world.seas)
        sample = climate.sample(lat, lon, MONTHS, counts)
        waves = sample.weather.height
        means = np.bincount(sample.owner, sample.weight * waves).reshape(12, -1)
        owners = (np.arange(len(spots))[:, None] + len(cells) * np.arange(12)).ravel()
        spans = map(slice, *np.searchsorted(sample.owner, [owners, owners + 1]))
        p90 = np.array([weighted_quantiles(waves[at], sample.weight[at], 0.9) for at in spans])
        by_zone = np.bincount(zone_of, means[:, len(spots) :].mean(axis=0)) / np.bincount(zone_of)
        return np.concatenate(
            [
                np.log(means.ravel()[owners] / sites.mean_wave_height_m),
                np.log(p90 / sites.p90_wave_height_m),
                np.log(by_zone / zones["mean"]),
            ]
        )

    start = np.array(astuple(START)[1:], dtype=float)
    best = least_squares(errors, start, bounds=BOUNDS, x_scale="jac", diff_step=1e-3, max_nfev=20)
    parts = np.split(best.fun, [len(sites), 2 * len(sites)])
    print(
        storm_fetch,
        "km: rms of mean, p90, zones:",
        [f"{np.sqrt(np.mean(p**2)):.3f}" for p in parts],
    )
    return best.cost, Constants(storm_fetch, *(float(f"{value:.3g}") for value in best.x))


if __name__ == "__main__":
    surveyed = survey()
    fits = [fit(surveyed, Path(sys.argv[1]), size) for size in (300, 450, 600)]
    print(min(fits, key=lambda pair: pair[0])[1])
