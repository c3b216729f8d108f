"""Weather states, and the weighted sample of them that every climate gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Protocol, Self

import numpy as np

from shipcore.arrays import BoolArray, FloatArray, IntArray


@dataclass(frozen=True)
class Weather:
    """Arrays of states in SI. Directions are radians from north that wind and waves come from."""

    wind_speed: FloatArray
    wind_direction: FloatArray
    sea_height: FloatArray
    sea_period: FloatArray
    sea_direction: FloatArray
    swell_height: FloatArray
    swell_period: FloatArray
    swell_direction: FloatArray
    current_east: FloatArray
    current_north: FloatArray

    @property
    def height(self) -> FloatArray:
        """Significant height of wind sea and swell together."""
        return np.hypot(self.sea_height, self.swell_height)

    @property
    def period(self) -> FloatArray:
        """Mean period of wind sea and swell together."""
        sea, swell = self.sea_height**2 + 1e-9, self.swell_height**2
        return (sea + swell) / (sea / self.sea_period + swell / self.swell_period)

    @property
    def wave_direction(self) -> FloatArray:
        """The direction of the higher of wind sea and swell."""
        return np.where(
            self.swell_height > self.sea_height, self.swell_direction, self.sea_direction
        )

    def current_along(self, course: FloatArray) -> FloatArray:
        """The current along a course in radians from north; positive helps."""
        return self.current_east * np.sin(course) + self.current_north * np.cos(course)

    def take(self, index: IntArray | BoolArray | slice) -> Self:
        """Some of the states."""
        return type(self)(*(getattr(self, part.name)[index] for part in fields(self)))

    @classmethod
    def joined(cls, groups: Sequence[Self]) -> Self:
        """Several groups of states, end to end."""
        return cls(
            *(np.concatenate([getattr(g, part.name) for g in groups]) for part in fields(cls))
        )


@dataclass(frozen=True)
class Sample:
    """Weighted states for some months and places.

    Each state belongs to the `owner` month·places + place. Owners rise, and each one's weights
    sum to 1. `cautions` maps a phrase, such as "lies in ice", to the owners of which it is true.
    """

    weather: Weather
    weight: FloatArray
    owner: IntArray
    cautions: Mapping[str, BoolArray] = field(default_factory=dict)

    def replaced(self, owners: BoolArray, other: "Sample", caution: str = "") -> "Sample":
        """This sample with some owners' states taken from another, and marked by `caution`."""
        keep, take = ~owners[self.owner], owners[other.owner]
        owner = np.concatenate([self.owner[keep], other.owner[take]])
        order = np.argsort(owner, kind="stable")
        weather = Weather.joined([self.weather.take(keep), other.weather.take(take)])
        weight = np.concatenate([self.weight[keep], other.weight[take]])
        cautions = {phrase: true & ~owners for phrase, true in self.cautions.items()}
        cautions |= {caution: owners} if caution else {}
        for phrase, true in other.cautions.items():
            cautions[phrase] = cautions.get(phrase, False) | (true & owners)
        return Sample(weather.take(order), weight[order], owner[order], cautions)


class Climate(Protocol):
    """Anything that gives weighted weather states for places and months."""

    @property
    def source(self) -> str:
        """Where the weather comes from, in a sentence."""

    @property
    def notes(self) -> Sequence[str]:
        """What a user of its results must know."""

    @property
    def cell_deg(self) -> float:
        """The size of its cells."""

    def sample(
        self, lat: FloatArray, lon: FloatArray, months: IntArray, counts: IntArray
    ) -> Sample:
        """States for each month and place: about `counts` for a place, where there is a choice."""


def normalised(weight: FloatArray, owner: IntArray) -> FloatArray:
    """Weights that sum to 1 for each owner."""
    return weight / np.bincount(owner, weight)[owner]
