"""Calm-water resistance and propulsion coefficients by Holtrop and Mennen (1982, revised 1984).

The formulas use the waterline length and coefficients on it, and assume a normal afterbody
unless `stern` is given.
"""

import math
from dataclasses import dataclass

import numpy as np

from shipcore.arrays import FloatArray, Floats
from shipcore.errors import outside_ranges
from shipcore.ship.hull import Hull
from shipcore.units import GRAVITY, WATER_DENSITY, WATER_VISCOSITY


@dataclass(frozen=True)
class Resistance:
    """The parts of the resistance through the water, in newtons."""

    friction: FloatArray
    form_factor: float
    appendages: FloatArray
    waves: FloatArray
    bulb: FloatArray
    transom: FloatArray
    correlation: FloatArray

    @property
    def viscous(self) -> FloatArray:
        return self.form_factor * self.friction + self.appendages

    @property
    def total(self) -> FloatArray:
        return self.viscous + self.waves + self.bulb + self.transom + self.correlation


@dataclass(frozen=True)
class Coefficients:
    """How hull and propeller act on each other."""

    thrust_deduction: float
    wake_fraction: float
    relative_rotative_efficiency: float


def friction_coefficient(reynolds: Floats) -> FloatArray:
    """Frictional resistance coefficient by the ITTC 1957 correlation line."""
    return 0.075 / (np.log10(np.maximum(reynolds, 1e5)) - 2.0) ** 2


def _prismatic(hull: Hull) -> float:
    return min(hull.prismatic * hull.length / hull.length_wl, 0.93)


def _run(hull: Hull) -> float:
    cp = _prismatic(hull)
    return hull.length_wl * max(1 - cp + 0.06 * cp * hull.lcb_percent / (4 * cp - 1), 0.03)


def form_factor(hull: Hull, stern: float = 0.0) -> float:
    """1 + k₁ of the 1984 revision."""
    length = hull.length_wl
    return float(
        0.93
        + (
            0.487118
            * (1 + 0.011 * stern)
            * (hull.breadth / length) ** 1.06806
            * (hull.draught / length) ** 0.46106
            * (length / _run(hull)) ** 0.121563
            * (length**3 / hull.volume) ** 0.36486
            * (1 - _prismatic(hull)) ** -0.604247
        )
    )


def entrance_angle_deg(hull: Hull) -> float:
    """Half the angle of the waterline at the bow."""
    length = hull.length_wl
    return 1 + 89 * math.exp(
        -((length / hull.breadth) ** 0.80856)
        * max(1 - hull.waterplane * hull.length / length, 0.01) ** 0.30484
        * max(1 - _prismatic(hull) - 0.0225 * hull.lcb_percent, 0.01) ** 0.6367
        * (_run(hull) / hull.breadth) ** 0.34574
        * (100 * hull.volume / length**3) ** 0.16302
    )


def _bulb_factor(hull: Hull) -> float:
    immersion = 0.31 * math.sqrt(hull.bulb_area) + hull.draught_fore - hull.bulb_height
    c3 = 0.56 * hull.bulb_area**1.5 / (hull.breadth * hull.draught * immersion)
    return math.exp(-1.89 * math.sqrt(c3))


def wave_resistance(hull: Hull, speed: FloatArray) -> FloatArray:
    """Wave-making resistance of the 1984 revision, in all three of its speed ranges."""
    length, breadth, draught, volume = hull.length_wl, hull.breadth, hull.draught, hull.volume
    cp, beam = _prismatic(hull), breadth / length
    c7 = 0.229577 * beam ** (1 / 3) if beam < 0.11 else beam if beam < 0.25 else 0.5 - 0.0625 / beam
    c1 = 2223105 * c7**3.78613 * (draught / breadth) ** 1.07961
    c1 *= (90 - entrance_angle_deg(hull)) ** -1.37565
    c5 = 1 - 0.8 * hull.transom_area / (breadth * draught * hull.midship)
    c15 = min(max(-1.69385 + (length / volume ** (1 / 3) - 8) / 2.36, -1.69385), 0.0)
    c16 = 8.07981 * cp - 13.8673 * cp**2 + 6.984388 * cp**3 if cp < 0.8 else 1.73014 - 0.7067 * cp
    c17 = 6919.3 * hull.midship**-1.3346 * (volume / length**3) ** 2.00977
    c17 *= (1 / beam - 2) ** 1.40692
    m1 = 0.0140407 * length / draught - 1.75254 * volume ** (1 / 3) / length - 4.79323 * beam - c16
    m3 = -7.2035 * beam**0.326869 * (draught / breadth) ** 0.605375
    wavelength = 1.446 * cp - 0.03 * min(1 / beam, 12)

    def branch(c: float, m: float, froude: FloatArray) -> FloatArray:
        m4 = 0.4 * c15 * np.exp(-0.034 * froude**-3.29)
        return np.asarray(c * np.exp(m * froude**-0.9 + m4 * np.cos(wavelength / froude**2)))

    froude = np.maximum(speed / math.sqrt(GRAVITY * length), 0.01)
    slow = branch(c1, min(m1, -0.5), np.minimum(froude, 0.4))
    fast = branch(c17, m3, np.maximum(froude, 0.55))
    blend = np.clip((froude - 0.4) / 0.15, 0, 1)
    weight = WATER_DENSITY * GRAVITY * volume
    return np.asarray(_bulb_factor(hull) * c5 * weight * (slow + blend * (fast - slow)))


