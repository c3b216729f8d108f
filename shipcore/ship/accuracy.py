"""How far the real ship may be from this one. docs/uncertainty.md has the sizes' sources."""

import math
from dataclasses import dataclass

from shipcore.ship.classes import CLASSES
from shipcore.ship.description import DESIGN_LOADING, Ship
from shipcore.ship.keys import UncertaintyKeys
from shipcore.ship.prepared import PreparedShip

# Standard deviations, as shares. The methods' are their rms errors against the towing tanks.
_METHODS = {"holtrop": 0.089, "hollenbach": 0.105, "kristensen": 0.074}
_BLEND, _PROPULSION, _PARTICULARS, _OUT_OF_RANGE = 0.039, 0.04, 0.05, 1.5
_TANK, _DESCRIPTION, _CLASS = 0.04, 0.05, 0.08
_TO_BALLAST = 0.13  # from the laden curve to half the laden draught
_HULL_UNKNOWN, _HULL_STATED, _HULL_LOGGED = 0.05, 0.025, 0.02
_ADDED_RESISTANCE = 0.25
_FUEL_USUAL, _FUEL_STATED, _FUEL_LOGGED = 0.05, 0.03, 0.01
_MEASURE = "a tank test, a speed trial or her logs"
_LOGS = "her noon reports, through `voyage logs`"


@dataclass(frozen=True)
class Error:
    """A standard deviation, what it rests on, and what would shrink it."""

    size: float
    basis: str
    remedy: str = ""

    def unless(self, stated: float | None, unit: float = 0.01) -> "Error":
        """Or the size that the ship file states."""
        return self if stated is None else Error(stated * unit, "as the ship file states")


def stated_errors(ship: PreparedShip) -> UncertaintyKeys:
    """Her `[uncertainty]`, empty if she has none."""
    return ship.ship.uncertainty or UncertaintyKeys()


def ship_errors(ship: PreparedShip, one_voyage: bool = False) -> dict[str, Error]:
    """As shares: of calm-water power for the first two, of added resistance, and of fuel."""
    stated, service = stated_errors(ship), ship.ship.service_of(ship.loading)
    hull = Error(_HULL_UNKNOWN, "not known, and taken as clean", _LOGS)
    if service.power_factor:
        size = max(_HULL_LOGGED, (service.voyage_sd or 0) * one_voyage)
        hull = Error(size, "its change since her logs", "newer reports")
    elif ship.hull.fouling or ship.ship.hull.fouling_percent is not None:
        hull = Error(_HULL_STATED, "fouling as stated", _LOGS)
    added = Error(_ADDED_RESISTANCE, "SNNM and the usual wind coefficients", _LOGS)
    if service.weather_factor_sd is not None:
        size = service.weather_factor_sd / max(ship.weather_factor, 0.3)
        added = Error(size, "from her logs", "more reports, or `voyage logs --weather`")
    fuel = Error(_FUEL_STATED, "the stated rate, in service", _LOGS)
    if service.fuel_factor:
        fuel = Error(_FUEL_LOGGED, "from her logs")
    elif ship.ship.engine.sfoc_g_kwh is None:
        fuel = Error(_FUEL_USUAL, "a usual engine's rate", "engine.sfoc_g_kwh")
    return {
        "calm_water": _curve(ship, stated.calm_water_percent),
        "hull": hull.unless(stated.hull_percent),
        "added_resistance": added.unless(stated.added_resistance_percent),
        "fuel": fuel.unless(stated.fuel_percent),
    }


def known_by_fuel(ship: PreparedShip) -> bool:
    """Whether her power was worked out from her fuel, so that an error in its rate cancels."""
    service, described = ship.ship.service_of(ship.loading), ship.ship
    if service.power_factor:
        return not service.fuel_factor
    scaled = described.consumption and not described.curve_of(ship.loading)
    return bool(described.consumption_of(ship.loading) or scaled)


def is_estimated(ship: PreparedShip) -> bool:
    """Whether nothing measured or described stands behind her curve."""
    described = ship.ship
    known = (
        described.curve_of(n) or described.consumption_of(n) for n in (DESIGN_LOADING, ship.loading)
    )
    return not (any(known) or described.service_of(ship.loading).power_factor)


def _curve(ship: PreparedShip, stated: float | None) -> Error:
    described, loading = ship.ship, ship.loading
    service, keys = described.service_of(loading), described.loadings.get(loading)
    logged = bool(service.power_factor)
    own = (
        (keys and keys.service)
        if logged
        else described.curve_of(loading) or described.consumption_of(loading)
    )
    source = loading if own else DESIGN_LOADING
    if service.power_factor:
        error = Error(
            (service.power_factor_sd or _TANK) / service.power_factor,
            "from her logs",
            "more reports",
        )
    elif ship.interval:
        low, high = (end.calm_curve(ship.hull.design_speed, clean=True)[0] for end in ship.interval)
        error = Error(abs(math.log(high / low)) / (2 * 1.96), "from the speed trial")
    elif described.curve_of(source):
        error = Error(_TANK, "her own curve, taken as a tank test's", "a speed trial")
    elif described.consumption_of(source):
        error = Error(_DESCRIPTION, "a charter description", _LOGS)
        if _is_a_class(described):
            error = Error(_CLASS, "a typical ship of her class", "her own [consumption]")
    else:
        error = _estimate(ship)
    error = error.unless(stated)
    change = abs(1 - ship.hull.draught / ship.calm.estimate.laden_draught)
    if source == loading or not change:
        return error
    size = math.hypot(error.size, _TO_BALLAST * min(2 * change, 1))
    return Error(size, f"{error.basis}, at another draught", "a curve or logs for this loading")


def _is_a_class(ship: Ship) -> bool:
    fuel = ship.consumption and list(ship.consumption.fuel_t_day)
    return any(
        own.description()["consumption"]["fuel_t_day"] == fuel
        for own in CLASSES.values()
        if own.laden and own.deadweight_t == ship.hull.deadweight_t
    )


def _estimate(ship: PreparedShip) -> Error:
    """A blend that leans on one method has that method's error."""
    weights = ship.calm.estimate.weights
    method = max(weights, key=weights.__getitem__)
    alone = max(2 * weights[method] - 1, 0)
    size = math.sqrt(alone * _METHODS[method] ** 2 + (1 - alone) * _BLEND**2)
    size *= _OUT_OF_RANGE if ship.calm.range_faults() else 1
    guessed = _PARTICULARS * (ship.ship.hull.block_coefficient is None)
    return Error(math.hypot(size, _PROPULSION, guessed), "estimated", f"[consumption], {_MEASURE}")
