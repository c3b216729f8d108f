"""What a voyage costs, in the user's own currency."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from shipcore.arrays import Floats
from shipcore.errors import require_range
from voyage.routes.route import Route
from voyage.routes.sea.waterways import WATERWAYS, require_named
from voyage.routes.ways import CANALS

_MOST = 1e12


@dataclass(frozen=True)
class Prices:
    """Of a tonne of fuel, a day and a tonne of CO₂; None where none is given.

    Each toll is paid once by a way that passes any of its waterways.
    """

    fuel: float | None
    day: float | None
    carbon: float | None
    tolls: Mapping[tuple[str, ...], float]

    @classmethod
    def checked(
        cls, fuel: float | None, day: float | None, carbon: float | None, tolls: Mapping[str, float]
    ) -> "Prices":
        """From what the user gave."""
        named = {"The fuel price": fuel, "The day cost": day, "The carbon price": carbon}
        for what, price in (named | {f"The toll for {k}": v for k, v in tolls.items()}).items():
            require_range(what, price or 0, 0, _MOST)
        return cls(fuel, day, carbon, {require_named(text): toll for text, toll in tolls.items()})

    @property
    def given(self) -> bool:
        """Whether a speed has a cost at all."""
        return bool(self.fuel or self.day or self.carbon)

    def toll(self, via: Sequence[str], only: str | None = None) -> float:
        """For a way; or `only` for one of its waterways."""
        passed = {only} & set(via) if only else set(via)
        return sum((toll for names, toll in self.tolls.items() if passed & set(names)), 0.0)

    def parts(
        self, days: Floats, fuel_t: Floats, co2_t: Floats, via: Sequence[str]
    ) -> dict[str, Floats]:
        """The cost of time, fuel, carbon and tolls."""
        return {
            "time": days * (self.day or 0),
            "fuel": fuel_t * (self.fuel or 0),
            "carbon": co2_t * (self.carbon or 0),
            "tolls": self.toll(via),
        }

    def warnings(self, ways: Sequence[Route]) -> list[str]:
        """What was left without a price, and each toll that no way pays."""
        passed = dict.fromkeys(name for way in ways for name in way.via)
        tolled = {name for names in self.tolls for name in names}
        warnings = [
            f"The toll for {' or '.join(names)} is not used: no way passes it."
            for names in self.tolls
            if not passed.keys() & set(names)
        ]
        if not self.given:
            unused = "The tolls are not used without --fuel-price and --day-cost."
            return [unused] * bool(self.tolls)
        for price, option, what in (
            (self.fuel, "--fuel-price", "fuel"),
            (self.day, "--day-cost", "time"),
        ):
            warnings += [f"With no {option}, {what} counts as free."] * (price is None)
        return warnings + [
            f"With no --toll {name}=COST, {WATERWAYS[name].title} counts as free."
            for name in passed
            if name in CANALS and name not in tolled
        ]
