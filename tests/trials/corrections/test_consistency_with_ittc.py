"""Each correction against a value worked out from ITTC 7.5-04-01-01.2, and without its cause."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.special import i1, k1

import trials
from shipcore import physics
from shipcore.units import GRAVITY as G
from specimens import with_propeller
from trials.corrections import water, waves, wind
from trials.corrections.powering import LoadVariation, by_open_water
from trials.planning.simulation import Scenario, simulate_runs
from trials.records.description import ConditionKeys, Corrections, WaveResponse
from trials.records.runs import Layout

SHIP = with_propeller("handysize")
HULL = replace(SHIP.hull, entrance=25.0, midship=0.99, wetted_surface=4700.0, length_wl=140.0)
ON_TRIAL = replace(SHIP, calm=replace(SHIP.calm, estimate=replace(SHIP.calm.estimate, hull=HULL)))
CALM = Scenario(wind_ms=0, tide_kn=0, mean_current_kn=0, speed_noise_kn=0, power_noise_percent=0)
TRIAL = simulate_runs(SHIP, CALM, 0).trial


def in_waves(angle_deg, period=4.0):
    runs = TRIAL.runs
    height = np.array([[1.0], [0.0]]) * np.ones(8)
    return replace(
        runs,
        wave_height=height,
        wave_period=0 * height + period,
        wave_angle=0 * height + math.radians(angle_deg),
    )


def test_true_wind_is_averaged_over_the_double_run_and_brought_to_10_m():
    runs = replace(
        TRIAL.runs.take(np.arange(2)), heading=np.array([0, np.pi]), ground_speed=np.full(2, 7.0)
    )
    runs = replace(runs, wind_speed=np.array([19.0, 1.0]), wind_angle=np.array([0, np.pi]))
    true = wind.true_wind(runs, Layout.of(runs), 30, 7)
    assert true == approx((12 + 8) / 2 * 0.854751, rel=1e-5)
    assert wind.relative_wind(runs, true)[0] == approx([15.54751, 1.54751], rel=1e-4)


def test_wind_resistance_equation_24():
    windage = replace(SHIP.windage, frontal_area=300)
    assert wind.air_resistance(windage, np.array(20.0), np.radians(40), 1.225) == approx(
        0.5 * 1.225 * 400 * 0.58 * 300
    )


def test_stawave_1_equation_d31():
    assert physics.stawave1(1.5, breadth=23, bow_length=25) == approx(31_184, rel=1e-4)


def test_stawave_2_at_resonance_equations_d21_to_d29():
    froude = 7 / math.sqrt(G * 138)
    omega = 1.17 * froude**-0.143 / (math.sqrt(138 / G) * 0.25 ** (1 / 3))
    motion = 4 * 23**2 / 138 * 60.3 * 0.804**1.34 * froude**1.5 * math.exp(-3.5 * froude)
    depth = 1.5 * omega**2 / G * 8.5
    reflected = (math.pi * i1(depth)) ** 2 / ((math.pi * i1(depth)) ** 2 + k1(depth) ** 2)
    reflection = (
        23 / 2 * reflected * (0.692 * (7 / math.sqrt(G * 8.5)) ** 0.769 + 1.81 * 0.804**6.95)
    )
    assert waves.stawave2(HULL, 7.0, np.array(omega)) == approx(1025 * G * (motion + reflection))


def test_short_wave_reflection_equations_d12_to_d20():
    steepness = 23 / 25  # for a parabolic bow, D-16 integrates to 1 − ln(1 + s²)/s²
    assert waves.bluntness(HULL, 0.0) == approx(
        1 - math.log(1 + steepness**2) / steepness**2, rel=1e-4
    )
    force = waves.reflection(HULL, 7.0, np.array(3.0), np.array(0.0), head_bluntness=0.1)
    assert force == approx(0.5 * 1025 * G * 23 * 0.1 * (1 + 37 * 7 / math.sqrt(G * 138)))


def test_a_level_response_table_integrates_to_an_eighth_of_the_height_squared():
    keys = Corrections(
        wave_response=WaveResponse(wavelength_over_length=(0.1, 10), resistance=(2, 2))
    )
    force = waves.wave_resistance("table", keys, ON_TRIAL, in_waves(30), np.full(8, 7.0))
    assert force == approx(2 * 1025 * G * 23**2 / 138 / 8, rel=5e-3)


@pytest.mark.parametrize("method", ["stawave1", "stawave2", "snnm", "reflection"])
def test_wave_methods_agree_in_size_and_keep_to_their_headings(method):
    ahead, abeam, calm = (
        waves.wave_resistance(method, Corrections(), ON_TRIAL, runs, np.full(8, 7.0))[0]
        for runs in (in_waves(0), in_waves(70), TRIAL.runs)
    )
    assert 10e3 < ahead < 30e3
    assert (abeam > 0) == (method in ("snnm", "reflection"))
    assert calm == 0


def test_swell_adds_to_the_wind_sea():
    sea = in_waves(0)
    both = replace(sea, wave_height=np.ones((2, 8)))
    alone, summed = (
        waves.wave_resistance("stawave2", Corrections(), ON_TRIAL, r, np.full(8, 7.0))
        for r in (sea, both)
    )
    assert summed / alone == approx(2, rel=0.05)


def test_a_wave_method_outside_its_limits_is_warned_of():
    keys = TRIAL.keys.model_copy(update={"corrections": Corrections(waves="stawave1")})
    warnings = trials.analyse(replace(TRIAL, keys=keys, runs=in_waves(0, period=9))).warnings
    assert "range of the wave method stawave1" in " ".join(warnings)


def test_cold_dense_water_adds_resistance_equation_32():
    assert physics.water_viscosity(5, 1025) == approx(1.5614e-6, rel=0.011)  # the ITTC's table
    friction = [
        0.075 / (math.log10(7 * 140 / nu) - 2) ** 2
        for nu in (physics.water_viscosity(5, 1028), 1.1883e-6)
    ]
    expected = 4e5 * 3 / 1025 + 0.5 * 1028 * 4700 * 49 * (friction[0] - friction[1])
    assert water.water_resistance(HULL, 7.0, 4e5, 5, 1028, 1025) == approx(expected)
    assert water.water_resistance(HULL, 7.0, 4e5, 15, 1025, 1025) == approx(0, abs=1e-6)


def test_lackenby_equation_36():
    assert physics.lackenby_speed_loss(7.0, depth=20, midship_area=0.99 * 23 * 8.5) / 7 == approx(
        0.1242 * (0.4838625 - 0.05) + 3.34e-4, rel=1e-3
    )
    assert physics.lackenby_speed_loss(7.0, depth=500, midship_area=0.99 * 23 * 8.5) == approx(
        0, abs=1e-9
    )


def test_raven():
    ship = {"length": 138, "draught": 8.5, "volume": HULL.volume, "efficiency": 0.7}
    ship |= {"waterplane_area": 0.88 * 138 * 23, "viscous_resistance": 2.5e5}
    sinkage = 1.46 * 21691.1 / 138**2 * (0.28845 - 0.12871)
    expected = 4e6 / (1 + sinkage / (0.88 * 138 * 23) * 138 * 23 * 0.88 * 0.88 / (0.804 * 8.5)) ** (
        2 / 3
    )
    expected -= 2.5e5 * 0.57 * 0.21618 * 7 / 0.7
    assert physics.raven_deep_water_power(7.0, 4e6, depth=20, **ship) == approx(expected, rel=1e-4)
    assert physics.raven_deep_water_power(7.0, 4e6, depth=5000, **ship) == approx(4e6, rel=1e-5)


def test_admiralty_equation_37():
    assert physics.admiralty_power(4000, 1.02, 1) == approx(3947.54, rel=1e-5)


def test_direct_power_method():
    load = LoadVariation(0.7, -0.2, 0.25)
    power = load.direct_power(4000, 50, 7)
    assert power == approx((3500 + math.sqrt(3500**2 - 1.6e6)) / 2)
    assert load.rps_at(2.0, 4000, power) == approx(1.91258, rel=1e-4)
    assert load.direct_power(4000, 0, 7) == 4000


def test_load_variation_from_the_propeller_agrees_with_its_open_water_curves():
    speed, power = np.array([7.0]), np.array([4e6])
    rps = SHIP.propulsion.rps_for_power(speed, power)
    exact, exact_rps = by_open_water(SHIP.propulsion, power, rps, 3e4)
    load = LoadVariation.of(SHIP, speed, exact)
    assert load.direct_power(power, 3e4, speed) == approx(exact, rel=1.5e-3)
    assert load.rps_at(rps, power, exact) == approx(exact_rps, rel=1.5e-3)


def test_recorded_drift_and_rudder_are_priced():
    runs = replace(TRIAL.runs, rudder=np.full(8, 0.1), drift=np.zeros(8))
    run = trials.analyse(replace(TRIAL, runs=runs)).runs[0]
    inflow = float(SHIP.propulsion.inflow(runs.ground_speed[0]))
    bare = (
        0.61
        * 0.5
        * 1025
        * SHIP.steering.rudder_area
        * 6.13
        * 1.8
        / 4.05
        * (1.1 * inflow * math.sin(0.1)) ** 2
    )
    assert 1.5 < 1e3 * run.corrections_kilonewtons["rudder"] / bare < 3  # the race about doubles it
    hull = 0.5 * 1025 * 138 * 8.5 * 49 * 0.01 * (0.18 - 1.15 * 0.134 - 0.01 * (1.1 - 6.68 * 0.134))
    assert SHIP.steering.drift_resistance(7.0, 0.1) == approx(hull)


def test_in_ideal_conditions_every_correction_vanishes():
    for run in trials.analyse(TRIAL).runs:
        assert list(run.corrections_kw.values()) == approx([0] * 8, abs=0.05)
        assert (run.current_kn, run.shallow_water_kn) == approx((0, 0), abs=2e-3)


@pytest.mark.parametrize(
    ("conditions", "method", "limit"),
    [
        ({"water_depth_m": 20}, "lackenby", "depth"),
        ({"water_depth_m": 20}, "raven", "depth"),
        ({"displacement_volume_m3": 22500}, "lackenby", "displacement"),
        ({"water_temperature_c": 2}, "lackenby", None),
    ],
)
def test_a_handicap_on_the_day_is_credited_and_shown_against_its_limit(conditions, method, limit):
    update = {
        "conditions": ConditionKeys(**conditions),
        "corrections": Corrections(shallow_water=method),
    }
    ideal, result = (
        trials.analyse(TRIAL),
        trials.analyse(replace(TRIAL, keys=TRIAL.keys.model_copy(update=update))),
    )
    assert (
        0.05
        < result.contract.speed_at_contract_power_kn - ideal.contract.speed_at_contract_power_kn
        < 1
    )
    assert [row.name for row in result.limits if not row.met] == [limit] * bool(limit)
    for run in result.runs:
        assert run.measured["power_kw"] - sum(run.corrections_kw.values()) == approx(run.power_kw)
        through = run.measured["speed_over_ground_kn"] - run.current_kn + run.shallow_water_kn
        assert through == approx(run.speed_through_water_kn)
