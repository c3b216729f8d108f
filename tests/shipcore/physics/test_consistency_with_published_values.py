import math

import numpy as np
import pytest
from pytest import approx

from shipcore.physics import holtrop
from shipcore.physics.spectra import Quadrature
from shipcore.ship.engine import Engine
from shipcore.ship.hull import Hull, holtrop_wetted_surface
from shipcore.ship.propeller import b_series
from shipcore.ship.waves import side_force, snnm, waterline_angles
from shipcore.ship.windage import fujiwara
from shipcore.units import GRAVITY, KNOT, WATER_DENSITY
from specimens import example, snnm_hull

# The worked example of Holtrop and Mennen (1982).
HOLTROP = Hull(
    length=205,
    length_wl=205,
    breadth=32,
    draught=10,
    volume=37500,
    midship=0.98,
    waterplane=0.75,
    lcb_percent=-0.75,
    bulb_area=20,
    bulb_height=4,
    entrance=60,
    run=80,
    depth=18,
    design_speed=25 * KNOT,
    wetted_surface=7381.45,
    transom_area=16,
)


def test_holtrops_example_by_the_1984_formulas():
    parts = holtrop.resistance(HOLTROP, np.array(25 * KNOT), appendage_area=50 * 1.5, stern=10)
    assert holtrop_wetted_surface(HOLTROP) == approx(7381.45, rel=1e-4)
    assert holtrop.entrance_angle_deg(HOLTROP) == approx(12.08, rel=2e-3)
    assert parts.form_factor == approx(1.1851, rel=2e-3)
    kilonewtons = np.array([parts.friction, parts.waves, parts.correlation, parts.total]) / 1e3
    assert kilonewtons == approx([869.6, 553.8, 220.6, 1813.8], rel=2e-3)


def test_holtrops_speed_ranges_join():
    edges = np.array([0.4, 0.55]) * math.sqrt(GRAVITY * 205)
    below, above = (holtrop.wave_resistance(HOLTROP, edges + step) for step in (-1e-6, 1e-6))
    assert below == approx(above, rel=1e-4)
    assert above[1] > above[0]


def test_holtrops_coefficients_for_m1_are_near_zelaznys_table_9():
    """Her propeller and afterbody are not given, so only the size can agree."""
    ship = example("handysize")
    own = holtrop.coefficients(ship.hull, 1, 4.6, 0.6, 0.75)
    assert own.thrust_deduction == approx(0.2105, abs=0.01)
    assert own.wake_fraction == approx(0.4544, abs=0.05)
    assert own.relative_rotative_efficiency == approx(1.0137, abs=0.005)


def test_b_series_b4_55():
    assert b_series(0.5, 1.0, 0.55, 4) == approx((0.26525, 0.041784), rel=2e-5)


@pytest.mark.parametrize(
    ("period", "expected"),
    [
        (6, [31.4, 32.7, 25.1, 9.6, 3.1]),
        (8, [33.9, 31.5, 20.7, 7.9, 3.4]),
        (10, [29.9, 25.3, 14.2, 5.4, 2.9]),
    ],
)
def test_snnm_in_a_seaway_matches_a_second_implementation(period, expected):
    hull = snnm_hull(30, 37)
    nodes = Quadrature.across(waterline_angles(hull))
    response = snnm(hull, np.full((5, 1, 1), 14 * KNOT), nodes.frequencies[:, None], nodes.angles)
    mean = 2 * nodes.each(response, "sea", np.full(5, period), np.radians([0, 45, 90, 135, 180]))
    assert mean / 1e3 == approx(expected, rel=0.03)


@pytest.mark.parametrize(
    ("wavelength", "angle", "expected"),
    [(0.5, 0, 1.778), (1.0, 0, 5.230), (1.5, 0, 1.845), (0.9, 30, 5.269), (0.6, 90, 2.456)],
)
def test_snnm_in_regular_waves_matches_sintefs_ship_model_lib(wavelength, angle, expected):
    hull = snnm_hull(35, 45)
    frequency = math.sqrt(2 * math.pi * GRAVITY / (wavelength * 178))
    force = snnm(hull, 0.1 * math.sqrt(GRAVITY * 178), frequency, math.radians(angle))
    assert force / (WATER_DENSITY * GRAVITY * 32.26**2 / 178) == approx(expected, abs=0.08)


def test_hull_derivatives_are_near_those_measured_on_kvlcc2():
    """Yasukawa and Yoshimura (2015); the regression is compared at 10° of drift."""
    steering, drift = example("vlcc").steering, math.radians(10)
    force, moment = steering.hull_forces(1.0, drift)
    scale = 0.5 * WATER_DENSITY * 320 * 20.8
    assert force / scale == approx(0.315 * drift + 1.607 * drift**3, rel=0.3)
    assert moment / scale / 320 == approx(0.137 * drift + 0.030 * drift**3, rel=0.1)


def test_blendermanns_side_force_abeam_is_the_transverse_drag():
    windage = example("container").windage
    force, moment = windage.side_area(math.pi / 2)
    assert force == approx(-0.90 * windage.lateral_area)
    assert moment == approx(force * windage.lateral_centre)


def test_fujiwara_ahead_and_astern_is_the_longitudinal_flow_term():
    ahead, astern = fujiwara(np.radians([0.0, 180]), 200, 32, 700, 2000, 600, -5, 6, 30)
    assert ahead == approx(0.922 - 0.507 * 2000 / 6400 + 1.162 * 5 / 200)
    assert -astern == approx(-0.018 + 0.81456 - 0.31101 + 0.045165 + 0.233105, rel=1e-4)


def test_dnv_side_force_in_short_beam_seas():
    hull = example("handysize").hull
    force, moment = side_force(hull, 2.0, 3.0, math.pi / 2)
    assert force == approx(-0.5 * 1025 * GRAVITY * 4 * 138 * 0.09)
    assert moment == approx(force * 138 * -0.02)


def test_fuel_follows_the_imo_load_curve():
    rate = Engine(1e7, 2, 0.9, 175, "hfo").fuel_rate(np.array(5e6))
    assert rate * 3600 == approx(5000 * 0.175 * 1.03875)
