from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import trials
from nets.preparation import prepare_ship
from shipcore.reading.dates import iso_time
from shipcore.units import HOUR, KNOT
from specimens import with_propeller
from trials.corrections.conditions import trial_conditions
from trials.corrections.current import predicted_current, wind_drift
from trials.curve.reduction import reduce_runs
from trials.methods import METHODS
from trials.methods.classic import schoenherr_thrust
from trials.methods.standard import binomial_weights
from trials.planning.plan import speed_errors_kn
from trials.planning.simulation import Scenario, simulate_runs
from trials.records.description import CurrentKeys
from trials.tides.constituents import PERIODS_H, TIDE_TYPES, harmonics

VLCC = with_propeller("vlcc")
# Toki (2016), section 3.1: his hull, wind, tide, settings and 16 nm approach.
TOKI = Scenario(
    settings_percent=(50, 70, 85, 100),
    tide="m2",
    speed_noise_kn=0,
    power_noise_percent=0,
    wake_shift=0,
)


def rms_errors(scenario, seeds=range(12)):
    errors = [speed_errors_kn(VLCC, scenario, seed) for seed in seeds]
    return {
        name: np.sqrt(np.mean([each[name] ** 2 for each in errors if name in each]))
        for name in errors[0]
    }


@pytest.mark.parametrize(("runs", "worst"), [(2, 0.5), (3, 0.25), (4, 0.125)])
def test_tokis_error_law_for_the_mean_of_means(runs, worst):
    phases = np.linspace(0, 2 * np.pi, 721)[:, None] + np.arange(runs) * 2 * np.pi * 2 / 12
    assert abs((-1.0) ** np.arange(runs) * np.sin(phases) @ binomial_weights(runs)).max() == approx(
        worst, rel=1e-3
    )


def test_the_whole_mean_of_means_method_obeys_that_law():
    steady = replace(
        TOKI, settings_percent=(75, 75), wind_ms=0, tide_kn=1, interval_minutes=60 * 12.4206 / 6
    )
    errors = [
        speed_errors_kn(VLCC, replace(steady, tide_phase_deg=phase), 0)
        for phase in range(0, 360, 15)
    ]
    assert max(abs(error["mean-of-means"]) for error in errors) == approx(0.125, abs=0.005)


def test_tokis_ranking_of_the_methods():
    rms = rms_errors(TOKI)
    assert rms["toki"] < 0.01
    assert rms["toki"] < rms["taniguchi-tamura-improved"] < rms["taniguchi-tamura"]
    assert max(rms["taniguchi-tamura"], rms["bsra"]) < min(rms["mean-of-means"], rms["schoenherr"])


def test_tokis_table_3_a_diurnal_tide_defeats_a_semi_diurnal_fit():
    assert max(TIDE_TYPES["diurnal"], key=TIDE_TYPES["diurnal"].get) == "K1"
    semi, diurnal = (
        rms_errors(replace(TOKI, tide=tide))["iterative"] for tide in ("semi-diurnal", "diurnal")
    )
    assert diurnal > 1.5 * semi


def test_tokis_current_forms_fit_his_tide_better_in_his_order():
    """Section 5.1.4: over 14 hours, equation 2.3 misses by several times more than 5.3 and 5.4."""
    hours, misses = np.arange(8) * 2.0, []
    for seed in range(20):
        tide = simulate_runs(VLCC, replace(TOKI, tide="semi-diurnal", interval_minutes=120), seed)
        current = tide.currents * tide.trial.runs.sign
        forms = harmonics(hours), harmonics(hours, ("M2", "S2")), harmonics(hours, trend=True)
        misses.append(
            [np.std(current - form @ np.linalg.lstsq(form, current)[0]) for form in forms]
        )
    plain, two_tides, trend = np.mean(misses, axis=0)
    assert plain > 2 * max(two_tides, trend)


def test_tokis_method_follows_a_trial_of_more_than_a_day():
    long = replace(TOKI, tide="semi-diurnal", settings_percent=(50, 50, 70, 70, 85, 85, 100, 100))
    assert np.ptp(simulate_runs(VLCC, long, 0).trial.runs.time) > 24 * HOUR
    assert rms_errors(long, range(4))["toki"] < 0.02


@pytest.mark.parametrize(("coefficient", "share"), [(0.8, 1.0), (1.0, 0.8)])
def test_tokis_torque_check_shows_his_over_correction(coefficient, share):
    def with_wind(value):
        table = {"angle_deg": [0, 90, 180], "resistance": [value, 0, -value]}
        return VLCC.ship.changed({"windage.coefficients": table})

    trial = simulate_runs(prepare_ship(with_wind(0.8)), TOKI, 0).trial
    result = trials.analyse(trial, "toki", ship=with_wind(coefficient))
    assert result.details["torque_check_share"] == approx(share, abs=0.05)
    assert ("over-corrected" in " ".join(result.warnings)) == (share < 1)


@pytest.mark.parametrize("method", METHODS)
def test_in_a_steady_current_and_no_wind_every_method_recovers_the_truth(method):
    steady = replace(TOKI, wind_ms=0, tide_kn=0, mean_current_kn=0.3, current_meter_kn=0)
    assert speed_errors_kn(VLCC, steady, 0)[method] == approx(0, abs=0.01)


