"""Ports by name or UN/LOCODE, from NGA's World Port Index and the terminals that it lacks."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from shipcore.errors import InputError
from shipcore.reading.files import packaged_table
from shipcore.units import NAUTICAL_MILE
from voyage.routes.positions import format_position, parse_position
from weather_data.sphere import distance

PORTS_FILE = Path(__file__).parent / "data" / "ports.csv"
INLAND, VERY_SMALL, SMALL, MEDIUM, LARGE = range(5)
_SAME_PORT = 20 * NAUTICAL_MILE
_UNMARKED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "ß": "ss"})
_GENERAL_WORDS = re.compile(
    r"^((the|port|porto|puerto|pto|of|de|del|do|al|el) )+"
    r"|( (port|harbou?r|ko|gang|hang|oil|lng|marine|terminal|island|city|bay|roads|anchorage))+$"
)
_COUNTRIES = {
    "GB": "uk greatbritain britain england scotland wales",
    "US": "america unitedstatesofamerica",
    "AE": "uae emirates",
    "KR": "korea",
    "NL": "holland thenetherlands",
    "RU": "russianfederation",
    "TR": "turkey turkiye",
    "SA": "ksa saudi",
    "CN": "prc",
    "CI": "ivorycoast",
    "MM": "burma myanmar",
}


@dataclass(frozen=True)
class Place:
    """A port, or a bare position, which has no country. Not every port has a code."""

    name: str
    lat: float
    lon: float
    locode: str = ""
    country: str = ""
    state: str = ""

    def __str__(self) -> str:
        position = format_position(self.lat, self.lon)
        if not self.country:
            return position
        federal = self.country in ("United States", "Canada", "Australia")
        words = filter(None, (self.name, self.state * federal, self.country))
        return f"{', '.join(words)} ({', '.join(filter(None, (self.locode, position)))})"


def fold(text: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return "".join(_words(text))


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text.casefold().translate(_UNMARKED))
    words = re.findall("[a-z0-9]+", plain.encode("ascii", "ignore").decode())
    return ["st" if word == "saint" else word for word in words]


def fold_loosely(text: str) -> str:
    """The same, without words such as Port and Terminal."""
    return _GENERAL_WORDS.sub("", " ".join(_words(text))).replace(" ", "")


Row = dict[str, str]


@cache
def _rows() -> list[Row]:
    """The keys and codes of a row are folded, with spaces between them."""
    return packaged_table(PORTS_FILE)


def _place(row: Row) -> Place:
    where = float(row["lat"]), float(row["lon"])
    return Place(row["name"], *where, row["locode"], row["country"], row["state"])


def _having(column: str, key: str) -> list[Row]:
    return [row for row in _rows() if key in row[column] and key in row[column].split()]


def _regions(row: Row) -> set[str]:
    """Every name of a port's state and country."""
    names = (row[column] for column in ("country", "state"))
    others = f"{row['regions']} {_COUNTRIES.get(row['regions'][:2].upper(), '')}"
    return {*map(fold, names), *others.split()} - {""}


def search_ports(text: str) -> list[Place]:
    """Ports whose name, code, state or country holds the text, or else those named like it."""
    wanted = fold(text[:100])
    if not wanted:
        raise InputError("Give part of a port's name, its LOCODE or its country.")
    found = [
        row
        for row in _rows()
        if wanted in row["keys"]
        or wanted in (*row["codes"].split(), fold(row["country"]), fold(row["state"]))
    ]
    found.sort(key=lambda row: (wanted not in row["keys"].split(), -int(row["size"]), row["name"]))
    if not found:
        keys = {key for row in _rows() for key in row["keys"].split()}
        near = difflib.get_close_matches(wanted, sorted(keys), n=3, cutoff=0.75)
        found = [row for like in near for row in _having("keys", like)]
    return list(dict.fromkeys(map(_place, found)))


