"""From what a user says of a route to the route."""

from collections.abc import Mapping, Sequence

from shipcore.errors import InputError
from shipcore.reading.files import PathLike
from voyage.jobs.preparation import AnyShip, ready
from voyage.routes.planning import between_places, for_ship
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
    ship: AnyShip | None = None,
    loading: str | None = None,
    route_name: str | None = None,
    canal_hours: Mapping[str, float] | None = None,
) -> Route:
    """The shortest route by sea between two places, or the route in a file.

    Parameters
    ----------
    origin, destination
        Each a port's name, with any state or country after it; a UN/LOCODE; or "LAT,LON".
    via, avoid
        Places, canals and straits to pass in turn; and canals and straits to keep out of.
    file, route_name
        A route file, in place of the above; and the name or number of one of several routes in it.
    reverse
        Whether to sail it the other way.
    arctic
        Whether the Arctic is open.
    ship, loading
        A ship as for `service_speed`, whose size closes canals and straits. Without one, a job
        plans the route again for a ship that does not fit it.
    canal_hours
        Hours of convoys, locks and waiting by canal or strait, in place of the usual ones.

    Returns
    -------
    The `Route`.
    """
    via, avoid = ([names] if isinstance(names, str) else names for names in (via, avoid))
    if file and (origin or destination or via or avoid):
        raise InputError("Give either a route file or --from and --to, not both.")
    if route_name and not file:
        raise InputError("--route-name picks one of the routes in a file. Give --route FILE too.")
    if loading and ship is None:
        raise InputError("--loading needs a ship. Give --ship too.")
    prepared = None if ship is None else ready(ship, loading)
    if file:
        from voyage.routes.formats.reading import read_route

        route = read_route(file, route_name)
    elif origin and destination:
        route = between_places(origin, destination, via, avoid, arctic, prepared)
    else:
        raise InputError("Give a route: --from PORT --to PORT, or --route FILE.")
    return for_ship(route.reversed() if reverse else route, prepared, canal_hours)
