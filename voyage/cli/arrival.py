"""`voyage eta`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click

from voyage.cli import options as opt
from voyage.cli.output import check_outputs, emit, progress_bar, save_plot


class _ManyWeatherFiles(click.Command):
    """Lets `--weather` take every file that follows it, as a shell's `*.nc` gives them."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spread: list[str] = []
        for word in args:
            more = (
                spread[-2:-1] == ["--weather"]
                and not word.startswith("-")
                and not word.endswith(".toml")
            )
            spread += ["--weather", word] if more else [word]
        return super().parse_args(ctx, spread)


@click.command(cls=_ManyWeatherFiles)
@click.argument("ship", type=opt.FILE)
@opt.route_options
@opt.canal_option
@opt.currents_option
@click.option(
    "--depart",
    metavar="DATE",
    help="Such as 2027-01-05 or '2027-01-05 18:00', in UTC. With --forecast, now.",
)
@click.option("--deadline", metavar="DATE", help="A date alone means the end of that day.")
@click.option(
    "--probability", type=float, default=0.9, show_default=True, help="For the least power."
)
@opt.order_options
@opt.ship_options
@opt.climate_option
@opt.file_option("--weather", "Forecast or hindcast files to sail through.", multiple=True)
@click.option(
    "--forecast", is_flag=True, help="Fetch ECMWF's latest wind and waves, and sail through them."
)
@click.option("--forecast-source", metavar="URL", help="A mirror: aws, google or an address.")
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
    fetching = options["forecast"] or options["forecast_source"]
    with progress_bar("Fetching the forecast") if fetching else nullcontext() as progress:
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
