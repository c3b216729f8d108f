"""`voyage eta`."""

from pathlib import Path
from typing import Any

import click

from voyage.cli import options as opt
from voyage.cli.output import check_outputs, emit, forecast_bar, save_plot


@click.command(cls=opt.ManyWeatherFiles)
@click.argument("ship", type=opt.FILE)
@opt.route_options
@opt.canal_option
@opt.currents_option
@opt.depart_option
@opt.deadline_option
@click.option(
    "--probability", type=float, default=0.9, show_default=True, help="For the least power."
)
@opt.order_options
@opt.ship_options
@opt.climate_option
@opt.weather_options
@click.option(
    "--every", "every_days", type=float, metavar="DAYS", help="Depart repeatedly in a hindcast."
)
@opt.record_options
@click.option("--passages", type=int, default=2000, show_default=True, help="How many to simulate.")
@click.option(
    "--persistence",
    "persistence_hours",
    type=float,
    default=36.0,
    show_default=True,
    metavar="HOURS",
    help="How long weather lasts.",
)
@click.option("--weather-only", is_flag=True, help="Leave every other error out of the range.")
@opt.seed_option
@opt.seakeeping_option
@opt.plot_option
@opt.report_option
@opt.json_option
def eta(ship: str, plot: str | None, report: str | None, as_json: bool, **options: Any) -> None:
    """Arrival and fuel with their ranges, and the chance of a deadline.

    \b
    Example:
      voyage eta handysize.toml --from Santos --to Lisbon --depart 2027-01-05
    """
    from voyage.jobs.arrival import eta as arrival
    from voyage.views.text.arrival import eta_text

    check_outputs(
        {"plot": plot, "report": report}, ship, *opt.files_in(options), *options["weather"]
    )
    order, prepared = opt.order_of(options), opt.ship_of(ship, options)
    route = opt.route_of(options, prepared)
    names: tuple[str, ...] = (
        "depart",
        "deadline",
        "probability",
        "climate",
        "weather",
        "every_days",
        "directions",
    )
    names += ("forecast", "forecast_source", "weather_only")
    same = {
        name: options[name]
        for name in (*names, "passages", "seed", "persistence_hours", "seakeeping", "currents")
    }
    with forecast_bar(options) as progress:
        at = opt.position_of(options)
        result = arrival.eta(prepared, route, order=order, at=at, progress=progress, **same)
    save_plot(plot, lambda plots: plots.eta_figure(result))
    if report:
        from voyage.views.reports.routes import eta_report

        eta_report(result, prepared, route, [Path(file).name for file in options["weather"]]).write(
            report
        )
    emit(result.to_dict(), lambda: eta_text(result), as_json)


COMMANDS = (eta,)
