"""Routes in files: a table of waypoints, GeoJSON, GPX and RTZ."""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from shipcore.errors import InputError
from shipcore.reading.files import FORMAT_VERSION, PathLike, decode, read_bytes
from shipcore.reading.sheets import WORKBOOK_MARKS
from shipcore.reading.tables import Column, read_table
from shipcore.units import ANGLE_UNITS, SPEED_UNITS
from voyage.routes.positions import format_position, parse_coordinate
from voyage.routes.route import MAX_WAYPOINTS, Route
from weather_data.seas import FAR_INLAND, sea_map
from weather_data.sphere import wrap_longitude

LIMIT_MB = 20
Point = tuple[float, float]
_DEGREES = dict.fromkeys(("deg", "degrees", "degn", "dege", "dd"), 1.0)
_COLUMNS = (
    Column("lat", "latitude", _DEGREES, required=True),
    Column("lon", "longitude,long,lng", _DEGREES, required=True),
    Column("current_kn", "current speed,drift", SPEED_UNITS),
    Column("current_direction_deg", "current towards,current set,set", ANGLE_UNITS),
)


def read_route(path: PathLike) -> Route:
    """A route from any of the formats, told apart by content."""
    content = read_bytes(path, LIMIT_MB)
    text = "" if content.startswith(WORKBOOK_MARKS) else decode(content, path).strip()
    currents, notes = None, list[str]()
    if text.startswith("{"):
        points = _geojson(text, path)
    elif text.startswith("<"):
        points = _xml(text, path)
    else:
        points, currents = _table(path, notes)
    if len(points) > MAX_WAYPOINTS:
        raise InputError(f"{path}: more than {MAX_WAYPOINTS} waypoints. Thin the track.")
    route = Route(Path(path).name, tuple(points), currents=currents)
    return replace(route, warnings=(*notes, *_over_land(route)))


def _point(lat: object, lon: object, where: str) -> Point:
    return parse_coordinate(str(lat), "latitude", where), parse_coordinate(
        str(lon), "longitude", where
    )


def _table(path: PathLike, notes: list[str]) -> tuple[list[Point], tuple[Point, ...] | None]:
    table = read_table(path, _COLUMNS, LIMIT_MB)
    cells = zip(table.texts("lat"), table.texts("lon"), strict=True)
    points = [_point(lat, lon, table.where(row)) for row, (lat, lon) in enumerate(cells)]
    if "current_kn" not in table and "current_direction_deg" not in table:
        return points, None
    speed = table.within("current_kn", 0, 10, np.nan if "current_kn" in table else None)
    if np.isnan(speed).any():
        notes.append(
            f"{path}: {np.isnan(speed).sum()} waypoints have no current, and count as slack."
        )
    speed = np.nan_to_num(speed)
    towards = table.within("current_direction_deg", -360, 360, np.nan)
    for row in np.flatnonzero(np.isnan(towards) & (speed > 0))[:1]:
        raise InputError(f"{table.where(row)}: add current_direction_deg, towards which it sets.")
    towards = np.nan_to_num(towards)
    return points, tuple(zip(speed * np.sin(towards), speed * np.cos(towards), strict=True))


def _geometries(node: Any) -> Iterator[dict[str, Any]]:
    for child in node.get("features") or node.get("geometries") or []:
        yield from _geometries(child)
    if node.get("geometry"):
        yield from _geometries(node["geometry"])
    if "coordinates" in node:
        yield node


def _geojson(text: str, path: PathLike) -> list[Point]:
    try:
        lines, spots = [], []
        for shape in _geometries(json.loads(text)):
            parts = shape["coordinates"]
            lines += {"LineString": [parts], "MultiLineString": parts}.get(shape["type"], [])
            spots += {"Point": [parts], "MultiPoint": parts}.get(shape["type"], [])
        parts = [[(point[1], point[0]) for point in line] for line in lines or [spots]]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{path}: not valid GeoJSON ({error}). Export it again.") from None
    where = f"{path} (GeoJSON alone puts longitude first)"
    return _joined([[_point(lat, lon, where) for lat, lon in part] for part in parts], path)


def _joined(parts: list[list[Point]], path: PathLike) -> list[Point]:
    """Several lines as one, if each begins where the last one ends."""
    parts = [part for part in parts if part]
    for before, after in pairwise(parts):
        (lat, lon), (next_lat, next_lon) = before[-1], after[0]
        if math.hypot(next_lat - lat, wrap_longitude(next_lon - lon)) > 0.5:
            raise InputError(f"{path}: it holds {len(parts)} separate lines. Keep only one.")
    return [point for part in parts for point in part]


