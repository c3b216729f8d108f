"""The track that takes the least time or fuel, and what it saves on the shortest."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from shipcore.arrays import BoolArray, FloatArray
from shipcore.errors import InputError, require_range
from shipcore.reading.dates import iso_time, month_of, parse_time
from shipcore.reading.files import PathLike
from shipcore.ship.prepared import PreparedShip
from shipcore.units import DAY
from voyage.jobs.preparation import AnyShip, ready
from voyage.jobs.tracks.grid import Grid, area_of
from voyage.jobs.tracks.judging import Files, Judged, judge
from voyage.jobs.tracks.result import BestRoute, SailedTrack
from voyage.jobs.tracks.search import best_tracks, wide_corridor
from voyage.jobs.tracks.speeds import SpeedTable
from voyage.routes.corridor import Corridor
from voyage.routes.planning import between_places, for_ship
from voyage.routes.positions import format_position
from voyage.routes.route import Route
from voyage.routes.sea.arcs import run_along
from voyage.routes.sea.lanes import gates_of
from voyage.routes.sea.limits import clearance
from voyage.routes.sea.waterways import WATERWAYS
from voyage.routes.seasons import Months, parse_months
from voyage.routes.ways import CANALS, ways_for
from voyage.solver.balance import Solver
from voyage.solver.orders import Order
from weather_data.climates.opening import open_climate
from weather_data.records.series import ReadOptions
from weather_data.sphere import unit_vectors
from weather_data.states import Climate

# The straits that have a way round, which no corridor about the shortest track would reach.
_FORKS = (*CANALS, "dover", "malacca", "sunda", "lombok", "torres", "magellan", "messina")
_LONGEST_WAY, _LONGEST_GENTLE_WAY = 1.12, 1.5  # times the shortest
_LEAST_SAVING = 5e-4  # less is within the error of the sums
_TRIES = 4
_MOST_PLACES, _MOST_STATES = 9000, 1_500_000  # of a record, for the search


def best_route(
    ship: AnyShip,
    route: Route,
    *,
    order: Order | None = None,
    months: Months = None,
    depart: str | date | None = None,
    weather: Sequence[PathLike] = (),
    forecast: bool = False,
    forecast_source: str | None = None,
    max_waves: float | None = None,
    loading: str | None = None,
    climate: PathLike | Climate | None = None,
    at: tuple[float, float] | None = None,
    directions: str | None = None,
    seakeeping: bool = True,
    canal_hours: Mapping[str, float] | None = None,
    currents: bool = True,
    progress: Callable[[int, int], None] | None = None,
) -> BestRoute:
    """The track of least fuel at an ordered speed, or of least time under any other order.

    Parameters
    ----------
    ship
        A ship file's path, a class, a mapping with its keys, a `Ship`, or what `prepare` returns.
    route
        From `plan_route`. Its places, and what it passes or avoids on request, are kept. Of a
        route file only the ends are.
    order
        The speed, power, revolutions or fuel to hold; the design speed if left out.
    months, depart
        A season, such as "dec-feb"; or a date or time in UTC, which with a `forecast` may be left
        out for now.
    weather, forecast, forecast_source, at, directions, progress
        As for `eta`.
    max_waves
        The highest significant wave height to meet, in metres. In a climate it applies to the
        height that is passed a tenth of the time.
    loading, climate, seakeeping, canal_hours, currents
        As for `service_speed`.

    Returns
    -------
    The `BestRoute`.
    """
    if max_waves is not None:
        require_range("The limit on the waves", max_waves, 0.1, 30, " The unit is metres.")
    paths = [weather] if isinstance(weather, str | Path) else list(weather)
    forecast = forecast or forecast_source is not None
    start = _departure(depart, months, bool(paths), forecast)
    season = parse_months(months) if start is None else None
    order, solver = order or Order(), Solver(ready(ship, loading), seakeeping)
    prepared, drive = solver.ship, solver.drive(order)
    shortest = for_ship(_planned(route, prepared), prepared, canal_hours)
    longest = (_LONGEST_GENTLE_WAY if max_waves else _LONGEST_WAY) * shortest.distance_nm
    corridors = [
        wide_corridor(way, _closed_gates(way, prepared), drive.calm_speed)
        for way in ways_for(shortest, prepared, _FORKS)
        if way.distance_nm <= longest
    ]
    stages = [stage for corridor in corridors for stage in corridor.stages]
    area = area_of(*np.hstack([[stage.lat.ravel(), stage.lon.ravel()] for stage in stages]))
    table = SpeedTable(solver, order, open_climate(climate), area, season, currents)
    grid, files, fetched = _record_grid(area), None, None
    if start is not None and (paths or forecast):
        calm = shortest.legs().seconds_at(drive.calm_speed)
        delayed, run = start + shortest.canal_delay_days * DAY, None
        if forecast:
            from weather_data.records.forecasts.latest import fetch_forecast

            fetched = fetch_forecast(
                start, delayed + 2 * calm, forecast_source or "ecmwf", progress
            )
            paths, run = [*paths, *fetched.files], fetched.run
        files = Files(paths, ReadOptions(at, directions), start, delayed + 3 * calm + DAY, run)
        _take_record(table, grid, files)
    plain, best = _search(corridors, table, start, files, max_waves or math.inf)
    days = np.arange(0, best.sailed.waypoint_days[-1])
    return BestRoute(
        name=prepared.ship.name,
        loading=prepared.loading,
        order=order.describe(prepared),
        climate=table.climate.source,
        route=shortest.name,
        places=list(shortest.places),
        closed=dict(shortest.closed),
        months=list(season or dict.fromkeys(month_of((start or 0) + DAY * days).tolist())),
        depart=None if start is None else iso_time(start),
        forecast=fetched.to_dict() if fetched else None,
        least="fuel" if order.holds_speed else "time",
        max_waves_m=max_waves,
        best=best.sailed,
        shortest=plain.sailed,
        saving_percent=100 * _saving(plain, best, order),
        estimated=prepared.estimated,
        warnings=[
            *prepared.warnings,
            *drive.warnings,
            *best.warnings,
            *_cautions(plain, best, files),
        ],
        waves=_waves(table, grid, best.sailed, start),
    )


def _departure(
    depart: str | date | None, months: Months, files: bool, forecast: bool
) -> float | None:
    if months is not None and (depart is not None or files or forecast):
        raise InputError("--months is for a season. Leave it out with --depart or any weather.")
    if depart is not None:
        return parse_time(str(depart), "The departure")
    if forecast:
        from weather_data.records.forecasts import latest

        return latest.now()
    if files:
        raise InputError("--weather needs a departure. Give --depart DATE.")
    return None


def _planned(route: Route, ship: PreparedShip) -> Route:
    """The route itself, or for a user's waypoints the shortest way between their ends."""
    if route.request:
        return route
    first, last = (f"{lat:.6f},{lon:.6f}" for lat, lon in (route.waypoints[0], route.waypoints[-1]))
    planned = between_places(first, last, (), (), "arctic" in route.via, ship)
    unused = f"Of {route.name} only the two ends are used. Keep a place on the way with --via."
    warnings = (*planned.warnings, *[unused] * bool(route.waypoints[2:] or route.currents))
    return replace(planned, name=route.name, warnings=warnings, canal_hours=route.canal_hours)


