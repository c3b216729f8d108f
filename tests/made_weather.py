"""Weather that is a formula of place and time, as a climate or as a file."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr

from weather_data.states import Sample, Weather


def nothing(lat, lon):
    return 0 * lat


@dataclass(frozen=True)
class Steady:
    """Waves from the west and a current to the east, with which the air moves."""

    height: object = nothing
    current: object = nothing
    source = "a formula"
    notes = ()
    cell_deg = 0.5

    def sample(self, lat, lon, months, counts):
        lat, lon = np.tile(lat, len(months)), np.tile(lon, len(months))
        one, flow = np.ones(len(lat)), self.current(lat, lon) + 1e-9
        west = 1.5 * np.pi * one
        states = flow, west, self.height(lat, lon), 8 * one, west, 0 * one, 8 * one, west
        return Sample(Weather(*states, flow, 0 * one), one, np.arange(len(lat)))


CALM = Steady()


def write_weather(path, box, height, current=None, days=8, step=0.5):
    """From 2027-01-01, every 3 hours. `height` takes latitude, longitude and hours."""
    south, north, west, east = box
    coords = {
        "time": pd.date_range("2027-01-01", periods=8 * days, freq="3h"),
        "latitude": np.arange(south, north + 0.01, step),
        "longitude": np.arange(west, east + 0.01, step),
    }
    hours, lat, lon = np.meshgrid(
        3 * np.arange(8 * days), *list(coords.values())[1:], indexing="ij"
    )
    waves, flow = height(lat, lon, hours), (current or nothing)(lat, lon)
    fields = {"swh": waves, "mwp": 9, "mwd": 270, "u10": 3 * waves + flow, "v10": 0}
    fields |= {"uo": flow, "vo": 0}
    arrays = {name: (list(coords), (0 * lat + v).astype("f4")) for name, v in fields.items()}
    xr.Dataset(arrays, coords).to_netcdf(path)
    return path