def _readings(text: str) -> Iterator[tuple[str, list[list[str]]]]:
    """The text as a name, then as each shorter name with the words that follow it in parts."""
    words = re.findall(r"[^\s,()/]+", text[:200])
    for cut in range(len(words), 0, -1):
        rest = words[cut:]
        splits = [[" ".join(rest[:at]), " ".join(rest[at:])] for at in range(len(rest))]
        yield " ".join(words[:cut]), [[fold(p) for p in parts if p] for parts in splits] or [[]]


def _named(text: str) -> tuple[str, list[Row]]:
    """The ports of a name, within any state and country that follow it; and that name folded."""
    for name, ways in _readings(text):

        def within(rows: Iterable[Row], ways: list[list[str]] = ways) -> list[Row]:
            return [row for row in rows if any(set(way) <= _regions(row) for way in ways)]

        found = within(_having("keys", fold(name)))
        if not any(int(row["size"]) for row in found):
            found += within(_having("loose_keys", fold_loosely(name)))
        if found:
            return fold(name), found
    return "", []


def find_port(text: str) -> tuple[Place, list[Place]]:
    """The place that a text means, and any other of that name that the user may have meant."""
    if re.search(r"\d", text) and not re.search("[a-zA-Z]{2}", text):
        return Place(text, *parse_position(text, "position")), []
    by_code, (key, by_name) = _having("codes", fold(text)), _named(text)
    whole_name = key == fold(text) and any(key in row["keys"].split() for row in by_name)
    found = by_code if by_code and (text.isupper() or not whole_name) else by_name
    if not found:
        like = "; ".join(map(str, search_ports(text.split(",")[0])[:4])) if fold(text[:1]) else ""
        advice = f"Did you mean {like}?" if like else "Try `voyage route ports`, or give LAT,LON."
        raise InputError(f"No port is called '{text}'. {advice}")
    chosen, rivals = _foremost(found, key)
    if chosen is None:
        listing = "".join(f"\n  {_place(row)}" for row in rivals)
        raise InputError(
            f"'{text}' fits several ports. Add its state or country, or give its LOCODE:{listing}"
        )
    likely = (row for row in rivals if int(row["size"]) >= SMALL or _listed(row, key))
    return replace(_place(chosen), name=_listed(chosen, key) or chosen["name"]), [
        _place(row) for row in likely
    ]


def find_place(text: str) -> Place:
    """A port by name, with any state or country after it; by LOCODE; or a position as `LAT,LON`."""
    return find_port(text)[0]


def _foremost(rows: list[Row], key: str) -> tuple[Row | None, list[Row]]:
    """The port that a name means and its rivals, or None and all of them if it is ambiguous.

    A seaport goes before an inland town, and a port's own name before another's alternate. Then a
    port wins if it is two sizes above any other. So does the only one in searoute's list, which
    users' files rely on, unless a rival is of medium size or more and no smaller than it.
    """
    rows = [row for row in rows if int(row["size"])] or rows
    rows = [row for row in rows if key not in row["lesser_keys"].split()] or rows
    apart: list[Row] = []
    for row in sorted(rows, key=lambda row: (not _listed(row, key), -int(row["size"]))):
        here = float(row["lat"]), float(row["lon"])
        if all(distance(*here, float(o["lat"]), float(o["lon"])) > _SAME_PORT for o in apart):
            apart.append(row)
    for row in sorted(apart, key=lambda row: -int(row["size"])):
        rivals = [other for other in apart if other is not row]
        size, rival = int(row["size"]), max((int(other["size"]) for other in rivals), default=-2)
        alone = _listed(row, key) and not any(_listed(other, key) for other in rivals)
        if not rivals or size >= max(rival + 2, MEDIUM) or (alone and rival < max(size, MEDIUM)):
            return row, rivals
    return None, apart


def _listed(row: Row, key: str) -> str:
    """A folded name as searoute's list spells it for a port; empty if the list does not."""
    return next((name for name in row["listed_names"].split(";") if fold(name) == key), "")
