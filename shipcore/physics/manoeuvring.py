"""Forces on a hull that drifts along a straight track."""

import numpy as np
from numpy.typing import ArrayLike

from shipcore.arrays import FloatArray
from shipcore.physics.arguments import floats
from shipcore.units import WATER_DENSITY


def mmg_hull_forces(
    speed: ArrayLike,
    drift: ArrayLike,
    *,
    length: ArrayLike,
    breadth: ArrayLike,
    draught: ArrayLike,
    block: ArrayLike,
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Added resistance, side force and yawing moment of a hull at a steady angle of drift.

    Parameters
    ----------
    speed
        Through the water, in m/s.
    drift
        In radians, positive when the ship is set to port.
    length, breadth, draught
        In m. The length is between perpendiculars.
    block
        The block coefficient.

    Returns
    -------
    Resistance along the hull and force to starboard in N, and moment to starboard in N·m.

    Notes
    -----
    Range: merchant ships on an even keel in deep water, up to about 30° of drift.

    Source: the MMG form of Yasukawa and Yoshimura (2015), with the regressions of Yoshimura and
    Masumoto (2012).
    """
    speed, beta, length, breadth, draught, cb = floats(
        speed, drift, length, breadth, draught, block
    )
    fullness, aspect = cb * breadth / length, 2 * draught / length
    resistance = (0.18 - 1.15 * fullness) * beta**2 - (1.1 - 6.68 * fullness) * beta**4
    side = (np.pi / 2 * aspect + 1.4 * fullness) * beta
    side = side + (0.185 * length / breadth + 0.48) * beta**3
    moment = aspect * beta + (0.66 - 0.69 * cb) * beta**3
    scale = 0.5 * WATER_DENSITY * length * draught * speed**2
    return scale * resistance, scale * side, scale * length * moment
