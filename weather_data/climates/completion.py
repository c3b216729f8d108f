"""Whole weather states from what a record has. What it lacks is modelled, and counted."""

from collections.abc import Mapping

import numpy as np

from shipcore.arrays import BoolArray, FloatArray, IntArray
from weather_data.climates.builtin import builtin_climate
from weather_data.states import Weather

_DONORS = 64
_NEIGHBOURS = 12  # a donor is one of this many with the nearest wave heights
MODELLED = {
    "wind": "the wind is modelled from the waves and the built-in climate",
    "wind direction": "the wind's direction is taken from the waves or the built-in climate",
    "waves": "the waves are modelled from the wind and the built-in swell",
    "wind sea": "there is swell alone, and the wind sea is modelled from the wind",
    "swell": "there is wind sea alone, and the swell is the built-in climate's",
    "wave period": "the wave period is modelled from the height",
    "wave direction": "the waves' direction is taken from the wind or the built-in climate",
    "current": "the current is the built-in mean",
}


def total_height(fields: Mapping[str, FloatArray]) -> FloatArray | None:
    """Significant height as given, or else from wind sea and swell; None if there are no waves."""
    parts = [fields[name] for name in ("sea_height", "swell_height") if name in fields]
    total = fields.get("wave_height")
    if not parts or (total is not None and not np.isnan(total).any()):
        return total
    summed = np.sqrt(np.sum(np.square(parts), axis=0))
    return summed if total is None else np.where(np.isnan(total), summed, total)


def magnitude(fields: Mapping[str, FloatArray], name: str) -> FloatArray | None:
    """The speed of the wind or the current, as given or from its components."""
    speed = fields.get(f"{name}_speed")
    if f"{name}_east" not in fields or f"{name}_north" not in fields:
        return speed
    summed = np.sqrt(fields[f"{name}_east"] ** 2 + fields[f"{name}_north"] ** 2)
    return summed if speed is None else np.where(np.isnan(summed), speed, summed)


def current_of(fields: Mapping[str, FloatArray]) -> FloatArray | None:
    """East and north components, stacked; None if there is no current."""
    forms = []
    if "current_east" in fields and "current_north" in fields:
        forms.append(np.array([fields["current_east"], fields["current_north"]]))
    if "current_speed" in fields and "current_direction" in fields:
        towards = fields["current_direction"]
        forms.append(fields["current_speed"] * np.array([np.sin(towards), np.cos(towards)]))
    return np.where(np.isnan(forms[0]), forms[-1], forms[0]) if forms else None


