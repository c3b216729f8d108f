"""Weather tables in their providers' layouts. The values are made up."""

import numpy as np
import pytest
from pytest import approx

from shipcore import InputError
from shipcore.reading.dates import parse_times
from weather_data import build_climate
from weather_files import at_a_point

MARINE = """\
latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
-35.0,25.0,0.0,7200,Africa/Johannesburg,GMT+2

time,wave_height (m),wind_wave_height (m),wind_wave_direction (°),wind_wave_period (s),\
swell_wave_height (m),swell_wave_direction (°),swell_wave_peak_period (s),\
ocean_current_velocity (km/h),ocean_current_direction (°)
2026-03-01T00:00,2.5,1.5,90,4.5,2.0,220,10,3.704,245
2026-03-01T03:00,2.5,1.5,90,4.5,2.0,220,10,3.704,245
"""
CAPE = {"lat": -35.0, "lon": 25.0}


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return tmp_path / "table.csv"

    return write


def start(path):
    return build_climate(path, path.with_suffix(".nc")).start


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text,
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text + "\ntime,wave_height_max (m)\n2026-03-01,9.9\n",
    ],
)
def test_open_meteos_table_keeps_its_place_clock_swell_and_current(table, saved):
    path = table(saved(MARINE))
    assert at_a_point(path, **CAPE)[0] == approx(
        {
            "wave_height": 2.5,
            "sea_height": 1.5,
            "sea_direction": 90,
            "sea_period": 4.5,
            "swell_height": 2,
            "swell_direction": 220,
            "swell_period": 8.1,
            "current_speed": 2 * 1852 / 3600,
            "current_direction": 245,
        }
    )
    assert start(path) == "2026-02-28T22:00Z"


@pytest.mark.parametrize(
    "times", [("1772323200", "1772334000"), ("2026-03-01T00:00Z", "2026-03-01T03:00Z")]
)
def test_a_time_that_is_already_utc_is_not_moved(table, times):
    text = MARINE.replace("2026-03-01T00:00", times[0]).replace("2026-03-01T03:00", times[1])
    assert start(table(text)) == "2026-03-01T00:00Z"


def test_each_location_has_its_own_place_and_a_second_swell_adds(table):
    path = table(
        "location_id,latitude,longitude,utc_offset_seconds\n0,-35,25,0\n1,46,-25,0\n\n"
        "location_id,time,swell_wave_height (ft),secondary_swell_wave_height (ft),"
        "wind_speed_10m (mp/h)\n"
        "0,2026-03-01T00:00,3,4,10\n1,2026-03-01T00:00,6,8,20\n"
    )
    read, _ = at_a_point(path, **CAPE)
    assert (read["swell_height"], read["wind_speed"]) == approx((1.524, 4.4704))
    assert at_a_point(path)[0]["swell_height"] == approx(3.048)


def test_a_table_of_one_variable_is_not_mistaken_for_the_rows_above_it(table):
    path = table("latitude,longitude\n46,-25\n\ntime,wave_height (m)\n2026-03-01T00:00,2\n")
    assert at_a_point(path)[0] == {"wave_height": 2}
    with pytest.raises(InputError, match="row 2, latitude"):
        at_a_point(table(path.read_text().replace("46,", "146,")))


@pytest.mark.parametrize(("heights", "wind"), [((10, 100), 10), ((50, 100), 50 * 0.2**0.11)])
def test_nora3s_table_gives_the_wind_nearest_10_m(table, heights, wind):
    names = [f"wind_speed_{height}m" for height in heights]
    path = table(
        "#NORA3_wind_sub;LONGITUDE:-25.0;LATITUDE:46.0\n#Variable_name;standard_name;units\n"
        + "".join(f"#{name};wind_speed;m/s\n" for name in names)
        + f"time,{','.join(names)}\n"
        + "".join(f"2021-01-01 0{hour}:00:00,{heights[0]},{heights[1]}\n" for hour in range(3))
    )
    read, log = at_a_point(path)
    assert read == approx({"wind_speed": wind})
    assert ["wind_speed_100m" in warning for warning in log.warnings] == [True]


def test_a_wind_without_a_unit_may_be_open_meteos(table):
    _, log = at_a_point(table("date,wind_speed_10m\n2026-03-01 00:00,20\n"), at=(46, -25))
    assert "km/h" in log.warnings[0]


def test_a_spotter_on_its_mooring_is_one_station_with_directions_from(table):
    spectrum = ",".join(f"direction_{n}" for n in range(39))
    rows = (
        f"{1630901521 - 10800 * n} ,0.9 ,5 ,287 ,35 ,{46 + n / 1e4} ,{-25 - n / 1e4}" + ",1" * 39
        for n in range(9)
    )
    path = table(
        "Epoch Time ,Significant Wave Height (m) ,Mean Period (s) ,Mean Direction (deg) ,"
        f"Mean Directional Spread (deg) ,Latitude (deg) ,Longitude (deg) ,{spectrum}\n"
        + "\n".join(rows)
    )
    summary = build_climate(path, path.with_suffix(".nc"))
    assert (summary.cells, summary.records, summary.end) == (1, 9, "2021-09-06T04:12Z")
    assert "direction_0 to direction_38" in summary.warnings[0]
    assert at_a_point(path)[0]["wave_direction"] == 287


def test_a_drifting_buoy_loses_no_record(table):
    rows = (f"2027-01-{day:02},46,{-25 + day / 5},2" for day in range(1, 21))
    path = table("time,lat,lon,hs\n" + "\n".join(rows))
    assert build_climate(path, path.with_suffix(".nc")).records == 20


@pytest.mark.parametrize(
    ("header", "value", "period"), [("tp", 0.001, None), ("tp (mm)", 4, None), ("Tp", 10, 8.1)]
)
def test_rain_in_a_table_is_no_peak_period(table, header, value, period):
    path = table(f"valid_time,swh,u10,v10,u100,v100,{header}\n2027-01-01,2,3,4,5,6,{value}\n")
    read, _ = at_a_point(path, at=(46, -25))
    assert (read["wind_east"], read.get("wave_period")) == (3, period and approx(period))


def test_ten_digits_are_seconds_or_a_stamp_by_the_whole_column():
    seconds = [1800010100 + 3600 * n for n in range(50)]
    assert parse_times([str(n) for n in seconds], str).tolist() == seconds
    assert np.diff(parse_times(["2027010100", "2027010106"], str)) == 6 * 3600
    with pytest.raises(InputError, match="2027130112"):
        parse_times(["2027010100", "2027010106", "2027130112"], str)
