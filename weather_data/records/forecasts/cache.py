"""The fetched steps, kept in the user's cache folder up to a fixed size."""

import hashlib
import os
import time
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from shipcore.reading.dates import iso_time
from shipcore.units import HOUR

MAX_BYTES = 1_000_000_000
_PREFIX = "ecmwf-"


def cache_folder() -> Path:
    """`VOYAGE_CACHE` names another place than the system's usual one."""
    own = os.environ.get("VOYAGE_CACHE")
    return (Path(own) if own else user_cache_path("voyage-speed", appauthor=False)) / "forecasts"


def cached_path(address: str, run: float, step: int, stream: str) -> Path:
    """Each source has files of its own."""
    source = hashlib.sha256(address.encode()).hexdigest()[:8]
    return cache_folder() / f"{_PREFIX}{source}-{iso_time(run)[:13]}-{step:03}h-{stream}.grib2"


def trim(keep: Collection[Path]) -> None:
    """Remove the steps longest unused until the rest fit, and what a killed download left."""
    files = []
    for path in cache_folder().glob(f"{_PREFIX}*"):
        with suppress(OSError):  # another process may trim too
            status = path.stat()
            if path.suffix == ".grib2":
                files.append((status.st_mtime, status.st_size, path))
            elif status.st_mtime < time.time() - HOUR:
                path.unlink()
    total = sum(size for _, size, _ in files)
    for _, size, path in sorted(files):
        if total > MAX_BYTES and path not in keep:
            with suppress(OSError):
                path.unlink()
                total -= size
