"""Hulls whose lines or responses are published."""

import numpy as np


def wigley_half_breadth(x, z):
    """The parabolic hull of 100 × 10 × 6.25 m, from midships and the waterline."""
    return 5 * (1 - (x / 50) ** 2) * (1 - (z / 6.25) ** 2)


_X, _Z = (own.ravel() for own in np.meshgrid(np.linspace(-50, 50, 21), np.linspace(-6.25, 0, 9)))
_FORM = {"block_coefficient": 4 / 9, "midship_coefficient": 2 / 3, "waterplane_coefficient": 2 / 3}
WIGLEY = {
    "type": "container",
    "hull": {"length_pp_m": 100, "breadth_m": 10, "draught_m": 6.25, "design_speed_kn": 14}
    | _FORM
    | {"lcb_percent": 0, "length_wl_m": 100, "bulb_area_m2": 0},
    "offsets": {
        "x_m": (_X + 50).tolist(),
        "z_m": (_Z + 6.25).tolist(),
        "half_breadth_m": wigley_half_breadth(_X, _Z).tolist(),
    },
}


def _particulars(kind, *values):
    keys = ("length_pp_m", "breadth_m", "draught_m", "block_coefficient", "design_speed_kn")
    return {"type": kind, "hull": dict(zip(keys, values, strict=True))}


# The five main particulars alone: all else is estimated.
MEASURED_SHIPS = {
    "S175": _particulars("container", 175, 25.4, 9.5, 0.572, 20),
    "KVLCC2": _particulars("tanker", 320, 58, 20.8, 0.81, 15.5),
}
