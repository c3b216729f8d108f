"""`voyage route` and `voyage climate`."""

from dataclasses import asdict
from typing import Any

import click

from shipcore.errors import InputError
from shipcore.reading.files import write_text
from voyage.cli import options as opt
from voyage.cli.output import check_outputs, emit, progress_bar, save_plot, save_route


@click.group("route")
def route_group() -> None:
    """Show a route, find the best track, or find a port.

    \b
    Example:
      voyage route show --from Santos --to Qingdao
    """


@route_group.command("show")
@opt.route_options
@opt.canal_option
@opt.file_option("--ship", "Its size closes canals and straits.")
@opt.loading_option
@opt.file_option("--out", "Save the route as .geojson, .gpx or .rtz.")
@opt.file_option("--geojson", "Save the route as GeoJSON, whatever the name.")
@opt.plot_option
@opt.json_option
def show_route(geojson: str | None, plot: str | None, as_json: bool, **options: Any) -> None:
    """A route's length, passages and legs.

    \b
    Example:
      voyage route show --from Singapore --to Rotterdam --ship vlcc.toml
    """
    from voyage.routes.formats.writing import route_file_text
    from voyage.views.text.places import route_text

    ship, out = options["ship"], options["out"]
    check_outputs({"geojson": geojson, "out": out, "plot": plot}, options["route"], ship)
    if options["loading"] and not ship:
        raise InputError("--loading needs a ship. Give --ship too.")
    route = opt.route_of(options, opt.ship_of(ship, options) if ship else None)
    content = route.to_dict()
    if geojson:
        write_text(geojson, route_file_text(route, ".geojson"))
    content["warnings"] += save_route(out, route)
    save_plot(plot, lambda plots: plots.route_map(route))
    emit(content, lambda: route_text(route), as_json)


@route_group.command()
@click.argument("text", nargs=-1, required=True)
@opt.json_option
def ports(text: tuple[str, ...], as_json: bool) -> None:
    """Find ports by part of a name, a LOCODE or a country.

    \b
    Example:
      voyage route ports portland
    """
    from voyage.routes.ports import search_ports
    from voyage.views.text.places import ports_text

    found = search_ports(" ".join(text))
    emit({"ports": [asdict(port) for port in found]}, lambda: ports_text(found), as_json)


@click.group("climate")
def climate_group() -> None:
    """Describe a climate, or build one from your own records.

    \b
    Example:
      voyage climate show --at 50,-30
    """


@climate_group.command("show")
@click.option("--at", required=True, metavar="LAT,LON", help="A position, or a port.")
@opt.climate_option
@opt.json_option
def show_climate(at: str, climate: str | None, as_json: bool) -> None:
    """Wind and waves at a place, month by month.

    \b
    Example:
      voyage climate show --at 15,60
    """
    from voyage.routes.ports import find_place
    from voyage.views.text.places import climate_text
    from weather_data.climates.opening import describe_place

    where = find_place(at)
    place = describe_place(where.lat, where.lon, climate)
    emit(place.to_dict(), lambda: climate_text(place), as_json)


@climate_group.command()
@click.argument("files", nargs=-1, required=True, type=opt.FILE)
@opt.file_option("--out", "The climate, as NetCDF.", required=True)
@opt.record_options
@click.option(
    "--wind-height", type=float, metavar="M", help="Of the anemometer, where the file does not say."
)
@click.option(
    "--cell", type=float, metavar="DEG", help="Size of the cells.  [default: by the area]"
)
@opt.json_option
def build(files: tuple[str, ...], out: str, as_json: bool, **options: Any) -> None:
    """Build a climate from NetCDF, GRIB, buoy files or tables.

    \b
    Example:
      voyage climate build simulated-weather.csv --at 46,-8 --out biscay.nc
    """
    from voyage.views.text.places import built_text
    from weather_data import build_climate

    with progress_bar("Reading") as progress:
        built = build_climate(
            files,
            out,
            at=opt.position_of(options),
            cell_deg=options["cell"],
            directions=options["directions"],
            wind_height_m=options["wind_height"],
            progress=progress,
        )
    emit(built.to_dict(), lambda: built_text(built), as_json)


@climate_group.command()
@opt.route_options
@click.option("--first-year", type=click.IntRange(1993, 2100), default=2011, show_default=True)
@click.option("--last-year", type=click.IntRange(1993, 2100), default=2020, show_default=True)
@opt.json_option
def request(first_year: int, last_year: int, as_json: bool, **options: Any) -> None:
    """Print the ERA5 and Copernicus requests for a route's area.

    \b
    Example:
      voyage climate request --from "New York" --to Rotterdam
    """
    from voyage.views.text.places import request_text
    from weather_data.records.requests import requests_for

    lat, lon = opt.route_of(options).track().T
    content = requests_for(lat, lon, first_year, last_year)
    emit(content, lambda: request_text(content), as_json)


COMMANDS = (route_group, climate_group)
