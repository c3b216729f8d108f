"""A ship with every gap filled, and the steps that fill them without Żelazny's method.

`nets.preparation.prepare_ship` takes these steps in order. Nothing after it has a default.
"""

from dataclasses import asdict, dataclass, replace

import numpy as np

from shipcore.arrays import FloatArray, Floats
from shipcore.errors import InputError
from shipcore.ship.calm_water import CalmWater, calibrate, with_power_factor
from shipcore.ship.consumption import USUAL_BEAUFORT, Consumption
from shipcore.ship.description import DESIGN_LOADING, Ship
from shipcore.ship.engine import Engine
from shipcore.ship.estimates import Estimate, Estimates
from shipcore.ship.hull import Hull, ballast_keys, complete_hull
from shipcore.ship.keys import LoadingKeys, WindageKeys
from shipcore.ship.matching import Match, holtrop_coefficients
from shipcore.ship.particulars import complete_particulars, loading_particulars, warn_overloaded
from shipcore.ship.propeller import Propeller, Rating
from shipcore.ship.propulsion import Coefficients, Propulsion
from shipcore.ship.resistance import Resistance
from shipcore.ship.seakeeping import SeakeepingLimits, complete_limits
from shipcore.ship.steering import Steering
from shipcore.ship.strips.sections import Sections, sections_from_offsets
from shipcore.ship.types import SHIP_TYPES, line
from shipcore.ship.waves import snnm_range_faults
from shipcore.ship.windage import Windage, complete_windage
from shipcore.units import DAY, KILO, KNOT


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
    weather_factor
        On the added resistance of wind and waves; 1 unless her logs have shown another.
    sections
        Her wetted sections at this loading, where the ship file gives offsets.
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
    weather_factor: float = 1.0
    sections: Sections | None = None

    @property
    def hull(self) -> Hull:
        return self.calm.hull

    @property
    def windage(self) -> Windage:
        return self.calm.windage

    @property
    def deadweight_t(self) -> float | None:
        """The deadweight that the file gives for this loading, or that its TEU imply."""
        if self.loading == DESIGN_LOADING and "hull.deadweight_t" in self.estimated:
            return float(self.estimated["hull.deadweight_t"].value)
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
    rudder: tuple[float, float]  # area and aspect ratio
    consumption: Consumption | None


def complete_unpowered(ship: Ship, estimates: Estimates) -> Unpowered:
    """Fill in the laden hull, its windage and its rudder."""
    kind = SHIP_TYPES[ship.type]
    design = complete_hull(complete_particulars(ship, estimates), kind, estimates)
    warn_overloaded(ship, design, estimates)
    if (ship.propeller.diameter_m or 0) > 1.2 * design.draught:
        raise InputError("propeller.diameter_m is well above the draught. Give it in metres.")
    windage = complete_windage(ship.windage, WindageKeys(), design, design, kind, estimates)
    usual = design.length * design.draught / 100 * (1 + 25 * (design.breadth / design.length) ** 2)
    area = estimates.fill("rudder.area_m2", ship.rudder.area_m2, usual, "DNV's rule of proportion")
    aspect = estimates.fill("rudder.aspect_ratio", ship.rudder.aspect_ratio, 1.8, "usual")
    # Holtrop's form factors: 1.5 for a rudder behind a skeg, 2.8 for twin-screw rudders.
    appendages = 2 * area * (2.8 if ship.propeller.count == 2 else 1.5)
    largest = kind.max_diameter_over_draught * design.draught
    diameter = ship.propeller.diameter_m or min(line(kind.diameter, design.draught), largest)
    screws = ship.propeller.count or 1, diameter
    method = _method(ship, DESIGN_LOADING)
    estimate = Resistance(design, method, appendages, *screws, kind.full_form, design.draught)
    calm, rudder = CalmWater(estimate, windage), (area, aspect)
    return Unpowered(calm, rudder, _consumption(ship, DESIGN_LOADING, calm, rudder, estimates))


def _method(ship: Ship, loading: str) -> str:
    """Beside a measured curve the estimate gives only a shape, and Holtrop's has the most to it."""
    measured = ship.calm_water or ship.curve_of(loading)
    return ship.hull.resistance or ("holtrop" if measured else "blend")


def _consumption(
    ship: Ship, loading: str, calm: CalmWater, rudder: tuple[float, float], estimates: Estimates
) -> Consumption | None:
    if not (keys := ship.consumption_of(loading)):
        return None
    given = keys.beaufort
    if given is None and ship.consumption:
        given = ship.consumption.beaufort
    force = estimates.fill(
        "consumption.beaufort", given, USUAL_BEAUFORT, "a charter party's usual good weather"
    )
    place = "consumption" if loading == DESIGN_LOADING else f"loadings.{loading}.consumption"
    return Consumption.of(keys, place, force, calm, rudder)


