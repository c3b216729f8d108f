"""The tabs that sail a route."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import to_hex

from shipcore.ship.classes import class_named
from voyage.jobs.arrival.eta import eta
from voyage.jobs.comparison import compare
from voyage.jobs.economy.choosing import economy
from voyage.jobs.preparation import prepare
from voyage.jobs.speed import ServiceSpeed, service_speed
from voyage.jobs.tracks.best import best_route
from voyage.routes.formats.writing import route_file_text
from voyage.routes.route import Route
from voyage.views.plots.maps import losses_along
from voyage.views.reports.decisions import economy_report, track_report
from voyage.views.reports.routes import comparison_report, eta_report, speed_report
from voyage.web.answers import Worked
from voyage.web.inputs import FieldError, Inputs, blaming

_SHADES = 9
_ORDER_WORDS = {"steerage way": "amount", "no headway": "amount"}


def _coloured(route: Route, result: ServiceSpeed) -> dict[str, Any]:
    """The track in pieces of one colour, by the speed lost to weather."""
    loss = losses_along(track := route.track(25), result)
    low, high = min(float(loss.min()), 0), max(float(loss.max()), 1)
    shade = np.minimum((_SHADES * (loss - low) / (high - low)).astype(int), _SHADES - 1)
    colours = [to_hex(own) for own in colormaps["plasma_r"](np.linspace(0, 1, _SHADES))]
    points, steps = np.round(track, 3), np.round(np.stack([track[:-1], track[1:]], axis=1), 3)
    pieces = {colour: steps[shade == n].tolist() for n, colour in enumerate(colours)}
    return {"points": points.tolist(), "pieces": pieces, "loss_percent": [low, high]}


def speed_tab(given: Inputs) -> Worked:
    """`voyage speed`."""
    ship = given.prepared
    route, months, order = given.route(ship), given.months(), given.order()
    with blaming("", _ORDER_WORDS):
        result = service_speed(ship, route, months=months, order=order)
    page, words = speed_report(result, ship, route, order, True), ["speed", given.ship_name]
    return Worked(page, result.to_dict(), result.to_frame(), words, track=_coloured(route, result))


def arrival_tab(given: Inputs) -> Worked:
    """`voyage eta`."""
    ship = given.prepared
    route, order = given.route(ship), given.order()
    depart, deadline = given.text("depart", "--depart"), given.text("deadline", "--deadline")
    if depart is None:
        raise FieldError("depart", "Give a date, as 2027-01-05 or 2027-01-05 18:00.")
    with blaming("", {"The departure": "depart", "The deadline": "deadline", **_ORDER_WORDS}):
        result = eta(ship, route, depart=depart, deadline=deadline, order=order)
    spreads = ("arrival", "passage_days", "fuel_t", "total_fuel_t")
    table = pd.DataFrame({key: getattr(result, key) for key in spreads}).reset_index(names="level")
    page = eta_report(result, ship, route, [])
    return Worked(page, result.to_dict(), table, ["eta", given.ship_name])


def economy_tab(given: Inputs) -> Worked:
    """`voyage economy`."""
    ship = given.prepared
    route, depart = given.route(ship), given.text("leaves", "--depart")
    options: dict[str, Any] = {"depart": depart, "months": None if depart else given.months()}
    options["deadline"] = given.text("due", "--deadline")
    for name in ("fuel_price", "day_cost", "carbon_price", "year"):
        options[name] = given.number(name, f"--{name.replace('_', '-')}")
    if (options["year"] or 0) % 1:
        raise FieldError("year", "Give a whole year, as 2027.")
    tolls = {name: toll for name in ("suez", "panama") if (toll := given.number(name)) is not None}
    for name, toll in tolls.items():
        given.option("--toll", f"{name}={toll:.12g}")
    fields = {"fuel price": "fuel_price", "day cost": "day_cost", "carbon price": "carbon_price"}
    fields |= {"The year": "year", "for suez": "suez", "for panama": "panama"}
    with blaming("", fields | {"departure": "leaves", "The deadline": "due", "order meets": "due"}):
        result = economy(ship, route, tolls=tolls, **options)
    page = economy_report(result, ship)
    return Worked(page, result.to_dict(), result.to_frame(), ["economy", given.ship_name])


def track_tab(given: Inputs) -> Worked:
    """`voyage route best`."""
    ship = given.prepared
    route, months, order = given.route(ship), given.months(), given.order()
    limit = given.number("max_waves", "--max-waves")
    with blaming("", {"the waves": "max_waves", **_ORDER_WORDS}):
        result = best_route(ship, route, months=months, order=order, max_waves=limit)
    files = {f"track{end}": route_file_text(result.best.track, end) for end in (".gpx", ".rtz")}
    words = ["route", "best", given.ship_name]
    return Worked(track_report(result, ship, []), result.to_dict(), result.to_frame(), words, files)


def compare_tab(given: Inputs) -> Worked:
    """`voyage compare`: the page's ship, some classes, and any files that were dropped."""
    ships = [given.prepared]
    with blaming("others"):
        classes = [class_named(name).name for name in given.items("others", between=",")]
        ships += [prepare(given.described(name), loading=given.loading) for name in classes]
    with blaming("files"):
        ships += [prepare(given.described(name), loading=given.loading) for name in given.uploads]
    route, months, order = given.route(None), given.months(), given.order()
    with blaming("", {"No route": "to", **_ORDER_WORDS}):
        result = compare(ships, route, months=months, order=order)
    words = ["compare", given.ship_name, *classes, *given.uploads]
    page = comparison_report(result, ships, route, True)
    return Worked(page, result.to_dict(), result.to_frame(), words)
