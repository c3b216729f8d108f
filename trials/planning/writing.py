"""A simulated trial as the files that a real one would have."""

import numpy as np
import tomlkit

from shipcore.reading.dates import iso_time
from shipcore.reading.files import FORMAT_VERSION
from shipcore.units import KILO, KNOT
from trials.planning.simulation import Simulated


def simulated_files(
    simulated: Simulated, ship: str, runs_name: str, record: str | None = None
) -> tuple[str, str]:
    """A simulated trial's file and its table of runs. The names are as that file gives them."""
    keys, runs = simulated.trial.keys, simulated.trial.runs
    content = {"format_version": FORMAT_VERSION, "ship": ship, "runs": runs_name}
    content |= {key: table for key, table in keys.model_dump(exclude_unset=True).items() if table}
    if record:
        content["current"] = {"record": record, "wind_drift": "none"}
    heading = (
        "# SIMULATED by `voyage trial simulate`: no real ship ran this trial.\n"
        f"# The true speed at the contract power is {simulated.true_speed / KNOT:.3f} kn.\n"
    )
    columns = {
        "heading_deg": (np.degrees(runs.heading), 0),
        "speed_over_ground_kn": (runs.ground_speed / KNOT, 3),
        "power_kw": (runs.power / KILO, 1),
        "rpm": (60 * runs.rps, 3),
        "relative_wind_speed_ms": (runs.wind_speed, 2),
        "relative_wind_angle_deg": (np.degrees(runs.wind_angle), 1),
        "rudder_deg": (np.degrees(runs.rudder), 2),
        "drift_deg": (np.degrees(runs.drift), 2),
    }
    if runs.wave_height.any():
        columns["wave_height_m"], columns["wave_period_s"] = (
            (runs.wave_height[0], 2),
            (runs.wave_period[0], 1),
        )
        columns["wave_angle_deg"] = np.degrees(runs.wave_angle[0]), 0
    if np.isfinite(runs.current).all():
        columns["current_kn"] = runs.current / KNOT, 3
    lines = ["# Simulated runs", ",".join(["time", "power_setting", *columns])]
    for run in range(len(runs)):
        cells = (f"{values[run]:.{digits}f}" for values, digits in columns.values())
        lines.append(",".join([iso_time(runs.time[run]), runs.label[run], *cells]))
    return heading + tomlkit.dumps(content), "\n".join(lines) + "\n"
