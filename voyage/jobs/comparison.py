"""Ships side by side on one route and season."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from shipcore.errors import InputError, merged_warnings
from shipcore.reading.files import FORMAT_VERSION, PathLike
from voyage.jobs.preparation import AnyShip, ready
from voyage.jobs.speed import ServiceSpeed, sail_with_spread
from voyage.jobs.uncertainty.ranking import chances, joint_outcomes
from voyage.routes.planning import for_ship
from voyage.routes.route import Route
from voyage.routes.seasons import Months
from voyage.routes.weather import RouteWeather
from voyage.solver.balance import Solver
from voyage.solver.orders import Order
from weather_data.climates.opening import open_climate
from weather_data.states import Climate

if TYPE_CHECKING:
    import pandas as pd

_TOLD_APART = 0.9


@dataclass(frozen=True)
class Comparison:
    """Ships side by side.

    Attributes
    ----------
    ships
        Each one's `ServiceSpeed`, in the order given.
    best_by
        What counts: "mean_speed_kn"; or at an ordered speed "fuel_g_per_tonne_nm", and "fuel_t"
        unless all have a deadweight.
    probability_best
        Each one's chance of being the best by that.
    too_close
        The likeliest ship and those that she does not beat nine times in ten; empty if none.
    """

    ships: list[ServiceSpeed]
    best_by: str = "mean_speed_kn"
    probability_best: list[float] = field(default_factory=list)
    too_close: list[str] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        """As `voyage compare --json` prints it. The route at the top is the first ship's."""
        first = self.ships[0]
        return {
            "format_version": FORMAT_VERSION,
            "route": first.route,
            "distance_nm": first.distance_nm,
            "via": first.via,
            "closed": first.closed,
            "canal_delay_days": first.canal_delay_days,
            "mean_current_kn": first.mean_current_kn,
            "months": first.months,
            "best_by": self.best_by,
            "too_close": self.too_close,
            "ships": [
                ship.to_dict() | own for ship, own in zip(self.ships, self._chances, strict=True)
            ],
            "warnings": merged_warnings({ship.name: ship.warnings for ship in self.ships}),
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row for each ship."""
        import pandas as pd

        rows = zip(self.ships, self._chances, strict=True)
        return pd.DataFrame([{"name": ship.name, **ship.scalars(), **own} for ship, own in rows])

    @property
    def _chances(self) -> list[dict[str, float]]:
        return [{"probability_best": p} for p in self.probability_best] or [{}] * len(self.ships)


def compare(
    ships: Sequence[AnyShip],
    route: Route,
    *,
    months: Months = None,
    order: Order | None = None,
    loading: str | None = None,
    climate: PathLike | Climate | None = None,
    seakeeping: bool = True,
    canal_hours: Mapping[str, float] | None = None,
    currents: bool = True,
) -> Comparison:
    """Sail several ships between the same places, each by the shortest way that she fits.

    Parameters
    ----------
    ships
        Each a ship file's path, a class, a mapping, a `Ship`, or what `prepare` returns.
    route
        From `plan_route`.
    months
        Such as "jan", "dec-feb" or [1, 2, 3]; the whole year if left out.
    order
        One for all ships; each holds its own design speed if it is left out.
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
    The `Comparison`.
    """
    if not ships:
        raise InputError("Give the ships to compare.")
    prepared = [ready(ship, loading) for ship in ships]
    names = [ship.ship.name for ship in prepared]
    order, opened, sailed = order or Order(), open_climate(climate), []
    weathers: dict[Hashable, RouteWeather] = {}
    for ship in prepared:
        own = for_ship(route, ship, canal_hours)
        if own.sailing_key not in weathers:
            weathers[own.sailing_key] = RouteWeather.along(own, months, opened, currents=currents)
        weather = weathers[own.sailing_key]
        sailed.append(sail_with_spread(Solver(ship, seakeeping), weather, order, own))
    results = [
        replace(result, name=f"{result.name} ({number})")
        if names.count(result.name) > 1
        else result
        for number, (result, _) in enumerate(sailed, 1)
    ]
    calm = [result.calm_speed_kn for result in results]
    merit, _, fuel = joint_outcomes(prepared, [spread for _, spread in sailed], calm)
    best_by, cargo = "mean_speed_kn", [ship.deadweight_t for ship in prepared]
    if order.speed_kn:
        best_by, merit = "fuel_t", -fuel
        if all(cargo):
            scale = [(own.fuel_g_per_tonne_nm or 0) / own.fuel_t for own in results]
            best_by, merit = "fuel_g_per_tonne_nm", -fuel * np.array(scale)[:, None]
    best = int(np.argmax(probability := chances(merit)))
    others = (n for n in range(len(results)) if n != best)
    close = [results[n].name for n in others if chances(merit[[best, n]])[0] < _TOLD_APART]
    return Comparison(
        results, best_by, probability.tolist(), [results[best].name] * bool(close) + close
    )
