"""Calm-water resistance and propulsion coefficients by Holtrop and Mennen (1982, revised 1984)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from shipcore.arrays import FloatArray, Floats
from shipcore.physics.arguments import Ranges, floats, result, warn_outside
from shipcore.physics.water import friction_coefficient
from shipcore.units import GRAVITY, WATER_DENSITY, WATER_VISCOSITY


@dataclass(frozen=True)
class HoltropResistance:
    """The parts of the resistance through the water.

    Attributes
    ----------
    friction
        Of a flat plate, by the ITTC 1957 line, in N.
    form_factor
        1 + k₁.
    appendages, waves, bulb, transom, correlation
        The other parts, in N. The last is the model–ship correlation allowance.
    entrance_angle_deg
        The estimated half angle of the waterline at the bow.
    """

    friction: FloatArray
    form_factor: FloatArray
    appendages: FloatArray
    waves: FloatArray
    bulb: FloatArray
    transom: FloatArray
    correlation: FloatArray
    entrance_angle_deg: FloatArray

    @property
    def viscous(self) -> FloatArray:
        """Friction with its form factor, and the appendages, in N."""
        return self.form_factor * self.friction + self.appendages

    @property
    def total(self) -> FloatArray:
        """All parts together, in N."""
        return self.viscous + self.waves + self.bulb + self.transom + self.correlation


class _Form(NamedTuple):
    """A hull on its waterline, with the terms that resistance and propulsion share."""

    length: FloatArray
    breadth: FloatArray
    draught: FloatArray
    draught_fore: FloatArray
    volume: FloatArray
    midship: FloatArray
    lcb: FloatArray
    bulb_area: FloatArray
    bulb_height: FloatArray
    stern: FloatArray

    @property
    def block(self) -> FloatArray:
        return self.volume / (self.length * self.breadth * self.draught)

    @property
    def prismatic(self) -> FloatArray:
        return np.minimum(self.block / self.midship, 0.93)

    @property
    def run(self) -> FloatArray:
        cp = self.prismatic
        return self.length * np.maximum(1 - cp + 0.06 * cp * self.lcb / (4 * cp - 1), 0.03)

    @property
    def form_factor(self) -> FloatArray:
        return 0.93 + (
            0.487118
            * (1 + 0.011 * self.stern)
            * (self.breadth / self.length) ** 1.06806
            * (self.draught / self.length) ** 0.46106
            * (self.length / self.run) ** 0.121563
            * (self.length**3 / self.volume) ** 0.36486
            * (1 - self.prismatic) ** -0.604247
        )

    @property
    def bulb_factor(self) -> FloatArray:
        immersion = 0.31 * np.sqrt(self.bulb_area) + self.draught_fore - self.bulb_height
        c3 = 0.56 * self.bulb_area**1.5 / (self.breadth * self.draught * immersion)
        return np.exp(-1.89 * np.sqrt(c3))

    @property
    def correlation_allowance(self) -> FloatArray:
        shallow_bow = 0.04 - np.minimum(self.draught_fore / self.length, 0.04)
        ballast = np.sqrt(self.length / 7.5) * self.block**4 * self.bulb_factor * shallow_bow
        return result(0.006 * (self.length + 100) ** -0.16 - 0.00205 + 0.003 * ballast)


def holtrop_ranges(
    speed: Floats, length: Floats, breadth: Floats, draught: Floats, prismatic: Floats
) -> Ranges:
    """The models behind the regression, on the waterline."""
    fastest = np.where(prismatic > 0.73, 0.24, 0.45)
    return {
        "length in m": (length, 50, 450),
        "L/B": (length / breadth, 3.9, 9.5),
        "B/T": (breadth / draught, 2.1, 4.4),
        "prismatic coefficient": (prismatic, 0.55, 0.86),
        "Froude number": (speed / np.sqrt(GRAVITY * length), 0, fastest),
    }


def holtrop_resistance(
    speed: ArrayLike,
    *,
    length: ArrayLike,
    breadth: ArrayLike,
    draught: ArrayLike,
    draught_fore: ArrayLike,
    volume: ArrayLike,
    midship: ArrayLike,
    waterplane: ArrayLike,
    lcb_percent: ArrayLike,
    wetted_surface: ArrayLike,
    bulb_area: ArrayLike,
    bulb_height: ArrayLike,
    transom_area: ArrayLike,
    appendage_area: ArrayLike,
    stern: ArrayLike,
) -> HoltropResistance:
    """Resistance in calm, deep water, in all three speed ranges of Holtrop's 1984 revision.

    Parameters
    ----------
    speed
        Through the water, in m/s.
    length, breadth, draught, draught_fore
        Waterline length, breadth, mean draught and draught at the bow, in m.
    volume
        Displacement, in m³.
    midship, waterplane
        Area coefficients, the second on the waterline length.
    lcb_percent
        Centre of buoyancy, in per cent of the waterline forward of its middle.
    wetted_surface
        Of the bare hull, in m². `holtrop_wetted_surface` estimates it.
    bulb_area, bulb_height
        The bulb's section at the stem in m², and its centre above the keel in m; 0 for none.
    transom_area
        Immersed at rest, in m².
    appendage_area
        Each appendage's wetted area times its form factor 1 + k₂, summed, in m².
    stern
        C_stern: −25 for a pram with gondola, −10 for V sections, 0 for normal, 10 for U sections.

    Returns
    -------
    The parts and their `total`, in N, for a new hull of 150 µm roughness. Air is left out.

    Notes
    -----
    Range: L 50 to 450 m, L/B 3.9 to 9.5, B/T 2.1 to 4.4, CP 0.55 to 0.86, and a Froude number up
    to 0.45, or 0.24 where CP is above 0.73. Far outside it, terms are bounded to stay finite.

    Source: Holtrop and Mennen (1982), An approximate power prediction method; Holtrop (1984), A
    statistical re-analysis of resistance and propulsion data.
    """
    shape = length, breadth, draught, draught_fore, volume, midship, lcb_percent
    form = _Form(*floats(*shape, bulb_area, bulb_height, stern))
    speed, waterplane, surface, transom, appendages = floats(
        speed, waterplane, wetted_surface, transom_area, appendage_area
    )
    warn_outside("Holtrop–Mennen", lambda: holtrop_ranges(speed, *form[:3], form.prismatic))
    pressure = 0.5 * WATER_DENSITY * speed**2
    friction = friction_coefficient(speed * form.length / WATER_VISCOSITY)
    entrance = _entrance_angle_deg(form, waterplane)
    return HoltropResistance(
        friction=pressure * surface * friction,
        form_factor=form.form_factor,
        appendages=pressure * appendages * friction,
        waves=_waves(form, speed, entrance, transom),
        bulb=_bulb(form, speed),
        transom=pressure * transom * _transom_coefficient(form, speed, waterplane, transom),
        correlation=pressure * surface * form.correlation_allowance,
        entrance_angle_deg=entrance,
    )


def _entrance_angle_deg(form: _Form, waterplane: FloatArray) -> FloatArray:
    return result(
        1
        + 89
        * np.exp(
            -((form.length / form.breadth) ** 0.80856)
            * np.maximum(1 - waterplane, 0.01) ** 0.30484
            * np.maximum(1 - form.prismatic - 0.0225 * form.lcb, 0.01) ** 0.6367
            * (form.run / form.breadth) ** 0.34574
            * (100 * form.volume / form.length**3) ** 0.16302
        )
    )


def _waves(form: _Form, speed: FloatArray, entrance: FloatArray, transom: FloatArray) -> FloatArray:
    """One formula up to a Froude number of 0.4, another from 0.55, and a line between."""
    length, breadth, draught, volume = form.length, form.breadth, form.draught, form.volume
    cp, beam = form.prismatic, breadth / length
    c7 = np.where(beam < 0.25, beam, 0.5 - 0.0625 / beam)
    c7 = np.where(beam < 0.11, 0.229577 * beam ** (1 / 3), c7)
    c1 = 2223105 * c7**3.78613 * (draught / breadth) ** 1.07961 * (90 - entrance) ** -1.37565
    c5 = 1 - 0.8 * transom / (breadth * draught * form.midship)
    c15 = np.minimum(-1.69385 + np.maximum(length / volume ** (1 / 3) - 8, 0) / 2.36, 0)
    fine = 8.07981 * cp - 13.8673 * cp**2 + 6.984388 * cp**3
    c16 = np.where(cp < 0.8, fine, 1.73014 - 0.7067 * cp)
    c17 = 6919.3 * form.midship**-1.3346 * (volume / length**3) ** 2.00977
    c17 = c17 * (1 / beam - 2) ** 1.40692
    m1 = 0.0140407 * length / draught - 1.75254 * volume ** (1 / 3) / length - 4.79323 * beam - c16
    m3 = -7.2035 * beam**0.326869 * (draught / breadth) ** 0.605375
    wavelength = 1.446 * cp - 0.03 * np.minimum(1 / beam, 12)

    def branch(c: FloatArray, m: FloatArray, froude: FloatArray) -> FloatArray:
        m4 = 0.4 * c15 * np.exp(-0.034 * froude**-3.29)
        return result(c * np.exp(m * froude**-0.9 + m4 * np.cos(wavelength / froude**2)))

    froude = np.maximum(speed / np.sqrt(GRAVITY * length), 0.01)
    slow = branch(c1, np.minimum(m1, -0.5), np.minimum(froude, 0.4))
    fast = branch(c17, m3, np.maximum(froude, 0.55))
    blend = np.minimum(np.maximum((froude - 0.4) / 0.15, 0), 1)
    return result(
        form.bulb_factor * c5 * WATER_DENSITY * GRAVITY * volume * (slow + blend * (fast - slow))
    )


def _bulb(form: _Form, speed: FloatArray) -> FloatArray:
    size = np.sqrt(form.bulb_area)
    submergence = (form.draught_fore - 1.5 * form.bulb_height) / np.maximum(0.56 * size, 1e-9)
    head = np.maximum(form.draught_fore - form.bulb_height - 0.25 * size, 0.1)
    froude = speed / np.sqrt(GRAVITY * head + 0.15 * speed**2)
    weight = WATER_DENSITY * GRAVITY * size**3
    return result(0.11 * np.exp(-3 * submergence**2) * froude**3 * weight / (1 + froude**2))


def _transom_coefficient(
    form: _Form, speed: FloatArray, waterplane: FloatArray, area: FloatArray
) -> FloatArray:
    depth = np.maximum(2 * area / (form.breadth * (1 + waterplane)), 1e-9)
    return result(0.2 * np.maximum(1 - 0.2 * speed / np.sqrt(GRAVITY * depth), 0))


def holtrop_wetted_surface(
    *,
    length: ArrayLike,
    breadth: ArrayLike,
    draught: ArrayLike,
    volume: ArrayLike,
    midship: ArrayLike,
    waterplane: ArrayLike,
    bulb_area: ArrayLike,
) -> FloatArray:
    """Wetted surface of the bare hull.

    Parameters
    ----------
    length, breadth, draught
        Waterline length, breadth and mean draught, in m.
    volume
        Displacement, in m³.
    midship, waterplane
        Area coefficients, the second on the waterline length.
    bulb_area
        The bulb's section at the stem, in m²; 0 for none.

    Returns
    -------
    The area, in m².

    Notes
    -----
    Range: the hulls of `holtrop_resistance`.

    Source: Holtrop and Mennen (1982).
    """
    length, breadth, draught, volume, midship, waterplane, bulb_area = floats(
        length, breadth, draught, volume, midship, waterplane, bulb_area
    )
    block = volume / (length * breadth * draught)
    form = 0.453 + 0.4425 * block - 0.2862 * midship + 0.3696 * waterplane
    girth = (2 * draught + breadth) * np.sqrt(midship)
    return result(length * girth * (form - 0.003467 * breadth / draught) + 2.38 * bulb_area / block)


def holtrop_propulsion_coefficients(
    speed: ArrayLike,
    *,
    length: ArrayLike,
    breadth: ArrayLike,
    draught: ArrayLike,
    draught_fore: ArrayLike,
    volume: ArrayLike,
    midship: ArrayLike,
    lcb_percent: ArrayLike,
    wetted_surface: ArrayLike,
    bulb_area: ArrayLike,
    bulb_height: ArrayLike,
    stern: ArrayLike,
    shafts: ArrayLike,
    diameter: ArrayLike,
    area_ratio: ArrayLike,
    pitch_ratio: ArrayLike,
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """How hull and propeller act on each other, at full scale.

    Parameters
    ----------
    speed
        Through the water, in m/s.
    length, breadth, draught, draught_fore, volume, midship, lcb_percent, wetted_surface
        As for `holtrop_resistance`, in m, m² and m³.
    bulb_area, bulb_height, stern
        The same.
    shafts
        1 for one screw behind a conventional stern, or 2 for open shafts.
    diameter, area_ratio, pitch_ratio
        The propeller's diameter in m, AE/A0 and P/D.

    Returns
    -------
    Thrust deduction t, Taylor's wake fraction w, and relative rotative efficiency η_R.

    Notes
    -----
    Range: the hulls of `holtrop_resistance`. A single screw's wake is held to 0 to 0.65.

    Source: Holtrop (1984).
    """
    shape = length, breadth, draught, draught_fore, volume, midship, lcb_percent
    form = _Form(*floats(*shape, bulb_area, bulb_height, stern))
    speed, surface, shafts, diameter, area_ratio, pitch_ratio = floats(
        speed, wetted_surface, shafts, diameter, area_ratio, pitch_ratio
    )
    warn_outside("Holtrop–Mennen", lambda: holtrop_ranges(speed, *form[:3], form.prismatic))
    friction = friction_coefficient(speed * form.length / WATER_VISCOSITY)
    viscous = form.form_factor * friction + form.correlation_allowance
    afterbody = form.prismatic - 0.0225 * form.lcb
    size = diameter / np.sqrt(form.breadth * form.draught)
    deduction = 0.25014 * (form.breadth / form.length) ** 0.28956 * size**-0.2624
    single = (
        deduction / np.maximum(1 - afterbody, 0.01) ** 0.01762 + 0.0015 * form.stern,
        _single_screw_wake(form, viscous, surface, diameter),
        0.9922 - 0.05908 * area_ratio + 0.07424 * afterbody,
    )
    twin = (
        0.325 * form.block - 0.1885 * size,
        0.3095 * form.block + 10 * viscous * form.block - 0.23 * size,
        0.9737 + 0.111 * afterbody - 0.06325 * pitch_ratio,
    )
    t, w, eta = (np.where(shafts == 2, two, one)[()] for one, two in zip(single, twin, strict=True))
    return t, w, eta


def _single_screw_wake(
    form: _Form, viscous: FloatArray, surface: FloatArray, diameter: FloatArray
) -> FloatArray:
    length, cp, aft = form.length, form.prismatic, 2 * form.draught - form.draught_fore
    beam, immersion = form.breadth / aft, aft / diameter
    wide = np.maximum(beam, 5)
    c8 = surface / (length * diameter) * np.where(beam < 5, beam, (7 * wide - 25) / (wide - 3))
    c9 = np.where(c8 < 28, c8, 32 - 16 / (np.maximum(c8, 28) - 24))
    c11 = np.where(immersion < 2, immersion, immersion**3 / 12 + 4 / 3)
    c19 = np.where(
        cp < 0.7,
        0.12997 / np.maximum(0.95 - form.block, 0.01) - 0.11056 / (0.95 - cp),
        0.18567 / (1.3571 - form.midship) - 0.71276 + 0.38648 * cp,
    )
    fineness = np.maximum(1 - (1.45 * cp - 0.315 - 0.0225 * form.lcb), 0.05)
    wake = c9 * viscous * length / aft * (0.050776 + 0.93405 * c11 * viscous / fineness)
    wake = wake + 0.27915 * np.sqrt(form.breadth / (length * fineness)) + c19
    return result(np.minimum(np.maximum((1 + 0.015 * form.stern) * wake, 0), 0.65))
