"""Voluntary slow-down for slamming, deck wetness and bow acceleration."""

import numpy as np

from shipcore.arrays import FloatArray
from voyage.solver.exposure import Exposure
from voyage.solver.tables import ShipTables

_HELPS = 0.95  # slowing must be able to take at least 5 % off the severity


def seakindly_speed(
    tables: ShipTables, exposure: Exposure, speed: FloatArray, calm_speed: float
) -> FloatArray:
    """The highest speed up to `speed` that meets the limits, or else that comes nearest to them."""
    limits, hull, axis = tables.ship.limits, tables.ship.hull, tables.motion_speeds
    worst = np.einsum(
        "csr,cs->rs", tables.worst_motions.take(exposure.rows, axis=0), exposure.weights
    )
    rough = np.flatnonzero(limits.severity(hull, worst) > 1)
    if not len(rough):
        return speed
    rows, weights = exposure.rows[:, rough].T, exposure.weights[:, rough].T
    motions = tables.motions.reshape(len(tables.motions), -1).take(rows, axis=0)
    variances = (weights[:, None, :] @ motions).reshape(len(rough), -1, axis.count)
    severity = limits.severity(hull, np.ascontiguousarray(variances.transpose(1, 2, 0)))
    own, states, nodes = speed[rough], np.arange(len(rough)), axis.nodes.astype(speed.dtype)

    def at(speeds: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Severity at each speed, and the least at any node below it."""
        node, share = axis.locate(speeds)
        low, high = severity[node, states], severity[node + 1, states]
        return low + share * (high - low), np.minimum.accumulate(severity)[node, states]

    now, least = at(own)
    # Judged from the calm-water speed, so that a sea which itself slows the ship changes nothing.
    at_full_speed, best = at(np.maximum(own, calm_speed))
    allowed = np.maximum(least, 1)
    slows = (now > allowed) & (best < _HELPS * np.maximum(at_full_speed, now))
    meets = (severity <= allowed) & (nodes[:, None] <= own)
    node = np.minimum(axis.count - 1 - np.argmax(meets[::-1], axis=0), axis.count - 2)
    low, high = severity[node, states], severity[node + 1, states]
    share = np.clip((allowed - low) / np.maximum(high - low, 1e-9), 0, 1)
    slowed = speed.copy()
    slowed[rough] = np.where(
        slows, np.minimum(nodes[node] + share * (nodes[1] - nodes[0]), own), own
    )
    return slowed