def _closed_gates(way: Route, ship: PreparedShip) -> list[FloatArray]:
    avoided = way.request.avoid if way.request else frozenset()
    return gates_of((avoided | set(clearance(ship).closed)) - set(way.via))


def _record_grid(area: BoolArray) -> Grid:
    step = next((s for s in (0.25, 0.5, 1.0) if area.sum() / s**2 <= _MOST_PLACES), 2.0)
    return Grid.over(area, step, False)


def _take_record(table: SpeedTable, grid: Grid, files: Files) -> None:
    from voyage.jobs.arrival.replay import read_along

    span = files.start, files.stop
    recorded = read_along(
        files.paths, files.options, grid.as_legs, *span, table.currents, _MOST_STATES
    )
    table.take(recorded, grid, files.forecast_run)


def _merit(sailed: SailedTrack, order: Order) -> float:
    return sailed.fuel_t if order.holds_speed else sailed.passage_days + sailed.canal_delay_days


def _saving(plain: Judged, best: Judged, order: Order) -> float:
    return 1 - _merit(best.sailed, order) / _merit(plain.sailed, order)


def _search(
    corridors: Sequence[Corridor],
    table: SpeedTable,
    start: float | None,
    files: Files | None,
    limit: float,
) -> tuple[Judged, Judged]:
    """The shortest track and the best.

    The table is coarser than a record, so a track that proves over the limit is sought again with
    a lower one.
    """
    shortest, ship, aim = corridors[0].route, table.solver.ship, limit
    asked = (shortest.request.forced if shortest.request else frozenset()) & set(shortest.via)
    judged: list[Judged] = []
    over = math.inf
    for _ in range(_TRIES):
        tracks = [for_ship(own, ship) for own in best_tracks(corridors, table, start or 0, aim)]
        tracks = [track for track in tracks if asked <= set(track.via)]
        fresh = judge([shortest, *tracks], table, start, files)
        judged += fresh[1:] if judged else fresh
        before, over = over, min(own.sailed.highest_waves_m for own in fresh[1:] or fresh) - limit
        if not 0 < over < min(0.3 * limit, 0.99 * before):
            break
        aim -= over + 0.02 * limit
    plain, within = judged[0], [own for own in judged if own.sailed.highest_waves_m <= limit]
    if not within:
        raise _too_rough(min(judged, key=lambda own: own.sailed.highest_waves_m), limit)
    best = min(within, key=lambda own: _merit(own.sailed, table.order))
    slight = _saving(plain, best, table.order) < _LEAST_SAVING
    return plain, plain if within[0] is plain and slight else best


