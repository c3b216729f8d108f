"""The engine that a route asks for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from nets.network import NetSet
from nets.preparation import propulsion_model
from shipcore.arrays import FloatArray
from shipcore.errors import InputError, require_range
from shipcore.reading.files import FORMAT_VERSION, PathLike
from shipcore.ship.accuracy import ship_errors
from shipcore.ship.description import DESIGN_LOADING, Ship, read_ship
from shipcore.ship.engine import SEA_MARGIN
from shipcore.ship.prepared import PreparedShip
from shipcore.units import KILO, KNOT
from voyage.jobs.preparation import ShipSource, own_nets, prepare
from voyage.jobs.speed import ServiceSpeed, sail, sail_with_spread
from voyage.jobs.uncertainty.budget import DRAWS, Spread
from voyage.jobs.uncertainty.sources import drawn, even_normals
from voyage.routes.planning import for_ship
from voyage.routes.route import Route
from voyage.routes.seasons import Months
from voyage.routes.weather import RouteWeather
from voyage.solver.balance import Solver
from voyage.solver.orders import Order
from weather_data.states import Climate

# Service power over calm-water power, at which to look for the target before closing in on it.
_SEARCH = (0.6, 0.8, 0.95, 1.15, 1.4, 1.75, 2.2, 3.0, 4.0)
_LIMITS = {
    "power": "the engine's power",
    "torque": "the engine's torque",
    "rpm": "the engine's revolutions",
    "seakeeping": "slowing for seakeeping",
    "steering": "loss of steering",
    "order": "the ordered speed",
    "speed_limit": "speed limits",
}


@dataclass(frozen=True)
class Sizing:
    """The engine that meets a target on a route.

    Attributes
    ----------
    speed_kn, probability
        The target. The probability is None where the speed is a mean.
    mcr_kw, rated_rpm, max_load
        The engine, and the share of it that is allowed in service.
    calm_power_kw
        For the target speed, with a clean hull in calm water.
    sea_margin_percent, customary_sea_margin_percent
        The power allowed in service above that, and the usual allowance.
    propeller
        "diameter_m", "pitch_ratio" and "blade_area_ratio", as matched.
    result, customary
        The `ServiceSpeed` with this engine, and with one of the customary margin.
    mcr_range_kw
        The 80 % range of the MCR that the real ship would need, as P10 and P90.
    """

    speed_kn: float
    probability: float | None
    mcr_kw: float
    rated_rpm: float
    max_load: float
    calm_power_kw: float
    sea_margin_percent: float
    customary_sea_margin_percent: float
    propeller: dict[str, float]
    result: ServiceSpeed
    customary: ServiceSpeed
    mcr_range_kw: list[float] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        """As `voyage size --json` prints it."""
        content = self.result.to_dict()
        own = {
            key: value
            for key, value in vars(self).items()
            if key not in ("result", "customary", "mcr_range_kw")
        }
        same = (
            "name",
            "route",
            "distance_nm",
            "via",
            "mean_current_kn",
            "closed",
            "canal_delay_days",
            "months",
            "mean_speed_kn",
            "probability_of_set_speed",
            "limited_by",
            "total_fuel_t",
        )
        return {
            "format_version": FORMAT_VERSION,
            **own,
            "range": {"mcr_kw": self.mcr_range_kw},
            "propeller": dict(self.propeller),
            **{key: content[key] for key in (*same, "estimated", "warnings")},
            "customary": self.customary.scalars(),
        }


def _unmatched(ship: Ship) -> Ship:
    """The ship without what ties it to one engine: pitch, blade area, and a curve's revolutions."""
    keys = [f"propeller.{key}" for key in ("pitch_ratio", "blade_area_ratio", "open_water")]
    keys += ["calm_water.rpm"] if ship.calm_water else []
    keys += [f"loadings.{name}.calm_water.rpm" for name in ship.loadings if ship.curve_of(name)]
    return ship.changed(dict.fromkeys(keys))


def _in_power(ship: Ship, model: Mapping[str, Any]) -> Ship:
    """A description's fuel belongs to her own engine, so it is first turned into power."""
    curves = {}
    for name in (DESIGN_LOADING, *ship.loadings):
        if own := ship.consumption_of(name):
            speeds = np.multiply(own.speed_kn, KNOT)
            power = prepare(ship, loading=name, **model).calm_curve(speeds, clean=True)[0] / KILO
            curves[name] = {"speed_kn": own.speed_kn, "power_kw": power.tolist()}
    if not curves:
        return ship
    method = ship.hull.resistance or ("holtrop" if ship.calm_water else "blend")
    error = 100 * ship_errors(prepare(ship, **model))["calm_water"].size
    return ship.with_curves(curves).changed(
        {"hull.resistance": method, "uncertainty.calm_water_percent": error}
    )


