"""Least-cost paths, over the lanes and over the chart's pixels alike.

SciPy and NetworkX each take longer to import than this takes to run, and the first answer must come
quickly. It is A* that settles a band of nodes at a time, so that numpy does the work.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shipcore.arrays import FloatArray, IntArray

Links = Callable[[IntArray], tuple[IntArray, IntArray, FloatArray]]  # from, to, cost


@dataclass(frozen=True)
class Reached:
    """The least cost to each node, infinite if it was not reached, and the node before it."""

    cost: FloatArray
    previous: IntArray

    def path_to(self, node: int) -> list[int]:
        """The nodes from a start to this one."""
        path = [node]
        while self.previous[path[-1]] >= 0:
            path.append(int(self.previous[path[-1]]))
        return path[::-1]


def spread(
    cost: FloatArray,
    links: Links,
    enough: Callable[[FloatArray], float],
    band: float,
    ahead: FloatArray | None = None,
) -> Reached:
    """Spread from the nodes whose `cost` is finite, until it passes what `enough` makes of it.

    `links` gives the links that leave some nodes. `ahead` is no more than each node has yet to go.
    """
    cost, previous = cost.copy(), np.full(len(cost), -1)
    waiting = np.isfinite(cost)
    front = np.flatnonzero(waiting)
    while len(front):
        rank = cost[front] if ahead is None else cost[front] + ahead[front]
        if rank.min() > enough(cost):
            break
        now = rank <= rank.min() + band
        waiting[front[now]] = False
        source, target, step = links(front[now])
        total = cost[source] + step
        better = total < cost[target]
        source, target, total = source[better], target[better], total[better]
        np.minimum.at(cost, target, total)
        best = total == cost[target]
        previous[target[best]] = source[best]
        fresh = target[(previous[target] == source) & ~waiting[target]]
        waiting[fresh] = True
        front = np.concatenate([front[~now], fresh])
    return Reached(cost, previous)
