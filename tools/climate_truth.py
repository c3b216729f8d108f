"""Reference values for the built-in climate, split once into a fitted and a held-out half."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import gamma

from shipcore.reading.files import packaged_table
from weather_data.seas import BUILTIN_FILE, SEA, SeaMap


def sites(folder: Path) -> pd.DataFrame:
    """Monthly wave heights at sites. Every other site, in the file's order, is `fitted`."""
    table = pd.read_csv(folder / "waves_monthly.csv")
    return table.assign(fitted=pd.factorize(table.site)[0] % 2 == 0)


def zones(seas: SeaMap) -> pd.DataFrame:
    """Mean heights and sample cells of the open-ocean zones. Odd numbers are `fitted`.

    A zone that is over a tenth land is left out: visual observations run high in such seas.
    """
    rows = []
    for zone in packaged_table(BUILTIN_FILE.parent / "ocean_zones.csv"):
        zone = {key: float(value) for key, value in zone.items()}
        lat, lon = np.meshgrid(
            np.linspace(zone["lat_min"], zone["lat_max"], 9)[1::2],
            np.linspace(zone["lon_min"], zone["lon_max"], 11)[1::2],
        )
        wet = seas.surface_at(lat, lon) == SEA
        if wet.mean() >= 0.9:
            mean = zone["hs_scale_m"] * gamma(1 + 1 / zone["hs_shape"])
            rows.append((int(zone["zone"]), mean, lat[wet], lon[wet], zone["zone"] % 2 == 1))
    return pd.DataFrame(rows, columns=["zone", "mean", "lat", "lon", "fitted"])
