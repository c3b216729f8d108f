"""Numbers as people type them: decimal commas, grouped thousands, typographic minus signs."""

import math
import re
from collections.abc import Iterable

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_PLAIN_SIGNS = str.maketrans("−–－．，０１２３４５６７８９", "---.,0123456789")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_WITH_UNIT = re.compile(r"(.*?\d\.?) *((?![eE][+-]?\d)(?:°|[^\W\d_])\D*[23]?)")
_GROUPED = {
    ".": re.compile(r"[+-]?\d{1,3}([, '’]\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?\d{1,3}([. '’]\d{3})+(,\d*)?"),
}


def _read(text: str, mark: str) -> float | None:
    other = "," if mark == "." else "."
    if _GROUPED[mark].fullmatch(text) and not text.lstrip("+-").startswith("0"):
        text = re.sub(f"[{other} '’]", "", text)
    if other in text:
        return None
    text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) and math.isfinite(float(text)) else None


def _tidy(text: str) -> str:
    return text.strip().lstrip("'")[:100].translate(_PLAIN_SIGNS)


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that some cells use beyond doubt."""
    marks = set()
    for cell in map(_tidy, cells):
        point, comma = _read(cell, "."), _read(cell, ",")
        if (point is None) != (comma is None):
            marks.add("," if point is None else ".")
    return marks


def parse_number(text: str, marks: set[str] | None = None) -> float:
    """One number. `marks` are the decimal marks of its neighbours, which settle `1,234`."""
    text, marks = _tidy(text), marks or set()
    if _EITHER.fullmatch(text):
        if len(marks) == 1:
            return _read(text, next(iter(marks))) or 0.0
        if "," in text or marks:
            whole, part = re.split("[.,]", text)
            raise ValueError(
                f"'{text}' may mean {whole}{part} or {whole}.{part}. Use one decimal mark "
                "throughout and no thousands separator"
            )
    for mark in ".,":
        if (value := _read(text, mark)) is not None:
            return value
    raise ValueError(f"'{text}' is not a number. Write digits alone, such as 8.5")


def split_unit(text: str) -> tuple[str, str]:
    """A cell such as `12.5 kn` as its number and its unit; any other cell with no unit."""
    found = _WITH_UNIT.fullmatch(text[:100])
    return (found[1], found[2]) if found else (text, "")
