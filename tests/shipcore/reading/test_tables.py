from contextlib import suppress
from datetime import datetime

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from shipcore import InputError, units
from shipcore.reading.dates import parse_time, parse_times
from shipcore.reading.files import atomic_output, read_text, write_text
from shipcore.reading.numbers import parse_number
from shipcore.reading.tables import Column, read_table

COLUMNS = (
    Column("time", required=True),
    Column("speed_kn", "sog", units.SPEED_UNITS, required=True),
    Column("power_kw", "", units.POWER_UNITS, shafts="sum"),
)
CLEAN = "time,speed_kn,power_kw\n2026-05-17 06:00,13.5,3400\n2026-05-17 07:30,14.25,4100.5\n"
SHEET = CLEAN.replace(",", ";").replace(".", ",")


def values(path):
    table = read_table(path, COLUMNS)
    return np.array(
        [table.times() - 1.7789e9, table.numbers("speed_kn"), table.numbers("power_kw")]
    )


@pytest.fixture
def clean(tmp_path):
    (tmp_path / "clean.csv").write_text(CLEAN)
    return values(tmp_path / "clean.csv")


@pytest.mark.parametrize(
    "content",
    [
        SHEET.encode(),
        CLEAN.replace("\n", "\n,-,-\n", 1).replace("13.5", "１３．５").encode(),
        SHEET.replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", "\t").encode("utf-16-be"),
        f"Sjöprov, Göteborg\n\n{SHEET};;\nSigned: Å\n".encode("cp1252"),
        f"sep=;\n{SHEET}".replace("3400", "3.400").replace("4100,5", "4.100,5").encode("utf-8-sig"),
        CLEAN.replace("3400", '"3,400"').replace("4100.5", '"4,100.5"').encode(),
        CLEAN.replace("time,speed_kn,power_kw", " Time , SOG [kn] , POWER (kW) ").encode(),
        b"time,speed,power\n,kn,MW\n17 May 2026 6:00 AM,13.5,3.4\n17.05.2026 07:30:00,14.25,4.1005",
        b"time,5/17/2026 6:00,2026-05-17T09:30+02:00\nSOG,13.5,14.25\npower,3400,4100.5\n",
        b"time,sog,Power port,Power stbd\n"
        b"2026051706,13.5,1700,1700\n202605170730,14.25,2000,2100.5",
    ],
)
def test_a_table_as_people_save_it_reads_as_the_clean_one(tmp_path, clean, content):
    (tmp_path / "saved.csv").write_bytes(content)
    assert values(tmp_path / "saved.csv") == approx(clean)


def test_a_workbook_is_searched_for_the_sheet_with_the_table(tmp_path, clean):
    book = openpyxl.Workbook()
    book.active.append(["Cover"])
    sheet = book.create_sheet()
    for row in (["Trial"], [], ["time", "SOG", "power"], [datetime(2026, 5, 17, 6), 13.5, 3400]):
        sheet.append(row)
    sheet.append([datetime(2026, 5, 17, 7, 30), "14,25", 4100.5])
    book.save(tmp_path / "runs.xlsx")
    assert values(tmp_path / "runs.xlsx") == approx(clean)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("13.5", "13.x"), "row 2, 'speed_kn': '13.x' is not a number"),
        (CLEAN.replace("2026-05-17 06:00", "#REF!"), "row 2: '#REF!'"),
        (CLEAN.replace("13.5", ""), "row 2.*missing"),
        (CLEAN.replace("speed_kn", "sped"), "no column for speed_kn"),
        (CLEAN.replace("speed_kn", "speed [furlongs]"), "unit 'furlongs'"),
        (CLEAN.replace("13.5", "13,5"), "row 2: more cells"),
        (CLEAN.replace("power_kw", "SOG"), "both give speed_kn"),
        ("time;speed;power\n2026-05-17 06:00;13;3,400", "may mean 3400 or 3.400"),
        (CLEAN.replace("2026-05-17", "03/04/2026"), "day and month cannot be told apart"),
        ("", "empty"),
        ("time,speed_kn\n", "no rows"),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, text, message):
    (tmp_path / "bad.csv").write_text(text)
    with pytest.raises(InputError, match=f"bad.csv.*{message}"):
        values(tmp_path / "bad.csv")


@pytest.mark.parametrize(
    ("cells", "hours"),
    [
        (["22:30", "23:45", "01:00"], [0, 1.25, 2.5]),
        (["01:00", "22:30", "23:45"], [2.5, 0, 1.25]),
        (["03/04/2026 23:00", "03/04/2026 21:00"], [2, 0]),
        (["03/04/2026 23:00", "04/04/2026 01:00"], [0, 2]),
        (["03/04/2026 23:00", "03/05/2026 01:00"], [0, 2]),
    ],
)
def test_elapsed_times_survive_midnight_disorder_and_either_date_order(cells, hours):
    times = parse_times(cells, str, elapsed_only=True)
    assert (times - times.min()) / 3600 == approx(hours)


@settings(max_examples=300)
@given(st.text("0123456789.,-+eE :/TZmay'", max_size=22) | st.text(max_size=8))
def test_any_text_is_a_number_or_a_time_or_refused(text):
    with suppress(ValueError):
        assert np.isfinite(parse_number(text))
    with suppress(InputError):
        assert np.isfinite(parse_time(text, "time"))


def test_a_file_past_its_limit_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(b"x" * (2**20 + 1))
    with pytest.raises(InputError, match="larger than the 1 MB"):
        read_text(tmp_path / "big", 1)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    write_text(tmp_path / "out", "old")
    with pytest.raises(KeyboardInterrupt), atomic_output(tmp_path / "out") as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_stray_byte_does_not_garble_utf_8(tmp_path):
    (tmp_path / "t").write_bytes("Göteborg 57°42'N 11°58'E ".encode() + b"\xeb")
    assert read_text(tmp_path / "t", 1).startswith("Göteborg 57°42'N")


def test_units_may_be_typed_in_the_cells_and_go_before_the_headers(tmp_path, clean):
    typed = (
        SHEET.replace("13,5", "13,5 kn").replace("14,25", "26,391km/h").replace("3400", "3,4 MW")
    )
    (tmp_path / "typed.csv").write_text(typed.replace("power_kw", "Power （kW）"), "utf-8")
    assert values(tmp_path / "typed.csv") == approx(clean)
    (tmp_path / "typed.csv").write_text(CLEAN.replace("13.5", "13.5 kW"))
    with pytest.raises(InputError, match=r"row 2, 'speed_kn': '13\.5 kW' is not a number"):
        values(tmp_path / "typed.csv")
