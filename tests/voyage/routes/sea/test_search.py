import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.sparse.csgraph import dijkstra

from voyage.routes.sea.chart import CHANNEL, chart
from voyage.routes.sea.lanes import lanes
from voyage.routes.sea.search import spread
from voyage.routes.sea.waterways import WATERWAYS


@given(st.integers(0, 1000), st.floats(0, 30))
def test_the_search_agrees_with_scipys_dijkstra(seed, band):
    random = np.random.default_rng(seed)
    cost = random.integers(1, 9, (40, 40)) * (random.random((40, 40)) < 0.1)

    def links(nodes):
        at, target = np.nonzero(cost[nodes])
        return nodes[at], target, cost[nodes[at], target]

    reached = spread(np.r_[0, np.full(39, np.inf)], links, lambda _: np.inf, band)
    assert reached.cost == approx(dijkstra(cost, indices=0))
    for node in np.flatnonzero(np.isfinite(reached.cost)):
        path = reached.path_to(node)
        assert cost[path[:-1], path[1:]].sum() == reached.cost[node]


@pytest.mark.parametrize("name", WATERWAYS)
def test_every_gate_runs_from_land_to_land_and_a_lane_crosses_it(name):
    """Or else a route could slip round its end, and a ship pass where she does not fit."""
    gates = WATERWAYS[name].gates
    assert len(lanes().crossing(gates)) or WATERWAYS[name].shut
    for gate in gates:
        assert (chart().at(gate[abs(gate[:, 2]) < 0.999]) > CHANNEL).all()