def complete_loading(
    ship: Ship, loading: str, unpowered: Unpowered, match: Match, estimates: Estimates
) -> PreparedShip:
    """Carry the matched laden ship to a loading, and warn of every range that it leaves."""
    design = unpowered.calm.hull
    _check_design_speed(ship, match, estimates)
    calm, propulsion = match.calm, match.propulsion
    if loading != DESIGN_LOADING:
        calm, propulsion = _at_loading(ship, loading, match, unpowered.rudder, estimates)
    hull = calm.hull
    _record_curve(ship, loading, calm, match.engine, estimates)
    service, engine = ship.service_of(loading), match.engine
    engine = replace(engine, sfoc_g_kwh=engine.sfoc_g_kwh * (service.fuel_factor or 1))
    if service.power_factor:
        calm = with_power_factor(calm, propulsion, service.power_factor)
        if hull.fouling:
            estimates.warnings.append("fouling_percent is not used: power_factor includes it.")
    estimates.warn_range("SNNM (added resistance in waves)", snnm_range_faults(hull))
    if hull.draught_aft < 0.85 * match.propeller.diameter:
        estimates.warnings.append(
            "The propeller breaks the surface; its loss of thrust is left out."
        )
    sections = sections_from_offsets(ship.offsets, hull) if ship.offsets else None
    if sections and abs(excess := sections.volume / hull.volume - 1) > 0.05:
        estimates.warnings.append(
            f"At this draught the offsets hold {excess:+.0%} of the hull's volume. They set her "
            "motions alone; check them, and block_coefficient."
        )
    wake = propulsion.coefficients.wake_fraction
    return PreparedShip(
        ship=ship,
        loading=loading,
        calm=calm,
        engine=engine,
        propeller=match.propeller,
        propulsion=propulsion,
        propulsion_model=match.model,
        rating=match.rating,
        steering=Steering(
            hull, *unpowered.rudder, match.propeller.diameter, propulsion.shafts, wake
        ),
        limits=complete_limits(ship.seakeeping, hull, design, estimates),
        estimated=estimates.estimated,
        warnings=tuple(dict.fromkeys(estimates.warnings)),
        weather_factor=1.0 if service.weather_factor is None else service.weather_factor,
        sections=sections,
    )


def _at_loading(
    ship: Ship, loading: str, match: Match, rudder: tuple[float, float], estimates: Estimates
) -> tuple[CalmWater, Propulsion]:
    kind, design = SHIP_TYPES[ship.type], match.calm.hull
    keys = ship.loadings.get(loading, LoadingKeys())
    in_ballast = loading.lower() == "ballast"
    hull_keys = loading_particulars(ship, loading, design, estimates)
    hull_keys = ballast_keys(hull_keys, kind, design, estimates) if in_ballast else hull_keys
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
    estimate = replace(match.calm.estimate, hull=hull, method=_method(ship, loading))
    calm = replace(match.calm, estimate=estimate, windage=windage)
    propulsion = replace(match.propulsion, coefficients=Coefficients(**shifted))
    if consumption := _consumption(ship, loading, calm, rudder, estimates):
        calm = consumption.calibrate(calm, propulsion, match.engine)
        consumption.check(calm)
    return calibrate(calm, propulsion, keys.calm_water) if keys.calm_water else (calm, propulsion)


def _record_curve(
    ship: Ship, loading: str, calm: CalmWater, engine: Engine, estimates: Estimates
) -> None:
    if described := ship.consumption_of(loading):
        method = f"less its weather; between and beyond its points, {calm.estimate.words}"
        estimates.fill("calm_water", None, "from [consumption]", method)
        most = float(engine.fuel_rate(np.array(engine.max_load * engine.mcr))) * DAY / KILO
        if described.fuel_t_day[-1] > most:
            estimates.warnings.append(
                f"The description has {described.fuel_t_day[-1]:g} t a day, but the engine burns "
                f"at most {most:.1f} t. Check mcr_kw, and that the fuel is the main engine's."
            )
    elif not ship.curve_of(loading):
        scaled = ", scaled as the laden curve is" * bool(ship.calm_water or ship.consumption)
        estimates.fill("calm_water", None, "estimated", calm.estimate.words + scaled)
        for method, faults in calm.estimate.range_faults().items():
            estimates.warn_range(method, faults)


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
