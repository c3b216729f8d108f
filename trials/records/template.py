"""The commented trial file and the empty table that `voyage trial new` writes."""

import tomlkit

from shipcore.reading.files import FORMAT_VERSION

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
# water_density_kg_m3 = 1026
# air_temperature_c = 15
# air_pressure_hpa = 1013
# air_density_kg_m3 = 1.225  # in place of those two
# water_depth_m = 80  # deep if absent
# loading = "ballast"  # a loading of the ship file; laden if absent
# displacement_volume_m3 = 12000  # on the day

[contract]
# power_kw = 4300
# speed_kn = 14.2
# loading = "laden"

[corrections]
edition = 2021  # or 2012: that of ITTC's procedure which the contract names
# waves = "auto"  # stawave1, stawave2, snnm, maruo, table, reflection or none
# bow_length_m = 25  # for stawave1: along the waterline to 95 % of the breadth
# wave_response = {{ wavelength_over_length = [0.3, 1.1, 2.0], resistance = [2.2, 5.2, 0.5] }}
# shallow_water = "raven"  # or "lackenby", as in 2012
# wind_profile = 9  # the 1/9 power law; or 7, as in 2012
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
