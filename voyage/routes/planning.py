"""From places to the shortest route that a ship can take, and from any route to hers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from shipcore.arrays import FloatArray
from shipcore.errors import InputError, require_range
from shipcore.ship.prepared import PreparedShip
from shipcore.units import NAUTICAL_MILE
from voyage.routes.ports import Place, find_port
from voyage.routes.route import Request, Route
from voyage.routes.sea import arcs
from voyage.routes.sea.chart import chart
from voyage.routes.sea.inshore import afloat
from voyage.routes.sea.lanes import along_lanes, gates_of
from voyage.routes.sea.limits import Clearance, clearance
from voyage.routes.sea.taut import pulled_taut
from voyage.routes.sea.waterways import RELEASED_NAMES, WATERWAYS, named, passed_by, require_named
from weather_data.seas import FAR_INLAND, sea_map
from weather_data.sphere import distance, unit_vectors

_NEAR_WATER_NM = 25
_FARTHEST_PORT_NM = 250
_WORTH_A_WARNING_NM = 15
Points = tuple[tuple[float, float], ...]


class _NoWayError(InputError):
    """No route exists. `shut` are the waterways that were found too small on the way."""

    def __init__(self, message: str, shut: Sequence[str]) -> None:
        super().__init__(message)
        self.shut = shut


def between_places(
    origin: str,
    destination: str,
    via: Sequence[str],
    avoid: Sequence[str],
    arctic: bool,
    ship: PreparedShip | None,
) -> Route:
    """The shortest route through the places and waterways in turn."""
    words = [name for text in avoid for name in text.split(",") if name.strip()]
    avoided = frozenset(name for word in words for name in require_named(word))
    stops: list[tuple[tuple[tuple[str, ...], ...], Place]] = []
    groups: list[tuple[str, ...]] = []
    warnings = []
    for index, text in enumerate((origin, *via, destination)):
        if 0 < index <= len(via) and (group := named(text)):
            if not set(group) - avoided:
                raise InputError(
                    f"'{text}' is both to be passed and avoided. Give one or the other."
                )
            groups += _in_turn([name for name in group if name not in avoided])
            continue
        place, rivals = find_port(text)
        if rivals:
            others = "; ".join(map(str, rivals[:3]))
            warnings.append(f"'{text}' is taken as {place}, not {others}.")
        if (overland := _overland_nm(place)) > _WORTH_A_WARNING_NM:
            warnings.append(
                f"{place.name} is {overland:.0f} nm from any water on the chart. That part of the "
                "route is a straight line."
            )
        stops.append((tuple(groups), place))
        groups = []
    places = [place for _, place in stops]
    for start, end in pairwise(places):
        if distance(start.lat, start.lon, end.lat, end.lon) < NAUTICAL_MILE:
            raise InputError(f"{start} and {end} are the same place. A route needs two.")
    request = Request(tuple(stops), avoided, arctic)
    waypoints, closed = _planned(request, clearance(ship), ship)
    name = f"{places[0].name} to {places[-1].name}"
    shown = tuple(map(str, places))
    return Route(name, waypoints, shown, warnings=tuple(warnings), closed=closed, request=request)


def _in_turn(names: list[str]) -> list[tuple[str, ...]]:
    """Any one of a group will do, except one that no ship takes unless it alone is named."""
    return [tuple(name for name in names if not WATERWAYS[name].shut) or tuple(names)]


def for_ship(
    route: Route, ship: PreparedShip | None, canal_hours: Mapping[str, float] | None = None
) -> Route:
    """The route with a ship's speed limits and warnings.

    One that was planned from places is planned again if she does not fit it, or if it went round
    a canal only because no ship was given.
    """
    allowed, request = clearance(ship), route.request
    if request and ship:
        unfit = set(route.via) & set(allowed.closed) - request.forced
        if unfit or route.closed.items() & clearance(None).closed.items():
            waypoints, closed = _planned(request, allowed, ship)
            route = replace(route, waypoints=waypoints, closed=closed, currents=None)
    cautions = [
        f"{ship.ship.name} does not fit {WATERWAYS[name].title}: {allowed.closed[name]}."
        if name in allowed.closed
        else f"In {WATERWAYS[name].title}, {allowed.cautions[name]}."
        for name in route.via
        if ship and name in {*allowed.closed, *allowed.cautions} and not WATERWAYS[name].shut
    ]
    hours = _hours(canal_hours or {})
    cautions += [
        f"The hours given for {name} are not used: the route does not pass it."
        for name in hours
        if name not in route.via
    ]
    return replace(
        route,
        passages=tuple(RELEASED_NAMES.get(name, name) for name in route.via),
        speed_limits_kn={n: kn for n, kn in allowed.speed_limits_kn.items() if n in route.via},
        canal_hours={**route.canal_hours, **hours},
        cautions=tuple(cautions),
        warnings=(*(w for w in route.warnings if w not in route.cautions), *cautions),
    )


def replanned(route: Route, request: Request, ship: PreparedShip) -> Route:
    """The same places by another way."""
    waypoints, closed = _planned(request, clearance(ship), ship)
    return for_ship(replace(route, waypoints=waypoints, closed=closed, request=request), ship)


def _hours(given: Mapping[str, float]) -> dict[str, float]:
    """By each waterway's own name. Two straits that are passed in turn share the hours for both."""
    hours: dict[str, float] = {}
    for text, value in given.items():
        require_range(f"The delay for {text}", value, 0, 2000, " The unit is hours.")
        names = require_named(text)
        hours |= dict.fromkeys(names, value / (2 if "bosporus" in names and names[1:] else 1))
    return hours


