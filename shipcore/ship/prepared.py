"""A ship with every gap filled, and the steps that fill them without Żelazny's method.

`nets.preparation.prepare_ship` takes these steps in order. Nothing after it has a default.
"""

from dataclasses import asdict, dataclass, replace

import numpy as np

from shipcore.arrays import FloatArray, Floats
from shipcore.errors import InputError
from shipcore.ship.calm_water import CalmWater, calibrate
from shipcore.ship.description import DESIGN_LOADING, Ship
from shipcore.ship.engine import Engine
from shipcore.ship.estimates import Estimate, Estimates
from shipcore.ship.hull import Hull, ballast_keys, complete_hull
from shipcore.ship.keys import LoadingKeys, WindageKeys
from shipcore.ship.matching import Match, holtrop_coefficients
from shipcore.ship.propeller import Propeller, Rating
from shipcore.ship.propulsion import Coefficients, Propulsion
from shipcore.ship.seakeeping import SeakeepingLimits, complete_limits
from shipcore.ship.steering import Steering
from shipcore.ship.types import SHIP_TYPES
from shipcore.ship.waves import snnm_range_faults
from shipcore.ship.windage import Windage, complete_windage
from shipcore.units import KILO, KNOT

ESTIMATED_CURVE = (
    "The calm-water curve is estimated (Holtrop–Mennen), and is the largest error in this result. "
    "Add [calm_water] from a tank test or a trial."
)


@dataclass(frozen=True)
class PreparedShip:
    """A ship at one loading, with everything that the physics needs. Its parts are in SI units.

    Attributes
    ----------
    ship
        The description that it was prepared from.
    loading
        The loading's name.
    calm
        Calm-water resistance; `calm.in_service(speed)` gives newtons at a speed in m/s.
    engine, propeller, propulsion
        The machinery, the B-series propeller that suits it, and thrust and power behind the hull.
    propulsion_model
        "nets" or "propeller": which gave the open-water curves.
    rating
        The duty at which one propeller absorbs its share of MCR in calm water.
    steering, limits
        Hull and rudder forces, and the seakeeping limits at which the master slows down.
    estimated
        Each ship-file key that was left out, with its value and method.
    warnings
        The ranges that the ship lies outside, and what else its results rest on.
    interval
        The ship at both ends of a trial's 95 % interval; empty without a trial.
    """

    ship: Ship
    loading: str
    calm: CalmWater
    engine: Engine
    propeller: Propeller
    propulsion: Propulsion
    propulsion_model: str
    rating: Rating
    steering: Steering
    limits: SeakeepingLimits
    estimated: dict[str, Estimate]
    warnings: tuple[str, ...]
    interval: tuple["PreparedShip", ...] = ()

    @property
    def hull(self) -> Hull:
        return self.calm.hull

    @property
    def windage(self) -> Windage:
        return self.calm.windage

    @property
    def deadweight_t(self) -> float | None:
        """The deadweight that the file gives for this loading."""
        keys = self.ship if self.loading == DESIGN_LOADING else self.ship.loadings.get(self.loading)
        return keys.hull.deadweight_t if keys else None

    def calm_curve(self, speed: Floats, clean: bool = False) -> tuple[FloatArray, FloatArray]:
        """Shaft power and revolutions a second in calm water, fouled unless `clean`."""
        resistance = self.calm.clean(speed) if clean else self.calm.in_service(speed)
        rps = self.propulsion.rps_for_resistance(speed, resistance)
        return self.propulsion.power(speed, rps), rps

    def calm_speed(self, power: Floats, clean: bool = False) -> FloatArray:
        """The speed at a shaft power in calm water, whatever the engine allows."""
        speeds = self.hull.design_speed * np.linspace(0.05, 2.6, 1000)
        powers = np.maximum.accumulate(self.calm_curve(speeds, clean)[0])
        return np.asarray(np.interp(np.cbrt(power), np.cbrt(powers), speeds))


@dataclass(frozen=True)
class Unpowered:
    """The laden ship before its engine and propeller are matched."""

    calm: CalmWater
    rudder_area: float
    rudder_aspect_ratio: float