def bulb_resistance(hull: Hull, speed: FloatArray) -> FloatArray:
    """The pressure resistance of a bulb near the surface."""
    if not hull.bulb_area:
        return np.zeros_like(speed)
    size = math.sqrt(hull.bulb_area)
    submergence = (hull.draught_fore - 1.5 * hull.bulb_height) / (0.56 * size)
    head = max(hull.draught_fore - hull.bulb_height - 0.25 * size, 0.1)
    froude = speed / np.sqrt(GRAVITY * head + 0.15 * speed**2)
    weight = WATER_DENSITY * GRAVITY * size**3
    return 0.11 * math.exp(-3 * submergence**2) * froude**3 * weight / (1 + froude**2)


def transom_resistance(hull: Hull, speed: FloatArray) -> FloatArray:
    """The pressure resistance of an immersed transom."""
    if not hull.transom_area:
        return np.zeros_like(speed)
    width = hull.breadth * (1 + hull.waterplane * hull.length / hull.length_wl)
    froude = speed / math.sqrt(2 * GRAVITY * hull.transom_area / width)
    c6 = 0.2 * np.maximum(1 - 0.2 * froude, 0)
    return np.asarray(0.5 * WATER_DENSITY * speed**2 * hull.transom_area * c6)


def correlation_allowance(hull: Hull) -> float:
    """C_A, for a new hull of 150 µm roughness."""
    length = hull.length_wl
    block = hull.block * hull.length / length
    shallow_bow = 0.04 - min(hull.draught_fore / length, 0.04)
    ballast = 0.003 * math.sqrt(length / 7.5) * block**4 * _bulb_factor(hull) * shallow_bow
    return float(0.006 * (length + 100) ** -0.16 - 0.00205 + ballast)


def resistance(
    hull: Hull, speed: FloatArray, appendage_area: float = 0.0, stern: float = 0.0
) -> Resistance:
    """Resistance through the water. `appendage_area` is wetted area times its form factor."""
    pressure = 0.5 * WATER_DENSITY * speed**2
    friction = friction_coefficient(speed * hull.length_wl / WATER_VISCOSITY)
    return Resistance(
        friction=pressure * hull.wetted_surface * friction,
        form_factor=form_factor(hull, stern),
        appendages=pressure * appendage_area * friction,
        waves=wave_resistance(hull, speed),
        bulb=bulb_resistance(hull, speed),
        transom=transom_resistance(hull, speed),
        correlation=pressure * hull.wetted_surface * correlation_allowance(hull),
    )


def coefficients(
    hull: Hull, shafts: int, diameter: float, area_ratio: float, pitch_ratio: float
) -> Coefficients:
    """Thrust deduction, wake and relative rotative efficiency at the design speed (1984)."""
    length, breadth, aft = hull.length_wl, hull.breadth, hull.draught_aft
    cp, cb = _prismatic(hull), hull.block * hull.length / length
    afterbody = cp - 0.0225 * hull.lcb_percent
    friction = float(friction_coefficient(hull.design_speed * length / WATER_VISCOSITY))
    cv = form_factor(hull) * friction + correlation_allowance(hull)
    size = diameter / math.sqrt(breadth * hull.draught)
    if shafts == 2:
        return Coefficients(
            0.325 * cb - 0.1885 * size,
            0.3095 * cb + 10 * cv * cb - 0.23 * size,
            0.9737 + 0.111 * afterbody - 0.06325 * pitch_ratio,
        )
    beam = breadth / aft
    c8 = hull.wetted_surface / (length * diameter)
    c8 *= beam if beam < 5 else (7 * beam - 25) / (beam - 3)
    c9 = c8 if c8 < 28 else 32 - 16 / (c8 - 24)
    c11 = aft / diameter if aft / diameter < 2 else (aft / diameter) ** 3 / 12 + 4 / 3
    if cp < 0.7:
        c19 = 0.12997 / (0.95 - cb) - 0.11056 / (0.95 - cp)
    else:
        c19 = 0.18567 / (1.3571 - hull.midship) - 0.71276 + 0.38648 * cp
    fineness = max(1 - (1.45 * cp - 0.315 - 0.0225 * hull.lcb_percent), 0.05)
    wake = c9 * cv * length / aft * (0.050776 + 0.93405 * c11 * cv / fineness)
    wake += 0.27915 * math.sqrt(breadth / (length * fineness)) + c19
    deduction = 0.25014 * (breadth / length) ** 0.28956 * size**-0.2624
    deduction /= max(1 - afterbody, 0.01) ** 0.01762
    rotative = 0.9922 - 0.05908 * area_ratio + 0.07424 * afterbody
    return Coefficients(deduction, min(max(wake, 0.0), 0.65), rotative)


def range_faults(hull: Hull) -> list[str]:
    """Where a hull lies outside the models behind the regression."""
    return outside_ranges(
        {
            "length in m": (hull.length, 50, 450),
            "L/B": (hull.length_wl / hull.breadth, 3.9, 9.5),
            "B/T": (hull.breadth / hull.draught, 2.1, 4.4),
            "prismatic coefficient": (_prismatic(hull), 0.55, 0.86),
            "Froude number": (hull.design_froude, 0, 0.24 if _prismatic(hull) > 0.73 else 0.45),
        }
    )
