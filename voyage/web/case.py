"""The page's fields, and the address that holds what is typed in them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from urllib.parse import urlencode

from shipcore.reading.dates import MONTH_NAMES
from shipcore.ship.classes import ship_classes
from shipcore.ship.types import SHIP_TYPES

Case = dict[str, str]
TABS = {
    "speed": "Speed",
    "arrival": "Arrival",
    "economy": "Economy",
    "track": "Best way",
    "compare": "Compare",
    "trial": "Trial",
    "logs": "Noon reports",
}
WITH_FILES = ("compare", "trial", "logs")
_LONGEST_ADDRESS = 30_000


@dataclass(frozen=True)
class Field:
    """`kind` is its widget. It shows in some `tabs`, and `when` another field has some values."""

    label: str
    section: str
    tabs: tuple[str, ...]
    default: str = ""
    kind: str = "text"
    choices: Mapping[str, str] = field(default_factory=dict)
    when: tuple[str, tuple[str, ...]] | None = None
    hint: str = ""
    half: bool = False


_ALL, _AT_SEA = tuple(TABS), ("speed", "arrival", "economy", "track", "compare")
_ORDERED = ("speed", "arrival", "track", "compare")
_CLASSES = {
    own.name: f"{own.description()['name']}, {own.deadweight_t:,.0f} dwt" for own in ship_classes()
}
_SOURCES = {"class": "A class", "description": "A description", "file": "A ship file"}
_SEASONS = {"all": "All year", "dec-feb": "Dec–Feb", "mar-may": "Mar–May", "jun-aug": "Jun–Aug"}
_SEASONS |= {"sep-nov": "Sep–Nov"} | {name[:3].lower(): name.capitalize() for name in MONTH_NAMES}
_EDITIONS = {"": "ITTC 2021", "2012": "ITTC 2012"}
ORDERS = {
    "design": "Design speed",
    "speed": "Speed, kn",
    "load": "Power, % MCR",
    "power": "Power, kW",
    "rpm": "Revolutions",
    "fuel": "Fuel, t a day",
}


def _described(label: str, default: str = "", hint: str = "") -> Field:
    return Field(
        label, "Ship", _ALL, default, when=("source", ("description",)), hint=hint, half=True
    )


def _own(tab: str, label: str, hint: str = "", half: bool = True) -> Field:
    return Field(label, TABS[tab], (tab,), hint=hint, half=half)


FIELDS = {
    "source": Field("The ship is", "Ship", _ALL, "class", "choice", _SOURCES, half=True),
    "loading": Field("Loading", "Ship", _AT_SEA, "laden", "loading", half=True),
    "ship": Field("Class", "Ship", _ALL, "supramax", "choice", _CLASSES, ("source", ("class",))),
    "type": Field(
        "Type",
        "Ship",
        _ALL,
        "bulk_carrier",
        "choice",
        {name: kind.label[0].upper() + kind.label[1:] for name, kind in SHIP_TYPES.items()},
        ("source", ("description",)),
        half=True,
    ),
    "deadweight_t": _described("Deadweight, t", "82000"),
    "speed_kn": _described("Laden speeds, kn", "12 / 13.5"),
    "fuel_t_day": _described("On fuel, t a day", "22 / 30", "Main engine, in force 4"),
    "length_overall_m": _described("Length overall, m"),
    "breadth_m": _described("Beam, m"),
    "draught_m": _described("Summer draught, m"),
    "auxiliary_t_day": _described("Auxiliaries, t a day"),
    "toml": Field("Ship file", "Ship", _ALL, "", "ship file", when=("source", ("file",))),
    "from": Field("From", "Route", _AT_SEA, "Rotterdam", "port"),
    "to": Field("To", "Route", _AT_SEA, "New York", "port"),
    "via": Field("Via", "Route", _AT_SEA, hint="Durban; lombok", half=True),
    "avoid": Field("Avoid", "Route", _AT_SEA, hint="suez, panama, …", half=True),
    "months": Field(
        "Months", "Sailing", ("speed", "economy", "track", "compare"), "all", "choice", _SEASONS
    ),
    "depart": Field("Departure, UTC", "Sailing", ("arrival",), half=True),
    "deadline": Field(
        "Deadline", "Sailing", ("arrival",), hint="A date, or with a time", half=True
    ),
    "order": Field("Order", "Sailing", _ORDERED, "design", "choice", ORDERS, half=True),
    "amount": Field("Ordered", "Sailing", _ORDERED, when=("order", tuple(ORDERS)[1:]), half=True),
    "fuel_price": _own("economy", "Fuel price, a tonne"),
    "day_cost": _own("economy", "Cost of a day"),
    "carbon_price": _own("economy", "CO₂ price, a tonne"),
    "year": _own("economy", "Year of the rating"),
    "suez": _own("economy", "Suez toll"),
    "panama": _own("economy", "Panama toll"),
    "leaves": _own("economy", "Departure, UTC", "In place of months"),
    "due": _own("economy", "Deadline"),
    "max_waves": _own("track", "Highest waves, m", "Passed a tenth of the time", False),
    "others": Field("Beside", "Compare", ("compare",), "ultramax,kamsarmax", "several", _CLASSES),
    "method": Field("Method", "Trial", ("trial",), "", "method"),
    "power_kw": _own("trial", "Contract power, kW"),
    "contract_kn": _own("trial", "Contract speed, kn"),
    "water_depth_m": _own("trial", "Water depth, m"),
    "anemometer_height_m": _own("trial", "Anemometer, m high"),
    "trial_loading": _own("trial", "Loading on trial", "laden or ballast"),
    "edition": Field("Edition", "Trial", ("trial",), "", "choice", _EDITIONS, half=True),
    "cleaned": _own("logs", "Hull cleaned on", "Dates, with ; between", False),
    "vessel": _own("logs", "Vessel", "If the files hold several", False),
    "columns": _own("logs", "Correct a column", "As fuel=ME FOC; wind_kn=Wind", False),
}
TRIAL_FIELDS = (
    "power_kw",
    "contract_kn",
    "water_depth_m",
    "anemometer_height_m",
    "trial_loading",
    "edition",
)
_ALWAYS = ("ship", "from", "to", "depart")  # so that a bookmark outlives a change of example


def shown(name: str, case: Case, tab: str) -> bool:
    """Whether a field has a part in a tab, as the others now stand."""
    own = FIELDS[name]
    return tab in own.tabs and (own.when is None or case[own.when[0]] in own.when[1])


def case_of(query: Mapping[str, str]) -> Case:
    """The case in an address; the worked example wherever it is silent."""
    case = {name: query.get(name, own.default) for name, own in FIELDS.items()}
    soon = datetime.now(UTC) + timedelta(days=7)
    case["depart"] = query.get("depart", f"{soon:%Y-%m-%d}")
    for name in ("source", "order"):
        case[name] = case[name] if case[name] in FIELDS[name].choices else FIELDS[name].default
    return case | {"tab": query["tab"] if query.get("tab") in TABS else "speed"}


def address_of(case: Case) -> str | None:
    """The page's address for a case; None if its ship file is too long for one."""
    kept = {
        name: value
        for name, value in case.items()
        if name in (*_ALWAYS, "tab") or value != FIELDS[name].default
    }
    if case["source"] != "file":
        kept.pop("toml", None)
    address = f"/?{urlencode(kept, safe=',')}"
    return address if len(address) <= _LONGEST_ADDRESS else None
