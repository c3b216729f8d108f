"""Small weather files of steady weather, in the providers' forms."""

import numpy as np
import pandas as pd
import xarray as xr

from weather_data.records.opening import open_record
from weather_data.records.series import ReadOptions

# A wind of 12 m/s and 3 m waves of T01 7.28 s, both from the west.
STEADY = {"u10": 12.0, "v10": 0.0, "swh": 3.0, "mwp": 8.0, "mwd": 270.0}


def gridded(values=STEADY, step=1.0, time="valid_time", periods=40, freq="6h", start="2027-01-01"):
    """Over 44–48° N, 30–20° W, with falling latitudes."""
    coords = {
        time: pd.date_range(start, periods=periods, freq=freq),
        "latitude": np.arange(48, 43.9, -step),
        "longitude": np.arange(-30, -19.9, step),
    }
    shape = [len(axis) for axis in coords.values()]
    fields = {
        name: (list(coords), np.zeros(shape, "f4") + np.reshape(value, (-1, 1, 1)))
        for name, value in values.items()
    }
    return xr.Dataset(fields, coords)


def at_a_point(*paths, lat=46.0, lon=-25.0, **options):
    """What is read at a record's first time, with directions in degrees; and the log."""
    with open_record(paths, ReadOptions(**options)) as record:
        _, fields = next(record.chunks(np.array([lat]), np.array([lon]), record.times[:1]))
    values = {name: float(values[0, 0]) for name, values in fields.items()}
    return {
        name: round(np.degrees(value), 3) % 360 if "direction" in name else value
        for name, value in values.items()
    }, record.log