def _xml(text: str, path: PathLike) -> list[Point]:
    if "<!ENTITY" in text:
        raise InputError(f"{path}: XML entities are not read. Export it as plain GPX or RTZ.")
    try:
        root = ElementTree.fromstring(re.sub(r"^<\?xml[^>]*>", "", text))
    except ElementTree.ParseError as error:
        raise InputError(f"{path}: not valid GPX or RTZ ({error}). Export it again.") from None

    def points(parent: ElementTree.Element, tag: str) -> list[Point]:
        found = enumerate(parent.iterfind(f".//{{*}}{tag}"), 1)
        return [_point(at.get("lat"), at.get("lon"), f"{path}, point {n}") for n, at in found]

    if waypoints := root.findall(".//{*}waypoint"):
        return _rtz(root, waypoints, points(root, "position"), path)
    for line, tag in (("rte", "rtept"), ("trk", "trkpt")):
        if joined := _joined([points(part, tag) for part in root.iterfind(f"{{*}}{line}")], path):
            return joined
    return points(root, "wpt")


def _rtz(
    root: ElementTree.Element, waypoints: list[ElementTree.Element], at: list[Point], path: PathLike
) -> list[Point]:
    """An RTZ leg belongs to the waypoint at its end, and is a rhumb line unless it says not."""
    if len(at) != len(waypoints) or len(at) > MAX_WAYPOINTS:
        raise InputError(f"{path}: it needs one position a waypoint, {MAX_WAYPOINTS} at most.")

    def geometry(parent: ElementTree.Element | None, otherwise: str) -> str:
        leg = None if parent is None else parent.find("{*}leg")
        return otherwise if leg is None else leg.get("geometryType", otherwise)

    usual = geometry(root.find(".//{*}defaultWaypoint"), "Loxodrome")
    points = at[:1]
    for waypoint, (start, end) in zip(waypoints[1:], pairwise(at), strict=True):
        if geometry(waypoint, usual) != "Orthodrome":
            east = float(wrap_longitude(end[1] - start[1]))
            shares = np.linspace(0, 1, math.ceil(abs(east) / 3) + 1)[1:-1]
            low, high = np.arcsinh(np.tan(np.radians([start[0], end[0]])))
            lat = np.degrees(np.arctan(np.sinh(low + shares * (high - low))))
            points += zip(
                lat.tolist(), wrap_longitude(start[1] + shares * east).tolist(), strict=True
            )
        points.append(end)
    return points


def _over_land(route: Route) -> tuple[str, ...]:
    warnings = []
    for number, (start, end) in enumerate(pairwise(route.waypoints), 1):
        if abs(start[0] - end[0]) + abs(wrap_longitude(start[1] - end[1])) > 0.5:
            lat, lon = Route(route.name, (start, end)).track(15).T
        else:
            lat, lon = np.array([start, end]).T
        if (sea_map().surface_at(lat, lon) == FAR_INLAND).any():
            warnings.append(
                f"The leg from waypoint {number} ({format_position(*start)}) to {number + 1} "
                f"({format_position(*end)}) crosses land. Add waypoints round it."
            )
    more = [f"{len(warnings) - 5} more legs cross land."] if len(warnings) > 5 else []
    return (*warnings[:5], *more)


def to_geojson(route: Route) -> dict[str, Any]:
    """The route as a GeoJSON feature, cut at 180° as RFC 7946 asks."""
    lines: list[list[list[float]]] = [[]]
    track = route.track()
    turns = np.floor((track[:, 1] + 180) / 360)
    for index, (lat, lon) in enumerate(track):
        if index and turns[index] != turns[index - 1]:
            last_lat, last_lon = track[index - 1]
            edge = 360 * max(turns[index], turns[index - 1]) - 180
            crossing = last_lat + (lat - last_lat) * (edge - last_lon) / (lon - last_lon)
            lines[-1].append([edge - 360 * turns[index - 1], crossing])
            lines.append([[edge - 360 * turns[index], crossing]])
        lines[-1].append([lon - 360 * turns[index], lat])
    parts = [np.round(line, 6).tolist() for line in lines]
    kind, coordinates = ("MultiLineString", parts) if parts[1:] else ("LineString", parts[0])
    return {
        "type": "Feature",
        "properties": {
            "format_version": FORMAT_VERSION,
            "name": route.name,
            "distance_nm": round(route.distance_nm, 1),
        },
        "geometry": {"type": kind, "coordinates": coordinates},
    }
