"""When a ship arrives, and how sure that is."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from shipcore.arrays import FloatArray
from shipcore.errors import InputError, require_range
from shipcore.reading.dates import iso_time, month_of, parse_time
from shipcore.reading.files import FORMAT_VERSION, PathLike
from shipcore.ship.estimates import Estimate, estimates_to_dict
from shipcore.units import DAY, KILO, KNOT, NAUTICAL_MILE
from voyage.jobs.arrival.sailing import Voyage, least_power
from voyage.jobs.arrival.simulation import PERSISTENCE_HOURS, Passages
from voyage.jobs.preparation import AnyShip, ready
from voyage.jobs.uncertainty.budget import BudgetLine
from voyage.routes.planning import for_ship
from voyage.routes.positions import format_position
from voyage.routes.route import Route
from voyage.solver.balance import Solver, unbalanced_warnings
from voyage.solver.orders import Order
from weather_data.climates.opening import open_climate
from weather_data.records.series import ReadOptions
from weather_data.states import Climate

_SPARE = 1.5  # times the passage, for which a forecast is fetched


@dataclass(frozen=True)
class Eta:
    """When a ship arrives. Spreads have the keys "p10", "p50", "p90" and "mean"; times are ISO.

    Attributes
    ----------
    name, order, mcr_kw
        The ship, the order in words, and the engines' rating.
    route, places, distance_nm, climate
        The route's name, places and length, and the climate's source.
    passages, seed
        How many were sailed, and their seed.
    depart, last_depart, deadline
        The first and last departure, and the deadline or None.
    calm_days, mean_speed_kn
        The passage in calm water, and the mean speed over the ground.
    passage_days, fuel_t
        Spreads of the time under way, and of the main engines' fuel.
    arrival
        Percentiles of the time of arrival, after any delay at canals; None for repeated departures.
    probability_on_time
        The share of passages that meet the deadline; None without one.
    probability, least_power_kw
        The least steady power that meets the deadline so surely; None if no allowed power does.
    recorded_share, record_ends
        The share of the time in the weather files, and where the ship usually leaves them.
    by_month
        The spread of days by month of departure.
    estimated
        Each value that was not given, with its method.
    warnings
        What else the result rests on, and every range that was left.
    days
        Every passage's time under way.
    via, closed
        The canals and straits passed; and each on a shorter way that the ship does not fit, with
        the reason.
    canal_delay_days
        For convoys, locks and waiting, beyond the time under way.
    mean_current_kn
        Along the track; positive helps.
    forecast
        Of a fetched forecast its "model", "run", "ends", "source", "licence" and "credit"; or None.
    total_fuel_t
        The spread of the fuel with the generators' and boilers', during any delay at canals too.
    uncertainty, budget
        Each source's standard deviation in the arrival, in days; and its whole `BudgetLine`.
    days_to_arrive
        Every passage's time with its delay at canals.
    """

    name: str
    route: str
    places: list[str]
    order: str
    climate: str
    distance_nm: float
    passages: int
    seed: int
    depart: str
    last_depart: str
    deadline: str | None
    calm_days: float
    mean_speed_kn: float
    passage_days: dict[str, float]
    arrival: dict[str, str] | None
    fuel_t: dict[str, float]
    probability_on_time: float | None
    probability: float
    least_power_kw: float | None
    mcr_kw: float
    recorded_share: float
    record_ends: dict[str, Any] | None
    by_month: list[dict[str, float]]
    estimated: dict[str, Estimate]
    warnings: list[str]
    days: list[float] = field(repr=False)
    via: list[str] = field(default_factory=list)
    closed: dict[str, str] = field(default_factory=dict)
    canal_delay_days: float = 0.0
    mean_current_kn: float = 0.0
    forecast: dict[str, str] | None = None
    total_fuel_t: dict[str, float] = field(default_factory=dict)
    uncertainty: dict[str, float] = field(default_factory=dict)
    budget: list[BudgetLine] = field(default_factory=list)
    days_to_arrive: list[float] = field(default_factory=list, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """As `voyage eta --json` prints it."""
        content = {key: value for key, value in asdict(self).items() if not key.startswith("days")}
        return {
            "format_version": FORMAT_VERSION,
            **content,
            "estimated": estimates_to_dict(self.estimated),
        }


def eta(
    ship: AnyShip,
    route: Route,
    *,
    depart: str | date | None = None,
    deadline: str | date | None = None,
    probability: float = 0.9,
    order: Order | None = None,
    loading: str | None = None,
    climate: PathLike | Climate | None = None,
    weather: Sequence[PathLike] = (),
    every_days: float | None = None,
    at: tuple[float, float] | None = None,
    directions: str | None = None,
    passages: int = 2000,
    seed: int = 0,
    persistence_hours: float = PERSISTENCE_HOURS,
    seakeeping: bool = True,
    canal_hours: Mapping[str, float] | None = None,
    currents: bool = True,
    forecast: bool = False,
    forecast_source: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    weather_only: bool = False,
) -> Eta:
    """Arrival and fuel over seeded passages. Times are UTC.

    Parameters
    ----------
    ship
        A ship file's path, a class, a mapping with its keys, a `Ship`, or what `prepare` returns.
    route
        From `plan_route`.
    depart
        A date or a time. Without it, the ship departs now in a `forecast`, or else again and
        again while `weather` lasts.
    deadline, probability
        A time to arrive by, where a bare date means its end; and how surely the least power must
        meet it.
    order
        The speed, power or revolutions to hold; the design speed if left out.
    loading
        "ballast" or a loading of the ship file; laden if left out.
    climate
        A built climate, a scatter diagram, "zones" or a `Climate`; the built-in one if left out.
    weather
        Forecast or hindcast files to sail through. The ship goes on in the climate where they end.
    every_days
        The time between repeated departures.
    at, directions
        As for `weather_data.build_climate`.
    passages, seed
        How many passages to simulate, and the seed of their weather.
    persistence_hours
        The time constant of the weather's memory.
    seakeeping
        Whether the master slows down for slamming, deck wetness and bow acceleration.
    canal_hours
        Hours of convoys, locks and waiting by canal or strait, in place of the usual ones.
    currents
        Whether there is any current. The built-in one serves where the route and the weather have
        none.
    forecast, forecast_source
        Whether to fetch ECMWF's latest wind and waves, and sail through them with their error; and
        a mirror to fetch them from: "aws", "google" or an address. Any `weather` comes first.
    progress
        Called with the forecast's files fetched, and its files in all.
    weather_only
        Whether to leave out every error of the ship and the route, and the current's spread.

    Returns
    -------
    The `Eta`.
    """
    require_range("The probability", probability, 0.01, 0.999, " Write 0.9 for 90 %.")
    require_range("The number of passages", passages, 10, 200_000)
    require_range("The persistence in hours", persistence_hours, 0.1, 500)
    require_range("The days between departures", 1 if every_days is None else every_days, 0.04, 366)
    files = [weather] if isinstance(weather, str | Path) else list(weather)
    if forecast := forecast or forecast_source is not None:
        from weather_data.records.forecasts import latest

        if every_days is not None:
            raise InputError("A forecast serves one departure. Leave out --every.")
        depart = iso_time(latest.now()) if depart is None else depart
    repeated = depart is None or every_days is not None
    if repeated and not weather:
        raise InputError(
            "Give --depart DATE, or --forecast to depart now. Repeated departures need a "
            "hindcast, with --weather."
        )
    if repeated and deadline:
        raise InputError("A deadline needs one departure. Give --depart, and leave out --every.")
    start = -np.inf if depart is None else parse_time(str(depart), "The departure")
    due = None if deadline is None else parse_deadline(str(deadline), start)
    order, solver = order or Order(), Solver(ready(ship, loading), seakeeping)
    route = for_ship(route, solver.ship, canal_hours)
    delay = route.canal_delay_days * DAY
    voyage, drive = (
        Voyage(
            solver, route, open_climate(climate), bool(files) or forecast, currents, weather_only
        ),
        solver.drive(order),
    )
    calm_seconds = voyage.legs.seconds_at(drive.calm_speed)
    departures = np.full(passages, start)
    options, fetched = ReadOptions(at, directions), None
    stop = np.inf if repeated else start + 4 * calm_seconds + delay + 5 * DAY
    if forecast:
        end = start + delay + _SPARE * calm_seconds
        while True:  # a storm can hold the ship beyond the steps fetched
            fetched = latest.fetch_forecast(start, end, forecast_source or "ecmwf", progress)
            voyage.read([*files, *fetched.files], options, start, stop, fetched.run)
            fleet = voyage.sail(order, departures, seed, persistence_hours)
            slow = float(np.percentile(fleet.exact.seconds, 95))
            if start + delay + slow <= fetched.ends or end > fetched.ends:
                break
            end = start + delay + _SPARE * slow
    else:
        if files:
            times = voyage.read(files, options, start, stop)
            if repeated:
                departures = _departures(times, start, calm_seconds + delay, every_days or 1.0)
        fleet = voyage.sail(order, departures, seed, persistence_hours)
    (sailed, waited), budget = fleet.with_errors(seed), fleet.budget()
    arriving = (sailed.seconds + waited) / DAY
    days, share = sailed.seconds / DAY, float(sailed.recorded.sum() / sailed.seconds.sum())
    ends = None if repeated else _record_end(voyage, sailed, start)
    warnings = [
        *solver.ship.warnings,
        *drive.warnings,
        *route.warnings,
        *_weather_warnings(voyage, share, ends),
    ]
    least = None
    if due is not None:
        least = least_power(voyage, departures, seed, persistence_hours, due - start, probability)
    warnings += unbalanced_warnings(voyage.failed)
    auxiliary = solver.ship.engine.auxiliary_rate * (sailed.seconds + waited)
    months, spread = month_of(departures), _spread(days)
    return Eta(
        name=solver.ship.ship.name,
        route=route.name,
        places=list(route.places),
        order=order.describe(solver.ship),
        climate=voyage.climate.source,
        distance_nm=route.distance_nm,
        passages=len(days),
        seed=seed,
        depart=iso_time(departures[0]),
        last_depart=iso_time(departures[-1]),
        deadline=None if due is None else iso_time(due),
        calm_days=calm_seconds / DAY,
        mean_speed_kn=route.distance_nm * NAUTICAL_MILE / float(sailed.seconds.mean()) / KNOT,
        passage_days=spread,
        arrival=None
        if repeated
        else {p: iso_time(start + _spread(arriving)[p] * DAY) for p in ("p10", "p50", "p90")},
        fuel_t=_spread(sailed.fuel / KILO),
        probability_on_time=None if due is None else float(np.mean(start + arriving * DAY <= due)),
        probability=probability,
        least_power_kw=least,
        mcr_kw=solver.ship.engine.mcr / KILO,
        recorded_share=share,
        record_ends=ends,
        by_month=[
            {"month": int(month), **_spread(days[months == month])} for month in np.unique(months)
        ],
        estimated=solver.ship.estimated,
        warnings=list(dict.fromkeys(warnings)),
        days=days.tolist(),
        via=list(route.via),
        closed=dict(route.closed),
        canal_delay_days=route.canal_delay_days,
        mean_current_kn=float(sailed.set_along.sum() / sailed.seconds.sum()) / KNOT,
        forecast=fetched.to_dict() if fetched else None,
        uncertainty={line.source: line.days for line in budget},
        budget=budget,
        days_to_arrive=arriving.tolist(),
        total_fuel_t=_spread((sailed.fuel + auxiliary) / KILO),
    )


def _spread(values: FloatArray) -> dict[str, float]:
    levels = {f"p{level}": float(np.percentile(values, level)) for level in (10, 50, 90)}
    return levels | {"mean": float(values.mean())}


def parse_deadline(text: str, start: float) -> float:
    """In seconds since 1970. A date alone means the end of that day."""
    due = parse_time(text, "The deadline")
    due += DAY - 60 if ":" not in text and due % DAY == 0 else 0
    if due <= start:
        raise InputError(f"The deadline {iso_time(due)} is before the departure. Check both dates.")
    return due


def _departures(
    times: FloatArray, start: float, calm_seconds: float, every_days: float
) -> FloatArray:
    departures = np.arange(max(times[0], start), times[-1] - 1.3 * calm_seconds, every_days * DAY)
    if len(departures) < 3:
        raise InputError(
            f"The weather from {iso_time(times[0])} to {iso_time(times[-1])} is too short for "
            "repeated departures. Give --depart DATE alone for one passage."
        )
    return departures


def _record_end(voyage: Voyage, sailed: Passages, start: float) -> dict[str, Any] | None:
    """Where the ship usually leaves the record for good, if it does before it arrives."""
    if np.isnan(sailed.handover[0]).mean() > 0.5:
        return None
    seconds, metres = np.nanmedian(sailed.handover, axis=1)
    legs = voyage.legs
    leg = min(int(np.searchsorted(np.cumsum(legs.length), metres)), len(legs) - 1)
    place = {"lat": float(legs.lat[leg]), "lon": float(legs.lon[leg])}
    return {
        "time": iso_time(start + seconds),
        **place,
        "distance_nm": float(metres) / NAUTICAL_MILE,
    }


def _weather_warnings(voyage: Voyage, share: float, ends: dict[str, Any] | None) -> list[str]:
    warnings = voyage.climate_warnings
    if voyage.recorded is None:
        return warnings
    if voyage.forecast_run is not None:
        return [*voyage.recorded.warnings, *warnings]
    if share > 0.9999:
        rest = "The whole passage lies in the weather files. Their own error is not in the range."
    else:
        where = ends and f", up to {ends['time']} near {format_position(ends['lat'], ends['lon'])}"
        rest = f"The weather files cover {share:.0%} of the time{where or ''}; then the climate."
    return [*voyage.recorded.warnings, rest, *warnings]
