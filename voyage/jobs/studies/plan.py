"""A study with every file read: its cases by number, and all that a worker needs to run them."""

import hashlib
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from nets.network import NetSet, read_nets
from nets.preparation import PROPULSION_MODELS
from shipcore.errors import InputError, choose, suggestion
from shipcore.reading.files import PathLike, beside
from shipcore.reading.tables import Column, read_table
from shipcore.reading.tomlfiles import load_toml, validate
from shipcore.ship.description import Ship, read_ship, ship_beside
from voyage.jobs.routing import plan_route
from voyage.jobs.speed import SCALARS
from voyage.jobs.studies.description import (
    MAX_CASES,
    ORDER_KEYS,
    SHIP_KEYS,
    RouteKeys,
    StudyKeys,
    check_follows,
    known_key,
    typed,
    varied,
)
from voyage.routes.route import Route
from voyage.routes.seasons import parse_months
from voyage.solver.orders import Order
from weather_data.climates.opening import open_climate

Case = dict[str, Any]  # ship and route by number, months, loading, and any ship or order keys
_CASE_COLUMNS = ("ship", "from", "to", "via", "avoid", "route", "months", "loading", "name")


@dataclass(frozen=True)
class Plan:
    """A case takes one entry from each axis. The ship's axes come first, and change slowest."""

    axes: list[list[Case]]
    keys: list[str]
    ships: list[Ship]
    routes: list[Route]
    climate: str | None
    propulsion: str | None
    nets: NetSet | None
    seakeeping: bool
    currents: bool
    files: list[Path]
    climate_content: bytes | None = None  # for workers that cannot see the file
    fingerprint: str = ""

    def __len__(self) -> int:
        return math.prod(map(len, self.axes))

    def case(self, number: int) -> Case:
        """The case with a number, counted from 0."""
        entries = []
        for axis in reversed(self.axes):
            number, index = divmod(number, len(axis))
            entries.append(axis[index])
        return {key: value for entry in entries for key, value in entry.items()}


class _Inputs:
    """Reads each ship and route once, and numbers them."""

    def __init__(self, source: PathLike, canal_hours: Mapping[str, float]) -> None:
        self.canal_hours = canal_hours
        self.source, self.files = source, [Path(source)]
        self.ships: dict[str, Ship] = {}
        self.routes: dict[RouteKeys, Route] = {}

    def path(self, name: str) -> Path:
        self.files.append(beside(self.source, name))
        return self.files[-1]

    def ship(self, given: Any) -> Case:
        if not isinstance(given, str | Path | Mapping | Ship):
            raise InputError(f"{self.source}: ships must be the names of ship files.")
        if (key := str(given)) not in self.ships:
            if isinstance(given, str | Path):
                self.files.append(given := ship_beside(self.source, key))
            self.ships[key] = read_ship(given)
        return {"ship": list(self.ships).index(key)}

    def route(self, keys: RouteKeys) -> Case:
        if keys not in self.routes:
            same = keys.model_dump(include={"via", "avoid", "reverse", "arctic", "route_name"})
            try:
                file = keys.file and self.path(keys.file)
                route = plan_route(
                    keys.origin, keys.to, file=file, canal_hours=self.canal_hours, **same
                )
            except InputError as error:
                raise InputError(f"{self.source}: routes: {error}") from None
            ways = [
                f" {word} {', '.join(names)}"
                for word, names in (("via", keys.via), ("avoiding", keys.avoid))
                if names
            ]
            self.routes[keys] = replace(route, name=keys.name or route.name + "".join(ways))
        return {"route": list(self.routes).index(keys)}

    def table(self, name: str) -> list[Case]:
        """A table of cases. An empty cell keeps the study's or the ship's own value."""
        columns = [Column(key, key) for key in (*_CASE_COLUMNS, *ORDER_KEYS, *SHIP_KEYS)]
        table = read_table(self.path(name), columns)
        for header in table.unused:
            hint = suggestion(header, (column.name for column in columns))
            raise InputError(f"{table.path}: unknown column '{header}'.{hint or ' Delete it.'}")
        cells, cases = {key: table.texts(key) for key in table.found}, []
        for row in range(len(table)):
            given = {key: column[row] for key, column in cells.items() if column[row]}
            case = {
                key: typed(cell, table.marks)
                for key, cell in given.items()
                if key not in _CASE_COLUMNS
            }
            case |= {key: given[key] for key in ("loading", "name") if key in given}
            try:
                case |= self.ship(given["ship"]) if "ship" in given else {}
                case |= {"months": parse_months(given["months"])} if "months" in given else {}
                if way := {
                    key.replace("route", "file"): given[key]
                    for key in _CASE_COLUMNS[1:6]
                    if key in given
                }:
                    case |= self.route(validate(RouteKeys, way, table.path))
            except InputError as error:
                raise InputError(f"{table.where(row)}: {error}") from None
            cases.append(case)
        return cases


