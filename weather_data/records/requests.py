"""The requests that fetch a record for an area from ERA5 and Copernicus Marine."""

import math
from typing import Any

from shipcore.arrays import FloatArray
from shipcore.errors import InputError

ERA5_DATASET = "reanalysis-era5-single-levels"
_ERA5_VARIABLES = (
    "10m_u_component_of_wind",
    "10m_v_component_of_wind",
    "significant_height_of_combined_wind_waves_and_swell",
    "mean_wave_period",
    "mean_wave_direction",
)
_COPERNICUS = {
    "waves": ("cmems_mod_glo_wav_my_0.2deg_PT3H-i", ("VHM0", "VTM02", "VMDR"), ""),
    "currents": (
        "cmems_mod_glo_phy_my_0.083deg_P1D-m",
        ("uo", "vo"),
        " --minimum-depth 0 --maximum-depth 1",
    ),
}


def boxes(lat: FloatArray, lon: FloatArray) -> list[dict[str, int]]:
    """The area round a track whose longitudes do not jump; two boxes if it crosses 180°."""
    edges = {
        "north": min(math.ceil(lat.max()) + 1, 90),
        "south": max(math.floor(lat.min()) - 1, -90),
    }
    west = (math.floor(lon.min()) - 1 + 180) % 360 - 180
    east = west + min(math.ceil(lon.max()) - math.floor(lon.min()) + 2, 360)
    spans = [(west, east)] if east <= 180 else [(west, 180), (-180, east - 360)]
    return [edges | {"west": start, "east": stop} for start, stop in spans]


def era5_request(box: dict[str, int], year: int) -> dict[str, Any]:
    """One year of six-hourly wind and waves, for `cdsapi.Client().retrieve`."""
    return {
        "product_type": ["reanalysis"],
        "variable": list(_ERA5_VARIABLES),
        "year": [str(year)],
        "month": [f"{month:02}" for month in range(1, 13)],
        "day": [f"{day:02}" for day in range(1, 32)],
        "time": ["00:00", "06:00", "12:00", "18:00"],
        "area": [box[edge] for edge in ("north", "west", "south", "east")],
        "data_format": "netcdf",
        "download_format": "zip",
    }


def copernicus_commands(box: dict[str, int], first: int, last: int, suffix: str = "") -> list[str]:
    """Commands of the Copernicus Marine toolbox, for waves and for surface currents."""
    return [
        f"copernicusmarine subset --dataset-id {dataset} "
        + " ".join(f"--variable {name}" for name in variables)
        + f" --minimum-longitude {box['west']} --maximum-longitude {box['east']}"
        f" --minimum-latitude {box['south']} --maximum-latitude {box['north']}{depth}"
        f" --start-datetime {first}-01-01T00:00:00 --end-datetime {last}-12-31T23:59:59"
        f" --output-filename {kind}{suffix}.nc"
        for kind, (dataset, variables, depth) in _COPERNICUS.items()
    ]


def requests_for(lat: FloatArray, lon: FloatArray, first: int, last: int) -> dict[str, Any]:
    """Everything to fetch for a track. Each ERA5 request is to be repeated for each year."""
    if last < first:
        raise InputError(f"The last year, {last}, is before the first, {first}. Swap them.")
    areas = boxes(lat, lon)
    suffixes = ["-west", "-east"] if areas[1:] else [""]
    return {
        "boxes": areas,
        "years": [first, last],
        "era5": [{"dataset": ERA5_DATASET, "request": era5_request(box, first)} for box in areas],
        "copernicus": [
            command
            for box, suffix in zip(areas, suffixes, strict=True)
            for command in copernicus_commands(box, first, last, suffix)
        ],
    }
