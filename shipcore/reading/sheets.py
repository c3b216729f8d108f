"""A delimited text file or a workbook, as numbered rows of cells."""

import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from datetime import timedelta
from typing import TypeAlias

from shipcore.errors import InputError
from shipcore.reading.files import MEGABYTE, PathLike, decode, read_bytes

Rows: TypeAlias = list[tuple[int, list[str]]]
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class ExactNumber(str):
    """A workbook's number as text: its point is a decimal point, whatever stands beside it."""


def read_sheets(path: PathLike, limit_mb: float) -> Iterator[Rows]:
    """Each way to lay a file out in rows: every sheet, or every likely separator, best first."""
    content = read_bytes(path, limit_mb)
    if content.startswith(WORKBOOK_MARKS):
        yield from _workbook(content, path, limit_mb)
        return
    yield from (rows for _, rows in text_layouts(decode(content, path), path))


def text_layouts(text: str, path: PathLike) -> Iterator[tuple[str, Rows]]:
    """Each likely separator with its rows, best first. The last is blanks, given as ""."""
    lines = [line for line in text[:200_000].split("\n") if line.strip()][:200]

    def agreement(separator: str) -> int:
        counts = Counter(re.sub('"[^"]*"', "", line).count(separator) for line in lines)
        return max((number for count, number in counts.items() if count), default=0)

    for separator in sorted("\t;|,", key=lambda separator: -agreement(separator)):
        if agreement(separator):
            reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
            try:
                yield separator, _kept([(reader.line_num, row) for row in reader])
            except csv.Error as error:
                raise InputError(
                    f"{path}, row {reader.line_num}: {error}. Look for an unclosed quote."
                ) from None
    yield "", _kept([(number, line.split()) for number, line in enumerate(text.split("\n"), 1)])


def _kept(rows: Rows) -> Rows:
    stripped = ((number, [_strip(cell) for cell in row]) for number, row in rows)
    return [(number, row) for number, row in stripped if any(row)]


def _strip(cell: str) -> str:
    if isinstance(cell, ExactNumber):
        return cell
    cell = cell.strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def _workbook(content: bytes, path: PathLike, limit_mb: float) -> list[Rows]:
    from python_calamine import CalamineWorkbook

    try:
        if content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                if sum(part.file_size for part in archive.infolist()) > 20 * limit_mb * MEGABYTE:
                    raise ValueError(f"it unpacks to more than {20 * limit_mb:g} MB")
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [
            book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        ]
    except Exception as error:  # the workbook libraries raise many kinds
        raise InputError(f"{path}: not a readable workbook ({error}). Save it as CSV.") from None
    return [
        _kept([(number, [_cell(value) for value in row]) for number, row in enumerate(sheet, 1)])
        for sheet in sheets
    ]


def _cell(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return ExactNumber(f"{value:.15g}")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)