def read_plan(
    study: PathLike | Mapping[str, Any],
    canal_hours: Mapping[str, float] | None = None,
    currents: bool = True,
    resistance: str | None = None,
    fuel_t_day: float | None = None,
) -> Plan:
    """A study from its file, or from a mapping with the same keys. Options go before its keys."""
    source = "study" if isinstance(study, Mapping) else study
    keys = validate(StudyKeys, study if isinstance(study, Mapping) else load_toml(study), source)
    if fuel_t_day is not None:
        keys = keys.model_copy(
            update={"orders": ({"fuel_t_day": Order(fuel_t_day=fuel_t_day).fuel_t_day},)}
        )
    inputs = _Inputs(source, {**keys.canal_hours, **(canal_hours or {})})
    vary = dict(varied(keys.vary, source))
    lists = [keys.ships, keys.routes, keys.months, keys.loadings, keys.orders, *vary.values()]
    _check_count(math.prod(max(len(values), 1) for values in lists), source)
    table = inputs.table(keys.cases) if keys.cases else [{}]
    axes = [
        table,
        [inputs.ship(ship) for ship in keys.ships],
        *(
            [{key: value} for value in values]
            for key, values in vary.items()
            if key not in ORDER_KEYS
        ),
        [{"loading": loading} for loading in keys.loadings],
        [inputs.route(route) for route in keys.routes],
        [{"months": parse_months(months)} for months in keys.months],
        [
            {known_key(key, source): typed(value) for key, value in order.items()}
            for order in keys.orders
        ],
        *([{key: value} for value in values] for key, values in vary.items() if key in ORDER_KEYS),
    ]
    axes = [axis for axis in axes if axis]
    _check_axes(axes, source)
    changed = list(
        dict.fromkeys(
            key for axis in axes for entry in axis for key in entry if key not in _CASE_COLUMNS
        )
    )
    for ship in inputs.ships.values():
        check_follows(ship, set(changed), source)
    method = resistance or keys.resistance
    ships = [s.changed({"hull.resistance": method}) if method else s for s in inputs.ships.values()]
    climate = keys.climate
    if climate and climate.lower() != "zones":
        climate = str(inputs.path(climate).resolve())
    open_climate(climate)
    plan = Plan(
        axes=axes,
        keys=changed,
        ships=ships,
        routes=list(inputs.routes.values()),
        climate=climate,
        propulsion=keys.propulsion
        and choose("propulsion", keys.propulsion, {n: n for n in PROPULSION_MODELS}),
        nets=read_nets(inputs.path(keys.nets)) if keys.nets else None,
        seakeeping=keys.seakeeping,
        currents=keys.currents and currents,
        files=inputs.files,
    )
    _check_count(math.prod(map(len, axes)), source)
    return replace(plan, fingerprint=_fingerprint(plan))


def _check_count(count: int, source: PathLike) -> None:
    if count > MAX_CASES:
        raise InputError(
            f"{source}: {count} cases, and a study may have {MAX_CASES}. Use fewer steps."
        )


def _check_axes(axes: Sequence[list[Case]], source: PathLike) -> None:
    for key in ("ship", "route"):
        if not any(all(key in entry for entry in axis) for axis in axes):
            raise InputError(
                f"{source}: a case has no {key}. Add {key}s = [...], or give each case one."
            )
    if sum(any(key in entry for entry in axis for key in ORDER_KEYS) for axis in axes) > 1:
        raise InputError(f"{source}: orders are given in two places. List them all under `orders`.")
    in_table = {key for entry in axes[0] for key in entry}
    for key in (key for axis in axes[1:] for key in axis[0] if key in in_table):
        if key not in _CASE_COLUMNS or any(key in axis[0] and len(axis) > 1 for axis in axes[1:]):
            raise InputError(f"{source}: {key} is both a column of the cases and varied. Keep one.")


def _fingerprint(plan: Plan) -> str:
    """Changes with anything that a row depends on, this package's version included."""
    routes = [(r.name, r.sailing_key, r.canal_hours) for r in plan.routes]
    models = [model.model_dump() for model in (*plan.ships, plan.nets) if model]
    settings = [
        version("voyage-speed"),
        plan.climate,
        plan.propulsion,
        plan.seakeeping,
        plan.currents,
        SCALARS,
    ]
    digest = hashlib.sha256(json.dumps([plan.axes, routes, models, settings]).encode())
    if plan.climate and Path(plan.climate).is_absolute():
        with Path(plan.climate).open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()[:10]
