"""From what a user says of a route to the route."""

from collections.abc import Sequence

from shipcore.errors import InputError
from shipcore.reading.files import PathLike
from voyage.routes.lanes import along_lanes
from voyage.routes.route import Route


def plan_route(
    origin: str | None = None,
    destination: str | None = None,
    *,
    via: Sequence[str] = (),
    avoid: Sequence[str] = (),
    file: PathLike | None = None,
    reverse: bool = False,
    arctic: bool = False,
) -> Route:
    """A route along shipping lanes between two places, or the route in a file.

    Parameters
    ----------
    origin, destination
        Each a port's name, its UN/LOCODE or "LAT,LON".
    via, avoid
        Places, canals and straits to pass in turn; and canals and straits to keep out of.
    file
        A route file, in place of the above.
    reverse
        Whether to sail it the other way.
    arctic
        Whether the Arctic is open.

    Returns
    -------
    The `Route`.
    """
    via, avoid = ([names] if isinstance(names, str) else names for names in (via, avoid))
    if file and (origin or destination or via or avoid):
        raise InputError("Give either a route file or --from and --to, not both.")
    if file:
        from voyage.routes.files import read_route

        route = read_route(file)
    elif origin and destination:
        route = along_lanes(origin, destination, via, avoid, arctic)
    else:
        raise InputError("Give a route: --from PORT --to PORT, or --route FILE.")
    return route.reversed() if reverse else route
