"""Weather files in, a climate out; and the built-in climate."""

from typing import TYPE_CHECKING, Any

from weather_data.climates.opening import describe_place, open_climate

if TYPE_CHECKING:
    from weather_data.climates.building import build_climate

__all__ = ["build_climate", "describe_place", "open_climate"]


def __getattr__(name: str) -> Any:
    """Building needs xarray, which is slow to import."""
    if name != "build_climate":
        raise AttributeError(f"module 'weather_data' has no attribute '{name}'")
    from weather_data.climates.building import build_climate

    return build_climate
