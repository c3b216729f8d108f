"""Service speed on a route: statistics of the balance over a climate's states."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from shipcore.arrays import FloatArray
from shipcore.errors import InputError
from shipcore.reading.files import FORMAT_VERSION, PathLike
from shipcore.ship.estimates import Estimate, estimates_to_dict
from shipcore.units import DAY, KILO, KNOT, NAUTICAL_MILE
from voyage.jobs.histograms import (
    PERCENTILES,
    Histogram,
    percentiles,
    resistance_histogram,
    speed_histogram,
)
from voyage.jobs.preparation import AnyShip, ready
from voyage.jobs.uncertainty.budget import BudgetLine, Spread
from voyage.jobs.uncertainty.response import Response
from voyage.jobs.uncertainty.sources import errors_of
from voyage.routes.planning import for_ship
from voyage.routes.positions import format_position
from voyage.routes.route import Route
from voyage.routes.seasons import Months
from voyage.routes.weather import NO_CURRENTS, RouteWeather
from voyage.solver.balance import Solution, Solver, unbalanced_warnings
from voyage.solver.drive import LIMITS
from voyage.solver.orders import Order
from weather_data.states import Climate

if TYPE_CHECKING:
    import pandas as pd

HELD_WITHIN = 0.005 * KNOT  # of the set speed


@dataclass(frozen=True)
class MonthSpeed:
    """One month on the whole route.

    Attributes
    ----------
    month
        From 1 to 12.
    mean_speed_kn
        Over the ground.
    probability_of_set_speed
        The share of the time at the set speed or above.
    """

    month: int
    mean_speed_kn: float
    probability_of_set_speed: float


@dataclass(frozen=True)
class LegSpeed:
    """One leg, over all the months.

    Attributes
    ----------
    lat, lon
        Its middle, in degrees.
    distance_nm, heading_deg
        Its length, and its course over the ground.
    mean_speed_kn, mean_speed_through_water_kn
        Over the ground, and through the water.
    speed_limit_kn
        In a canal or strait; None at sea.
    current_kn
        Along the track; positive helps.
    """

    lat: float
    lon: float
    distance_nm: float
    heading_deg: float
    mean_speed_kn: float
    mean_speed_through_water_kn: float
    current_kn: float = 0.0
    speed_limit_kn: float | None = None


@dataclass(frozen=True)
class ServiceSpeed:
    """A ship's speed on a route. Means and probabilities are over the time at sea.

    Attributes
    ----------
    name, loading, propulsion
        The ship, its loading, and "nets" or "propeller".
    route, places, distance_nm
        The route's name, the places that it was planned through, and its length.
    months, order, climate
        The months sailed, the order in words, and the weather's source.
    set_speed_kn, calm_speed_kn
        Through the water: the speed to hold, and what the order gives in calm water.
    mean_speed_kn, mean_speed_through_water_kn
        Over the ground, and through the water.
    speed_loss_percent
        The weather's part alone: the mean speed through the water below the calm speed, or below
        any lower speed limit.
    probability_of_set_speed
        The share of the time at the set speed or above, outside any lower speed limit.
    speed_percentiles_kn
        "p5", "p50" and "p95" of the speed over the ground.
    calm_resistance_kilonewtons, mean_added_resistance_kilonewtons
        At the calm speed, and what wind, waves, drift and rudder add.
    mean_wave_height_m
        Significant height of wind sea and swell together.
    mcr_kw, mean_power_kw
        The engines' rating, and the mean shaft power.
    passage_days
        The time under way: distance over mean speed.
    fuel_t, co2_t, fuel_kg_per_nm, fuel_g_per_tonne_nm
        Of the main engines. The last is None where the ship has no deadweight.
    failed_states
        How many weather states did not balance.
    speed_histogram, added_resistance_histogram
        In knots over the ground, and in kilonewtons.
    limited_by
        The share of the time under each: order, power, torque, rpm, seakeeping, steering and
        speed_limit.
    by_month, by_leg
        The same speed, split up.
    estimated
        Each value that was not given, with its method.
    warnings
        What else the result rests on, and every range that was left.
    mean_speed_interval_kn
        The mean speed at both ends of a trial's 95 % interval; None without a trial.
    via, closed
        The canals and straits passed; and each on a shorter way that the ship does not fit, with
        the reason.
    canal_delay_days
        For convoys, locks and waiting, beyond the time under way.
    speed_limit_loss_kn
        What the speed limits of canals and straits take off the mean speed.
    mean_current_kn, currents
        The mean current along the track, positive where it helps; and its source.
    total_fuel_t, total_co2_t
        With the generators and boilers, which run during any delay at canals too.
    range
        The 80 % range of "mean_speed_kn", "passage_days" and "fuel_t", each as P10 and P90. It is
        of the mean over many voyages; `eta` has that of one.
    uncertainty, budget
        Each source's standard deviation in the mean speed, in knots; and its whole `BudgetLine`.
    """

    name: str
    loading: str
    propulsion: str
    route: str
    places: list[str]
    months: list[int]
    order: str
    climate: str
    distance_nm: float
    set_speed_kn: float
    calm_speed_kn: float
    mean_speed_kn: float
    mean_speed_through_water_kn: float
    speed_loss_percent: float
    probability_of_set_speed: float
    speed_percentiles_kn: dict[str, float]
    calm_resistance_kilonewtons: float
    mean_added_resistance_kilonewtons: float
    mean_wave_height_m: float
    mcr_kw: float
    mean_power_kw: float
    passage_days: float
    fuel_t: float
    co2_t: float
    fuel_kg_per_nm: float
    fuel_g_per_tonne_nm: float | None
    failed_states: int
    speed_histogram: Histogram
    added_resistance_histogram: Histogram
    limited_by: dict[str, float]
    by_month: list[MonthSpeed]
    by_leg: list[LegSpeed]
    estimated: dict[str, Estimate]
    warnings: list[str] = field(default_factory=list)
    mean_speed_interval_kn: list[float] | None = None
    via: list[str] = field(default_factory=list)
    closed: dict[str, str] = field(default_factory=dict)
    canal_delay_days: float = 0.0
    speed_limit_loss_kn: float = 0.0
    mean_current_kn: float = 0.0
    currents: str = NO_CURRENTS
    total_fuel_t: float = 0.0
    total_co2_t: float = 0.0
    range: dict[str, list[float]] = field(default_factory=dict)
    uncertainty: dict[str, float] = field(default_factory=dict)
    budget: list[BudgetLine] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        """As `voyage speed --json` prints it."""
        content = {"format_version": FORMAT_VERSION, **asdict(self)}
        for name, unit in (("speed", "kn"), ("added_resistance", "kilonewtons")):
            bins = content[f"{name}_histogram"]
            bins[f"edges_{unit}"] = bins.pop("edges")
        return content | {"estimated": estimates_to_dict(self.estimated)}

    def to_frame(self) -> "pd.DataFrame":
        """One row for each leg."""
        import pandas as pd

        return pd.DataFrame(map(asdict, self.by_leg))

    def scalars(self) -> dict[str, float | None]:
        """Every single number, with ranges, percentiles and limits under keys of their own."""
        spread: dict[str, Any] = {
            f"speed_{key}_kn": value for key, value in self.speed_percentiles_kn.items()
        }
        spread |= {f"limited_by_{key}": share for key, share in self.limited_by.items()}
        for key, columns in _RANGE_COLUMNS.items():
            spread |= zip(columns, self.range.get(key, [None] * 2), strict=True)
        return {key: spread[key] if key in spread else getattr(self, key) for key in SCALARS}


_RANGE_COLUMNS = {
    "mean_speed_kn": ("mean_speed_p10_kn", "mean_speed_p90_kn"),
    "passage_days": ("passage_p10_days", "passage_p90_days"),
    "fuel_t": ("fuel_p10_t", "fuel_p90_t"),
}
SCALARS = (
    *(part.name for part in fields(ServiceSpeed) if part.type in (float, int, float | None)),
    *(f"speed_p{level}_kn" for level in PERCENTILES),
    *(f"limited_by_{name}" for name in LIMITS),
    *(column for columns in _RANGE_COLUMNS.values() for column in columns),
)


def service_speed(
    ship: AnyShip,
    route: Route,
    *,
    months: Months = None,
    order: Order | None = None,
    loading: str | None = None,
    climate: PathLike | Climate | None = None,
    seakeeping: bool = True,
    canal_hours: Mapping[str, float] | None = None,
    currents: bool = True,
) -> ServiceSpeed:
    """The mean speed of a ship on a route in some months, and how it is distributed.

    Parameters
    ----------
    ship
        A ship file's path, a class, a mapping with its keys, a `Ship`, or what `prepare` returns.
    route
        From `plan_route`.
    months
        Such as "jan", "dec-feb" or [1, 2, 3]; the whole year if left out.
    order
        The speed, power or revolutions to hold; the design speed if left out.
    loading
        "ballast" or a loading of the ship file; laden if left out.
    climate
        A built climate, a scatter diagram, "zones" or a `Climate`; the built-in one if left out.
    seakeeping
        Whether the master slows down for slamming, deck wetness and bow acceleration.
    canal_hours
        Hours of convoys, locks and waiting by canal or strait, in place of the usual ones.
    currents
        Whether there is any current. The built-in one serves where the route and the weather have
        none.

    Returns
    -------
    The `ServiceSpeed`.
    """
    solver = Solver(ready(ship, loading), seakeeping)
    own = for_ship(route, solver.ship, canal_hours)
    return sail(
        solver, RouteWeather.along(own, months, climate, currents=currents), order or Order()
    )


def time_shares(weather: RouteWeather, solution: Solution) -> tuple[FloatArray, FloatArray]:
    """Seconds on each leg in each month, and each state's share of all time at sea."""
    speeds = weather.means(solution.ground_speed)
    for month, leg in np.argwhere(speeds < 0.1 * KNOT)[:1]:
        where = format_position(weather.legs.lat[leg], weather.legs.lon[leg])
        raise InputError(
            f"The ship makes no headway near {where} in month {weather.months[month]}. "
            "It needs more power, or the weather or current there is wrong."
        )
    times = weather.legs.length / speeds
    shares = times / times.sum(axis=1, keepdims=True) / len(weather.months)
    return times, weather.sample.weight * shares.ravel()[weather.sample.owner]


