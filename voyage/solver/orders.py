"""What the bridge asks of the engine."""

from dataclasses import dataclass

from shipcore.errors import InputError, require_range
from shipcore.reading.numbers import parse_number
from shipcore.ship.prepared import PreparedShip
from shipcore.units import DAY, KILO, KNOT


@dataclass(frozen=True)
class Order:
    """What the bridge asks for: at most one of these. With none, it is the design speed.

    Attributes
    ----------
    speed_kn
        A speed through the water, held while the engine can.
    power_kw, power_percent
        A shaft power, or a share of MCR.
    rpm
        The propeller's revolutions.
    fuel_t_day
        The main engine's fuel, in tonnes a day.
    """

    speed_kn: float | None = None
    power_kw: float | None = None
    power_percent: float | None = None
    rpm: float | None = None
    fuel_t_day: float | None = None

    def __post_init__(self) -> None:
        bounds = {
            "speed_kn": (2.5, 60, ""),
            "power_kw": (10, 500_000, " For a share of MCR, write 75%."),
            "power_percent": (1, 150, ""),
            "rpm": (5, 1500, " The unit is revolutions a minute."),
            "fuel_t_day": (0.1, 1000, " The unit is tonnes a day."),
        }
        given = [name for name in bounds if getattr(self, name) is not None]
        if len(given) > 1:
            raise InputError("Give one order: a speed, a power, revolutions or a daily fuel.")
        for name in given:
            require_range(f"The ordered {name}", getattr(self, name), *bounds[name])

    @classmethod
    def parse(
        cls,
        speed: float | None = None,
        power: str | float | None = None,
        rpm: float | None = None,
        fuel: float | None = None,
    ) -> "Order":
        """An order whose power may be text: kW, or a share of MCR such as "75%"."""
        if not isinstance(power, str):
            return cls(speed_kn=speed, power_kw=power, rpm=rpm, fuel_t_day=fuel)
        try:
            value = parse_number(power.lower().replace("kw", "").replace("%", ""))
        except ValueError as error:
            raise InputError(f"The ordered power: {error}, for kW, or 75% for MCR.") from None
        kw, percent = (None, value) if "%" in power else (value, None)
        return cls(speed, kw, percent, rpm, fuel)

    @property
    def holds_speed(self) -> bool:
        return not (self.power_kw or self.power_percent or self.rpm or self.fuel_t_day)

    def set_speed(self, ship: PreparedShip) -> float:
        """The speed to hold, in m/s: the one ordered, or else the design speed."""
        return self.speed_kn * KNOT if self.speed_kn else ship.hull.design_speed

    def power(self, ship: PreparedShip) -> float | None:
        """The ordered power in watts, if power or fuel is ordered."""
        if self.fuel_t_day:
            return ship.engine.power_for(self.fuel_t_day * KILO / DAY)
        if self.power_percent:
            return self.power_percent / 100 * ship.engine.mcr
        return self.power_kw and self.power_kw * KILO

    def describe(self, ship: PreparedShip) -> str:
        """The order in a few words."""
        if power := self.power(ship):
            kw, load = f"{power / KILO:.0f} kW", f"{power / ship.engine.mcr:.0%} MCR"
            return (
                f"{self.fuel_t_day:g} t a day ({kw}, {load})"
                if self.fuel_t_day
                else f"{kw} ({load})"
            )
        return f"{self.rpm:g} rpm" if self.rpm else f"{self.set_speed(ship) / KNOT:.4g} kn"
