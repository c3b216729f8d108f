"""Each report through the ship's own force models.

`shown` is the resistance that the reported power overcomes, and `weather` what the models add for
wind and waves. Both are over the clean ship's calm-water resistance at that speed and draught.
`by_wind` and `beside` are `weather` from the wind alone: her own, and that of the next reports.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from shipcore.arrays import FloatArray, Floats, IntArray, interpolate_extended
from shipcore.ship.prepared import PreparedShip
from voyage.jobs.logs.weather import by_wind_alone
from voyage.solver.exposure import Exposure
from voyage.solver.tables import REAL, ShipTables
from weather_data.states import Weather

_BLOCK = 8000
_ISO_WIND = 7.9  # m/s, the most at which ISO 19030 takes a performance value


@dataclass(frozen=True)
class Loadings:
    """The clean ship at each loading that the reports have."""

    ships: Sequence[PreparedShip]

    def power(self, loading: IntArray, speed: FloatArray, force: FloatArray) -> FloatArray:
        """The shaft power against a resistance."""
        power = np.empty(len(speed))
        for number, ship in enumerate(self.ships):
            at, screw = loading == number, ship.propulsion
            power[at] = screw.power(speed[at], screw.rps_for_resistance(speed[at], force[at]))
        return power

    def fuel_rate(self, days: Any, share: Floats) -> FloatArray:
        """In kg/s, against a share of each day's calm-water resistance."""
        force = days.calm.to_numpy() * np.maximum(share, 0.05)
        power = self.power(days.loading.to_numpy(), days.base.to_numpy(), force)
        return self.ships[0].engine.fuel_rate(power)

    def power_factor(self, loading: int, speed: float, level: Floats) -> FloatArray:
        """The calm-water power over the clean ship's, from that ratio of resistances."""
        shares = np.append(np.maximum(level, 0.05), 1)
        speeds = np.full(len(shares), speed)
        force = shares * self.ships[loading].calm.clean(speed)
        power = self.power(np.full(len(shares), loading), speeds, force)
        return np.asarray(power[:-1] / power[-1])

    def power_from_fuel(self, rate: FloatArray) -> FloatArray:
        engine = self.ships[0].engine
        powers = engine.mcr * np.linspace(0, 1.2, 121)
        return interpolate_extended(rate, engine.fuel_rate(powers), powers)

    def observe(self, reports: Any, weather: Weather, speed: FloatArray) -> Any:
        """For each report: `shown`, `weather`, and what is needed to turn them back into fuel."""
        parts = []
        for number, ship in enumerate(self.ships):
            tables = ShipTables(ship)
            own = np.flatnonzero(reports.loading == number)
            for at in np.array_split(own, len(own) // _BLOCK + 1):
                parts.append(_observe(tables, reports.iloc[at], weather.take(at), speed[at]))
        return reports.join(pd.concat(parts))


def _observe(tables: ShipTables, reports: Any, weather: Weather, speed: FloatArray) -> Any:
    ship, hull, power = tables.ship, tables.ship.hull, reports.power.to_numpy()
    screw, shape = ship.propulsion, weather.wind_speed.shape
    # The Admiralty formula, with volume growing as draught^(CWP/CB).
    deeper = reports.draught.fillna(hull.draught).to_numpy() / hull.draught
    scale = deeper ** (2 / 3 * hull.waterplane / hull.block)

    def shown(at: FloatArray, power: FloatArray) -> FloatArray:
        force = screw.towing_force(at, screw.rps_for_power(at, power))
        return np.asarray(np.maximum(force / (scale * ship.calm.clean(at)), 1e-3))

    calm, share = scale * ship.calm.clean(speed), shown(speed, power)
    clean = ship.calm_curve(speed)[0]
    speeds, thrust = (
        np.repeat(values, shape[1]).astype(REAL)
        for values in (speed, calm / (1 - screw.coefficients.thrust_deduction))
    )

    def added(states: Weather) -> FloatArray:
        """The wind's resistance, and all that the weather adds."""
        flat = Weather(*(values.ravel() for values in vars(states).values()))
        loads = Exposure.of(tables, flat, np.zeros(len(speeds))).loads(tables, speeds)
        rudder = ship.steering.rudder_for(speeds, loads.drift_angle, loads.rudder_side, thrust)[1]
        forces = loads.wind, loads.wind + loads.waves + loads.drift + rudder
        return np.asarray(np.reshape(forces, (2, *shape)).mean(axis=2))

    (wind, total), blowing = added(weather), weather.wind_speed.mean(axis=1)
    windless = screw.power(speed, screw.rps_for_resistance(speed, share * calm - wind))
    expected = ship.calm_speed(windless / scale, clean=True)
    rps = reports.rpm.to_numpy()
    return pd.DataFrame(
        {
            "base": speed,
            "calm": calm,
            "shown": share,
            "weather": total / calm,
            "by_wind": added(by_wind_alone(weather, blowing))[1] / calm,
            "beside": added(by_wind_alone(weather, reports.wind_beside.to_numpy()))[1] / calm,
            "exponent": np.log(shown(speed, clean) / shown(1.01 * speed, clean)) / np.log(1.01),
            "performance": np.where(blowing <= _ISO_WIND, 100 * (speed / expected - 1), np.nan),
            "over_propeller": np.log(power / np.maximum(screw.power(speed, rps), 1)),
        },
        reports.index,
    )