def _donors(
    lat: FloatArray,
    lon: FloatArray,
    place: IntArray,
    month: IntArray,
    height: FloatArray,
    draw: FloatArray,
    part: str = "height",
) -> Weather:
    """For each state, one of the built-in climate's there in which `part` is about as high."""
    (places, place), (months, month) = (
        np.unique(index, return_inverse=True) for index in (place, month)
    )
    sample = builtin_climate().sample(lat[places], lon[places], months, np.full(len(places), 127))
    heights = getattr(sample.weather, part)
    order = np.argsort(sample.owner + heights / 100)
    even = (np.arange(len(places) * len(months) * _DONORS) + 0.5) / _DONORS
    pool = order[np.minimum(np.searchsorted(np.cumsum(sample.weight[order]), even), len(order) - 1)]
    owner = month * len(places) + place
    rank = np.searchsorted(
        sample.owner[pool] + heights[pool] / 100, owner + np.nan_to_num(height) / 100
    )
    first = np.clip(rank - owner * _DONORS - _NEIGHBOURS // 2, 0, _DONORS - _NEIGHBOURS)
    pick = np.where(np.isnan(height), draw * _DONORS, first + draw * _NEIGHBOURS).astype(int)
    return sample.weather.take(pool[owner * _DONORS + pick])


def complete(
    fields: Mapping[str, FloatArray],
    lat: FloatArray,
    lon: FloatArray,
    place: IntArray,
    month: IntArray,
    draw: FloatArray,
) -> tuple[Weather, dict[str, BoolArray]]:
    """States from flat arrays with gaps, and where each kind in `MODELLED` was needed.

    `place` indexes `lat` and `lon`. `draw`, from 0 to 1, chooses among equally likely donors.
    """
    nothing = np.full(len(place), np.nan)

    def first(*options: FloatArray | str | None) -> FloatArray:
        result = nothing
        for option in options:
            values = fields.get(option) if isinstance(option, str) else option
            result = result if values is None else np.where(np.isnan(result), values, result)
        return result

    height, wind = first(total_height(fields)), first(magnitude(fields, "wind"))
    blowing = first(np.arctan2(-first("wind_east"), -first("wind_north")), "wind_direction")
    split = np.isfinite(first("sea_height") + first("swell_height"))
    lone_swell, lone_sea = (
        np.isfinite(first(f"{part}_height")) & np.isnan(first("wave_height")) & ~split
        for part in ("swell", "sea")
    )
    coming, period = first("wave_direction"), first("wave_period")
    sea_from, sea_period = (
        first(np.where(split, first(f"sea_{k}"), np.nan), whole, f"sea_{k}")
        for k, whole in (("direction", coming), ("period", period))
    )
    lacks = {
        "wind": np.isnan(wind),
        "wind direction": np.isfinite(wind) & np.isnan(blowing),
        "waves": np.isnan(height),
        "wind sea": lone_swell,
        "swell": lone_sea,
        "wave period": (height > 0) & np.isnan(first(sea_period, "swell_period")),
        "wave direction": (height > 0) & np.isnan(first(sea_from, "swell_direction")),
    }
    sea_from = first(sea_from, blowing, "swell_direction")
    scale = height / np.maximum(np.hypot(first("sea_height"), first("swell_height")), 1e-3)
    sea = np.where(split, first("sea_height") * scale, height)
    swell = np.where(split, first("swell_height") * scale, 0.0)
    swell_from, swell_period = first("swell_direction", sea_from), first("swell_period", period)
    if any(gap.any() for gap in lacks.values()):
        donor = _donors(lat, lon, place, month, height, draw)
        peer = donor.height
        for lone, part in ((lone_swell, "swell_height"), (lone_sea, "sea_height")):
            if lone.any():
                own = _donors(lat, lon, place, month, height, draw, part)
                pairs = zip(vars(own).values(), vars(donor).values(), strict=True)
                donor = Weather(*(np.where(lone, *pair) for pair in pairs))
                peer = np.where(lone, getattr(own, part), peer)
        growth = np.sqrt(np.clip(first(height / np.maximum(peer, 0.05), np.ones(1)), 0.1, 2))
        # A swell says little of the wind, which is then the donor's as it is.
        wind = first(wind, donor.wind_speed * np.where(lone_swell, 1, growth))
        veer = donor.wind_direction - np.where(lone_sea, donor.sea_direction, donor.wave_direction)
        blowing = first(
            blowing, np.where(lone_swell, np.nan, sea_from + veer), donor.wind_direction
        )
        raised = builtin_climate().wind_sea(lat[place], lon[place], wind, blowing)
        no_sea, no_swell = lacks["waves"] | lone_swell, lacks["waves"] | lone_sea
        sea = np.where(no_sea, raised[0], sea)
        swell = np.where(no_swell, donor.swell_height, np.where(lone_swell, height, swell))
        usual_period = np.where(lone_sea, donor.sea_period, donor.period) * growth
        sea_period = np.where(no_sea, raised[1], first(sea_period, usual_period))
        given_from = first("swell_direction", coming, donor.swell_direction)
        sea_from = np.where(no_sea, blowing, first(sea_from, donor.wave_direction))
        swell_from = np.where(lone_swell, given_from, first(swell_from, sea_from))
        swell_from = np.where(no_swell, donor.swell_direction, swell_from)
        swell_period = first(np.where(no_swell, np.nan, swell_period), donor.swell_period)
    current = current_of(fields)
    east, north = np.zeros((2, len(place))) if current is None else np.nan_to_num(current)
    usual = np.full(1, 8.0)  # where the height is nil, any period will do
    periods = first(sea_period, swell_period, usual), first(swell_period, usual)
    return Weather(
        wind, blowing, sea, periods[0], sea_from, swell, periods[1], swell_from, east, north
    ), lacks


def modelled_notes(shares: Mapping[str, float]) -> list[str]:
    """A sentence for each kind that is modelled for a share of the time."""
    return [
        f"For {share:.0%} of the record {MODELLED[kind]}."
        for kind, share in shares.items()
        if share >= 0.005
    ]
