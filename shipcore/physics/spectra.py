"""How a sea's energy is spread over frequency and direction."""

import math

import numpy as np
from numpy.typing import ArrayLike

from shipcore.arrays import FloatArray, wrap_angle
from shipcore.physics.arguments import floats, result

_JONSWAP_MEAN_OVER_PEAK = 0.8345
_log_gamma = np.vectorize(math.lgamma, otypes=[float])


def pierson_moskowitz(frequency: ArrayLike, height: ArrayLike, period: ArrayLike) -> FloatArray:
    """The two-parameter Pierson–Moskowitz spectrum, also called Bretschneider's or the ITTC's.

    Parameters
    ----------
    frequency
        In rad/s.
    height, period
        Significant height in m, and mean period T01 in s.

    Returns
    -------
    The spectral density, in m²·s/rad.

    Notes
    -----
    Range: a developed wind sea in deep water.

    Source: ITTC (1978), as in ITTC 7.5-04-01-01.2 (2012).
    """
    omega, height, period = floats(frequency, height, period)
    omega = np.maximum(omega, 1e-3)
    scaled = (period * omega) ** -4.0
    return 173 * height**2 * scaled / omega * np.exp(-691 * scaled)


def jonswap(frequency: ArrayLike, height: ArrayLike, period: ArrayLike) -> FloatArray:
    """The mean JONSWAP spectrum, with a peak enhancement γ of 3.3.

    Parameters
    ----------
    frequency
        In rad/s.
    height, period
        Significant height in m, and mean period T01 in s, which is 0.8345 of the peak period.

    Returns
    -------
    The spectral density, in m²·s/rad.

    Notes
    -----
    Range: a growing wind sea. The trial procedure also takes it for swell.

    Source: Hasselmann and others (1973), as in ITTC 7.5-04-01-01.2 (2012).
    """
    omega, height, period = floats(frequency, height, period)
    omega = np.maximum(omega, 1e-3)
    ratio = omega * period / (2 * np.pi * _JONSWAP_MEAN_OVER_PEAK)
    width = np.where(ratio < 1, 0.07, 0.09)
    peak = 3.3 ** np.exp(-((ratio - 1) ** 2) / (2 * width**2))
    shape = ratio**-4.0 / omega * np.exp(-1.25 * ratio**-4.0)
    return result(0.6558 * 5 / 16 * height**2 * shape * peak)


def cosine_squared_spreading(offset: ArrayLike) -> FloatArray:
    """The cos² spreading over the half circle about the mean direction.

    Parameters
    ----------
    offset
        From the mean direction, in radians.

    Returns
    -------
    The share of the energy in each radian.

    Notes
    -----
    Range: wind seas.

    Source: ITTC 7.5-04-01-01.2 (2012).
    """
    (offset,) = floats(offset)
    return result(2 / np.pi * np.maximum(np.cos(offset), 0) ** 2)


def cosine_2s_spreading(offset: ArrayLike, s: ArrayLike) -> FloatArray:
    """The spreading cos²ˢ of half the angle, over the whole circle.

    Parameters
    ----------
    offset
        From the mean direction, in radians.
    s
        The spreading parameter; 75 is usual for swell.

    Returns
    -------
    The share of the energy in each radian.

    Notes
    -----
    Range: any s from 0, which is the same from every direction.

    Source: Longuet-Higgins, Cartwright and Smith (1963); s for swell from ITTC 7.5-04-01-01.2.
    """
    offset, s = floats(offset, s)
    scale = np.exp(_log_gamma(s + 1) - _log_gamma(s + 0.5)) / (2 * np.sqrt(np.pi))
    return result(scale * abs(np.cos(wrap_angle(offset) / 2)) ** (2 * s))
