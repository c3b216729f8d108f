"""Ships side by side on one route and season."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from shipcore.errors import InputError, merged_warnings
from shipcore.reading.files import FORMAT_VERSION, PathLike
from voyage.jobs.preparation import AnyShip, ready
from voyage.jobs.speed import ServiceSpeed, sail
from voyage.routes.route import Route
from voyage.routes.seasons import Months
from voyage.routes.weather import RouteWeather
from voyage.solver.balance import Solver
from voyage.solver.orders import Order
from weather_data.states import Climate

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Comparison:
    """Ships side by side.

    Attributes
    ----------
    ships
        Each one's `ServiceSpeed`, in the order given.
    """

    ships: list[ServiceSpeed]

    def to_dict(self) -> dict[str, Any]:
        """As `voyage compare --json` prints it."""
        first = self.ships[0]
        return {
            "format_version": FORMAT_VERSION,
            "route": first.route,
            "distance_nm": first.distance_nm,
            "months": first.months,
            "ships": [ship.to_dict() for ship in self.ships],
            "warnings": merged_warnings({ship.name: ship.warnings for ship in self.ships}),
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row for each ship."""
        import pandas as pd

        return pd.DataFrame([{"name": ship.name, **ship.scalars()} for ship in self.ships])


def compare(
    ships: Sequence[AnyShip],
    route: Route,
    *,
    months: Months = None,
    order: Order | None = None,
    loading: str | None = None,
    climate: PathLike | Climate | None = None,
    seakeeping: bool = True,
) -> Comparison:
    """Sail several ships through the same weather.

    Parameters
    ----------
    ships
        Each a ship file's path, a mapping with its keys, a `Ship`, or what `prepare` returns.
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

    Returns
    -------
    The `Comparison`.
    """
    if not ships:
        raise InputError("Give the ships to compare.")
    prepared = [ready(ship, loading) for ship in ships]
    weather = RouteWeather.along(route, months, climate)
    names = [ship.ship.name for ship in prepared]
    results = [sail(Solver(ship, seakeeping), weather, order or Order()) for ship in prepared]
    return Comparison(
        [
            replace(result, name=f"{result.name} ({number})")
            if names.count(result.name) > 1
            else result
            for number, result in enumerate(results, 1)
        ]
    )