def test_schoenherrs_equation_is_exact_on_his_own_assumption():
    wind = np.array([[200.0, -9.0], [150, 20]])
    assert schoenherr_thrust(0.18 + 1e-4 * wind, wind) == approx(0.18)
    trial = simulate_runs(VLCC, TOKI, 0).trial
    assert "should not be used" in " ".join(trials.analyse(trial, "schoenherr").warnings)


def schmiechens_world(count, step_s, accelerating):
    """Samples that obey his laws: P = p₀n³ − p₁n²V, a cubic current, and a·V³ + b·|W|W·V."""
    trial = simulate_runs(VLCC, replace(TOKI, wind_ms=0), 0).trial
    runs, index = trial.runs.take(np.zeros(count, int)), np.arange(count)
    time = index * step_s + (index >= count / 2) * 1800.0 * accelerating
    sign = np.where(index < count / 2, 1.0, -1) if accelerating else (-1.0) ** index
    phase = 2 * np.pi * time / (2400 if accelerating else 5.3 * step_s)
    speed, gain = 7.5 + 0.4 * np.sin(phase), accelerating * 0.4 * np.cos(phase) * 2 * np.pi / 2400
    ground = speed + sign * np.polyval([0.2, -0.3, 0.1, 0.2], time / time[-1])
    wind = ground + 9 * sign
    power = 42e3 * speed**3 + 900 * abs(wind) * wind * speed + 4e8 * gain * speed
    rps = np.array(
        [np.roots([2.2e7, -1.5e6 * v, 0, -p]).real.max() for v, p in zip(speed, power, strict=True)]
    )
    runs = replace(
        runs,
        time=time,
        heading=np.pi * (sign < 0),
        ground_speed=ground,
        power=power,
        rps=rps,
        row=index,
    )
    runs = replace(
        runs, wind_speed=abs(wind), wind_angle=np.pi * (wind < 0), label=(index // 2).astype(str)
    )
    exact = trial.keys.uncertainty.model_copy(update={"speed_kn": 1e-4, "power_percent": 1e-3})
    conditions = trial.keys.conditions.model_copy(update={"anemometer_height_m": 10})
    return replace(
        trial,
        runs=runs,
        keys=trial.keys.model_copy(update={"uncertainty": exact, "conditions": conditions}),
    )


@pytest.mark.parametrize(
    ("count", "step_s", "accelerating"), [(12, 3600.0, False), (400, 15.0, True)]
)
def test_the_rational_method_identifies_his_laws_from_runs_or_a_log(count, step_s, accelerating):
    result = trials.analyse(
        schmiechens_world(count, step_s, accelerating), None if accelerating else "rational"
    )
    assert result.method == "rational"
    assert "cannot separate" not in " ".join(result.warnings)
    found = [result.details[key] for key in ("p0_kg_m2", "p1_kg_m", "wind_coefficient")]
    assert found == approx([2.2e7, 1.5e6, 900], rel=0.01)
    truth = np.cbrt(1e3 * result.contract.power_kw / 42_900) / KNOT
    assert result.contract.speed_at_contract_power_kn == approx(truth, abs=0.005)


def test_the_rational_method_says_what_the_runs_cannot_separate():
    trial = simulate_runs(VLCC, Scenario(waves_m=2), 0).trial
    warnings = " ".join(trials.analyse(trial, "rational").warnings)
    assert "cannot separate p₁" in warnings
    assert "cannot separate the power for waves" in warnings


def test_shins_wind_drift_is_turned_right_and_fades_with_depth():
    surface, deep = (wind_drift(np.array(10.0 + 0j), draught, "north") for draught in (1e-9, 10))
    assert (abs(surface), np.degrees(np.angle(surface)) % 360) == approx((0.29, 198.6))
    assert abs(deep) == approx(0.29 * (1 - np.exp(-4)) / 4)


def test_shins_prediction_from_constituents_or_a_record_recovers_the_truth(tmp_path):
    simulated = simulate_runs(VLCC, replace(TOKI, tide_phase_deg=40), 0)
    trial, start = simulated.trial, simulated.trial.runs.time[0]
    hours = np.arange(-72, 0)
    knots = 0.2 + 0.8 * np.cos(2 * np.pi * hours / PERIODS_H["M2"] - np.radians(40))
    rows = (
        f"{iso_time(start + h * HOUR)},{abs(kn):.4f},{20 if kn > 0 else 200}"
        for h, kn in zip(hours, knots, strict=True)
    )
    (tmp_path / "meter.csv").write_text("\n".join(["time,current_kn,current_direction_deg", *rows]))
    tide = {"name": "M2", "amplitude_kn": 0.8, "phase_deg": 40, "direction_deg": 20}
    for given in (
        {
            "mean_kn": 0.2,
            "mean_direction_deg": 20,
            "constituents": [tide],
            "epoch": iso_time(start),
        },
        {"record": "meter.csv"},
    ):
        keys = CurrentKeys(wind_drift="none", **given)
        own = replace(
            trial,
            keys=trial.keys.model_copy(update={"current": keys}),
            files={"record": tmp_path / "meter.csv"},
        )
        assert predicted_current(own, keys, np.zeros(8, complex), 20) == approx(
            simulated.currents, abs=1e-3
        )
        speed = reduce_runs(trial_conditions(own), "measured-current").speed(
            np.array([20.25e6]), "laden"
        )
        assert speed == approx(simulated.true_speed, abs=0.005)
