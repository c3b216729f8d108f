"""Print the current figures of `docs/validation.md`.

python tools/validate_currents.py FOLDER_WITH_currents_satellite.csv
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from shipcore.units import KNOT
from weather_data.climates.currents import mean_current
from weather_data.seas import SEA, sea_map


def compared(path: Path) -> pd.DataFrame:
    """A table of OSCAR's currents beside ours, as complex knots."""
    table = pd.read_csv(path)
    ours = mean_current(table.lat.to_numpy(), table.lon.to_numpy())
    return table.assign(
        theirs=table.east_kn + 1j * table.north_kn,
        ours=(ours.east + 1j * ours.north) / KNOT,
        spread=np.sqrt(2) * ours.spread / KNOT,
        seasonal=np.sqrt(2) * ours.seasonal / KNOT,
    )


def rms(values: pd.Series) -> float:
    return float(np.sqrt(np.mean(np.abs(values) ** 2)))


def explained(table: pd.DataFrame) -> str:
    miss, variation = rms(table.ours - table.theirs), rms(table.theirs - table.theirs.mean())
    share = 1 - (miss / variation) ** 2
    return f"{share:.1%} of the variance; {miss:.2f} kn rms of {rms(table.theirs):.2f}"


def main(folder: str) -> None:
    strong = compared(Path(folder) / "currents_satellite.csv")
    print(f"{len(strong)} strong currents: {explained(strong)}")
    monsoon = compared(Path(folder) / "currents_monsoon.csv")
    print(f"{len(monsoon)} months of the monsoon seas: {explained(monsoon)}")
    miss, narrow = (
        abs(monsoon.ours - monsoon.theirs),
        np.sqrt(monsoon.spread**2 - monsoon.seasonal**2),
    )
    for name, spread in (("unwidened", narrow), ("widened", monsoon.spread)):
        # Nine in ten of a round normal lie within this many times its rms.
        within = np.mean(miss < np.sqrt(np.log(10)) * spread)
        print(f"  spread, {name}: {rms(spread):.2f} kn; {within:.0%} lie within its 90 % circle")
    lat, lon = (part.ravel() for part in np.meshgrid(np.arange(-54.7, 55), np.arange(-179.7, 180)))
    wet = sea_map().surface_at(lat, lon) == SEA
    spread = mean_current(lat[wet], lon[wet]).spread
    covered = np.average(spread > 0, weights=np.cos(np.radians(lat[wet])))
    median = np.sqrt(2) * np.median(spread[spread > 0]) / KNOT
    print(f"Covered within 55°: {covered:.1%}. Median spread, as a vector: {median:.2f} kn")


if __name__ == "__main__":
    main(*sys.argv[1:])
