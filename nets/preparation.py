"""Preparing a ship by Żelazny's method: regressions for what is missing, nets for the propeller."""

from dataclasses import asdict
from functools import partial

from nets.network import NetSet, builtin_nets
from nets.regressions import (
    zelazny_coefficients,
    zelazny_power_kw,
    zelazny_range_faults,
    zelazny_rps,
)
from shipcore.errors import InputError, choose
from shipcore.physics.holtrop import Coefficients
from shipcore.ship.description import Ship
from shipcore.ship.estimates import Estimate, Estimates
from shipcore.ship.hull import Hull
from shipcore.ship.matching import Match, rematch
from shipcore.ship.prepared import PreparedShip, prepare_ship
from shipcore.ship.propeller import OpenWater, Rating

PROPULSION_MODELS = ("nets", "propeller")


class _UnphysicalError(Exception):
    """The nets' thrust or torque does not fall with speed for this ship."""


def prepare_with_nets(
    ship: Ship,
    loading: str | None = None,
    propulsion: str | None = None,
    nets: NetSet | None = None,
) -> PreparedShip:
    """Complete a ship. The nets are the default unless it describes a propeller."""
    usual = "propeller" if ship.propeller.described and nets is None else "nets"
    model = choose("propulsion", propulsion or usual, {name: name for name in PROPULSION_MODELS})
    substitute = partial(_calibrated, nets or builtin_nets()) if model == "nets" else None
    return prepare_ship(ship, loading, _regressions, substitute)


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
        for regression in builtin_nets().types[ship.type].regressions:
            if regression.shafts == shafts and not regression.range_faults(hull):
                return regression(hull), "regression on Holtrop's values for a synthetic fleet"
    return None, ""


def _calibrated(nets: NetSet, ship: Ship, explicit: Match, estimates: Estimates) -> Match | None:
    instead = "The explicit B-series propeller is used instead."
    own, hull = nets.types.get(ship.type), explicit.calm.hull
    if own is None:
        estimates.warnings.append(f"The nets were not trained for the type {ship.type}. {instead}")
        return None

    def curves(rating: Rating) -> OpenWater:
        if (result := own.open_water(hull, rating)) is None:
            raise _UnphysicalError
        return result

    faults = own.range_faults(hull, explicit.rating)
    try:
        match = None if faults else rematch(ship, explicit, curves)
    except _UnphysicalError:
        match, faults = None, ["their thrust or torque does not fall with speed here"]
    if match is None:
        estimates.warnings.append(
            f"Outside the nets' training range: {'; '.join(faults)}. {instead}"
        )
        return None
    target = "calm-water curve" if ship.calm_water else "engine rating"
    estimates.fill(
        "propulsion.model", None, "nets", f"from the {nets.fleet}, scaled to the {target}"
    )
    estimates.warnings.extend(nets.notes)
    return match
