"""Rebuild the simulated files in `examples/`.

python tools/build_examples.py
"""

import subprocess
import sys
from itertools import islice
from pathlib import Path

import numpy as np

from nets.fleet import synthetic_fleet
from shipcore.reading.dates import iso_time, parse_time
from weather_data.growth import wind_sea

EXAMPLES = Path(__file__).parents[1] / "examples"

sys.path.insert(0, str(EXAMPLES.parent / "tests"))
from hull_lines import wigley_half_breadth  # noqa: E402
from noon_reports import Truth, simulate  # noqa: E402


def fleet() -> list[str]:
    """A table for `voyage nets train --fleet`."""
    lines = [
        "# Synthetic ships, to show the form of a fleet table. None is real.",
        "name,type,length_pp_m,breadth_m,draught_m,block_coefficient,design_speed_kn,mcr_kw,"
        "rated_rpm,count,diameter_m,pitch_ratio,blade_area_ratio,blades",
    ]
    for number, ship in enumerate(islice(synthetic_fleet("bulk_carrier", 7), 60), 1):
        hull, screw = ship.ship.hull, ship.propeller
        values = (
            *(hull.length_pp_m, hull.breadth_m, hull.draught_m, hull.block_coefficient),
            *(hull.design_speed_kn, round(ship.ship.engine.mcr_kw, -1), ship.ship.engine.rated_rpm),
            *(
                ship.propulsion.shafts,
                screw.diameter,
                screw.pitch_ratio,
                screw.area_ratio,
                screw.blades,
            ),
        )
        lines.append(
            f"Synthetic {number},bulk_carrier," + ",".join(f"{float(f'{v:.4g}'):g}" for v in values)
        )
    return lines


def weather() -> list[str]:
    """A January of six-hourly weather, for `voyage climate build` and `voyage eta --weather`."""
    lines = [
        "# Simulated weather, to show the form of a weather table. It was never observed.",
        "time,wind_speed_ms,wind_direction_deg,wave_height_m,wave_period_s,wave_direction_deg",
    ]
    random, gust = np.random.default_rng(0), 0j
    for step in range(31 * 4):
        gust = 0.85 * gust + 3 * complex(*random.normal(size=2))
        wind = gust - 6j
        height, period = wind_sea(abs(wind), 400e3)
        time, angle = (
            parse_time("2027-01-01", "start") + step * 21600,
            np.degrees(np.angle(wind)) % 360,
        )
        sea = f"{np.hypot(height, 1.5):.2f},{max(period, 6.5):.1f},{angle:.0f}"
        lines.append(f"{iso_time(time)},{abs(wind):.1f},{angle:.0f},{sea}")
    return lines


def noon_reports() -> str:
    """Two years of the class `supramax`, with a few slipped decimal points."""
    reports, factor, cleaned = simulate(truth := Truth(voyages=30, level=1.05, drift=0.15), 0)
    title = (
        f"# SIMULATED. No real ship sent these. She fouls by {100 * truth.drift:.0f} % a year and "
        f"is cleaned on {cleaned:%Y-%m-%d}; her last power factor is {factor:.2f} and her weather "
        f"factor {truth.weather}.\n"
    )
    return title + reports.to_csv(index=False, lineterminator="\n")


def bay():
    """A basin with an island, behind a sound 25 km long and 35 m deep."""
    lat, lon = np.meshgrid(np.linspace(44.9, 45.46, 36), np.linspace(-20.24, -19.76, 25))
    inward = (lat - 44.9) / 0.54
    across = (lon + 20 - 0.03 * np.sin(5 * inward)) / (0.145 + 0.075 * np.tanh(8 * inward - 4))
    depth = (42 - 18 * inward) * (1 - across**4) * (1 - inward**12 * (inward < 1)) * (inward < 1)
    depth -= 70 * np.exp(-(((lat - 45.3) / 0.03) ** 2) - ((lon + 19.9) / 0.03) ** 2)
    yield "# SYNTHETIC by tools/build_examples.py: no such place exists. Land is 0, or has no row."
    yield "lat,lon,depth_m"
    for point in zip(lat.ravel(), lon.ravel(), np.maximum(depth, 0).ravel(), strict=True):
        if point[2] > 3 or point[0] > 45.45 or abs(point[1] + 20) > 0.23:
            yield "{:.3f},{:.2f},{:.1f}".format(*point[:2], point[2] * (point[2] > 3))


def wigley():
    """The parabolic hull of 100 × 10 × 6.25 m, as a wide table of offsets."""
    heights = np.linspace(0, 6.25, 6)
    yield "# The parabolic Wigley hull: half breadths in metres, by station and height."
    yield "x_m," + ",".join(f"{z:g}" for z in heights)
    for x in np.linspace(0, 100, 21):
        half = wigley_half_breadth(x - 50, heights - 6.25)
        yield f"{x:g}," + ",".join(f"{y:.3f}" for y in half)


if __name__ == "__main__":
    tables = {"synthetic-fleet.csv": fleet(), "simulated-weather.csv": weather()}
    for name, rows in (tables | {"bay-depths.csv": bay(), "wigley-offsets.csv": wigley()}).items():
        (EXAMPLES / name).write_text("\n".join(rows) + "\n", encoding="utf-8")
    (EXAMPLES / "simulated-noon-reports.csv").write_text(noon_reports(), encoding="utf-8")
    simulate_trial = "trial simulate handysize.toml --waves 0.8 --seed 3 --out simulated-trial.toml"
    subprocess.run(
        [sys.executable, "-m", "voyage", *simulate_trial.split()], cwd=EXAMPLES, check=True
    )