def complete_unpowered(ship: Ship, estimates: Estimates) -> Unpowered:
    """Fill in the laden hull, its windage and its rudder."""
    kind = SHIP_TYPES[ship.type]
    design = complete_hull(ship.hull, kind, estimates)
    if (ship.propeller.diameter_m or 0) > 1.2 * design.draught:
        raise InputError("propeller.diameter_m is well above the draught. Give it in metres.")
    windage = complete_windage(ship.windage, WindageKeys(), design, design, kind, estimates)
    usual = design.length * design.draught / 100 * (1 + 25 * (design.breadth / design.length) ** 2)
    area = estimates.fill("rudder.area_m2", ship.rudder.area_m2, usual, "DNV's rule of proportion")
    aspect = estimates.fill("rudder.aspect_ratio", ship.rudder.aspect_ratio, 1.8, "usual")
    # Holtrop's form factors: 1.5 for a rudder behind a skeg, 2.8 for twin-screw rudders.
    appendages = 2 * area * (2.8 if ship.propeller.count == 2 else 1.5)
    return Unpowered(CalmWater(design, windage, appendages), area, aspect)


def complete_loading(
    ship: Ship, loading: str, unpowered: Unpowered, match: Match, estimates: Estimates
) -> PreparedShip:
    """Carry the matched laden ship to a loading, and warn of every range that it leaves."""
    design = unpowered.calm.hull
    _check_design_speed(ship, match, estimates)
    calm, propulsion = match.calm, match.propulsion
    if loading != DESIGN_LOADING:
        calm, propulsion = _at_loading(ship, loading, match, estimates)
    hull = calm.hull
    if not ship.curve_of(loading):
        method = "Holtrop–Mennen" + (", scaled as the laden curve is" if ship.calm_water else "")
        estimates.fill("calm_water", None, "estimated", method)
        estimates.warnings.append(ESTIMATED_CURVE)
        estimates.warn_range("Holtrop–Mennen", calm.range_faults())
    estimates.warn_range("SNNM (added resistance in waves)", snnm_range_faults(hull))
    if hull.draught_aft < 0.85 * match.propeller.diameter:
        estimates.warnings.append(
            "The propeller breaks the surface; its loss of thrust is left out."
        )
    wake = propulsion.coefficients.wake_fraction
    rudder = unpowered.rudder_area, unpowered.rudder_aspect_ratio
    return PreparedShip(
        ship=ship,
        loading=loading,
        calm=calm,
        engine=match.engine,
        propeller=match.propeller,
        propulsion=propulsion,
        propulsion_model=match.model,
        rating=match.rating,
        steering=Steering(hull, *rudder, match.propeller.diameter, propulsion.shafts, wake),
        limits=complete_limits(ship.seakeeping, hull, design, estimates),
        estimated=estimates.estimated,
        warnings=tuple(dict.fromkeys(estimates.warnings)),
    )


def _at_loading(
    ship: Ship, loading: str, match: Match, estimates: Estimates
) -> tuple[CalmWater, Propulsion]:
    kind, design = SHIP_TYPES[ship.type], match.calm.hull
    keys = ship.loadings.get(loading, LoadingKeys())
    in_ballast = loading.lower() == "ballast"
    hull_keys = ballast_keys(keys.hull, kind, design, estimates) if in_ballast else keys.hull
    hull = complete_hull(hull_keys, kind, estimates, design)
    windage = complete_windage(ship.windage, keys.windage, hull, design, kind, estimates)
    before, after = (
        asdict(holtrop_coefficients(state, match.propulsion.shafts, match.propeller))
        for state in (design, hull)
    )
    method = "the laden value, shifted as Holtrop's is"
    shifted = {
        name: estimates.fill(f"propulsion.{name}", None, value + after[name] - before[name], method)
        for name, value in asdict(match.propulsion.coefficients).items()
    }
    calm = replace(match.calm, hull=hull, windage=windage)
    propulsion = replace(match.propulsion, coefficients=Coefficients(**shifted))
    return calibrate(calm, propulsion, keys.calm_water) if keys.calm_water else (calm, propulsion)


def _check_design_speed(ship: Ship, match: Match, estimates: Estimates) -> None:
    speed, engine = match.calm.hull.design_speed, match.engine
    rps = match.propulsion.rps_for_resistance(speed, match.calm.clean(speed))
    power = float(match.propulsion.power(speed, rps))
    needs = f"The design speed of {speed / KNOT:g} kn needs {power / KILO:.0f} kW in calm water"
    unit = f"If design_speed_kn is in m/s, write {speed / KNOT**2:.1f}."
    if power > engine.max_load * engine.mcr:
        allowed = engine.max_load * engine.mcr / KILO
        estimates.warnings.append(
            f"{needs}, more than the {allowed:.0f} kW that the engine allows."
        )
    elif ship.engine.mcr_kw and power < 0.25 * engine.mcr:
        estimates.warnings.append(f"{needs}, only {power / engine.mcr:.0%} of MCR. {unit}")
    elif match.calm.hull.design_froude < 0.11:
        estimates.warnings.append(f"The design speed is very low for this length. {unit}")
