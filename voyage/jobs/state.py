"""The balance in one weather state."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from shipcore.arrays import Floats
from shipcore.errors import require_range
from shipcore.reading.files import FORMAT_VERSION
from shipcore.ship.estimates import Estimate, estimates_to_dict
from shipcore.units import DAY, GRAVITY, KILO, KNOT, LONGEST_PERIOD, SHORTEST_PERIOD
from voyage.jobs.preparation import AnyShip, ready
from voyage.jobs.speed import failure_warnings
from voyage.solver.balance import Solver
from voyage.solver.drive import LIMITS
from voyage.solver.orders import Order
from weather_data.states import Weather

_FORCES = ("calm", "wind", "waves", "drift", "rudder")


@dataclass(frozen=True)
class Balance:
    """One state. In `forces_kilonewtons`, `thrust` is net of thrust deduction: the others' sum."""

    name: str
    order: str
    speed_kn: float
    speed_over_ground_kn: float
    calm_speed_kn: float
    power_kw: float
    rpm: float
    drift_deg: float
    rudder_deg: float
    current_correction_deg: float
    limited_by: str
    forces_kilonewtons: dict[str, float]
    propeller_thrust_kilonewtons: float
    thrust_deduction: float
    fuel_t_per_day: float
    estimated: dict[str, Estimate]
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        """As `voyage balance --json` prints it."""
        estimated = estimates_to_dict(self.estimated)
        return {"format_version": FORMAT_VERSION, **asdict(self), "estimated": estimated}


def usual_period(height: Floats) -> Floats:
    """The mean period of a wind sea as steep as IMO's Beaufort 6 (3 m at 6.7 s)."""
    return np.maximum(3.86 * np.sqrt(height), SHORTEST_PERIOD)


def weather_off_the_bow(
    wind_ms: Floats = 0.0,
    wind_angle_deg: Floats = 0.0,
    waves_m: Floats = 0.0,
    wave_period_s: Floats = 8.0,
    wave_angle_deg: Floats = 0.0,
    swell_m: Floats = 0.0,
    swell_period_s: Floats = 12.0,
    swell_angle_deg: Floats = 0.0,
    current_kn: Floats = 0.0,
    current_angle_deg: Floats = 0.0,
) -> Weather:
    """States for a ship on course north, so that angles from the bow are directions."""
    towards = np.radians(current_angle_deg)
    parts = np.broadcast_arrays(
        *(wind_ms, np.radians(wind_angle_deg)),
        *(waves_m, wave_period_s, np.radians(wave_angle_deg)),
        *(swell_m, swell_period_s, np.radians(swell_angle_deg)),
        *(current_kn * KNOT * np.sin(towards), current_kn * KNOT * np.cos(towards)),
    )
    return Weather(*(np.array(part, dtype=float).ravel() for part in parts))


def balance(
    ship: AnyShip,
    *,
    order: Order | None = None,
    loading: str | None = None,
    wind_ms: float = 0.0,
    wind_angle_deg: float = 0.0,
    waves_m: float = 0.0,
    wave_period_s: float | None = None,
    wave_angle_deg: float | None = None,
    swell_m: float = 0.0,
    swell_period_s: float | None = None,
    swell_angle_deg: float = 0.0,
    current_kn: float = 0.0,
    current_angle_deg: float = 0.0,
    seakeeping: bool = True,
) -> Balance:
    """Speed and forces in one state.

    Wind and waves come from their angle off the bow, and the waves run with the wind unless they
    have an angle of their own. The current sets towards its angle.
    """
    prepared, order = ready(ship, loading), order or Order()
    require_range("The wind speed", wind_ms, 0, 70, " The unit is m/s.")
    require_range("The current", current_kn, 0, 12, " The unit is knots.")
    wave_angle_deg = wind_angle_deg if wave_angle_deg is None else wave_angle_deg
    for angle in (wind_angle_deg, wave_angle_deg, swell_angle_deg, current_angle_deg):
        require_range("An angle", angle, -360, 360, " The unit is degrees.")
    estimated, warnings = dict(prepared.estimated), list(prepared.warnings)
    periods = []
    for name, height, period in (
        ("wave", waves_m, wave_period_s),
        ("swell", swell_m, swell_period_s),
    ):
        require_range(f"The {name} height", height, 0, 25, " The unit is metres.")
        if period is None:
            period = float(usual_period(height)) if name == "wave" else 12.0
            if height:
                estimated[f"{name}_period_s"] = Estimate(period, f"usual for this {name}")
                warnings.append(f"No {name} period was given; {period:.1f} s is assumed.")
        require_range(f"The {name} period", period, SHORTEST_PERIOD, LONGEST_PERIOD)
        if 2 * np.pi * height / (GRAVITY * period**2) > 0.1:
            warnings.append(
                f"A {name} height of {height:g} m at {period:g} s is steeper than any sea."
            )
        periods.append(period)
    weather = weather_off_the_bow(
        *(wind_ms, wind_angle_deg, waves_m, periods[0], wave_angle_deg),
        *(swell_m, periods[1], swell_angle_deg, current_kn, current_angle_deg),
    )
    solver = Solver(prepared, seakeeping)
    solution, drive = solver.solve(weather, np.zeros(1), order), solver.drive(order)
    deduction = prepared.propulsion.coefficients.thrust_deduction
    thrust = float(solution.thrust[0]) / KILO
    forces = {name: float(getattr(solution, name)[0]) / KILO + 0.0 for name in _FORCES}
    if not solution.speed[0]:
        warnings.append(
            "The ship cannot hold its course here. Forces are those of its best attempt."
        )
    return Balance(
        name=prepared.ship.name,
        order=order.describe(prepared),
        speed_kn=float(solution.speed[0]) / KNOT,
        speed_over_ground_kn=float(solution.ground_speed[0]) / KNOT,
        calm_speed_kn=drive.calm_speed / KNOT,
        power_kw=float(solution.power[0]) / KILO,
        rpm=60 * float(solution.rps[0]),
        drift_deg=float(np.degrees(solution.drift_angle[0])) + 0.0,
        rudder_deg=float(np.degrees(solution.rudder_angle[0])) + 0.0,
        current_correction_deg=float(np.degrees(solution.heading[0])) + 0.0,
        limited_by=LIMITS[solution.limit[0]],
        forces_kilonewtons=forces | {"thrust": thrust * (1 - deduction)},
        propeller_thrust_kilonewtons=thrust,
        thrust_deduction=deduction,
        fuel_t_per_day=float(prepared.engine.fuel_rate(solution.power)[0]) * DAY / KILO,
        estimated=estimated,
        warnings=[*warnings, *drive.warnings, *failure_warnings(solution)],
    )
