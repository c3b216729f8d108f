"""Files as released still open. Never regenerate `stored/`; add to it."""

import json
from pathlib import Path

import pytest
from pytest import approx

import nets
import trials
import voyage
import weather_data
from nets.fleet_file import read_fleet
from voyage.jobs.studies.running import read_results

V1 = Path(__file__).parent / "stored" / "v1"


def test_a_ship_with_every_key():
    ship = voyage.prepare(V1 / "ship.toml", loading="ballast")
    assert (ship.hull.draught, ship.engine.mcr, ship.propeller.diameter) == (5, 5720e3, 5.2)


def test_a_trial_and_its_runs():
    contract = trials.analyse(V1 / "trial.toml").contract
    assert contract.speed_at_contract_power_kn == approx(14.01, abs=0.03)


def test_a_fleet_and_nets():
    assert len(read_fleet(V1 / "fleet.csv")[0]) == 3
    stored = nets.read_nets(V1 / "nets.json")
    ship = voyage.prepare(V1 / "plain-ship.toml", nets=stored)
    assert ship.propulsion_model == "nets"
    assert ship.propulsion.thrust(7.0, 2.2) == approx(523e3, rel=0.02)


@pytest.mark.parametrize("name", ["route.csv", "route.geojson", "route.gpx", "route.rtz"])
def test_routes(name):
    assert voyage.plan_route(file=V1 / name).distance_nm == approx(640.5, abs=0.5)


def test_a_weather_table_and_the_climate_built_from_it(tmp_path):
    rebuilt = weather_data.build_climate(V1 / "weather.csv", tmp_path / "c.nc", at=(46, -8)).file
    for climate in (V1 / "climate.nc", rebuilt):
        (january,) = weather_data.describe_place(46, -8, climate).by_month
        assert (january.mean_wind_speed_ms, january.mean_wave_height_m) == approx(
            (8.06, 2.31), abs=0.01
        )


def test_a_scatter_diagram():
    months = weather_data.describe_place(45, -30, V1 / "scatter.csv").by_month
    assert sum(month.mean_wave_height_m for month in months) / 12 == approx(2.36, abs=0.03)


def test_a_study_still_gives_every_column_of_its_stored_result():
    stored, fresh = read_results(V1 / "study-result.csv"), voyage.study(V1 / "study.toml")
    assert set(stored) <= set(fresh)
    through_water = "mean_speed_through_water_kn"  # that run had no current, and other waves
    assert fresh[through_water].tolist() == approx(stored[through_water].tolist(), rel=0.05)


def test_a_result_still_has_every_stored_key():
    stored = json.loads((V1 / "speed-result.json").read_text("utf-8"))
    route = voyage.plan_route(file=V1 / "route.csv")
    assert set(stored) <= set(voyage.service_speed(V1 / "plain-ship.toml", route).to_dict())