def _planned(
    request: Request, allowed: Clearance, ship: PreparedShip | None
) -> tuple[Points, dict[str, str]]:
    """The waypoints, and why each waterway on a shorter way is closed."""
    try:
        waypoints, shut = _shortest(replace(request, reverse=False), frozenset(allowed.closed))
    except _NoWayError as error:
        reasons = [f"{WATERWAYS[name].title}, {allowed.closed[name]}" for name in error.shut]
        if not (ship and reasons):
            raise InputError(
                f"{error} Avoid fewer passages, or allow the Arctic with --arctic."
            ) from None
        raise InputError(
            f"{error} For {ship.ship.name}, {ship.loading}: in {'; in '.join(reasons)}. Choose a "
            "lighter --loading or another port, or force a passage with --via."
        ) from None
    return waypoints[:: -1 if request.reverse else 1], {name: allowed.closed[name] for name in shut}


@lru_cache(maxsize=256)
def _shortest(request: Request, unfit: frozenset[str]) -> tuple[Points, tuple[str, ...]]:
    """Waterways are closed as the shortest way comes to them, so that only those are reported."""
    always = frozenset(name for name, waterway in WATERWAYS.items() if waterway.shut)
    shut: list[str] = []
    sections = []
    for (_, start), (through, end) in pairwise(request.stops):
        # Of several straits that would do, one that she fits is better than one that she does not.
        through = tuple(tuple(n for n in group if n not in unfit) or group for group in through)
        forced = {name for group in through for name in group} | (request.forced & {"arctic"})
        ends, barred = (_water(start), _water(end)), unfit - forced
        while True:
            closed = request.avoid | (always.union(shut) - forced)
            track = along_lanes(*ends, through, closed, "arctic" in forced)
            if track is None:
                raise _NoWayError(_no_way(start, end, through, closed - always), shut)
            met = [n for n, _ in passed_by(track) if n in barred and n not in closed]
            if not met:
                break
            shut += dict.fromkeys(met)
        taut = pulled_taut(
            chart(), track, gates_of(request.avoid | barred), gates_of(frozenset(forced))
        )
        sections += [
            _point(start)[None],
            arcs.divided(taut, arcs.LONGEST_LEG_NM),
            _point(end)[None],
        ]
    rounded = list(map(tuple, np.round(arcs.degrees(np.concatenate(sections)), 5).T.tolist()))
    return (rounded[0], *(b for a, b in pairwise(rounded) if a != b)), tuple(shut)


def _no_way(
    start: Place, end: Place, through: Sequence[Sequence[str]], closed: frozenset[str]
) -> str:
    by = f" by way of {', then '.join(' or '.join(group) for group in through)}" if through else ""
    shut = f" with {', '.join(sorted(closed))} closed" if closed else ""
    return f"No route exists from {start.name} to {end.name}{by}{shut}."


def _point(place: Place) -> FloatArray:
    return unit_vectors(place.lat, place.lon)


@lru_cache(maxsize=256)
def _water(place: Place) -> FloatArray:
    """The place itself, or the nearest water to it."""
    inland = sea_map().surface_at(place.lat, place.lon) == FAR_INLAND
    reach = _NEAR_WATER_NM if inland and not place.country else _FARTHEST_PORT_NM
    if (water := afloat(chart(), _point(place), reach)) is None:
        raise InputError(
            f"{place} is inland, over {reach} nm from the sea or a lane. Give a port or a position "
            "at sea: latitude first, south and west negative."
        )
    return water


def _overland_nm(place: Place) -> float:
    return math.floor(arcs.miles(_point(place), _water(place)))