def size(
    ship: ShipSource,
    route: Route,
    *,
    probability: float | None = None,
    mean_speed_kn: float | None = None,
    speed_kn: float | None = None,
    months: Months = None,
    loading: str | None = None,
    climate: PathLike | Climate | None = None,
    propulsion: str | None = None,
    nets: PathLike | NetSet | None = None,
    coefficients: str | None = None,
    seakeeping: bool = True,
    canal_hours: Mapping[str, float] | None = None,
    currents: bool = True,
    resistance: str | None = None,
    fuel_t_day: float | None = None,
) -> Sizing:
    """The least MCR that holds a speed with a probability, or that gives a mean speed.

    The propeller is matched again for each engine.

    Parameters
    ----------
    ship
        A ship file's path, a class's name, a mapping with its keys, or a `Ship`.
    route
        From `plan_route`.
    probability, mean_speed_kn
        The target, one of the two: a share of the time to hold the speed, or a mean to reach.
    speed_kn
        The speed to hold. If left out: the design speed, or all allowed power for a mean speed.
    months
        Such as "jan", "dec-feb" or [1, 2, 3]; the whole year if left out.
    loading
        "ballast" or a loading of the ship file; laden if left out.
    climate
        A built climate, a scatter diagram, "zones" or a `Climate`; the built-in one if left out.
    propulsion, nets, coefficients, resistance
        As for `prepare`.
    fuel_t_day
        An order in place of `speed_kn`: the most that the main engine may burn.
    seakeeping
        Whether the master slows down for slamming, deck wetness and bow acceleration.
    canal_hours
        Hours of convoys, locks and waiting by canal or strait, in place of the usual ones.
    currents
        Whether there is any current. The built-in one serves where the route and the weather have
        none.

    Returns
    -------
    The `Sizing`.
    """
    if (probability is None) == (mean_speed_kn is None):
        raise InputError("Give one target: --probability P or --mean-speed KN.")
    if probability is not None:
        require_range("The probability", probability, 0.01, 1, " Write 0.9 for 90 %.")
    described = read_ship(ship)
    nets = own_nets(nets, propulsion)
    propulsion = propulsion_model(described, propulsion, nets)  # before the propeller is stripped
    model: dict[str, Any] = {"propulsion": propulsion, "nets": nets, "coefficients": coefficients}
    if resistance:
        described = described.changed({"hull.resistance": resistance})
    bare = _unmatched(_in_power(described, model))

    def with_engine(mcr_kw: float | None) -> PreparedShip:
        return prepare(bare.changed({"engine.mcr_kw": mcr_kw}), loading=loading, **model)

    usual = with_engine(None)
    weather = RouteWeather.along(
        for_ship(route, usual, canal_hours), months, climate, currents=currents
    )
    load = usual.engine.max_load
    order = Order(speed_kn, fuel_t_day=fuel_t_day)
    if not (speed_kn or probability or fuel_t_day):
        order = Order(power_percent=100 * load)
    speed = Order(mean_speed_kn if probability is None else speed_kn).set_speed(usual)
    needed_kw = float(usual.calm_curve(speed, clean=True)[0]) / KILO / load

    @cache
    def sailed(mcr_kw: float) -> ServiceSpeed:
        return sail(Solver(with_engine(mcr_kw), seakeeping), weather, order)

    def excess(mcr_kw: float) -> float:
        result = sailed(mcr_kw)
        return (
            result.probability_of_set_speed - probability
            if probability
            else result.mean_speed_kn - speed / KNOT
        )

    engines = [min(max(factor * needed_kw, 30), 200_000) for factor in _SEARCH]
    enough = next((index for index, mcr_kw in enumerate(engines) if excess(mcr_kw) >= 0), None)
    if enough is None:
        raise _unreachable(sailed(max(engines, key=excess)), probability, speed / KNOT)
    low, high = engines[enough - 1] if enough else 0.3 * engines[0], engines[enough]
    while high > 1.001 * low:
        middle = (low * high) ** 0.5
        low, high = (low, middle) if excess(middle) >= 0 else (middle, high)
    chosen = with_engine(high)
    result, spread = sail_with_spread(Solver(chosen, seakeeping), weather, order)
    needed = high * _engines_needed(spread, holding=probability is not None)
    calm_kw, screw = float(chosen.calm_curve(speed, clean=True)[0]) / KILO, chosen.propeller
    return Sizing(
        speed_kn=speed / KNOT,
        probability=probability,
        mcr_kw=high,
        rated_rpm=60 * chosen.engine.rated_rps,
        max_load=load,
        calm_power_kw=calm_kw,
        sea_margin_percent=100 * (load * high / calm_kw - 1),
        customary_sea_margin_percent=100 * SEA_MARGIN,
        propeller={
            "diameter_m": screw.diameter,
            "pitch_ratio": screw.pitch_ratio,
            "blade_area_ratio": screw.area_ratio,
        },
        result=result,
        mcr_range_kw=np.percentile(needed, [10, 90]).tolist(),
        customary=sailed((1 + SEA_MARGIN) * calm_kw / load),
    )


def _engines_needed(spread: Spread, holding: bool) -> FloatArray:
    """For each draw of the errors, the engine over the one found that meets the same target."""
    draws = drawn(spread.errors, even_normals(DRAWS, len(spread.errors)))
    if holding:
        return spread.response.engine_to_hold(draws)
    low, high = np.full(DRAWS, 1 / _SEARCH[-1]), np.full(DRAWS, _SEARCH[-1])
    for _ in range(12):
        middle = np.sqrt(low * high)
        gain = spread.through_water * (spread.response(draws, middle).speed - 1) + draws["current"]
        low, high = np.where(gain < 0, middle, low), np.where(gain < 0, high, middle)
    return high


def _unreachable(best: ServiceSpeed, probability: float | None, speed_kn: float) -> InputError:
    shares = {
        name: share for name, share in best.limited_by.items() if name != "order" or not probability
    }
    causes = sorted(
        (name for name in shares if shares[name] > 1e-4), key=shares.__getitem__, reverse=True
    )
    goal = (
        f"holds {speed_kn:.4g} kn {probability:.1%} of the time"
        if probability
        else f"averages {speed_kn:.4g} kn"
    )
    reached = (
        f"{best.probability_of_set_speed:.1%}" if probability else f"{best.mean_speed_kn:.2f} kn"
    )
    return InputError(
        f"No engine up to {_SEARCH[-1]:g} times the calm-water power {goal}. The best, "
        f"{best.mcr_kw:.0f} kW, reaches {reached}, limited by "
        f"{', '.join(f'{_LIMITS[name]} ({shares[name]:.1%})' for name in causes)}. Lower the "
        "target."
    )
