"""The weighted weather states along a route. They do not depend on the ship."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shipcore.arrays import FloatArray, IntArray
from shipcore.reading.files import PathLike
from voyage.routes.legs import Legs
from voyage.routes.route import Route
from voyage.routes.seasons import Months, parse_months
from weather_data.climates.opening import open_climate
from weather_data.states import Climate, Sample

_STATES_A_MONTH = 4000  # over the whole route, shared out by length
_LEAST_A_LEG = 31


@dataclass(frozen=True)
class RouteWeather:
    """A sample whose places are the legs of a route."""

    route: Route
    legs: Legs
    months: tuple[int, ...]
    sample: Sample
    source: str
    warnings: tuple[str, ...]

    @classmethod
    def along(
        cls,
        route: Route,
        months: Months = None,
        climate: PathLike | Climate | None = None,
        refinement: int = 1,
        legs: Legs | None = None,
    ) -> "RouteWeather":
        """`refinement` divides the legs' length, and the spacing of states in two dimensions."""
        chosen, opened = parse_months(months), open_climate(climate)
        legs = legs or route.legs(min(opened.cell_deg, 2.0) / refinement)
        share = legs.length / legs.length.sum()
        counts = np.maximum(_STATES_A_MONTH * refinement * share, _LEAST_A_LEG) * refinement**2
        sample = opened.sample(legs.lat, legs.lon, np.array(chosen), counts.astype(int))
        if legs.current is not None:
            east, north = legs.current[:, sample.owner % len(legs)]
            weather = replace(sample.weather, current_east=east, current_north=north)
            sample = replace(sample, weather=weather)
        warnings = [*opened.notes]
        for phrase, true in sample.cautions.items():
            part = float(true.reshape(len(chosen), -1).mean(axis=0) @ share)
            if part >= 0.005 or (part and "ice" in phrase):
                warnings.append(
                    f"{100 * part:.2g} % of the route {phrase}.".replace("1e+02", "100")
                )
        return cls(route, legs, chosen, sample, opened.source, tuple(warnings))

    @cached_property
    def course(self) -> FloatArray:
        """Each state's course over the ground."""
        return self.legs.course[self.sample.owner % len(self.legs)]

    @cached_property
    def speed_limit(self) -> FloatArray | None:
        """Each state's, in m/s; None where the route has none."""
        limit = self.legs.speed_limit
        if limit is None or np.isinf(limit).all():
            return None
        return limit[self.sample.owner % len(self.legs)]

    @cached_property
    def starts(self) -> IntArray:
        """Where each owner's states begin."""
        return np.searchsorted(self.sample.owner, np.arange(len(self.months) * len(self.legs)))

    @cached_property
    def height(self) -> FloatArray:
        """Each state's significant wave height."""
        return self.sample.weather.height

    def means(self, values: FloatArray) -> FloatArray:
        """The mean of a value of each state, by month and leg."""
        sums = np.add.reduceat(values * self.sample.weight, self.starts)
        return sums.reshape(len(self.months), -1)
