"""NetCDF and GRIB files, through xarray: ERA5 old and new, Copernicus, WAVEWATCH III, any CF."""

import logging
import re
import warnings
from collections.abc import Hashable, Iterator
from functools import partial
from itertools import product
from pathlib import Path

import netCDF4
import numpy as np
import xarray as xr

from shipcore.arrays import FloatArray, IntArray
from shipcore.errors import InputError
from weather_data.records.series import ReadLog, ReadOptions, Series
from weather_data.records.variables import Variable, recognise

_BLOCK_VALUES = 2_000_000
_LARGEST_BLOCK = 30_000_000
_CHUNK_CACHE = 4 << 20  # bytes a variable; blocks are whole chunks, so more would only hold memory


def open_datasets(path: Path, label: str, grib: bool) -> list[xr.Dataset]:
    """A file's data sets, unread."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if not grib:
                netCDF4.set_chunk_cache(_CHUNK_CACHE)
                return [
                    xr.open_dataset(path, engine="netcdf4", cache=False, decode_timedelta=False)
                ]
            import cfgrib

            logging.getLogger("cfgrib").setLevel(logging.CRITICAL)
            settings = {"indexpath": "", "errors": "raise"}
            return list(cfgrib.open_datasets(str(path), backend_kwargs=settings, cache=False))
    except ImportError:
        raise InputError(
            f"{label} is GRIB, which needs the grib extra: install voyage-speed as `.[grib]`."
        ) from None
    except Exception as error:  # the C libraries beneath raise many kinds
        raise InputError(
            f"{label}: cannot be read ({error}). It may be cut short; fetch it again."
        ) from None


def _coordinate(dataset: xr.Dataset, axis: str) -> xr.DataArray | None:
    names = (axis, axis[:3], f"nav_{axis[:3]}")
    for name, variable in dataset.variables.items():
        if str(name).lower() in names or variable.attrs.get("standard_name") == axis:
            return dataset[name]
    return None


def _clock(dataset: xr.Dataset, array: xr.DataArray, label: str) -> xr.DataArray:
    clocks = [
        dataset[name]
        for name, variable in dataset.variables.items()
        if variable.dtype.kind == "M" and set(variable.dims) <= set(array.dims)
    ]
    if not clocks:
        raise InputError(
            f"{label}: {array.name} has no time axis in the standard calendar. Add CF time units."
        )
    return max(
        clocks, key=lambda clock: (clock.ndim, clock.name == "valid_time", clock.name in array.dims)
    )


def gridded_series(
    dataset: xr.Dataset, label: str, options: ReadOptions, log: ReadLog
) -> Iterator[Series]:
    """Every variable that the table of variables knows."""
    lat, lon = _coordinate(dataset, "latitude"), _coordinate(dataset, "longitude")
    if lat is None or lon is None:
        if options.at is None:
            raise InputError(
                f"{label}: it has no latitude and longitude. Give its position with --at LAT,LON."
            )
        lat, lon = map(xr.DataArray, options.at)
    lat, lon = xr.broadcast(lat, lon)
    points = lat.values.ravel().astype(float), lon.values.ravel().astype(float)
    for name, array in dataset.data_vars.items():
        variable = recognise(str(name), str(array.attrs.get("standard_name", "")))
        if variable is None or not set(lat.dims) <= set(array.dims):
            log.left_out.append(str(name))
            continue
        clock = _clock(dataset, array, label)
        if set(clock.dims) & set(lat.dims):
            raise InputError(
                f"{label}: its positions move with time. Give a grid or fixed stations."
            )
        if re.search(r"\b(moda|mnth|wamd|wamo)\b", str(array.attrs.get("GRIB_stream", ""))):
            raise monthly_means(label)
        factor = _unit(array, variable, label, log)
        array, height = _surface(array, {*lat.dims, *clock.dims, "expver"}, log)
        if variable.quantity in ("wind_east", "wind_north", "wind_speed"):
            factor *= log.wind_factor(height or options.wind_height or 10, str(name))
        log.read.append(f"{name} as {variable.quantity.replace('_', ' ')}")
        # Each forecast start, and each of ERA5's final and preliminary versions, is a series.
        outer = [*clock.dims[:-1], *(["expver"] if "expver" in array.dims else [])]
        for choice in product(*(range(array.sizes[dim]) for dim in outer)):
            chosen = dict(zip(outer, choice, strict=True))
            own, times = array.isel(chosen), clock.isel(chosen, missing_dims="ignore")
            if np.isnat(times.values).any() or not times.size:
                raise InputError(f"{label}: some of its times are missing. Cut those records out.")
            seconds = np.atleast_1d(times.values).astype("datetime64[s]").astype(float)
            stored = array.encoding.get("preferred_chunks", {}).get(
                times.dims[0] if times.dims else "", 1
            )
            stored = stored if stored * lat.size <= _LARGEST_BLOCK else _LARGEST_BLOCK // lat.size
            block = max(_BLOCK_VALUES // lat.size // max(stored, 1), 1) * max(stored, 1)
            load = partial(_load, own.variable, times.dims, lat.dims, label)
            yield Series(
                label, variable, factor, seconds, *points, load, block, lat.size == 1, dataset.close
            )


def monthly_means(label: str) -> InputError:
    """The refusal of averaged weather."""
    return InputError(
        f"{label}: it holds monthly or weekly means, which have no storms, so speeds from it "
        "would be too high. Use hourly to 6-hourly values."
    )


def _unit(array: xr.DataArray, variable: Variable, label: str, log: ReadLog) -> float:
    stated = re.sub("[^a-z0-9]", "", str(array.attrs.get("units", "")).lower())
    stated = re.sub("(meters?|metres?)(per)?(seconds?|s)1?", "ms", stated)
    stated = (
        "deg"
        if stated.startswith("deg") or (not stated and "direction" in variable.quantity)
        else stated
    )
    if stated and stated not in variable.units:
        raise InputError(
            f"{label}: {array.name} is in '{array.attrs['units']}', which is not known. Convert "
            "it to SI."
        )
    factor = variable.units.get(stated, 1.0)
    if factor != 1 and stated != "deg":
        log.converted.append(f"{array.name}: from {array.attrs['units']} to SI")
    if variable.conversion:
        log.converted.append(f"{array.name}: {variable.conversion}")
    return factor


def _surface(
    array: xr.DataArray, kept: set[object], log: ReadLog
) -> tuple[xr.DataArray, float | None]:
    """The level nearest the surface, or for wind nearest 10 m; and that level's height."""
    height = None
    for dim in [dim for dim in array.dims if dim not in kept]:
        levels = array[dim].values
        if re.search("isobaric|pressure|plev", str(dim).lower()):
            raise InputError(f"{array.name} is on pressure levels. Use the wind at 10 m.")
        aloft = "height" in str(dim).lower() and dim in array.coords
        index = int(np.argmin(abs(levels - 10 * aloft))) if levels.dtype.kind in "fiu" else 0
        if len(levels) > 1:
            log.converted.append(f"{array.name}: only {dim} = {levels[index]} is used")
        array, height = array.isel({dim: index}), float(levels[index]) if aloft else height
    for name in ("height", "heightAboveGround"):
        if height is None and name in array.coords and array[name].ndim == 0:
            height = float(array[name])
    return array, height if height is None or height > 0 else None


def _load(
    array: xr.Variable,
    time: tuple[Hashable, ...],
    space: tuple[Hashable, ...],
    label: str,
    rows: slice,
    points: IntArray,
) -> FloatArray:
    """Only the box round the points is read."""
    indices = np.unravel_index(points, [array.sizes[dim] for dim in space]) if space else ()
    box = {
        dim: slice(index.min(), index.max() + 1) for dim, index in zip(space, indices, strict=True)
    }
    try:
        values = array.isel(box | dict.fromkeys(time, rows)).load().transpose(*time, *space).values
    except Exception as error:  # the C libraries beneath raise many kinds
        raise InputError(
            f"{label}: cannot be read ({error}). It may be damaged; fetch it again."
        ) from None
    values = values if time else values[None]
    if not space:
        return values[:, None]
    flat = np.ravel_multi_index([index - index.min() for index in indices], values.shape[1:])
    return np.asarray(values.reshape(len(values), -1).take(flat, axis=1))
