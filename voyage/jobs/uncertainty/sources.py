"""Every source of error for a ship on a route, and draws of them."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from shipcore.arrays import FloatArray
from shipcore.ship.accuracy import Error, ship_errors, stated_errors
from shipcore.ship.prepared import PreparedShip
from shipcore.units import KNOT, NAUTICAL_MILE
from voyage.routes.route import Route
from voyage.routes.weather import NO_CURRENTS, RouteWeather

SOURCES = {
    "calm_water": "the calm-water curve",
    "hull": "the hull's state",
    "added_resistance": "the added resistance",
    "climate": "the climate",
    "current": "the mean current",
    "fuel": "the engine's fuel rate",
    "distance": "the distance",
}
_RECORD = "a record, through `voyage climate build`"
_CLIMATES = {  # in wave height
    "built-in": Error(0.09, "observed winds, and waves modelled from them", _RECORD),
    "tables": Error(0.15, "an all-year wave table", _RECORD),
    "recorded": Error(0.05, "your own record"),
}
# The current's error at one place, how far it holds, and its share of a stream that is followed.
_LOCAL, _MONSOON, _OWN_CURRENT = 0.2 * KNOT, 0.8 * KNOT, 0.1 * KNOT
_REACH, _OF_THE_MEAN = 500 * NAUTICAL_MILE, 0.3
_PLANNED, _GIVEN = 0.015, 0.005
_USUAL_WAIT = Error(0.6, "convoys and queues", "the expected time, as --canal-hours")
_GIVEN_WAIT = Error(0.2, "about the hours given")
Draws = Mapping[str, FloatArray]


def errors_of(
    ship: PreparedShip, weather: RouteWeather, one_voyage: bool = False
) -> dict[str, Error]:
    """In the order of `SOURCES`. The current's is in m/s, and the others are shares."""
    stated = stated_errors(ship)
    distance = Error(_GIVEN, "your own waypoints")
    if weather.route.places:
        distance = Error(_PLANNED, "the shortest way, against distance tables", "--route FILE")
    errors = ship_errors(ship, one_voyage) | {
        "climate": _CLIMATES[weather.climate_kind].unless(stated.climate_percent),
        "current": _current(weather, stated.current_kn),
        "distance": distance.unless(stated.distance_percent),
    }
    return {source: errors[source] for source in SOURCES}


def canal_error(ship: PreparedShip, route: Route) -> Error:
    """As a share of the delay."""
    return (_GIVEN_WAIT if route.canal_hours else _USUAL_WAIT).unless(
        stated_errors(ship).canal_percent
    )


def _current(weather: RouteWeather, stated: float | None) -> Error:
    if weather.current_source == NO_CURRENTS:
        return Error(0, "left out")
    length, monsoon = weather.legs.length, weather.monsoon_share
    reaches = max(float(length.sum()) / _REACH, 1)
    if weather.current_source.endswith("own"):
        return Error(_OWN_CURRENT / reaches**0.5, weather.current_source).unless(stated, KNOT)
    # Over the whole year, the monsoon's two currents cancel.
    reversing = monsoon * _MONSOON**2 * max(1 - (len(weather.months) - 1) / 11, 0)
    size = np.hypot(np.sqrt((_LOCAL**2 + reversing) / reaches), _OF_THE_MEAN * weather.mean_current)
    basis = "drifters' all-year mean"
    basis += f", which misses the monsoon's on {monsoon:.0%} of the route" * (monsoon >= 0.005)
    return Error(float(size), basis, "a record of currents").unless(stated, KNOT)


@cache
def even_normals(count: int, columns: int) -> FloatArray:
    """Normal scores that fill their space evenly, with no mean, no correlation and no seed.

    They are Roberts's additive sequence through Box and Muller's transform, and its mirror image.
    """
    pairs, root = (columns + 1) // 2, 2.0
    for _ in range(40):
        root = (1 + root) ** (1 / (2 * pairs + 1))
    points = (
        0.5 + np.outer(root ** -np.arange(1.0, 2 * pairs + 1), np.arange(1, count // 2 + 1))
    ) % 1
    radius, angle = np.sqrt(-2 * np.log(points[:pairs])), 2 * np.pi * points[pairs:]
    half = np.vstack([radius * np.cos(angle), radius * np.sin(angle)])[:columns]
    scores = np.hstack([half, -half])
    return np.asarray(np.linalg.solve(np.linalg.cholesky(np.cov(scores, bias=True)), scores))


def drawn(errors: Mapping[str, Error], scores: FloatArray) -> dict[str, FloatArray]:
    """Each source's errors, from a row of normal scores for each."""
    return {
        name: error.size * row for (name, error), row in zip(errors.items(), scores, strict=True)
    }
