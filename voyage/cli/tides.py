"""`voyage trial tide`."""

from typing import Any

import click

from shipcore.reading.files import write_text
from voyage.cli import options as opt
from voyage.cli.output import check_outputs, emit, progress_bar, save_plot


@click.command()
@click.argument("area", type=opt.FILE)
@click.option("--at", required=True, metavar="LAT,LON", help="The middle of the trial course.")
@click.option("--start", metavar="DATE", help="In UTC.  [default: today]")
@click.option("--hours", type=float, default=48, show_default=True, help="For how long.")
@opt.file_option("--out", "Save it as a table, for a trial file's [current] record.")
@opt.plot_option
@opt.json_option
def tide(
    area: str, at: str, out: str | None, plot: str | None, as_json: bool, **options: Any
) -> None:
    """The current in a trial area: tide, ocean and wind drift.

    \b
    Example:
      voyage trial tide bay.toml --at 45.1,-20 --start 2027-03-10
    """
    from trials.records.area import read_area
    from voyage.jobs import tide as job
    from voyage.routes.positions import parse_position
    from voyage.views.text.tides import tide_text

    check_outputs({"out": out, "plot": plot}, *read_area(area).files.values())
    with progress_bar("Running the tide") as progress:
        result = job.tide(area, parse_position(at, "--at"), progress=progress, **options)
    if out:
        write_text(out, result.to_record())
    save_plot(plot, lambda plots: plots.tide_figure(result))
    emit(result.to_dict(), lambda: tide_text(result), as_json)
