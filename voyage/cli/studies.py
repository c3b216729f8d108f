"""`voyage compare`, `size` and `study`."""

import warnings
from typing import Any

import click

from voyage.cli import options as opt
from voyage.cli.output import check_outputs, emit, progress_bar, save_plot


@click.command()
@click.argument("ships", nargs=-1, required=True, type=opt.FILE)
@opt.route_options
@opt.canal_option
@opt.currents_option
@opt.months_option
@opt.order_options
@opt.model_options
@opt.climate_option
@opt.seakeeping_option
@opt.plot_option
@opt.report_option
@opt.json_option
def compare(
    ships: tuple[str, ...], plot: str | None, report: str | None, as_json: bool, **options: Any
) -> None:
    """Ships side by side on one route and season.

    \b
    Example:
      voyage compare handysize.toml vlcc.toml --from Santos --to Lisbon
    """
    from voyage.jobs import comparison
    from voyage.views.text.studies import comparison_text

    check_outputs({"plot": plot, "report": report}, *ships, *opt.files_in(options))
    prepared, route = [opt.ship_of(ship, options) for ship in ships], opt.route_of(options)
    result = comparison.compare(
        prepared, route, order=opt.order_of(options), **opt.season_of(options)
    )
    save_plot(plot, lambda plots: plots.speed_figure(*result.ships))
    if report:
        from voyage.views.reports.routes import comparison_report

        comparison_report(result, prepared, route, options["seakeeping"]).write(report)
    emit(result.to_dict(), lambda: comparison_text(result), as_json)


@click.command()
@click.argument("ship", type=opt.FILE)
@opt.route_options
@opt.canal_option
@opt.currents_option
@click.option("--probability", type=float, metavar="P", help="Share of the time to hold the speed.")
@click.option("--mean-speed", type=float, metavar="KN", help="Or the mean speed to reach.")
@opt.speed_option
@opt.fuel_option
@opt.months_option
@opt.model_options
@opt.climate_option
@opt.seakeeping_option
@opt.json_option
def size(
    ship: str, probability: float | None, mean_speed: float | None, as_json: bool, **options: Any
) -> None:
    """The engine and the sea margin that a route asks for.

    \b
    Example:
      voyage size handysize.toml --from Santos --to Lisbon --probability 0.8
    """
    from voyage.jobs import sizing
    from voyage.views.text.studies import sizing_text

    goal = {"probability": probability, "mean_speed_kn": mean_speed, "speed_kn": options["speed"]}
    goal["fuel_t_day"] = options["fuel"]
    result = sizing.size(
        ship, opt.route_of(options), **goal | opt.season_of(options) | opt.model_of(options)
    )
    emit(result.to_dict(), lambda: sizing_text(result), as_json)


@click.command()
@click.argument("file", metavar="STUDY", type=opt.FILE)
@opt.file_option("--out", "The table, as CSV.", required=True)
@click.option("--jobs", type=int, metavar="N", help="Processes to use.  [default: all cores]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@opt.fuel_option
@opt.resistance_option
@opt.canal_option
@opt.currents_option
@opt.plot_option
@opt.report_option
@opt.json_option
def study(
    file: str, out: str, plot: str | None, report: str | None, as_json: bool, **options: Any
) -> None:
    """Run every case of a study. A stopped run resumes.

    \b
    Example:
      voyage study study.toml --out results.csv
    """
    from voyage.jobs.studies.plan import read_plan
    from voyage.jobs.studies.running import partial_file, read_results, run_study
    from voyage.views.text.studies import study_text

    same = (options[name] for name in ("currents", "resistance", "fuel"))
    plan = read_plan(file, opt.canal_hours_of(options), *same)
    check_outputs({"out": out, "plot": plot, "report": report}, *plan.files)
    warnings.filterwarnings("ignore", module="joblib")  # it remarks on the cases that Ctrl-C drops
    try:
        with progress_bar("Cases") as progress:
            summary = run_study(plan, out, options["jobs"], options["scheduler"], progress)
    except KeyboardInterrupt:
        click.echo(
            f"Stopped. Finished rows are in {partial_file(plan, out)}; run again to resume.",
            err=True,
        )
        raise SystemExit(130) from None
    save_plot(plot, lambda plots: plots.study_figure(read_results(out), plan.keys))
    if report:
        from voyage.views.reports.routes import study_report

        study_report(summary, plan).write(report)
    emit(summary.to_dict(), lambda: study_text(summary), as_json)


COMMANDS = (compare, size, study)
