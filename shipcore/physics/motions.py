"""Heave and pitch from main dimensions, and the chance of slamming."""

import numpy as np
from numpy.typing import ArrayLike

from shipcore.arrays import ComplexArray, FloatArray
from shipcore.physics.arguments import floats, result
from shipcore.units import GRAVITY

OCHI_THRESHOLD = 0.093  # the least speed of re-entry that slams, over √(g·L)


def jensen_motions(
    speed: ArrayLike,
    frequency: ArrayLike,
    angle: ArrayLike,
    *,
    length: ArrayLike,
    breadth: ArrayLike,
    draught: ArrayLike,
    block: ArrayLike,
) -> tuple[ComplexArray, ComplexArray, FloatArray]:
    """Heave and pitch in regular waves, of a box with the ship's length, draught and volume.

    Parameters
    ----------
    speed
        Through the water, in m/s.
    frequency, angle
        Of the waves, in rad/s, and in radians off the bow: 0 is head seas.
    length, breadth, draught
        In m.
    block
        The block coefficient.

    Returns
    -------
    Heave in m and bow-up pitch in radians for each metre of wave amplitude, as complex numbers
    whose phase is against the wave at midships; and the frequency of encounter, in rad/s.

    Notes
    -----
    Range: monohulls in deep water, at the sketch stage. A box does not heave in waves of its own
    length, so the motions tend to be understated there.

    Source: Jensen, Mansour and Olsen (2004). Not checked against the original text.
    """
    speed, omega, angle, length, breadth, draught, block = floats(
        speed, frequency, angle, length, breadth, draught, block
    )
    k, width = omega**2 / GRAVITY, breadth * block
    doppler = 1 + speed * omega / GRAVITY * np.cos(angle)
    square = np.maximum(doppler * doppler, 1e-6)
    radiated = 2 * np.sin(k * width * square / 2) * np.exp(-np.minimum(k * draught * square, 20))
    damping = radiated * radiated / (k * width * square)
    forcing = 1 - k * draught + 1j * (damping / np.sqrt(square) * np.sign(doppler))
    dynamics = 1 - 2 * k * draught * square + 1j * (damping * np.sign(doppler))
    response = forcing / dynamics * np.exp(-np.minimum(k * draught, 20))
    half = k * np.cos(angle) * length / 2
    half = np.where(abs(half) < 1e-2, 1e-2, half)
    heave = np.sin(half) / half
    pitch = 6 / length * (heave - np.cos(half)) / half
    return response * heave, response * (1j * pitch), omega * doppler


def ochi_slamming_probability(
    motion: ArrayLike, velocity: ArrayLike, *, length: ArrayLike, draught: ArrayLike
) -> FloatArray:
    """The chance that the bottom emerges in a wave, and comes back fast enough to slam.

    Parameters
    ----------
    motion, velocity
        The rms motion of the water against the bottom in m, and its rms velocity in m/s.
    length, draught
        The ship's length, and the draught at that place, in m.

    Returns
    -------
    The probability, for each wave met.

    Notes
    -----
    Range: linear motions in a narrow-banded sea.

    Source: Ochi (1964). Not checked against the original text.
    """
    motion, velocity, length, draught = floats(motion, velocity, length, draught)
    threshold = OCHI_THRESHOLD * np.sqrt(GRAVITY * length)
    with np.errstate(divide="ignore"):
        return result(np.exp(-((draught / motion) ** 2 + (threshold / velocity) ** 2) / 2))
