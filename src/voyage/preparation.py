"""From a ship file to a ship that is ready to sail."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from nets.calibration import prepare_with_nets
from nets.network import NetSet, read_nets
from shipcore.errors import InputError
from shipcore.estimates import estimates_to_dict
from shipcore.files import FORMAT_VERSION, PathLike
from shipcore.prepare import PreparedShip
from shipcore.ship import Ship, read_ship
from shipcore.units import KILO, KNOT

ShipSource: TypeAlias = PathLike | Mapping[str, Any] | Ship
AnyShip: TypeAlias = ShipSource | PreparedShip


def prepare(
    ship: ShipSource,
    *,
    loading: str | None = None,
    propulsion: str | None = None,
    nets: PathLike | NetSet | None = None,
    coefficients: str | None = None,
) -> PreparedShip:
    """Fill every gap in a ship, and calibrate its propulsion.

    `propulsion` is "nets" or "propeller"; `coefficients` is "regression", "zelazny" or "holtrop".
    """
    described = read_ship(ship)
    if coefficients:
        described = described.changed({"propulsion.coefficients": coefficients})
    if nets is not None and propulsion == "propeller":
        raise InputError("--nets has no effect with --propulsion propeller. Leave one of them out.")
    own_nets = nets if nets is None or isinstance(nets, NetSet) else read_nets(nets)
    return prepare_with_nets(described, loading, propulsion, own_nets)


def ready(ship: AnyShip, loading: str | None = None) -> PreparedShip:
    """A prepared ship as it is, or any other prepared in the usual way."""
    if not isinstance(ship, PreparedShip):
        return prepare(ship, loading=loading)
    if loading and ship.ship.loading_name(loading) != ship.loading:
        raise InputError(f"{ship.ship.name} was prepared {ship.loading}. Prepare it for {loading}.")
    return ship


def ship_sheet(ship: PreparedShip) -> dict[str, Any]:
    """The calm-water curve and the estimates, as `voyage ship show --json` prints them."""
    design, top = ship.hull.design_speed / KNOT, float(ship.calm_speed(ship.engine.mcr)) / KNOT
    own = ship.ship.curve_of(ship.loading)
    whole = np.arange(np.ceil(0.55 * min(design, top)), max(design, top) + 0.5)
    knots = np.unique(np.round([*whole, design, *(own.speed_kn if own else ())], 9))
    power, rps = ship.calm_curve(knots * KNOT)
    return {
        "format_version": FORMAT_VERSION,
        "name": ship.ship.name,
        "type": ship.ship.type,
        "loading": ship.loading,
        "propulsion": ship.propulsion_model,
        "design_speed_kn": design,
        "mcr_kw": ship.engine.mcr / KILO,
        "rated_rpm": 60 * ship.engine.rated_rps,
        "curve": {
            "speed_kn": knots.tolist(),
            "resistance_kilonewtons": (ship.calm.in_service(knots * KNOT) / KILO).tolist(),
            "power_kw": (power / KILO).tolist(),
            "rpm": (60 * rps).tolist(),
        },
        "estimated": estimates_to_dict(ship.estimated),
        "warnings": list(ship.warnings),
    }
