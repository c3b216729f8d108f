import json

import numpy as np
import pytest
from pytest import approx

from specimens import route
from voyage import InputError, plan_route
from voyage.routes.files import to_geojson
from voyage.routes.ports import find_place
from voyage.routes.positions import parse_position


def test_the_pacific_is_crossed_without_a_jump():
    pacific = route("Yokohama", "Los Angeles")
    legs = pacific.legs()
    assert pacific.distance_nm == approx(4850, rel=0.02)
    assert 118 < abs(legs.lon).min() < abs(legs.lon).max() <= 180
    assert legs.length.max() <= 120 * 1852
    assert abs(np.diff(pacific.track()[:, 1])).max() < 5
    west, east = to_geojson(pacific)["geometry"]["coordinates"]
    assert (west[-1][0], east[0][0]) == (180, -180)


def test_avoiding_a_strait_goes_round():
    way = plan_route("Singapore", "Jeddah", avoid=["Bab-el-Mandeb"])
    assert way.passages[-3:] == ("south_africa", "gibraltar", "suez")


def test_the_arctic_is_closed_unless_asked_for():
    closed, asked = (
        plan_route("Yokohama", "Rotterdam", avoid=["suez"], arctic=on) for on in (False, True)
    )
    assert max(closed.waypoints)[0] < 60 < 70 < max(asked.waypoints)[0]


def test_via_and_reverse():
    there = plan_route("Santos", "Qingdao", via=["panama"])
    back = plan_route("Santos", "Qingdao", via=["panama"], reverse=True)
    assert there.passages == ("panama",)
    assert (back.name, back.waypoints) == ("Qingdao to Santos", there.waypoints[::-1])


def test_the_corinth_canal_is_too_narrow():
    assert min(plan_route("Piraeus", "38.25,21.6").waypoints)[0] < 36.6


@pytest.mark.parametrize(
    ("ends", "options", "message"),
    [
        (
            ("Singapore", "Piraeus"),
            {"avoid": ["suez", "gibraltar"]},
            "No route exists.*gibraltar, suez",
        ),
        (("Singapore", "Piraeus"), {"avoid": ["sues"]}, "Did you mean 'suez'.*panama"),
        (("Portland", "Rotterdam"), {}, "(?s)AUPTJ.*GBPTL.*45.*122.*43.*70"),
        (("USPWM", "Rotterdam"), {}, "several ports"),
        (("Roterdam", "Santos"), {}, "Did you mean Rotterdam"),
        (("Rotterdam", "NLRTM"), {}, "same place"),
        (("45,90", "Santos"), {}, "inland"),
        (("120,30", "Santos"), {}, "Latitude comes first"),
        (("40.5,40.25-", "Santos"), {}, "not a longitude"),
        (("Santos", None), {}, "Give a route"),
    ],
)
def test_an_impossible_route_is_refused_with_its_cause(ends, options, message):
    with pytest.raises(InputError, match=message):
        plan_route(*ends, **options)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("rotterdam", "NLRTM"),
        ("NL RTM", "NLRTM"),
        ("Antwerp", "BEANR"),
        ("Gdańsk", "PLGDN"),
        ("Victoria, Canada", "CAVIC"),
    ],
)
def test_ports_as_people_type_them(text, code):
    assert find_place(text).locode == code


@pytest.mark.parametrize(
    "text",
    ["-33.9,18.4", "33°54.0'S, 018°24.0'E", "33 54 00 S 18 24 E", "S33.9,E18.4", "-33,9;18,4"],
)
def test_positions_as_people_type_them(text):
    assert parse_position(text, "test") == approx((-33.9, 18.4))


POINTS = ((40.0, -40.0), (41.5, -38.0))
LINE = {"type": "LineString", "coordinates": [point[::-1] for point in POINTS]}
AT = [f'lat="{lat}" lon="{lon}"' for lat, lon in POINTS]


@pytest.mark.parametrize(
    "text",
    [
        "Name;Latitude;Longitude\nA;40°00,0'N;040°00,0'W\nB;41,5;322",
        json.dumps(
            {"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": LINE}]}
        ),
        f'<gpx xmlns="http://www.topografix.com/GPX/1/1">'
        f"<rte><rtept {AT[0]}/><rtept {AT[1]}/></rte></gpx>",
        f"<gpx><trk><trkseg><trkpt {AT[0]}/><trkpt {AT[1]}/></trkseg></trk></gpx>",
        '<?xml version="1.0" encoding="UTF-16"?><route xmlns="http://www.cirm.org/RTZ/1/0"><waypoints>'
        f"<waypoint><position {AT[0]}/></waypoint><waypoint><position {AT[1]}/></waypoint>"
        "</waypoints></route>",
    ],
)
def test_every_route_format_gives_the_same_waypoints(tmp_path, text):
    (tmp_path / "route").write_text(text, encoding="utf-16")
    assert plan_route(file=tmp_path / "route").waypoints == POINTS


@pytest.mark.parametrize(("geometry", "highest"), [("Loxodrome", 50), ("Orthodrome", 51.75)])
def test_an_rtz_leg_keeps_its_geometry(tmp_path, geometry, highest):
    (tmp_path / "r.rtz").write_text(
        '<route><waypoints><waypoint><position lat="50" lon="-50"/></waypoint><waypoint>'
        f'<position lat="50" lon="-10"/><leg geometryType="{geometry}"/>'
        "</waypoint></waypoints></route>"
    )
    assert plan_route(file=tmp_path / "r.rtz").track()[:, 0].max() == approx(highest, abs=0.03)


def test_written_geojson_reads_back(cli):
    shown = cli.json("route show --from Yokohama --to USLAX --geojson pacific.geojson")
    assert cli.json("route show --route pacific.geojson")["distance_nm"] == approx(
        shown["distance_nm"], abs=1
    )


def test_waypoints_across_a_continent_are_warned_of(tmp_path):
    (tmp_path / "r.csv").write_text("lat,lon\n0,-10\n-5,10\n-5,42")
    (warning,) = plan_route(file=tmp_path / "r.csv").warnings
    assert "waypoint 2" in warning
