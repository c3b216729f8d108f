"""A user's scatter diagram: how often each wave height and period occurs."""

import re
from pathlib import Path

import numpy as np

from shipcore import units
from shipcore.arrays import BoolArray, FloatArray, IntArray
from shipcore.errors import InputError
from shipcore.reading.files import PathLike
from shipcore.reading.numbers import decimal_marks, parse_number
from shipcore.reading.sheets import ExactNumber, Rows, read_sheets
from shipcore.reading.tables import Column, read_table
from weather_data.climates.wave_tables import WaveTableClimate
from weather_data.records.variables import PERIODS

LIMIT_MB = 5
_PERIOD_WORDS = {
    "mean": r"t01|tm01|t1|mean period|wave_period_s",
    "zero": r"tz|t02|tm02|zero.?(up.?)?crossing",
    "energy": r"te|energy period",
    "peak": r"tp|peak period",
}
_TOTAL = re.compile("total|sum|all|Σ", re.IGNORECASE)
_LISTED = (
    Column("wave_height_m", "hs,significant wave height", units.LENGTH_UNITS, required=True),
    Column(
        "wave_period_s",
        "t01,tm01,period,tz,t02,te,tp,peak period",
        units.PERIOD_UNITS,
        required=True,
    ),
    Column("probability", "count,frequency,occurrences,percent,weight", required=True),
)


def read_scatter(path: PathLike) -> WaveTableClimate:
    """A grid of heights and periods, either way round, or a list of height, period and count."""
    for rows in read_sheets(path, LIMIT_MB):
        if grid := _grid(rows, path):
            height, period, count, words = grid
            break
    else:
        try:
            table = read_table(path, _LISTED, LIMIT_MB)
        except InputError:
            raise InputError(
                f"{path}: neither a built climate nor a scatter diagram. A diagram has periods "
                "along one edge and heights along the other. For a record, run `voyage climate "
                "build`."
            ) from None
        height, period, count = (table.numbers(column.name) for column in _LISTED)
        words = table.header("wave_period_s")
    kinds = [
        kind
        for kind, word in _PERIOD_WORDS.items()
        if re.search(rf"(?<![a-z])({word})(?![a-z0-9])", words.lower())
    ]
    if len(kinds) > 1:
        raise InputError(
            f"{path}: its headings name several kinds of period. Keep one: T01, Tz, Te or Tp."
        )
    if count.min() < 0 or count.sum() <= 0:
        raise InputError(f"{path}: the counts must not be negative, nor all zero.")
    height, period, count = height[count > 0], period[count > 0], count[count > 0]
    if height.min() < 0 or height.max() > 25 or period.min() < 0.5 or period.max() > 30:
        raise InputError(
            f"{path}: heights must be 0 to 25 m, and periods 0.5 to 30 s. Check the edges."
        )
    factor, name = PERIODS[kinds[0] if kinds else "mean"]
    notes = [
        "The scatter diagram holds on the whole route. Wind, direction and season come from the "
        "built-in climate."
    ]
    if name or not kinds:
        assumed = (
            "names no kind of period, so T01 is assumed. Write Tz, Te or Tp in its corner if not"
        )
        notes.append(
            "The scatter diagram "
            f"{f'has the {name}, which × {factor:g} gives T01' if kinds else assumed}."
        )
    order = np.lexsort((period, height))
    height, period = height[order], factor * period[order]
    edges = np.cumsum(count[order]) / count.sum()
    below = np.append(0, edges)

    def quantiles(
        lat: FloatArray,
        lon: FloatArray,
        place: IntArray,
        height_rank: FloatArray,
        period_rank: FloatArray,
    ) -> tuple[FloatArray, FloatArray, BoolArray]:
        own = height[np.searchsorted(edges, height_rank)]
        low, high = (below[np.searchsorted(height, own, side)] for side in ("left", "right"))
        return (
            own,
            period[np.searchsorted(edges, low + period_rank * (high - low))],
            np.ones(len(lat), bool),
        )

    return WaveTableClimate(quantiles, f"the scatter diagram {Path(path).name}", tuple(notes))


def _class_middle(cell: str) -> float:
    """The middle of a class such as `2.5`, `2-3` or `< 4 s`; NaN for anything else.

    A class may carry its total after a bar, as in `2-3 | 4.1%`.
    """
    ends = re.split(r"(?<=\d) ?(?:-|–|to) ?", cell[:40].split("|")[0].strip("<>≤≥ ms"))
    try:
        return float(np.mean([parse_number(end.replace(",", ".")) for end in ends]))
    except ValueError:
        return np.nan


def _count(cell: str, marks: set[str]) -> float:
    if isinstance(cell, ExactNumber):
        return float(cell)
    count = 0.0 if cell in ("", "-") else parse_number(cell.rstrip("% "), marks)
    if not 0 <= count < 1e15:
        raise ValueError(f"the count {cell} is negative or impossibly large. Correct it")
    return count


def _grid(rows: Rows, path: PathLike) -> tuple[FloatArray, FloatArray, FloatArray, str] | None:
    """Heights, periods and counts as flat arrays, and the text above them."""
    for at, (_, header) in enumerate(rows[:30]):
        across = np.array([_class_middle(cell) for cell in header[:500]])
        columns = np.flatnonzero(np.isfinite(across))
        if len(columns) > 1:
            words = " ".join(cell for _, row in rows[: at + 1] for cell in row)
            break
    else:
        return None
    if columns[0] == 0 or not rows[at + 1 :]:
        return None
    label, counts, down = columns[0] - 1, [], []
    body = [(number, row + [""] * len(header)) for number, row in rows[at + 1 :]]
    body = [
        (n, row) for n, row in body if any(row[c] for c in columns) and not _TOTAL.match(row[label])
    ]
    marks = decimal_marks(row[column] for _, row in body for column in columns)
    if len(set(np.sign(np.diff(across[columns])))) > 1 or np.diff(columns).max() > 1 or not body:
        raise InputError(
            f"{path}, row {rows[at][0]}: a scatter diagram's classes must be numbers in order, "
            "above rows of counts. For a record, run `voyage climate build`."
        )
    for number, row in body:
        down.append(_class_middle(row[label]))
        try:
            if np.isnan(down[-1]):
                raise ValueError(
                    f"'{row[label]}' is not a class. Write its middle, or a range such as 2-3"
                )
            counts.append([_count(row[column], marks) for column in columns])
        except ValueError as error:
            raise InputError(f"{path}, row {number}: {error}.") from None
    edges = np.minimum(np.meshgrid(down, across[columns], indexing="ij"), 1e6)
    height, period = sorted(edges, key=lambda edge: float((abs(edge) * counts).sum()))
    return height.ravel(), period.ravel(), np.ravel(counts), words
