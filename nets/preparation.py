"""The one function that prepares a ship, for every command and package.

It stands here, above `shipcore`, because two of its steps are Żelazny's: regressions for what the
file leaves out, and nets in place of a propeller.
"""

from dataclasses import asdict, replace

from nets.network import NetSet, TypeNets, builtin_nets
from nets.regressions import (
    zelazny_coefficients,
    zelazny_power_kw,
    zelazny_range_faults,
    zelazny_rps,
)
from shipcore.errors import InputError, choose
from shipcore.ship.description import Ship
from shipcore.ship.estimates import Estimate, Estimates
from shipcore.ship.hull import Hull
from shipcore.ship.matching import PASSES, SETTLED, Match, match_machinery, on_curves
from shipcore.ship.prepared import PreparedShip, complete_loading, complete_unpowered
from shipcore.ship.propulsion import Coefficients

PROPULSION_MODELS = ("nets", "propeller")


def propulsion_model(ship: Ship, asked: str | None, nets: NetSet | None) -> str:
    """The model asked for, or else the nets unless the ship describes a propeller."""
    usual = "propeller" if ship.propeller.described and nets is None else "nets"
    return choose("propulsion", asked or usual, {name: name for name in PROPULSION_MODELS})


def prepare_ship(
    ship: Ship,
    loading: str | None = None,
    propulsion: str | None = None,
    nets: NetSet | None = None,
    *,
    regressions: bool = True,
) -> PreparedShip:
    """Complete a ship at a loading. Engine and propeller are always matched when laden.

    Only a training fleet goes without the `regressions`, since they are fitted to it.
    """
    loading, model = ship.loading_name(loading), propulsion_model(ship, propulsion, nets)
    estimates = Estimates()
    try:
        unpowered = complete_unpowered(ship, estimates)
        regressed = _regressions(ship, unpowered.calm.hull, estimates) if regressions else {}
        match = match_machinery(ship, unpowered.calm, unpowered.consumption, regressed, estimates)
        if model == "nets":
            match = _on_nets(nets or builtin_nets(), ship, match, estimates)
        return complete_loading(ship, loading, unpowered, match, estimates)
    except InputError as error:
        raise InputError(f"{ship.name}: {error}") from None


def _regressions(ship: Ship, hull: Hull, estimates: Estimates) -> dict[str, Estimate]:
    coefficients, method = _coefficients(ship, hull, estimates)
    values = asdict(coefficients) if coefficients else {}
    regressed = {f"propulsion.{name}": Estimate(value, method) for name, value in values.items()}
    single_bulker = ship.type == "bulk_carrier" and ship.propeller.count != 2
    if single_bulker and not zelazny_range_faults(hull):
        regressed["engine.mcr_kw"] = Estimate(zelazny_power_kw(hull), "Żelazny's equation 7")
        regressed["engine.rated_rpm"] = Estimate(60 * zelazny_rps(hull), "Żelazny's equation 8")
    return regressed


def _coefficients(ship: Ship, hull: Hull, estimates: Estimates) -> tuple[Coefficients | None, str]:
    """The chosen regression's values, or None for Holtrop's own, as outside the fleet's range."""
    shafts = ship.propeller.count or 1
    if ship.propulsion.coefficients == "zelazny":
        if ship.type != "bulk_carrier" or shafts != 1:
            raise InputError(
                "Żelazny's table 8 is for single-screw bulk carriers. "
                "Choose the coefficients 'regression' or 'holtrop'."
            )
        estimates.warn_range("Żelazny's table 8", zelazny_range_faults(hull))
        return zelazny_coefficients(hull), "Żelazny's table 8, as printed"
    if ship.propulsion.coefficients != "holtrop":
        own = builtin_nets().types.get(ship.type)
        for regression in own.regressions if own else ():
            if regression.shafts == shafts and not regression.range_faults(hull):
                return regression(hull), "regression on Holtrop's values for a synthetic fleet"
    return None, ""


def _rematched(own: TypeNets, ship: Ship, match: Match) -> Match | None:
    """The ship on the nets' curves, redrawn until its duty settles; None if they do not fall."""
    for _ in range(PASSES):
        rating = match.rating
        if (curves := own.open_water(match.calm.hull, rating)) is None:
            return None
        match = on_curves(ship, match, curves)
        if abs(match.rating.advance_speed / rating.advance_speed - 1) < SETTLED:
            break
    return replace(match, rating=rating, model="nets")


def _on_nets(nets: NetSet, ship: Ship, explicit: Match, estimates: Estimates) -> Match:
    """The ship on the nets, or as it is with a warning where they do not hold."""
    instead = "The explicit B-series propeller is used instead."
    if (own := nets.types.get(ship.type)) is None:
        estimates.warnings.append(f"The nets were not trained for the type {ship.type}. {instead}")
        return explicit
    faults = own.range_faults(explicit.calm.hull, explicit.rating)
    if faults or (match := _rematched(own, ship, explicit)) is None:
        cause = "; ".join(faults) or "their thrust or torque does not fall with speed here"
        estimates.warnings.append(f"Outside the nets' training range: {cause}. {instead}")
        return explicit
    target = "calm-water curve" if ship.calm_water or ship.consumption else "engine rating"
    estimates.fill(
        "propulsion.model", None, "nets", f"from the {nets.fleet}, scaled to the {target}"
    )
    estimates.warnings.extend(nets.notes)
    return match
