"""Ports by name or UN/LOCODE, from searoute's list."""

import difflib
import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from shipcore.errors import InputError
from shipcore.units import NAUTICAL_MILE
from voyage.routes.positions import format_position, parse_position
from weather_data.sphere import distance

_SAME_PORT = 20 * NAUTICAL_MILE
# English names of ports that the list has under another.
_ALSO_CALLED = {
    "lisbon": "PTLIS",
    "genoa": "ITGOA",
    "antwerp": "BEANR",
    "gothenburg": "SEGOT",
    "naples": "ITNAP",
    "leghorn": "ITLIV",
    "madras": "INMAA",
    "busan": "KRPUS",
    "marseilles": "FRMRS",
    "dunkirk": "FRDKK",
    "algiers": "DZALG",
    "saigon": "VNSGN",
    "stpetersburg": "RULED",
    "odesa": "UAODS",
    "flushing": "NLVLI",
    "portklang": "MYPKG",
    "chattogram": "BDCGP",
    "kolkata": "INCCU",
}
_UNMARKED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae"})


@dataclass(frozen=True)
class Place:
    """A port, or a bare position, which has no code."""

    name: str
    lat: float
    lon: float
    locode: str = ""
    country: str = ""

    def __str__(self) -> str:
        position = format_position(self.lat, self.lon)
        return (
            f"{self.name}, {self.country} ({self.locode}, {position})" if self.locode else position
        )


def _fold(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text.casefold().translate(_UNMARKED))
    return re.sub("[^a-z0-9]", "", plain)


def _country(code: str) -> str:
    words = code.split("_")
    return " ".join(w if w in ("and", "of", "the") else w[:1].upper() + w[1:] for w in words)


@cache
def _ports() -> list[tuple[str, Place]]:
    """Each port under its name, without any remark in brackets."""
    from searoute.data.ports_dict import node_list

    return [
        (
            _fold(port["name"].split("(")[0]),
            Place(port["name"], port["y"], port["x"], port["port"], _country(port["cty"])),
        )
        for port in node_list.values()
    ]


def search_ports(text: str) -> list[Place]:
    """Ports whose name, code or country holds the text, or else those with a name like it."""
    wanted = _fold(text[:100])
    if not wanted:
        raise InputError("Give part of a port's name, its LOCODE or its country.")
    found = [
        (name != wanted, port.name, port)
        for name, port in _ports()
        if wanted in _fold(port.name) or wanted in (port.locode.lower(), _fold(port.country))
    ]
    if found:
        return [port for *_, port in sorted(found, key=lambda entry: entry[:2])]
    near = difflib.get_close_matches(wanted, {name for name, _ in _ports()}, n=3, cutoff=0.75)
    return [port for like in near for name, port in _ports() if name == like]


def find_place(text: str) -> Place:
    """A port by name, `name, country` or LOCODE, or a position as `LAT,LON`."""
    if re.search(r"\d", text) and not re.search("[a-zA-Z]{2}", text):
        return Place(text, *parse_position(text, "position"))
    wanted = _fold(text)
    name, _, country = map(_fold, text.rpartition(","))
    by_code = [port for _, port in _ports() if port.locode.lower() == wanted]
    by_name = [
        port
        for own, port in _ports()
        if wanted == own
        or port.locode == _ALSO_CALLED.get(wanted)
        or ("(" in text and wanted == _fold(port.name))
        or (name == own and country in (port.locode[:2].lower(), _fold(port.country)))
    ]
    found = (by_code or by_name) if text.isupper() else (by_name or by_code)
    if not found:
        like = "; ".join(map(str, search_ports(text)[:4])) if wanted else ""
        advice = f"Did you mean {like}?" if like else "Try `voyage route ports`, or give LAT,LON."
        raise InputError(f"No port is called '{text}'. {advice}")
    first = found[0]
    if any(distance(first.lat, first.lon, port.lat, port.lon) > _SAME_PORT for port in found):
        listing = "".join(f"\n  {port}" for port in found)
        raise InputError(
            f"'{text}' fits several ports. Give the LOCODE or LAT,LON of one:{listing}"
        )
    return first
