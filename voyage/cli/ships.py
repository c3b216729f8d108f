"""`voyage speed`, `balance`, `ship` and `examples`."""

from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from shipcore.errors import InputError
from voyage.cli import options as opt
from voyage.cli.output import check_outputs, emit, save_plot, write_new


@click.command()
@click.argument("ship", type=opt.FILE)
@opt.route_options
@opt.canal_option
@opt.currents_option
@opt.months_option
@opt.order_options
@opt.ship_options
@opt.climate_option
@opt.seakeeping_option
@click.option("--legs", is_flag=True, help="List the mean speed on each leg.")
@opt.plot_option
@opt.report_option
@opt.json_option
def speed(ship: str, plot: str | None, report: str | None, as_json: bool, **options: Any) -> None:
    """Mean speed on a route in a season, with its histograms.

    SHIP is a ship file, or a class from `voyage ship classes`.

    \b
    Example:
      voyage speed capesize --from Tubarao --to Qingdao
      voyage speed handysize.toml --from "New York" --to Rotterdam --months dec-feb
    """
    from voyage.jobs.speed import service_speed
    from voyage.views.text.speed import speed_text

    check_outputs({"plot": plot, "report": report}, ship, *opt.files_in(options))
    order, prepared = opt.order_of(options), opt.ship_of(ship, options)
    route = opt.route_of(options, prepared)
    result = service_speed(prepared, route, order=order, **opt.season_of(options))
    save_plot(plot, lambda plots: plots.speed_figure(result))
    if report:
        from voyage.views.reports.routes import speed_report

        speed_report(result, prepared, route, order, options["seakeeping"]).write(report)
    emit(result.to_dict(), lambda: speed_text(result, options["legs"]), as_json)


_WEATHER = {
    "wind_ms": ("--wind", "MS", "True wind at 10 m."),
    "wind_angle_deg": ("--wind-angle", "DEG", "0 is from ahead, 90 from starboard."),
    "waves_m": ("--waves", "M", "Significant height of the wind sea."),
    "wave_period_s": ("--wave-period", "S", "Mean period T01.  [default: from the height]"),
    "wave_angle_deg": ("--wave-angle", "DEG", "[default: the wind's]"),
    "swell_m": ("--swell", "M", "Significant height of the swell."),
    "swell_period_s": ("--swell-period", "S", "[default: 12]"),
    "swell_angle_deg": ("--swell-angle", "DEG", "[default: 0]"),
    "current_kn": ("--current", "KN", "Speed of the current."),
    "current_angle_deg": ("--current-angle", "DEG", "Towards which it sets: 0 is with the ship."),
}


@click.command()
@click.argument("ship", type=opt.FILE)
@opt.number_options(_WEATHER)
@opt.order_options
@opt.ship_options
@opt.seakeeping_option
@opt.json_option
def balance(ship: str, seakeeping: bool, as_json: bool, **options: Any) -> None:
    """Speed and forces in one state of wind and sea.

    \b
    Example:
      voyage balance handysize.toml --wind 15 --wind-angle 30 --waves 4
    """
    from voyage.jobs import state
    from voyage.views.text.speed import balance_text

    weather = opt.numbers_of(_WEATHER, options)
    order, prepared = opt.order_of(options), opt.ship_of(ship, options)
    result = state.balance(prepared, order=order, seakeeping=seakeeping, **weather)
    emit(result.to_dict(), lambda: balance_text(result), as_json)


@click.group("ship")
def ship_group() -> None:
    """Write a ship file, show what is estimated from one, or list the classes.

    \b
    Example:
      voyage ship show handysize.toml
    """


@ship_group.command()
@click.argument("file", type=opt.FILE)
@click.option("--type", "kind", default="bulk_carrier", help="Such as tanker or container.")
@click.option("--like", metavar="CLASS", help="Start from a class, such as capesize.")
@opt.json_option
def new(file: str, kind: str, like: str | None, as_json: bool) -> None:
    """Write a commented ship file to edit.

    \b
    Example:
      voyage ship new my-tanker.toml --type tanker
      voyage ship new my-bulker.toml --like kamsarmax
    """
    from shipcore.ship.template import class_template, ship_template

    if like and click.get_current_context().get_parameter_source("kind") != ParameterSource.DEFAULT:
        raise InputError("A class has its own type. Give --type or --like.")
    write_new({Path(file): class_template(like) if like else ship_template(kind)})
    emit({"file": file}, lambda: f"Wrote {file}. Put in your ship's particulars.", as_json)


@ship_group.command()
@click.argument("ship", type=opt.FILE)
@opt.ship_options
@opt.plot_option
@opt.json_option
def show(ship: str, plot: str | None, as_json: bool, **options: Any) -> None:
    """The calm-water curve, and every estimate with its method.

    \b
    Example:
      voyage ship show handysize.toml --loading ballast
    """
    from voyage.jobs.ship_sheet import ship_sheet
    from voyage.views.text.ships import ship_text

    check_outputs({"plot": plot}, ship, *opt.files_in(options))
    sheet = ship_sheet(prepared := opt.ship_of(ship, options))
    save_plot(plot, lambda plots: plots.ship_figure(prepared))
    emit(sheet, lambda: ship_text(sheet), as_json)


@ship_group.command()
@click.argument("ship", type=opt.FILE)
@opt.file_option("--offsets", "A table of half breadths.  [default: the ship file's, or Lewis]")
@click.option("--speed", type=float, metavar="KN", help="From 0 up.  [default: design]")
@opt.loading_option
@opt.plot_option
@opt.json_option
def response(
    ship: str, speed: float | None, plot: str | None, as_json: bool, **options: Any
) -> None:
    """Heave, pitch and added resistance in regular head seas.

    \b
    Example:
      voyage ship response container.toml --speed 18
    """
    from voyage.jobs.motions import ship_response
    from voyage.views.text.motions import response_text

    check_outputs({"plot": plot}, ship, options["offsets"])
    result = ship_response(ship, speed_kn=speed, **options)
    save_plot(plot, lambda plots: plots.response_figure(result))
    emit(result.to_dict(), lambda: response_text(result), as_json)


@ship_group.command()
@opt.json_option
def classes(as_json: bool) -> None:
    """Typical ships, whose names stand for a ship file.

    \b
    Example:
      voyage ship classes
    """
    from voyage.jobs.ship_sheet import class_sheet
    from voyage.views.text.ships import classes_text

    emit(sheet := class_sheet(), lambda: classes_text(sheet), as_json)


@click.command()
@click.argument("folder", type=click.Path(file_okay=False), default="examples")
@opt.json_option
def examples(folder: str, as_json: bool) -> None:
    """Copy the example files into a folder.

    \b
    Example:
      voyage examples my-examples
    """
    from voyage.jobs.samples import examples_folder

    sources = sorted(examples_folder().glob("*.*"))
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made ({error.strerror}).") from None
    files = {Path(folder) / source.name: source.read_text(encoding="utf-8") for source in sources}
    write_new(files)
    names = [str(path) for path in files]
    emit({"files": names}, lambda: "\n".join(names), as_json)


COMMANDS = (speed, balance, ship_group, examples)
