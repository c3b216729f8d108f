"""Typical ships by name, and the particulars of any size between them.

The deadweights, speeds and fuel of the Baltic Exchange's standard ships are from its Guide to
Market Benchmarks, version 8.8, through a second-hand copy, as are its bulk carriers' dimensions.
docs/classes.md says which figures were not checked against a source.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from shipcore.errors import choose
from shipcore.units import KILO, WATER_DENSITY

SHELL = 1.005  # displacement over the moulded one (Watson 1998)
BALTIC, OLDER, USUAL = "Baltic Exchange", "Baltic Exchange†", "usual†"
Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class ShipClass:
    """A typical ship of a size, at her summer draught.

    Attributes
    ----------
    name, type
        What stands for a ship file, and the ship type.
    deadweight_t, lightweight_t, teu
        What she carries and what she weighs. Only container ships have the last.
    length_overall_m, length_pp_m, breadth_m, draught_m
        The main dimensions.
    design_speed_kn
        What her engine is sized for.
    source
        Of the figures; † marks those that were not checked against one.
    laden, ballast
        Pairs of knots and tonnes a day for the whole ship, where they are published.
    auxiliary_t_day
        The part of those that is taken as the generators'.
    """

    name: str
    type: str
    deadweight_t: float
    lightweight_t: float
    length_overall_m: float
    length_pp_m: float
    breadth_m: float
    draught_m: float
    design_speed_kn: float
    source: str = USUAL
    teu: float | None = None
    laden: Points = ()
    ballast: Points = ()
    auxiliary_t_day: float | None = None

    @property
    def displacement_volume_m3(self) -> float:
        return moulded_volume(self.deadweight_t + self.lightweight_t)

    def description(self) -> dict[str, Any]:
        """The content of her ship file."""
        sizes = ("deadweight_t", "teu", "length_overall_m", "length_pp_m", "breadth_m", "draught_m")
        hull = {key: getattr(self, key) for key in sizes if getattr(self, key)}
        words = self.name.split("_")
        name = " ".join(word.upper() if word in _INITIALS else word for word in words)
        ship: dict[str, Any] = {"name": name[0].upper() + name[1:], "type": self.type}
        if not self.laden:
            return ship | {"hull": hull | {"design_speed_kn": self.design_speed_kn}}
        laden, ballast = (
            {
                "speed_kn": [speed for speed, _ in points],
                "fuel_t_day": [round(fuel - (self.auxiliary_t_day or 0), 1) for _, fuel in points],
            }
            for points in (self.laden, self.ballast)
        )
        ship |= {"hull": hull, "engine": {"auxiliary_t_day": self.auxiliary_t_day}}
        return ship | {"consumption": laden, "loadings": {"ballast": {"consumption": ballast}}}


def moulded_volume(displacement_t: float) -> float:
    """In m³, from tonnes in sea water."""
    return displacement_t * KILO / WATER_DENSITY / SHELL


_INITIALS = ("mr", "lr1", "vlcc", "ulcv", "lng", "lngc", "lpg", "mgc", "vlgc", "pctc")
# Deadweight, lightweight, length overall and between perpendiculars, breadth, draught, knots.
_PARTICULARS: dict[str, dict[str, tuple[float, ...]]] = {
    "bulk_carrier": {
        "small_bulker": (10_000, 2_900, 117, 110, 19.3, 7.8, 13),
        "handysize": (38_200, 9_000, 180, 177, 29.8, 10.54, 14),
        "supramax": (58_328, 10_000, 189.99, 185.6, 32.26, 12.8, 14),
        "ultramax": (63_500, 11_300, 199.98, 194.5, 32.24, 13.42, 14),
        "panamax": (74_000, 10_800, 225, 217, 32.2, 13.95, 14),
        "kamsarmax": (82_500, 12_500, 229, 225.5, 32.25, 14.43, 14),
        "post_panamax_bulker": (93_000, 15_500, 229.2, 222, 38, 14.9, 14),
        "capesize": (182_000, 25_000, 292, 286, 45, 18.2, 14.5),
        "newcastlemax": (208_000, 28_000, 300, 295, 50, 18.4, 14.5),
        "valemax": (400_000, 52_000, 362, 350, 65, 23, 14.5),
    },
    "tanker": {
        "small_tanker": (13_000, 4_400, 128.6, 120.4, 20.4, 8.7, 13.5),
        "handy_tanker": (37_800, 8_900, 184, 176, 27.4, 11.5, 14.5),
        "mr": (50_000, 10_500, 183, 174, 32.2, 13.2, 14.5),
        "lr1": (75_000, 14_000, 228, 219, 32.24, 14.4, 14.5),
        "aframax": (115_000, 19_000, 248, 239, 44, 15, 14.5),
        "suezmax": (160_000, 24_500, 274, 264, 48, 17, 15),
        "vlcc": (300_000, 44_000, 333, 320, 60, 21.5, 15),
    },
    "container": {
        "feeder": (13_000, 5_200, 148, 140, 23.3, 8.5, 18),
        "feedermax": (39_000, 12_500, 222, 210, 30, 12, 21),
        "panamax_container": (50_500, 16_500, 260, 245, 32.25, 12.6, 22),
        "post_panamax_container": (103_000, 34_000, 335, 319, 42.8, 14.5, 22),
        "neopanamax": (156_610, 44_000, 365.9, 350, 51.2, 16, 22),
        "ulcv": (230_000, 65_000, 399.9, 383, 61.3, 16.5, 22),
    },
    "lng": {
        "small_lng": (17_000, 11_000, 184.7, 175, 28.1, 7.4, 16),
        "lngc": (94_000, 33_500, 295, 288, 46.4, 12.5, 19.5),
    },
    "lpg": {
        "handy_lpg": (18_000, 8_500, 160, 152, 25.6, 9, 16),
        "mgc": (28_500, 10_800, 180, 174, 28.4, 10.4, 16),
        "vlgc": (52_492, 18_500, 230, 223, 36.6, 11.27, 16.5),
    },
    "general_cargo": {
        "coaster": (5_000, 1_900, 100, 95, 15.6, 6.2, 12),
        "multipurpose": (12_500, 5_000, 138, 130, 21, 8, 14.5),
        "large_multipurpose": (30_000, 11_500, 193, 183, 27.8, 11.2, 17),
    },
    "car_carrier": {
        "small_pctc": (6_000, 7_000, 140, 131, 22.4, 7.2, 18),
        "pctc": (18_500, 16_000, 199.9, 190, 32.26, 9.7, 19.5),
    },
}
_TEU = {"feeder": 1000, "feedermax": 2800, "panamax_container": 4250}
_TEU |= {"post_panamax_container": 8500, "neopanamax": 15_000, "ulcv": 24_000}
# Laden, in ballast, and the generators' part, which is IMO's rule for a usual engine, rounded.
# The tankers' slower points are left out: their fuel hardly falls with speed.
_DESCRIBED: dict[str, tuple[str, Points, Points, float]] = {
    "handysize": (OLDER, ((12, 18), (14, 26)), ((12, 17), (14, 24)), 1.5),
    "supramax": (OLDER, ((12, 24), (14, 33)), ((12.5, 23), (14, 32)), 2),
    "ultramax": (
        BALTIC,
        ((11, 16.5), (12, 20), (13, 24), (14, 29)),
        ((11, 14), (12, 17), (13, 21), (14, 25)),
        2,
    ),
    "panamax": (OLDER, ((14, 32),), ((14, 28),), 2.5),
    "kamsarmax": (BALTIC, ((11.5, 22), (13.5, 33)), ((12.5, 23), (14, 31)), 2.5),
    "capesize": (
        BALTIC,
        ((11, 29), (12, 36), (13, 44), (14, 52)),
        ((11, 23), (12, 29), (13, 36), (14, 44)),
        3.5,
    ),
    "handy_tanker": (BALTIC, ((13, 21.3),), ((12, 16.8),), 2),
    "mr": (BALTIC, ((13, 23.3),), ((12, 17),), 2.5),
    "lr1": (BALTIC, ((13, 30.5),), ((12, 24.5),), 3),
    "aframax": (BALTIC, ((13, 35.3),), ((12, 25.3),), 3),
    "suezmax": (BALTIC, ((13, 38.5),), ((12, 28.5),), 3.5),
    "vlcc": (BALTIC, ((13, 57.3),), ((12, 39.5),), 4.5),
}


def _built(name: str, kind: str, particulars: Any) -> ShipClass:
    plain = replace(ShipClass(name, kind, *particulars), teu=_TEU.get(name))
    if name not in _DESCRIBED:
        return plain
    source, laden, ballast, auxiliary = _DESCRIBED[name]
    return replace(plain, source=source, laden=laden, ballast=ballast, auxiliary_t_day=auxiliary)


CLASSES = {
    name: _built(name, kind, particulars)
    for kind, classes in _PARTICULARS.items()
    for name, particulars in classes.items()
}
CLASS_SPELLINGS = {name: name for name in CLASSES} | {
    "cape": "capesize",
    "handymax": "supramax",
    "vloc": "valemax",
    "mr_tanker": "mr",
    "lr2": "aframax",
    "ulcs": "ulcv",
    "lng_carrier": "lngc",
    "car_carrier": "pctc",
    "general_cargo": "multipurpose",
}


def ship_classes() -> list[ShipClass]:
    """The built-in classes, whose names stand for a ship file anywhere.

    Returns
    -------
    Each `ShipClass`, by type and size.
    """
    return list(CLASSES.values())


def class_named(name: str) -> ShipClass:
    """A class by any spelling of its name."""
    return CLASSES[choose("class", name, CLASS_SPELLINGS)]


class Typical:
    """The ship of a type at one size: between its classes, and beyond them a scaled copy."""

    def __init__(self, kind: str, key: str, size: float) -> None:
        self._key, self._size = key, size
        self._classes = sorted(
            (own for own in CLASSES.values() if own.type == kind), key=lambda c: getattr(c, key)
        )
        self.sizes = [float(getattr(own, key)) for own in self._classes]

    def __getitem__(self, key: str) -> float:
        values = [getattr(own, key) for own in self._classes]
        inside = float(np.clip(self._size, self.sizes[0], self.sizes[-1]))
        between = np.exp(np.interp(np.log(inside), np.log(self.sizes), np.log(values)))
        return float(between * (self._size / inside) ** (_power(key) / _power(self._key)))

    @property
    def words(self) -> str:
        """The classes that a value comes from."""
        below = [c for c, size in zip(self._classes, self.sizes, strict=True) if size <= self._size]
        above = self._classes[len(below) :]
        if below and above and self._size not in self.sizes:
            return f"between the classes {below[-1].name} and {above[0].name}"
        nearest = (below[-1] if below else above[0]).name
        return f"{'as' if self._size in self.sizes else 'scaled from'} the class {nearest}"


def _power(key: str) -> float:
    """The power of length by which a quantity grows. Ships' speeds grow far less than Froude's."""
    return 1 if key.endswith("_m") else 0.25 if key.endswith("_kn") else 3
