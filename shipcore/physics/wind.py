"""The apparent wind, and the coefficients of its forces."""

import numpy as np
from numpy.typing import ArrayLike

from shipcore.arrays import FloatArray, Floats, wrap_angle
from shipcore.physics.arguments import floats, result


def apparent_wind(
    speed: ArrayLike, wind: ArrayLike, angle: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    """The wind as it is felt on board.

    Parameters
    ----------
    speed, wind
        The ship's speed over the ground and the true wind's, in m/s.
    angle
        That the true wind comes from, in radians off the bow, positive to starboard.

    Returns
    -------
    The apparent speed in m/s, and its angle in radians off the bow.

    Notes
    -----
    Range: any. Leeway is left out.

    Source: the wind triangle, as in appendix B of ITTC 7.5-04-01-01.2 (2012).
    """
    speed, wind, angle = floats(speed, wind, angle)
    ahead, abeam = wind * np.cos(angle) + speed, wind * np.sin(angle)
    return np.hypot(ahead, abeam), np.arctan2(abeam, ahead)


def fujiwara(
    angle: ArrayLike,
    *,
    length: ArrayLike,
    breadth: ArrayLike,
    frontal_area: ArrayLike,
    lateral_area: ArrayLike,
    superstructure_area: ArrayLike,
    lateral_centre: ArrayLike,
    centre_height: ArrayLike,
    bridge_height: ArrayLike,
) -> FloatArray:
    """Wind resistance coefficient from the ship's shape above water.

    Parameters
    ----------
    angle
        Of the apparent wind, in radians off the bow.
    length, breadth
        In m. The length is overall.
    frontal_area, lateral_area, superstructure_area
        Projected above the waterline, and the lateral area above deck, in m².
    lateral_centre, centre_height
        The lateral area's centre, forward of midships and above the waterline, in m.
    bridge_height
        The top of the superstructure above the waterline, in m.

    Returns
    -------
    Resistance over the dynamic pressure and the frontal area. It is the opposite of ITTC's C_X.

    Notes
    -----
    Range: merchant ships. From 80° to 100° it is a line between the two halves of the regression.

    Source: Fujiwara, Ueno and Ikeda (2005), as in appendix C.3 of ITTC 7.5-04-01-01.2 (2012).
    """
    angle, length, breadth, frontal, lateral = floats(
        angle, length, breadth, frontal_area, lateral_area
    )
    above_deck, centre, centre_height, bridge = floats(
        superstructure_area, lateral_centre, centre_height, bridge_height
    )
    side, front, beam = lateral / (length * bridge), frontal / (breadth * bridge), breadth / length
    ahead = (
        0.922 - 0.507 * lateral / (length * breadth) - 1.162 * centre / length,
        -0.458 - 3.245 * side + 2.313 * front,
        0.585 + 0.906 * above_deck / lateral - 3.239 * beam,
    )
    astern = (
        -0.018
        + 5.091 * beam
        - 10.367 * centre_height / length
        + 3.011 * above_deck / length**2
        + 0.341 * frontal / breadth**2,
        1.901 - 12.727 * side - 24.407 * frontal / lateral + 40.310 * beam + 5.481 * front,
        0.314 + 1.117 * above_deck / lateral,
    )

    def coefficient(terms: tuple[FloatArray, FloatArray, FloatArray], psi: Floats) -> FloatArray:
        sin, cos = np.sin(psi), np.cos(psi)
        lift = (sin - sin * cos**2 / 2) * sin * cos
        return result(terms[0] * cos + terms[1] * lift + terms[2] * sin * cos**3)

    angle, low, high = abs(wrap_angle(angle)), np.radians(80.0), np.radians(100.0)
    share = np.clip((angle - low) / (high - low), 0, 1)
    forward = coefficient(ahead, np.minimum(angle, low))
    return np.asarray(forward + share * (coefficient(astern, np.maximum(angle, high)) - forward))[
        ()
    ]


def blendermann(
    angle: ArrayLike,
    *,
    length: ArrayLike,
    frontal_area: ArrayLike,
    lateral_area: ArrayLike,
    lateral_centre: ArrayLike,
    drag_abeam: ArrayLike,
    drag_ahead: ArrayLike,
    drag_astern: ArrayLike,
    cross_force: ArrayLike,
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Coefficients of wind resistance, side force and yawing moment.

    Parameters
    ----------
    angle
        Of the apparent wind, in radians off the bow, positive to starboard.
    length, lateral_centre
        The length overall, and the lateral area's centre forward of midships, in m.
    frontal_area, lateral_area
        Projected above the waterline, in m².
    drag_abeam, drag_ahead, drag_astern, cross_force
        CD_t, CD_lAF at 0° and at 180°, and δ. For a loaded tanker: 0.70, 0.90, 0.55 and 0.40.

    Returns
    -------
    Over the dynamic pressure: resistance on the frontal area, force to starboard on the lateral
    area, and moment to starboard on the lateral area times the length.

    Notes
    -----
    Range: the types of ship for which he gives the four parameters, in a uniform wind.

    Source: Blendermann (1994), Parameter identification of wind loads on ships.
    """
    angle, length, frontal, lateral, centre = floats(
        angle, length, frontal_area, lateral_area, lateral_centre
    )
    abeam, ahead, astern, delta = floats(drag_abeam, drag_ahead, drag_astern, cross_force)
    angle = wrap_angle(angle)
    along = np.where(abs(angle) <= np.pi / 2, ahead, astern)
    shape = 1 - delta / 2 * (1 - along * frontal / lateral / abeam) * np.sin(2 * angle) ** 2
    side = -abeam * np.sin(angle) / shape
    lever = centre / length - 0.18 * (abs(angle) - np.pi / 2)
    return along * np.cos(angle) / shape, side, side * lever
