"""Running cases in one process. A route's weather serves every ship, and a ship every route."""

import tempfile
from collections.abc import Hashable
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from shipcore.errors import InputError
from shipcore.reading.files import FORMAT_VERSION
from voyage.jobs.preparation import prepare
from voyage.jobs.speed import SCALARS, sail
from voyage.jobs.studies.description import ORDER_KEYS
from voyage.jobs.studies.plan import Case, Plan
from voyage.routes.planning import for_ship
from voyage.routes.route import Route
from voyage.routes.seasons import season_name
from voyage.routes.weather import RouteWeather
from voyage.solver.balance import Solver
from voyage.solver.orders import Order
from weather_data.climates.opening import open_climate
from weather_data.states import Climate

Row = dict[str, Any]
_KEPT_STATES = 1_500_000  # about 170 MB of routes' weather


def columns(plan: Plan) -> list[str]:
    """The header of a study's table."""
    labels = ["case", "ship", "route", "months", "loading", "order"]
    return [*labels, *plan.keys, "error", *SCALARS, "via", "closed", "warnings", "format_version"]


def _order(case: Case) -> Order:
    given = {key: case[key] for key in ORDER_KEYS if key in case}
    if "power" in given and len(given) == 1:
        return Order.parse(power=given["power"])
    if "power" in given or any(isinstance(value, str) for value in given.values()):
        raise InputError(
            f"The order {given} is not one number. Give a speed, a power, revolutions or fuel."
        )
    return Order(**given)


class _Runner:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._weathers: dict[Hashable, RouteWeather] = {}
        self._solver = lru_cache(maxsize=1)(self._new_solver)

    @cached_property
    def _climate(self) -> Climate:
        if self.plan.climate_content is None:
            return open_climate(self.plan.climate)
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder) / Path(str(self.plan.climate)).name
            copy.write_bytes(self.plan.climate_content)
            return open_climate(copy)

    def _new_solver(
        self, ship: int, changes: tuple[tuple[str, object], ...], loading: str
    ) -> Solver:
        plan = self.plan
        changed = plan.ships[ship].changed(dict(changes))
        return Solver(
            prepare(changed, loading=loading, propulsion=plan.propulsion, nets=plan.nets),
            plan.seakeeping,
        )

    def _weather(self, route: Route, months: tuple[int, ...]) -> RouteWeather:
        """Cases come round in a cycle, so it is the newest that makes room."""
        if (key := (route.sailing_key, months)) not in self._weathers:
            while sum(len(weather.course) for weather in self._weathers.values()) > _KEPT_STATES:
                self._weathers.popitem()
            self._weathers[key] = RouteWeather.along(
                route, months, self._climate, currents=self.plan.currents
            )
        return self._weathers[key]

    def row(self, number: int) -> Row:
        plan, case = self.plan, self.plan.case(number)
        row = {
            "case": number + 1,
            "ship": case.get("name", plan.ships[case["ship"]].name),
            "route": plan.routes[case["route"]].name,
            "months": season_name(case["months"]),
            "loading": case["loading"],
            **{key: case[key] for key in plan.keys if key in case},
            "format_version": FORMAT_VERSION,
        }
        changes = tuple(
            (key, case[key]) for key in plan.keys if key in case and key not in ORDER_KEYS
        )
        try:
            solver = self._solver(case["ship"], changes, case["loading"])
            route = for_ship(plan.routes[case["route"]], solver.ship)
            result = sail(solver, self._weather(route, case["months"]), _order(case), route)
        except InputError as error:
            return row | {"error": str(error)}
        except (ArithmeticError, LookupError, ValueError) as error:  # one case must not end a study
            return row | {"error": f"The calculation failed: {error!r}"}
        closed = (f"{name}: {reason}" for name, reason in result.closed.items())
        return (
            row
            | result.scalars()
            | {"via": " ".join(result.via), "closed": " | ".join(closed)}
            | {"order": result.order, "warnings": " | ".join(result.warnings)}
        )


_RUNNERS: dict[str, _Runner] = {}


def run_cases(plan: Plan, numbers: range) -> list[Row]:
    """Some cases' rows. A worker keeps what it has worked out until it meets another study."""
    runner = _RUNNERS.get(plan.fingerprint)
    if runner is None:
        _RUNNERS.clear()
        runner = _RUNNERS[plan.fingerprint] = _Runner(plan)
    return [runner.row(number) for number in numbers]
