"""The files that trials write: a template, a simulated trial, and a ship with its curve."""

from collections.abc import MutableMapping
from typing import Any

import numpy as np
import tomlkit

from shipcore.reading.dates import iso_time
from shipcore.reading.files import FORMAT_VERSION, PathLike
from shipcore.reading.tomlfiles import toml_text
from shipcore.ship.description import DESIGN_LOADING, CalmWaterKeys
from shipcore.units import KILO, KNOT
from trials.curve.result import Analysis
from trials.planning.simulation import Simulated

RUNS_TEMPLATE = (
    "time,heading_deg,speed_over_ground_kn,power_kw,rpm,relative_wind_speed_ms,"
    "relative_wind_angle_deg,wave_height_m,wave_period_s,wave_angle_deg,power_setting\n"
)
_TRIAL_TEMPLATE = """\
# A speed trial for voyage-speed. Only `ship` and `runs` are required.
# Paths are relative to this file. The runs table has one row a run, timed at mid-run.
format_version = {version}
ship = {ship}
runs = {runs}

[conditions]
# anemometer_height_m = 30
# water_temperature_c = 15
# water_density_kg_m3 = 1025
# air_density_kg_m3 = 1.225
# water_depth_m = 80  # deep if absent
# loading = "ballast"  # a loading of the ship file; laden if absent
# displacement_volume_m3 = 12000  # on the day

[contract]
# power_kw = 4300
# speed_kn = 14.2
# loading = "laden"

[corrections]
# waves = "auto"  # stawave1, stawave2, snnm, table, reflection or none
# wave_response = {{ wavelength_over_length = [0.3, 1.1, 2.0], resistance = [2.2, 5.2, 0.5] }}
# shallow_water = "lackenby"  # or "raven"
# wind_profile = 7  # the 1/7 power law, or 9
# propulsive_efficiency = 0.7  # this and the next two come from a load-variation test
# power_load_factor = -0.2
# rpm_load_factor = 0.25

[uncertainty]  # standard deviations
# speed_kn = 0.02
# power_percent = 0.3
# power_bias_percent = 0.5
# wind_percent = 10  # of the correction
# waves_percent = 30
"""


def trial_template(ship: str, runs: str) -> str:
    """A commented trial file."""
    quoted = {
        name: tomlkit.string(path).as_string() for name, path in (("ship", ship), ("runs", runs))
    }
    return _TRIAL_TEMPLATE.format(version=FORMAT_VERSION, **quoted)


def simulated_files(simulated: Simulated, ship: str, runs_name: str) -> tuple[str, str]:
    """A simulated trial's file and its table of runs."""
    keys, runs = simulated.trial.keys, simulated.trial.runs
    content = {"format_version": FORMAT_VERSION, "ship": ship, "runs": runs_name}
    content |= {key: table for key, table in keys.model_dump(exclude_unset=True).items() if table}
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


def _table(parent: MutableMapping[str, Any], name: str) -> MutableMapping[str, Any]:
    """A table under any spelling of its name, made if it is not there."""
    key = _spelling(parent, name)
    if key not in parent:
        inline = isinstance(parent, tomlkit.items.InlineTable)
        parent[key] = tomlkit.inline_table() if inline else tomlkit.table()
    table: MutableMapping[str, Any] = parent[key]
    return table


def _spelling(table: MutableMapping[str, Any], name: str) -> str:
    return next(
        (key for key in table if key.lower().replace("-", "_").replace(" ", "_") == name.lower()),
        name,
    )


def ship_with_curves(path: PathLike, analysis: Analysis) -> str:
    """A ship file's text with the trial's curves in it, and its comments kept."""
    document = tomlkit.parse(toml_text(path))
    for loading, curve in analysis.curves.items():
        parent = (
            document if loading == DESIGN_LOADING else _table(_table(document, "loadings"), loading)
        )
        flat = any(_spelling(parent, key) in parent for key in CalmWaterKeys.model_fields)
        table = parent if flat else _table(parent, "calm_water")
        for (key, values), digits in zip(curve.as_calm_water().items(), (3, 1, 2), strict=True):
            table[_spelling(table, key)] = [round(value, digits) for value in values]
    note = f"# The calm-water curves below come from a speed trial ({analysis.method} method).\n"
    return note + tomlkit.dumps(document)