def failure_warnings(solution: Solution) -> list[str]:
    """A warning that counts the states whose forces did not balance, if there are any."""
    return unbalanced_warnings(int(solution.failed.sum()), len(solution.failed))


def sail(
    solver: Solver, weather: RouteWeather, order: Order, route: Route | None = None
) -> ServiceSpeed:
    """Balance every state of a route's weather, and sum up.

    `route` is this ship's own, where the weather was found for another's on the same track.
    """
    return sail_with_spread(solver, weather, order, route)[0]


def sail_with_spread(
    solver: Solver, weather: RouteWeather, order: Order, route: Route | None = None
) -> tuple[ServiceSpeed, Spread]:
    """The same, and what its range was drawn from."""
    route = route or weather.route
    ship, legs, drive = solver.ship, weather.legs, solver.drive(order)
    solution = solver.solve(weather.sample.weather, weather.course, order, weather.speed_limit)
    times, weight = time_shares(weather, solution)

    def mean(values: FloatArray) -> float:
        return float(np.einsum("s,s->", weight, values))

    def by_month(values: FloatArray) -> FloatArray:
        return np.asarray((weather.means(values) * times).sum(axis=1) / times.sum(axis=1))

    set_speed, speed = order.set_speed(ship), mean(solution.ground_speed)
    holding = by_month(1.0 * (solution.speed >= set_speed - HELD_WITHIN))
    calm_speed, through_water = drive.calm_speed, mean(solution.speed)
    if weather.speed_limit is not None:
        holding /= np.maximum(by_month(1.0 * (weather.speed_limit >= set_speed)), 1e-9)
        calm_speed = mean(np.minimum(weather.speed_limit, drive.calm_speed))
    distance_nm = float(legs.length.sum()) / NAUTICAL_MILE
    seconds = distance_nm * NAUTICAL_MILE / speed
    fuel = mean(ship.engine.fuel_rate(solution.power)) * seconds
    total = fuel + ship.engine.auxiliary_rate * (seconds + route.canal_delay_days * DAY)
    added, knots = solution.added_resistance / KILO, solution.ground_speed / KNOT
    limited = dict(
        zip(LIMITS, np.bincount(solution.limit, weight, len(LIMITS)).tolist(), strict=True)
    )
    warnings = [*ship.warnings, *drive.warnings, *route.warnings, *weather.warnings]
    warnings += failure_warnings(solution)
    if limited["steering"] > 0.02:
        warnings.append(f"The ship makes no headway {limited['steering']:.0%} of the time.")
    response = Response(solver, order, solution, weight)
    spread = Spread(response, errors_of(ship, weather), speed, through_water, seconds, fuel)
    ranges, budget = spread.summary()
    month_rows = weather.months, by_month(knots).tolist(), np.minimum(holding, 1).tolist()
    result = ServiceSpeed(
        name=ship.ship.name,
        loading=ship.loading,
        propulsion=ship.propulsion_model,
        route=route.name,
        places=list(route.places),
        months=list(weather.months),
        order=order.describe(ship),
        climate=weather.source,
        distance_nm=distance_nm,
        set_speed_kn=set_speed / KNOT,
        calm_speed_kn=drive.calm_speed / KNOT,
        mean_speed_kn=speed / KNOT,
        mean_speed_through_water_kn=through_water / KNOT,
        speed_loss_percent=100 * (1 - through_water / calm_speed),
        probability_of_set_speed=min(float(holding.mean()), 1.0),
        speed_percentiles_kn=percentiles(knots, weight),
        calm_resistance_kilonewtons=float(ship.calm.in_service(drive.calm_speed)) / KILO,
        mean_added_resistance_kilonewtons=mean(added),
        mean_wave_height_m=mean(weather.height),
        mcr_kw=ship.engine.mcr / KILO,
        mean_power_kw=mean(solution.power) / KILO,
        passage_days=seconds / DAY,
        fuel_t=fuel / KILO,
        co2_t=fuel * ship.engine.co2_factor / KILO,
        fuel_kg_per_nm=fuel / distance_nm,
        fuel_g_per_tonne_nm=ship.deadweight_t and KILO * fuel / distance_nm / ship.deadweight_t,
        failed_states=int(solution.failed.sum()),
        speed_histogram=speed_histogram(knots, weight, drive.calm_speed / KNOT),
        added_resistance_histogram=resistance_histogram(added, weight),
        limited_by=limited,
        by_month=[MonthSpeed(*row) for row in zip(*month_rows, strict=True)],
        by_leg=_by_leg(weather, solution),
        estimated=ship.estimated,
        warnings=warnings,
        via=list(route.via),
        closed=dict(route.closed),
        canal_delay_days=route.canal_delay_days,
        speed_limit_loss_kn=(drive.calm_speed - calm_speed) / KNOT,
        mean_current_kn=mean(weather.current_along) / KNOT,
        currents=weather.current_source,
        total_fuel_t=total / KILO,
        total_co2_t=total * ship.engine.co2_factor / KILO,
        range=ranges,
        uncertainty={line.source: line.speed_kn for line in budget},
        budget=budget,
    )
    if not ship.interval:
        return result, spread
    ends = [sail(Solver(end, solver.seakeeping), weather, order, route) for end in ship.interval]
    speeds = [end.mean_speed_kn for end in (result, *ends)]
    return replace(result, mean_speed_interval_kn=[min(speeds), max(speeds)]), spread


def _by_leg(weather: RouteWeather, solution: Solution) -> list[LegSpeed]:
    legs, speeds = weather.legs, (solution.ground_speed, solution.speed, weather.current_along)
    columns = [legs.lat, legs.lon, legs.length / NAUTICAL_MILE, np.degrees(legs.course)]
    columns += [weather.means(speed).mean(axis=0) / KNOT for speed in speeds]
    limits = np.full(len(legs), np.inf) if legs.speed_limit is None else legs.speed_limit / KNOT
    return [
        replace(LegSpeed(*row), speed_limit_kn=limit) if limit < np.inf else LegSpeed(*row)
        for row, limit in zip(np.array(columns).T.tolist(), limits.tolist(), strict=True)
    ]
