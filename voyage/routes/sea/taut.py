"""Pulling a track tight, like a string round the coasts."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from shipcore.arrays import FloatArray
from voyage.routes.sea.arcs import (
    RADIUS_NM,
    between,
    crossing,
    divided,
    miles,
    points_along,
    run_along,
)
from voyage.routes.sea.chart import Chart
from voyage.routes.sea.inshore import passes_none

_ROUNDS = 4
_SETTLED = 1e-4  # of the length
_TRIES = 8
_CUTS = (0.05, 0.17, 0.49)  # of the shorter of the legs that meet
_WORTH_CUTTING_NM = 0.1
_NEAR_ENOUGH_NM = 3.0
_IN_LINE_NM = 0.02


def pulled_taut(
    chart: Chart, track: FloatArray, closed: Sequence[FloatArray], forced: Sequence[FloatArray]
) -> FloatArray:
    """Cut every corner that lies in open water, and cross no gate that is `closed`.

    Canals, rivers and narrows stay as they are. So does the crossing of a `forced` gate, if the
    track would otherwise slip off it.
    """
    along = divided(track, 100)
    near = [gate for gate in closed if miles(along[:, None], gate).min() < 600 + miles(*gate)]
    taut = _settled(chart, track, near)
    for gate in forced:
        arcs = np.flatnonzero(crossing(track[:-1], track[1:], gate))
        if len(arcs) and not crossing(taut[:-1], taut[1:], gate).any():
            parts = np.split(track, [arcs[0] + 1])
            return np.vstack([pulled_taut(chart, part, [*closed, gate], forced) for part in parts])
    return taut


def _settled(chart: Chart, track: FloatArray, gates: Sequence[FloatArray]) -> FloatArray:
    track = _without_straight_points(track)
    length = run_along(track)[-1]
    for _ in range(_ROUNDS):
        for _ in ("forwards", "backwards"):
            track = _pulled(chart, _corners_cut(chart, track, gates), gates)[::-1]
        before, length = length, run_along(track)[-1]
        if before - length < max(_SETTLED * length, 0.2):
            break
    return _without_straight_points(track)


def _corners_cut(chart: Chart, track: FloatArray, gates: Sequence[FloatArray]) -> FloatArray:
    """Cut across each corner. This frees one that neither neighbour can see past."""
    lengths = miles(track[:-1], track[1:])
    reach = np.outer(np.minimum(lengths[:-1], lengths[1:]), _CUTS)
    corner, _ = np.nonzero(reach > _NEAR_ENOUGH_NM / 3)
    if not len(corner):
        return track
    reach = reach[reach > _NEAR_ENOUGH_NM / 3]
    before, after = (
        between(track[corner + 1], track[corner + side], reach / own, own)
        for side, own in ((0, lengths[corner]), (2, lengths[corner + 1]))
    )
    cuts = chart.in_open_water(before, after) & passes_none(before, after, gates)
    cuts &= 2 * reach - miles(before, after) > _WORTH_CUTTING_NM
    parts = list(track[:, None])
    for at in np.flatnonzero(cuts):  # the deepest cut of a corner comes last
        parts[corner[at] + 1] = np.array([before[at], after[at]])
    return np.concatenate(parts)


def _pulled(chart: Chart, track: FloatArray, gates: Sequence[FloatArray]) -> FloatArray:
    """From each point, go straight to the farthest later one that is in sight."""
    run = run_along(track)
    points_at = partial(points_along, track, run)
    kept, here = [track[0]], 0.0
    while here < run[-1]:
        # The next corner is always in reach, even where the way to it is not open.
        here = run[np.searchsorted(run, here, side="right")]
        farthest = min(
            run[-1], here + 0.9 * np.pi * RADIUS_NM - miles(kept[-1], points_at(here[None]))[0]
        )
        tried = here + np.geomspace(_NEAR_ENOUGH_NM, max(farthest - here, _NEAR_ENOUGH_NM), _TRIES)
        tried = np.minimum(tried, farthest)
        while here < farthest:
            ends = points_at(tried)
            seen = chart.in_open_water(kept[-1], ends)
            if seen.any():
                seen &= passes_none(kept[-1], ends, gates)
            here = tried[seen].max(initial=here)
            hidden = tried[tried > here].min(initial=np.inf)
            if hidden == np.inf or hidden - here < 1.01 * _NEAR_ENOUGH_NM:
                break
            tried = np.linspace(here, hidden, _TRIES // 2 + 1)[1:]
        kept.append(points_at(np.array([here]))[0])
    return np.array(kept)


def _without_straight_points(track: FloatArray) -> FloatArray:
    """Leave out each point that lies on the arc between its neighbours."""
    kept = [track[0]]
    for point, after in pairwise(track[1:]):
        (first, second), whole = miles(point, np.array([kept[-1], after])), miles(kept[-1], after)
        # Heron's height of a flat triangle, from how much longer the way through the point is.
        offset = np.sqrt(2 * max(first + second - whole, 0) * first * second / max(whole, 1e-9))
        if offset > _IN_LINE_NM:
            kept.append(point)
    return np.array([*kept, track[-1]])
