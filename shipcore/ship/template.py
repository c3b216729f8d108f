"""The commented ship file that `voyage ship new` writes."""

from shipcore.errors import choose
from shipcore.reading.files import FORMAT_VERSION
from shipcore.ship.types import TYPE_SPELLINGS

_PARTICULARS = {
    "bulk_carrier": (138, 23, 8.5, 0.804, 14.25),
    "tanker": (240, 44, 13.6, 0.82, 14.5),
    "container": (230, 32.2, 10.8, 0.65, 22),
    "lng": (285, 46, 11.5, 0.76, 19.5),
}
_TEMPLATE = """\
# A ship for voyage-speed. Only `type` and the first five [hull] keys are required.
# Whatever you leave out is estimated: `voyage ship show` lists each value and its method.
# The values in comments show the form of each key; they belong to a 138 m bulk carrier.
format_version = {version}
name = "My ship"
type = "{kind}"  # bulk_carrier, tanker, container or lng

[hull]
length_pp_m = {0}
breadth_m = {1}
draught_m = {2}
block_coefficient = {3}
design_speed_kn = {4}
# displacement_volume_m3 = 21690
# deadweight_t = 17000  # only for fuel per tonne-mile
# length_wl_m = 141
# wetted_surface_m2 = 4800
# prismatic_coefficient = 0.809
# waterplane_coefficient = 0.88
# midship_coefficient = 0.994
# lcb_percent = 1.8  # of the waterline, forward of its middle
# bulb_area_m2 = 15  # 0 for no bulb
# entrance_length_m = 26
# run_length_m = 34
# depth_m = 11.8
# trim_m = 0  # by the stern
# fouling_percent = 0  # added to the resistance through the water

[engine]  # all shafts together
# mcr_kw = 5720
# rated_rpm = 127  # at the propeller
# max_load = 0.9  # share of MCR allowed in service
# sfoc_g_kwh = 175  # near the best load
# fuel = "hfo"  # hfo, mgo or lng

[propeller]  # any key but `count` selects the explicit propeller in place of the nets
# count = 1
# diameter_m = 5.2
# pitch_ratio = 0.7
# blade_area_ratio = 0.55
# blades = 4
# open_water = {{ j = [0.1, 0.4, 0.7], kt = [0.27, 0.165, 0.04], kq = [0.029, 0.02, 0.008] }}

[propulsion]
# thrust_deduction = 0.2
# wake_fraction = 0.4
# relative_rotative_efficiency = 1.01
# shaft_efficiency = 0.99
# coefficients = "regression"  # or "holtrop", or "zelazny" for her table 8

[rudder]
# area_m2 = 20
# aspect_ratio = 1.8

[windage]
# frontal_area_m2 = 300
# lateral_area_m2 = 980
# coefficient_set = "general_cargo"  # an ITTC set, or "fujiwara"
# coefficients = {{ angle_deg = [0, 90, 180], resistance = [0.8, 0.0, -0.7] }}

[seakeeping]  # the master slows down beyond these
# slamming_probability = 0.026
# deck_wetness_probability = 0.05
# bow_acceleration_g = 0.24  # rms
# bow_height_m = 6.2  # above the laden waterline

# From a tank test or a trial, still air included. One point is enough, and rpm is optional.
# [calm_water]
# speed_kn = [12, 13, 14.25]
# power_kw = [2300, 3050, 4400]
# rpm = [98, 107, 121]

# Any [hull], [windage] or [calm_water] key that differs. Choose it with --loading ballast.
# [loadings.ballast]
# draught_m = 5.0
# trim_m = 1.4
"""


def ship_template(kind: str = "bulk_carrier") -> str:
    """A ship file of a type that runs as it stands."""
    kind = choose("ship type", kind, TYPE_SPELLINGS)
    return _TEMPLATE.format(*_PARTICULARS[kind], version=FORMAT_VERSION, kind=kind)