def _too_rough(gentlest: Judged, limit: float) -> InputError:
    height = math.ceil(10 * gentlest.sailed.highest_waves_m) / 10
    share = ", where the climate has more a tenth of the time" * gentlest.worst_in_climate
    return InputError(
        f"No way keeps the waves under {limit:g} m. The gentlest track found meets {height:g} m "
        f"near {format_position(*gentlest.sailed.highest_waves_at)}{share}. Raise --max-waves, or "
        "sail at another time: the search does not wait for weather."
    )


def _cautions(plain: Judged, best: Judged, files: Files | None) -> list[str]:
    cautions = [
        f"Only the {'best' if name in best.sailed.via else 'shortest'} track passes "
        f"{WATERWAYS[name].title}. Tolls are not counted here; `voyage economy` has them."
        for name in CANALS
        if (name in best.sailed.via) != (name in plain.sailed.via)
    ]
    if files and plain.sailed.recorded_share - best.sailed.recorded_share > 0.1:
        cautions.append(
            f"The weather covers {best.sailed.recorded_share:.0%} of the best track but "
            f"{plain.sailed.recorded_share:.0%} of the shortest, so the saving partly sets the "
            "climate against the files. Give weather for a wider area."
        )
    return cautions


def _waves(
    table: SpeedTable, grid: Grid, best: SailedTrack, start: float | None
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """At each place, the waves of the time when the ship is nearest."""
    track = best.track.track(max(best.distance_nm / 200, 1))
    points, ends = unit_vectors(*track.T), unit_vectors(*np.array(best.track.waypoints).T)
    days = np.interp(run_along(points), run_along(ends), best.waypoint_days)
    nearest = (unit_vectors(grid.lat, grid.lon) @ points.T).argmax(axis=1)
    height = table.shown_height(grid.lat, grid.lon, (start or 0) + DAY * days[nearest])
    return np.arange(-90, 90, grid.step), np.arange(-180, 180, grid.step), grid.spread_out(height)
