"""NetCDF and archives as people download them."""

import gzip
import io
import lzma
import tarfile
import zipfile

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from shipcore import InputError
from weather_data.records import archives
from weather_data.records.partitions import with_one_swell
from weather_files import STEADY, at_a_point, gridded


def saved(tmp_path, dataset, name="weather.nc"):
    dataset.to_netcdf(tmp_path / name)
    return tmp_path / name


def with_rain():
    data = gridded(STEADY | {"tp": 0.002})
    data.tp.attrs = {"units": "m", "long_name": "Total precipitation"}
    return data


def test_era5s_rain_is_no_peak_period(tmp_path):
    read, log = at_a_point(saved(tmp_path, with_rain().drop_vars("mwp")))
    assert "wave_period" not in read
    assert (read["wave_height"], log.left_out, log.warnings) == (3, ["tp"], [])


def test_an_archives_other_files_do_not_stop_it(tmp_path):
    with zipfile.ZipFile(tmp_path / "era5.zip", "w") as archive:
        archive.write(saved(tmp_path, with_rain()[["tp"]]), "accum.nc")
        archive.write(saved(tmp_path, gridded()), "../instant.nc")
        archive.writestr("README.txt", "Thank you for your order.\nIt took some time.")
        archive.writestr("provenance.json", '{"job": 1}')
        archive.writestr("logo.bin", b"\x01\x02\x00\x00\x00\xff" * 50)
    read, log = at_a_point(tmp_path / "era5.zip")
    assert read["wave_height"] == 3
    assert len(log.left_out) == 4


def tarred(content):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as tar:
        member = tarfile.TarInfo("/folder/weather.nc")
        member.size = len(content)
        tar.addfile(member, io.BytesIO(content))
    return packed.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress, tarred])
def test_a_packed_file_reads_the_same_and_a_cut_or_huge_one_is_refused(tmp_path, pack, monkeypatch):
    plain, packed = saved(tmp_path, gridded()), tmp_path / "download"
    packed.write_bytes(content := pack(plain.read_bytes()))
    assert at_a_point(packed)[0] == at_a_point(plain)[0]
    packed.write_bytes(content[:-200])
    with pytest.raises(InputError, match="cut short"):
        at_a_point(packed)
    packed.write_bytes(content)
    monkeypatch.setattr(archives, "MAX_UNPACKED", 1000)
    with pytest.raises(InputError, match="too large"):
        at_a_point(packed)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<!DOCTYPE html><title>404</title>", "web page"),
        (b'{"error": true, "reason": "Limit exceeded"}', "JSON"),
        (b"\x89PNG\r\n", "chart to look at"),
        (b"\x89HDF\r\n\x1a\n", "cut short"),
        (b"Your request is queued.", "neither NetCDF, GRIB nor a weather table"),
        (b"", "empty"),
    ],
)
def test_a_failed_download_is_named_as_what_it_is(tmp_path, content, cause):
    (tmp_path / "gfs.grb").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        at_a_point(tmp_path / "gfs.grb")


def test_a_faulty_variable_stops_a_file_only_if_it_is_needed(tmp_path):
    data = gridded(STEADY | {"pp1d": 9})
    data.pp1d.attrs["units"] = "Hz"
    read, log = at_a_point(saved(tmp_path, data))
    assert read["wave_period"] == approx(7.28)
    assert "pp1d (cannot be read)" in log.warnings[0]
    with pytest.raises(InputError, match="'Hz'"):
        at_a_point(saved(tmp_path, data.drop_vars("mwp"), "alone.nc"))


def test_unused_weather_is_named_in_eta_too(cli, here):
    saved(here, gridded(STEADY | {"hmax": 5, "uo": 0.3, "sst": 280}))
    line = "eta handysize.toml --from 46,-22 --to 46,-27 --depart 2027-01-02 --weather weather.nc"
    (unused,) = (text for text in cli.json(line)["warnings"] if "not used" in text)
    assert ("hmax" in unused, "uo (without" in unused, "sst" in unused) == (True, True, False)


@pytest.mark.parametrize(
    ("names", "turn"), [("x_wind y_wind", 30), ("eastward_wind northward_wind", 0)]
)
@pytest.mark.parametrize(
    "layout",
    [
        lambda d: d,
        lambda d: d.transpose("x", "y", "time"),
        lambda d: d.sortby("x", ascending=False),
    ],
)
def test_a_turned_grids_wind_is_turned_to_true_north(tmp_path, names, turn, layout):
    """The grid's y points 30° east of north."""
    x, y = np.meshgrid(axis := np.arange(-5, 6) * 0.05, axis)
    cos, sin = np.cos(np.radians(30)), np.sin(np.radians(30))
    coords = {
        "time": gridded(periods=2).valid_time.values,
        "x": axis,
        "y": axis,
        "lat": (("y", "x"), 46 + y * cos - x * sin),
        "lon": (("y", "x"), -25 + (x * cos + y * sin) / np.cos(np.radians(46))),
    }
    parts = {
        f"part{speed}": (("time", "y", "x"), np.full((2, 11, 11), speed), {"standard_name": name})
        for name, speed in zip(names.split(), (0, 10), strict=True)
    }
    read, _ = at_a_point(saved(tmp_path, layout(xr.Dataset(parts, coords))))
    assert np.degrees(np.arctan2(read["wind_east"], read["wind_north"])) == approx(turn, abs=0.05)


@given(
    st.lists(
        st.tuples(st.floats(0.1, 8), st.floats(4, 20), st.floats(-0.7, 0.7)), min_size=1, max_size=3
    )
)
def test_one_swell_keeps_the_energy_and_lies_among_its_partitions(parts):
    swell = with_one_swell(
        {
            f"swell{n}_{kind}": np.array([value])
            for n, part in enumerate(parts, 1)
            for kind, value in zip(("height", "period", "direction"), part, strict=True)
        }
    )
    heights, periods, directions = np.array(parts).T
    assert swell["swell_height"] ** 2 == approx(heights @ heights)
    assert periods.min() - 1e-9 <= swell["swell_period"] <= periods.max() + 1e-9
    assert directions.min() - 1e-9 <= swell["swell_direction"] <= directions.max() + 1e-9
