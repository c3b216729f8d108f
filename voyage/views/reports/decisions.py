"""Reports of the speed and the way to choose."""

from collections.abc import Sequence

from shipcore.ship.prepared import PreparedShip
from voyage.jobs.economy.result import Economy
from voyage.jobs.tracks.result import BestRoute
from voyage.routes.positions import format_position
from voyage.views.plots.economy import economy_charts
from voyage.views.plots.maps import track_map
from voyage.views.plots.tracks import tracks_chart
from voyage.views.reports.page import Page, given
from voyage.views.reports.routes import route_inputs, route_sources
from voyage.views.text.economy import (
    curve_table,
    economy_answer,
    economy_facts,
    ways_table,
    when,
)
from voyage.views.text.tracks import track_answer, track_facts, track_table


def economy_report(result: Economy, ship: PreparedShip) -> Page:
    """The cheapest order, the ways and the whole curve."""
    prices = [(k.replace("_", " "), f"{v:.10g}") for k, v in result.prices.items() if v is not None]
    voyage = [*route_inputs(result.track), ("sailing", when(result)), ("loading", result.loading)]
    return Page(
        title=f"Economy: {result.name}",
        answer=economy_answer(result),
        facts=economy_facts(result),
        summary={"The ways": ways_table(result)} if result.alternatives[1:] else {},
        charts=[*economy_charts(result), track_map(result.track, currents=False)],
        tables={"Every order": curve_table(result, result.curve)},
        inputs={"Voyage": [*voyage, *prices], f"Ship: {result.name}": given(ship.ship)},
        estimated={result.name: result.estimated},
        warnings=result.warnings,
        sources=[
            *route_sources(result.climate),
            ("Carbon intensity", "IMO's reference lines, reductions and rating bounds"),
        ],
    )


def track_report(result: BestRoute, ship: PreparedShip, weather: Sequence[str]) -> Page:
    """Both tracks, and the best one's waypoints."""
    timed = zip(result.best.track.waypoints, result.best.waypoint_days, strict=True)
    rows = [[str(n), format_position(*at), f"{days:.2f}"] for n, (at, days) in enumerate(timed, 1)]
    limit = [("highest waves", f"{result.max_waves_m:g} m")] if result.max_waves_m else []
    return Page(
        title=f"Best track: {result.name}",
        answer=track_answer(result),
        facts=track_facts(result),
        summary={"Side by side": track_table(result)},
        charts=[tracks_chart(result)],
        tables={"Waypoints": [["", "position", "days"], *rows]},
        inputs={
            "Voyage": [*route_inputs(result.best.track), ("loading", result.loading), *limit],
            f"Ship: {result.name}": given(ship.ship),
        },
        estimated={result.name: result.estimated},
        warnings=result.warnings,
        sources=route_sources(result.climate, weather, result.forecast),
    )
