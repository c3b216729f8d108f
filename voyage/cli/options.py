"""Groups of options that several commands share, and the objects that they stand for."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import click

from shipcore.errors import InputError
from shipcore.reading.numbers import parse_number

if TYPE_CHECKING:
    from shipcore.ship.prepared import PreparedShip
    from voyage.routes.route import Route
    from voyage.solver.orders import Order

Decorator = Callable[[Callable[..., None]], Callable[..., None]]
Options = Mapping[str, Any]
FILE = click.Path(readable=False)  # the readers give better messages than click's checks


class ManyWeatherFiles(click.Command):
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


def group(*options: Decorator) -> Decorator:
    """Several options as one decorator."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def file_option(name: str, text: str, **settings: Any) -> Decorator:
    """An option that names a file."""
    return click.option(name, type=FILE, metavar="FILE", help=text, **settings)


Numbers = Mapping[str, tuple[str, str, str]]  # keyword: flag, unit, help


def number_options(table: Numbers) -> Decorator:
    """An option for each number in a table."""
    return group(
        *(
            click.option(flag, name, type=float, metavar=unit, help=text)
            for name, (flag, unit, text) in table.items()
        )
    )


def numbers_of(table: Numbers, options: Options) -> dict[str, Any]:
    """Those of a table's numbers that were given."""
    return {name: options[name] for name in table if options[name] is not None}


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
plot_option = file_option("--plot", "Save a plot as PNG, SVG or PDF.")
report_option = file_option("--report", "Save a self-contained HTML report.")
months_option = click.option(
    "--months", metavar="MONTHS", help="jan, dec-feb or 1,2,3.  [default: all]"
)
climate_option = file_option("--climate", "A built climate, a scatter diagram, or 'zones'.")
seed_option = click.option(
    "--seed", type=click.IntRange(0), default=0, show_default=True, help="Random seed."
)
seakeeping_option = click.option(
    "--seakeeping/--no-seakeeping", default=True, help="Slow down for the bow's motions."
)
currents_option = click.option(
    "--currents/--no-currents", default=True, help="Built in, where your files have none."
)
route_options = group(
    click.option("--from", "origin", metavar="PORT", help="A port, a UN/LOCODE or LAT,LON."),
    click.option("--to", "destination", metavar="PORT", help="The same, for the destination."),
    click.option(
        "--via", multiple=True, metavar="PLACE", help="A port, position or passage on the way."
    ),
    click.option("--avoid", multiple=True, metavar="PASSAGE", help="suez, panama, malacca, ..."),
    click.option("--arctic", is_flag=True, help="Allow the Arctic passages."),
    file_option("--route", "A table of lat and lon, GeoJSON, GPX, RTZ, KML, .rt3 or .route."),
    click.option("--route-name", metavar="NAME", help="One of several routes in that file."),
    click.option("--reverse", is_flag=True, help="Sail the route the other way."),
)
canal_option = click.option(
    "--canal-hours",
    multiple=True,
    metavar="PASSAGE=H",
    help="Hours of convoys, locks and waiting, such as panama=48.",
)
speed_option = click.option(
    "--speed", type=float, metavar="KN", help="Speed to hold.  [default: design]"
)
fuel_option = click.option(
    "--fuel", type=float, metavar="T_PER_DAY", help="The main engine's daily fuel to hold."
)
resistance_option = click.option(
    "--resistance", metavar="METHOD", help="blend, holtrop, hollenbach or kristensen."
)
order_options = group(
    speed_option,
    click.option("--power", metavar="KW|N%", help="Shaft power to hold: kW, or a share of MCR."),
    click.option("--rpm", type=float, metavar="N", help="Revolutions to hold."),
    fuel_option,
)
loading_option = click.option(
    "--loading", metavar="NAME", help="ballast, or a loading in the ship file."
)
model_options = group(
    loading_option,
    click.option(
        "--propulsion",
        metavar="nets|propeller",
        help="Default: nets, unless the file has a propeller.",
    ),
    file_option("--nets", "Nets from `voyage nets train`."),
    click.option("--coefficients", metavar="NAME", help="regression, zelazny or holtrop."),
    resistance_option,
)
ship_options = group(model_options, file_option("--trial", "Calibrate to this speed trial."))
depart_option = click.option(
    "--depart", metavar="DATE", help="Such as 2027-01-05 or '2027-01-05 18:00', in UTC."
)
deadline_option = click.option(
    "--deadline", metavar="DATE", help="A date alone means the end of that day."
)
weather_options = group(
    file_option("--weather", "Forecast or hindcast files to sail through.", multiple=True),
    click.option(
        "--forecast", is_flag=True, help="Sail through ECMWF's latest, from now or from --depart."
    ),
    click.option("--forecast-source", metavar="URL", help="A mirror: aws, google or an address."),
)
record_options = group(
    click.option("--at", metavar="LAT,LON", help="Where a record without a position was taken."),
    click.option("--directions", metavar="from|to|cartesian", help="Where a table does not say."),
)


def position_of(options: Options) -> tuple[float, float] | None:
    """The position that `--at` gives."""
    from voyage.routes.positions import parse_position

    return parse_position(options["at"], "--at") if options["at"] else None


def by_passage(texts: Sequence[str], flag: str, form: str) -> dict[str, float]:
    """The numbers of an option that takes PASSAGE=NUMBER. `form` shows how to write it."""
    numbers: dict[str, float] = {}
    for pair in (pair for text in texts for pair in re.split(r",(?=[^,]*=)", text)):
        name, _, number = (part.strip() for part in pair.partition("="))
        try:
            value = parse_number(number.lower().removesuffix("h" * ("hours" in flag)))
        except ValueError:
            raise InputError(f"{flag} '{pair}': write {form}.") from None
        if numbers.setdefault(name, value) != value:
            raise InputError(f"{flag} gives {name} two values. Keep one.")
    return numbers


def canal_hours_of(options: Options) -> dict[str, float]:
    """The hours that `--canal-hours` gives, by canal or strait."""
    return by_passage(options.get("canal_hours", ()), "--canal-hours", "PASSAGE=HOURS, as suez=20")


def route_of(options: Options, ship: "PreparedShip | None" = None) -> "Route":
    """The route that `route_options` and `canal_option` describe."""
    from voyage.jobs.routing import plan_route

    same = {name: options[name] for name in ("via", "avoid", "reverse", "arctic", "route_name")}
    same |= {"file": options["route"], "canal_hours": canal_hours_of(options), "ship": ship}
    return plan_route(options["origin"], options["destination"], **same)


def order_of(options: Options) -> "Order":
    """The order that `order_options` describe."""
    from voyage.solver.orders import Order

    return Order.parse(options["speed"], options["power"], options["rpm"], options["fuel"])


def season_of(options: Options) -> dict[str, Any]:
    """The keywords that say what weather is sailed in, and how."""
    return {name: options[name] for name in ("months", "climate", "seakeeping", "currents")}


def model_of(options: Options) -> dict[str, Any]:
    """The keywords of `prepare` among the options."""
    names = ("loading", "propulsion", "nets", "coefficients", "trial", "resistance")
    return {name: options[name] for name in names if options.get(name)}


def ship_of(path: str, options: Options) -> "PreparedShip":
    """A ship file, prepared as `ship_options` say."""
    from voyage.jobs.preparation import prepare

    return prepare(path, **model_of(options))


def files_in(options: Options) -> list[str]:
    """The input files that the shared options name."""
    files = [options[name] for name in ("route", "climate", "nets") if options.get(name)]
    if options.get("trial"):
        from trials.records.description import named_files

        files += map(str, named_files(options["trial"])[1].values())
    return files
