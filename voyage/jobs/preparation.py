"""From a ship file to a ship that is ready to sail."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from nets.network import NetSet, read_nets
from nets.preparation import prepare_with_nets
from shipcore.errors import InputError
from shipcore.reading.files import FORMAT_VERSION, PathLike
from shipcore.ship.description import Ship, read_ship
from shipcore.ship.estimates import Estimate, estimates_to_dict
from shipcore.ship.prepared import PreparedShip
from shipcore.units import KILO, KNOT

if TYPE_CHECKING:
    from trials import Analysis

ShipSource: TypeAlias = PathLike | Mapping[str, Any] | Ship
AnyShip: TypeAlias = ShipSource | PreparedShip


def prepare(
    ship: ShipSource,
    *,
    loading: str | None = None,
    propulsion: str | None = None,
    nets: PathLike | NetSet | None = None,
    coefficients: str | None = None,
    trial: "PathLike | Analysis | None" = None,
) -> PreparedShip:
    """Fill every gap in a ship, and calibrate its propulsion.

    `propulsion` is "nets" or "propeller"; `coefficients` is "regression", "zelazny" or "holtrop".
    A `trial`, as its file or its analysis, gives the calm-water curve.
    """
    described = read_ship(ship)
    if coefficients:
        described = described.changed({"propulsion.coefficients": coefficients})
    if nets is not None and propulsion == "propeller":
        raise InputError("--nets has no effect with --propulsion propeller. Leave one of them out.")
    own_nets = nets if nets is None or isinstance(nets, NetSet) else read_nets(nets)
    build = partial(prepare_with_nets, loading=loading, propulsion=propulsion, nets=own_nets)
    return build(described) if trial is None else _after_trial(described, trial, build)


def _after_trial(
    ship: Ship, trial: "PathLike | Analysis", build: Callable[[Ship], PreparedShip]
) -> PreparedShip:
    """The ship on the trial's curve, and with the same engine on each end of its interval."""
    from trials import Analysis, analyse

    analysis = trial if isinstance(trial, Analysis) else analyse(trial, ship=ship)
    middle = build(analysis.applied_to(ship))
    engine = {
        "engine.mcr_kw": middle.engine.mcr / KILO,
        "engine.rated_rpm": 60 * middle.engine.rated_rps,
    }
    ends = tuple(build(analysis.applied_to(ship, end).changed(engine)) for end in (-1, 1))
    source = {"calm_water": Estimate("trial", f"the speed trial, by the {analysis.method} method")}
    warnings = (*(f"Trial: {warning}" for warning in analysis.warnings), *middle.warnings)
    return replace(middle, interval=ends, estimated=source | middle.estimated, warnings=warnings)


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
