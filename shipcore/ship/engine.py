"""The engine: its working area, and the fuel that it burns."""

from dataclasses import dataclass

import numpy as np

from shipcore.arrays import FloatArray, interpolate_extended
from shipcore.physics import imo_specific_fuel

LIGHT_RUNNING = 1.04  # revolutions at MCR in calm water, over rated
OVERSPEED = 1.05
FULL_TORQUE_FROM = 0.96  # share of rated revolutions below which torque falls off
SEA_MARGIN = 0.15
DESCRIBED_LOAD = 0.75  # the most at which an estimated engine burns a description's fuel
_AUXILIARY_SFOC = 215.0  # g/kWh

# Base consumption of a slow two-stroke in g/kWh, and tonnes of CO₂ a tonne (Fourth IMO GHG Study).
FUELS = {"hfo": (175.0, 3.114), "mgo": (165.0, 3.206), "lng": (148.0, 2.750)}
STEAM_SFOC = {"hfo": 340.0, "mgo": 320.0, "lng": 285.0}  # of a turbine with its boilers, likewise


@dataclass(frozen=True)
class Engine:
    """All engines together. Power is in watts, and revolutions are the propeller's, a second."""

    mcr: float
    rated_rps: float
    max_load: float
    sfoc_g_kwh: float
    fuel: str
    auxiliary_rate: float = 0.0  # kg/s, of the generators and boilers
    min_load: float = 0.0  # the least share of MCR at which it may run for days

    @property
    def power_limits(self) -> list[tuple[str, float, int]]:
        """The working area's upper edges: (name, c, m) stands for power ≤ c·rpsᵐ."""
        return [
            ("power", self.max_load * self.mcr, 0),
            ("torque", self.mcr / self.rated_rps, 1),
            ("torque", self.mcr / (FULL_TORQUE_FROM * self.rated_rps**2), 2),
        ]

    @property
    def max_rps(self) -> float:
        """The working area's right edge."""
        return OVERSPEED * self.rated_rps

    @property
    def co2_factor(self) -> float:
        """Mass of CO₂ from a mass of fuel."""
        return FUELS[self.fuel][1]

    def fuel_rate(self, power: FloatArray) -> FloatArray:
        """Fuel in kg/s, by the load curve of the Fourth IMO GHG Study."""
        return imo_specific_fuel(power / self.mcr, self.sfoc_g_kwh) * power / 3.6e9

    def power_for(self, fuel_rate: float) -> float:
        """The inverse of `fuel_rate`."""
        powers = self.mcr * np.linspace(0, 1.2, 601)
        return float(interpolate_extended(fuel_rate, self.fuel_rate(powers), powers))


def usual_auxiliary_t_day(mcr_kw: float) -> float:
    """By the auxiliary power of IMO's design index (MEPC.308(73)), without cargo loads."""
    return min(0.05 * mcr_kw, 0.025 * mcr_kw + 250) * _AUXILIARY_SFOC * 24 / 1e6
