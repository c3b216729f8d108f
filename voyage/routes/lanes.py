"""The shortest way between places along searoute's network of shipping lanes."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from shipcore.arrays import FloatArray
from shipcore.errors import InputError, choose
from shipcore.units import NAUTICAL_MILE
from voyage.routes.ports import Place, find_place
from voyage.routes.route import Route
from weather_data.seas import FAR_INLAND, LAND, SEA, sea_map
from weather_data.sphere import distance, wrap_longitude

Node = tuple[float, float]  # searoute's order: longitude, latitude
_ARCTIC = "northwest"  # searoute's mark on both the Northwest and the Northeast Passage
_CORINTH = {(23.020113, 37.909026), (22.947178, 37.960508)}  # 21 m wide: closed to these ships
_NEAR_LANE = 25 * NAUTICAL_MILE
_HARBOUR = 8 * NAUTICAL_MILE
PASSAGES = {
    **{name: name for name in ("suez", "panama", "gibraltar", "babalmandab", "malacca", "sunda")},
    **{name: name for name in ("bosporus", "dardanelles", "bering", "ormuz", "chili", _ARCTIC)},
    "south_africa": "south_africa",
    "bab-el-mandeb": "babalmandab",
    "hormuz": "ormuz",
    "magellan": "chili",
    "arctic": _ARCTIC,
}


@cache
def _network() -> tuple[Any, list[Node], FloatArray]:
    from searoute import setup_M

    graph = setup_M("networkx")
    return graph, list(graph), np.array(list(graph)).T


def _entries(place: Place) -> dict[Node, float]:
    """The nodes at which a ship from a place may join the lanes, and the km to each."""
    _, nodes, (lon, lat) = _network()
    metres = distance(place.lat, place.lon, lat, lon)
    nearest = np.argsort(metres)[:16]
    surface = sea_map().surface_at(place.lat, place.lon)
    if surface == FAR_INLAND and metres[nearest[0]] > _NEAR_LANE:
        raise InputError(
            f"{place} is inland, {metres[nearest[0]] / NAUTICAL_MILE:.0f} nm from the nearest "
            "lane. Give a port or a position at sea: latitude first, south and west negative."
        )
    way = sea_map().land_between(place.lat, place.lon, lat[nearest], lon[nearest])
    in_harbour = (way < LAND) & (metres[nearest] < _HARBOUR)
    clear = nearest[in_harbour if place.locode else way == SEA]
    return {nodes[index]: float(metres[index]) / 1e3 for index in (nearest[0], *clear)}


def _path(start: Place, end: Place, closed: set[str]) -> list[Node]:
    import networkx

    graph = _network()[0]

    def weight(one: Node, other: Node, lane: dict[str, Any]) -> float | None:
        shut = lane.get("passage") in closed or (one in _CORINTH and other in _CORINTH)
        return None if shut else float(lane["weight"])

    # The network is shared, so the two ends join it only for the length of the search.
    ends = {"start": _entries(start), "end": _entries(end)}
    try:
        for name, entries in ends.items():
            for node, km in entries.items():
                networkx.Graph.add_edge(graph, name, node, weight=km)
        return list(networkx.bidirectional_dijkstra(graph, "start", "end", weight)[1][1:-1])
    except networkx.NetworkXNoPath:
        shut = ", ".join(sorted(closed - {_ARCTIC})) or "the Arctic"
        raise InputError(
            f"No route exists from {start.name} to {end.name} with {shut} closed. "
            "Avoid fewer passages, or allow the Arctic with --arctic."
        ) from None
    finally:
        graph.remove_nodes_from(ends)


def _via(text: str) -> Place:
    """A passage by its name, or else a port or a position."""
    passage = PASSAGES.get(text.strip().lower())
    if passage in (None, _ARCTIC):
        return find_place(text)
    graph = _network()[0]
    marked = [one for one, _, mark in graph.edges(data="passage") if mark == passage]
    usual = {"south_africa": (18, -35), "chili": (-70.45, -52.7501)}  # not the far-southern lanes
    lon, lat = usual.get(passage or "", marked[len(marked) // 2])
    return Place(text, lat, float(wrap_longitude(lon)))


def along_lanes(
    origin: str, destination: str, via: Sequence[str], avoid: Sequence[str], arctic: bool
) -> Route:
    """The shortest route through the places in turn. The Arctic is closed unless asked for."""
    names = [name for text in avoid for name in text.split(",") if name.strip()]
    closed = {choose("passage", name, PASSAGES) for name in names} | (
        set() if arctic else {_ARCTIC}
    )
    places = [find_place(origin), *map(_via, via), find_place(destination)]
    graph = _network()[0]
    points, passages = [(places[0].lat, places[0].lon)], []
    for start, end in pairwise(places):
        if distance(start.lat, start.lon, end.lat, end.lon) < NAUTICAL_MILE:
            raise InputError(f"{start} and {end} are the same place. A route needs two.")
        nodes = _path(start, end, closed)
        passages += [graph[one][other].get("passage") for one, other in pairwise(nodes)]
        points += [(float(lat), float(wrap_longitude(lon))) for lon, lat in nodes]
        points.append((end.lat, end.lon))
    rounded = [(round(lat, 6), round(lon, 6)) for lat, lon in points]
    return Route(
        name=f"{places[0].name} to {places[-1].name}",
        waypoints=(rounded[0], *(b for a, b in pairwise(rounded) if a != b)),
        places=tuple(map(str, places)),
        passages=tuple(dict.fromkeys(name for name in passages if name in PASSAGES)),
    )
