"""Wind sea and swell from a wave model's partitions."""

import numpy as np

from shipcore.arrays import FloatArray
from weather_data.records.variables import PARTITIONS

Fields = dict[str, FloatArray]


def with_one_swell(fields: Fields) -> Fields:
    """The fields with their swell partitions as one swell, and with no gap in a part that is nil.

    Energies add. The mean frequency and the direction's unit vector are averaged by energy, so the
    period stays the T01 of the sum. A total swell that the record gives comes first.
    """
    parts = [part for part in PARTITIONS if f"{part}_height" in fields]
    whole = {name: v for name, v in fields.items() if name.split("_")[0] not in PARTITIONS}
    if parts:
        nothing = np.full_like(fields[f"{parts[0]}_height"], np.nan)
        height, period, direction = (
            np.array([fields.get(f"{part}_{kind}", nothing) for part in parts])
            for kind in ("height", "period", "direction")
        )
        energy = np.nan_to_num(height) ** 2

        def mean(values: FloatArray) -> FloatArray:
            weight = np.where(np.isnan(values), 0, energy).sum(axis=0)
            return np.asarray(np.nansum(energy * values, 0) / np.where(weight > 0, weight, np.nan))

        summed = {
            "swell_height": np.where(np.isnan(height).all(0), np.nan, np.sqrt(energy.sum(0))),
            "swell_period": 1 / mean(1 / period),
            "swell_direction": np.arctan2(mean(np.sin(direction)), mean(np.cos(direction))),
        }
        for name, values in summed.items():
            given = whole.get(name, nothing)
            whole[name] = np.where(np.isnan(given), values, given)
    if "sea_height" in whole and "swell_height" in whole:
        # A model marks a part as missing where it finds none. The rest of the total is then its.
        sea, swell = whole["sea_height"], whole["swell_height"]
        total = np.nan_to_num(whole["wave_height"]) if "wave_height" in whole else 0
        rest = np.sqrt(np.maximum(total**2 - np.fmax(sea, swell) ** 2, 0))
        whole["sea_height"] = np.where(np.isnan(sea), rest, sea)
        whole["swell_height"] = np.where(np.isnan(swell), rest, swell)
    return whole
