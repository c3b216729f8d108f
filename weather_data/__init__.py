"""Weather files in, a climate out; and the built-in climate."""

from typing import TYPE_CHECKING

from shipcore.exports import on_first_use

if TYPE_CHECKING:
    from weather_data.climates.building import BuiltClimate, build_climate
    from weather_data.climates.opening import (
        MonthAtPlace,
        PlaceClimate,
        describe_place,
        open_climate,
    )
    from weather_data.states import Climate

__all__ = [
    "BuiltClimate",
    "Climate",
    "MonthAtPlace",
    "PlaceClimate",
    "build_climate",
    "describe_place",
    "open_climate",
]

# Building needs xarray, which is slow to import.
__getattr__, __dir__ = on_first_use(
    __name__,
    {
        "weather_data.climates.building": "BuiltClimate build_climate",
        "weather_data.climates.opening": "MonthAtPlace PlaceClimate describe_place open_climate",
        "weather_data.states": "Climate",
    },
)
