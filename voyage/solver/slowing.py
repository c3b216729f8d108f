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
    per_height = tables.worst_motions.take(exposure.rows, axis=1, mode="clip")
    worst = np.einsum("rys,ys->rs", per_height, exposure.weights.sum(axis=0))
    rough = np.flatnonzero(limits.severity(hull, worst) > 1)
    if not len(rough):
        return speed
    corners = exposure.rows[:, rough] + np.array(tables.corner_steps)[:, None, None]
    rows, weights = corners.reshape(8, -1).T, exposure.weights[..., rough].reshape(8, -1).T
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
