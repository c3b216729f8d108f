"""`voyage logs`."""

from typing import Any

import click

from shipcore.reading.files import write_text
from voyage.cli import options as opt
from voyage.cli.output import check_outputs, emit, save_plot


@click.command()
@click.argument("ship", type=opt.FILE)
@click.argument("files", nargs=-1, required=True, type=opt.FILE)
@click.option(
    "--column",
    multiple=True,
    metavar="QUANTITY=HEADER",
    help="Correct a reading, as fuel=FOC or wind_kn=Wind.",
)
@click.option("--cleaned", multiple=True, metavar="DATE", help="A date of hull cleaning.")
@click.option("--vessel", metavar="NAME", help="One of several ships in the files.")
@opt.file_option("--weather", "Weather in place of the crew's.", multiple=True)
@opt.file_option("--write-ship", "Save a copy of the ship file with her [service].")
@opt.plot_option
@opt.report_option
@opt.json_option
def logs(ship: str, files: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """The ship as her noon reports or her automatic log show her.

    \b
    Example:
      voyage logs supramax simulated-noon-reports.csv --write-ship today.toml
    """
    from voyage.jobs.logs import learning
    from voyage.jobs.logs.reading.headers import named_columns
    from voyage.jobs.logs.ship_file import ship_in_service
    from voyage.views.text.logs import logs_text

    outputs = {name: options[name.replace("-", "_")] for name in ("write-ship", "plot", "report")}
    check_outputs(outputs, ship, *files, *options["weather"])
    same = {name: options[name] for name in ("cleaned", "weather", "vessel")}
    result = learning.logs(ship, files, columns=named_columns(options["column"]), **same)
    if outputs["write-ship"]:
        write_text(outputs["write-ship"], ship_in_service(ship, result))
    save_plot(outputs["plot"], lambda plots: plots.logs_figure(result))
    if outputs["report"]:
        from voyage.views.reports.logs import logs_report

        logs_report(result).write(outputs["report"])
    emit(result.to_dict(), lambda: logs_text(result), as_json)


COMMANDS = (logs,)
