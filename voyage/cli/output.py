"""What every command does with its result: text or JSON, warnings, progress and files."""

import json
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from shipcore.errors import InputError
from shipcore.reading.files import FORMAT_VERSION, PathLike, check_output, write_text
from voyage.views.text.layout import paragraph

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from voyage.routes.route import Route

PLOT_SUFFIXES = (".png", ".svg", ".pdf")
_PLAIN = str.maketrans(dict(zip("█▉▊▋▌▍▎▏₂→−–·", "#####   2>--.", strict=True)))


def emit(content: Mapping[str, Any], text: Callable[[], str], as_json: bool) -> None:
    """Print one JSON object or the text, and any warnings on standard error."""
    content = {"format_version": FORMAT_VERSION, "warnings": [], **content}
    shown = json.dumps(content, allow_nan=False) if as_json else text()
    encoding = sys.stdout.encoding or "utf-8"
    if "utf" not in encoding.lower():
        shown = shown.translate(_PLAIN).encode(encoding, "replace").decode(encoding)
    click.echo(shown)
    for warning in content["warnings"]:
        click.echo(paragraph(f"Warning: {warning}", "  "), err=True)


def check_outputs(outputs: Mapping[str, str | None], *inputs: PathLike | None) -> None:
    """Refuse unusable outputs before any work is done. They are keyed by option name."""
    given = {option: path for option, path in outputs.items() if path}
    if given:
        from shipcore.ship.offsets import offsets_beside

        inputs += tuple(offsets_beside(source) for source in inputs if source)
    suffixes = {"plot": PLOT_SUFFIXES, "report": (".html", ".htm")}
    for option, path in given.items():
        check_output(path, inputs)
        if option in suffixes and Path(path).suffix.lower() not in suffixes[option]:
            raise InputError(f"--{option} {path}: end the name in {' or '.join(suffixes[option])}.")
    if len({Path(path).resolve() for path in given.values()}) < len(given):
        raise InputError("Two outputs have the same name. Give each its own.")


def write_new(files: Mapping[Path, str]) -> None:
    """Write templates or examples, but none if one would replace a file."""
    for path in files:
        check_output(path)
        if path.exists():
            raise InputError(f"{path} exists already. Choose another name, or delete it first.")
    for path, text in files.items():
        write_text(path, text)


def save_plot(path: str | None, draw: Callable[[Any], "Figure"]) -> None:
    """If a path is given, save the figure that `draw` makes with the `voyage.plots` package."""
    if path:
        from voyage.views import plots

        plots.save(draw(plots), path)


def save_route(path: str | None, route: "Route") -> list[str]:
    """If a path is given, save a route in the format that it ends in; and give any warning."""
    if not path:
        return []
    from voyage.routes.formats.writing import WRITERS, route_file_text

    write_text(path, route_file_text(route, suffix := Path(path).suffix.lower()))
    return [f"{path} is GeoJSON. End the name in .gpx or .rtz for those."] * (suffix not in WRITERS)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """A function of the steps done and in all, which draws on a terminal and nowhere else."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    console = Console(file=sys.stderr)  # which stays, while a library's own printing is redirected
    with Progress(console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def forecast_bar(
    options: Mapping[str, Any],
) -> AbstractContextManager[Callable[[int, int], None] | None]:
    """A `progress_bar` if the options ask for a forecast."""
    fetching = options["forecast"] or options["forecast_source"]
    return progress_bar("Fetching the forecast") if fetching else nullcontext()
