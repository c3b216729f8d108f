"""`voyage economy` and `voyage route best`."""

from pathlib import Path
from typing import Any

import click

from voyage.cli import options as opt
from voyage.cli.output import check_outputs, emit, forecast_bar, save_plot, save_route
from voyage.cli.places import route_group

PRICES = {
    "fuel_price": ("--fuel-price", "COST", "Of a tonne of fuel."),
    "day_cost": (
        "--day-cost",
        "COST",
        "Of a day of the ship: her hire, and interest on the cargo.",
    ),
    "carbon_price": ("--carbon-price", "COST", "Of a tonne of CO2."),
}


@click.command()
@click.argument("ship", type=opt.FILE)
@opt.route_options
@opt.canal_option
@opt.number_options(PRICES)
@click.option("--toll", multiple=True, metavar="PASSAGE=COST", help="Such as suez=400000.")
@opt.months_option
@opt.depart_option
@opt.deadline_option
@click.option(
    "--probability", type=float, default=0.9, show_default=True, help="Of meeting the deadline."
)
@click.option("--year", type=int, help="Of the carbon rating.  [default: the departure's, or this]")
@opt.ship_options
@opt.climate_option
@opt.currents_option
@opt.seakeeping_option
@opt.plot_option
@opt.report_option
@opt.json_option
def economy(ship: str, plot: str | None, report: str | None, as_json: bool, **options: Any) -> None:
    """The cheapest speed and way, and the carbon intensity.

    \b
    Example:
      voyage economy mr --from Lisbon --to Dakar --fuel-price 550 --day-cost 20000
    """
    from voyage.jobs.economy import choosing
    from voyage.views.text.economy import economy_text

    check_outputs({"plot": plot, "report": report}, ship, *opt.files_in(options))
    tolls = opt.by_passage(options["toll"], "--toll", "PASSAGE=COST in digits, as suez=400000")
    prepared = opt.ship_of(ship, options)
    same = {name: options[name] for name in (*PRICES, "depart", "deadline", "probability", "year")}
    route = opt.route_of(options, prepared)
    result = choosing.economy(prepared, route, tolls=tolls, **same, **opt.season_of(options))
    save_plot(plot, lambda plots: plots.economy_figure(result))
    if report:
        from voyage.views.reports.decisions import economy_report

        economy_report(result, prepared).write(report)
    emit(result.to_dict(), lambda: economy_text(result), as_json)


@route_group.command(cls=opt.ManyWeatherFiles)
@click.argument("ship", type=opt.FILE)
@opt.route_options
@opt.canal_option
@opt.order_options
@opt.months_option
@opt.depart_option
@opt.weather_options
@opt.record_options
@click.option("--max-waves", type=float, metavar="M", help="The highest significant wave height.")
@opt.ship_options
@opt.climate_option
@opt.currents_option
@opt.seakeeping_option
@opt.file_option("--out", "Save the track as .geojson, .gpx or .rtz.")
@opt.plot_option
@opt.report_option
@opt.json_option
def best(ship: str, plot: str | None, report: str | None, as_json: bool, **options: Any) -> None:
    """The track of least time at a power, or least fuel at a speed.

    \b
    Example:
      voyage route best mr --from Lisbon --to Dakar --months jan --power 80%
    """
    from voyage.jobs.tracks.best import best_route
    from voyage.views.text.tracks import track_text

    outputs = {"out": options["out"], "plot": plot, "report": report}
    check_outputs(outputs, ship, *opt.files_in(options), *options["weather"])
    order, prepared = opt.order_of(options), opt.ship_of(ship, options)
    route, at = opt.route_of(options, prepared), opt.position_of(options)
    names = ("depart", "weather", "forecast", "forecast_source", "directions", "max_waves")
    same = {name: options[name] for name in names} | opt.season_of(options)
    with forecast_bar(options) as progress:
        result = best_route(prepared, route, order=order, at=at, progress=progress, **same)
    content = result.to_dict()
    content["warnings"] = [*result.warnings, *save_route(options["out"], result.best.track)]
    save_plot(plot, lambda plots: plots.tracks_figure(result))
    if report:
        from voyage.views.reports.decisions import track_report

        track_report(result, prepared, [Path(file).name for file in options["weather"]]).write(
            report
        )
    emit(content, lambda: track_text(result), as_json)


COMMANDS = (economy,)
