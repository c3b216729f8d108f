"""From the fields' text to a job's arguments, and to the command that means the same."""

import os
import re
import shlex
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import tomlkit

from shipcore.errors import InputError
from shipcore.reading.files import FORMAT_VERSION, write_text
from shipcore.reading.numbers import parse_number
from shipcore.reading.tomlfiles import load_toml
from shipcore.ship.classes import class_named
from shipcore.ship.description import DESIGN_LOADING, Ship, is_class, read_ship
from shipcore.ship.offsets import named_offsets
from shipcore.ship.prepared import PreparedShip
from shipcore.ship.template import class_template
from voyage.jobs.preparation import prepare
from voyage.jobs.routing import plan_route
from voyage.routes.ports import find_port
from voyage.routes.route import Route
from voyage.routes.sea.waterways import named, require_named
from voyage.routes.seasons import parse_months
from voyage.solver.orders import Order
from voyage.web.case import FIELDS, Case

_HULL_KEYS = ("deadweight_t", "length_overall_m", "breadth_m", "draught_m")


class FieldError(InputError):
    """Bad input, with the field to show it beside."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


@contextmanager
def blaming(field: str, by_words: Mapping[str, str] | None = None) -> Iterator[None]:
    """Lay bad input to the field whose words come first in its message, or else to `field`."""
    try:
        yield
    except FieldError:
        raise
    except InputError as error:
        found = {str(error).find(words): own for words, own in (by_words or {}).items()}
        found.pop(-1, None)
        raise FieldError(found[min(found)] if found else field, str(error)) from None


def toml_of(tables: Mapping[str, Any]) -> str:
    """A file's text, without the keys and tables that have no value."""
    given = {
        name: {k: v for k, v in own.items() if v not in (None, [], "")}
        if isinstance(own, dict)
        else own
        for name, own in tables.items()
    }
    return tomlkit.dumps(
        {"format_version": FORMAT_VERSION, **{k: v for k, v in given.items() if v}}
    )


class Inputs:
    """One run's. The working folder holds its `uploads` and nothing else that can be named.

    Each option is added to the command as it is read.
    """

    def __init__(self, case: Case, uploads: Sequence[str]) -> None:
        self.case, self.uploads = case, list(uploads)
        self._options: list[str] = []
        self.written: dict[str, str] = {}

    def option(self, flag: str, value: object) -> None:
        """Add an option to the command."""
        self._options += [flag, f"{value:.12g}" if isinstance(value, float) else str(value)]

    def command(self, *words: str) -> str:
        """The whole line, quoted for this machine's shell."""
        line = ["voyage", *words, *self._options]
        return subprocess.list2cmdline(line) if os.name == "nt" else shlex.join(line)

    def write(self, name: str, text: str) -> str:
        """Make a file that the command names, under a name that no upload has."""
        while name.lower() in map(str.lower, self.uploads):
            name = f"page-{name}"
        write_text(name, text)
        self.written[name] = text
        return name

    def text(self, field: str, flag: str = "") -> str | None:
        """A field's text; None if it is blank."""
        if (text := self.case[field].strip()) and flag:
            self.option(flag, text)
        return text or None

    def items(self, field: str, flag: str = "", between: str = ";") -> list[str]:
        """The parts of a list."""
        items = [item.strip() for item in re.split(between, self.case[field]) if item.strip()]
        for item in items * bool(flag):
            self.option(flag, item)
        return items

    def number(self, field: str, flag: str = "") -> float | None:
        """A field's number; None if it is blank."""
        value = self._parsed(field, text) if (text := self.text(field)) else None
        if value is not None and flag:
            self.option(flag, value)
        return value

    def _parsed(self, field: str, text: str) -> float:
        try:
            return parse_number(text)
        except ValueError as error:
            raise FieldError(field, f"{FIELDS[field].label}: {error}.") from None

    def _description(self) -> str:
        speeds, fuel = (
            [self._parsed(name, item) for item in self.items(name, between=r"[/;]|, ")]
            for name in ("speed_kn", "fuel_t_day")
        )
        hull = {key: self.number(key) for key in _HULL_KEYS}
        if not fuel and len(speeds) == 1:
            hull["design_speed_kn"] = speeds.pop()
        elif len(fuel) != len(speeds):
            raise FieldError("fuel_t_day", "Give one daily fuel for each speed, as 22 / 30.")
        tables = {"name": "My ship", "type": self.case["type"], "hull": hull}
        tables["engine"] = {"auxiliary_t_day": self.number("auxiliary_t_day")}
        return toml_of(tables | {"consumption": {"speed_kn": speeds, "fuel_t_day": fuel}})

    @contextmanager
    def _blaming_the_ship(self) -> Iterator[None]:
        source = self.case["source"]
        keys = {name: name for name in (*_HULL_KEYS, "speed_kn", "fuel_t_day", "auxiliary_t_day")}
        field = {"class": "ship", "description": "deadweight_t", "file": "toml"}[source]
        with blaming(field, keys if source == "description" else None):
            yield

    @cached_property
    def ship_name(self) -> str:
        """What stands for the ship in a command: her class, or a file that is written here."""
        with self._blaming_the_ship():
            if self.case["source"] == "class":
                return class_named(self.case["ship"]).name
            typed = self.case["source"] == "file"
            return self.write("ship.toml", self.case["toml"] if typed else self._description())

    @property
    def ship_text(self) -> str:
        """Her ship file."""
        name = self.ship_name
        return self.written[name] if name in self.written else class_template(name)

    def described(self, name: str) -> Ship:
        """A class, or a ship file of the working folder."""
        if not is_class(name) and (table := named_offsets(load_toml(name))) is not None:
            raise InputError(
                f"{name} names the file {table}, and the page opens none by its name. Leave that "
                "line out, or give the points in an [offsets] table."
            )
        return read_ship(name)

    @cached_property
    def ship(self) -> Ship:
        with self._blaming_the_ship():
            return self.described(self.ship_name)

    @cached_property
    def loading(self) -> str | None:
        laden = self.case["loading"] == DESIGN_LOADING
        return None if laden else self.text("loading", "--loading")

    @cached_property
    def prepared(self) -> PreparedShip:
        ship = self.ship
        with blaming("loading"):
            ship.loading_name(self.loading)
        with self._blaming_the_ship():
            return prepare(ship, loading=self.loading)

    def route(self, ship: PreparedShip | None) -> Route:
        """Each place is looked up alone first, so that a fault is laid to its own field."""
        ends = [self.text(field, f"--{field}") or "" for field in ("from", "to")]
        via, avoid = self.items("via", "--via"), self.items("avoid", "--avoid", "[;,]")
        for field, text in (("from", ends[0]), ("to", ends[1]), *(("via", own) for own in via)):
            with blaming(field):
                if not text:
                    raise InputError("Give a port, a UN/LOCODE or LAT,LON; or click the map.")
                if field != "via" or not named(text):
                    find_port(text)
        with blaming("avoid"):
            for text in avoid:
                require_named(text)
        inland = {f"{find_port(ends[0])[0]} is inland": "from", "both to be passed": "via"}
        with blaming("to", inland):
            return plan_route(*ends, via=via, avoid=avoid, ship=ship)

    def months(self) -> str | None:
        """None for the whole year."""
        with blaming("months"):
            whole = len(parse_months(self.case["months"])) == 12
        return None if whole else self.text("months", "--months")

    def order(self) -> Order:
        """The design speed, or the amount in the unit that is chosen."""
        if (kind := self.case["order"]) == "design":
            return Order()
        if (amount := self.number("amount")) is None:
            raise FieldError("amount", "Give the number to order.")
        flag = "power" if kind == "load" else kind
        value: Any = f"{amount:.12g}%" if kind == "load" else amount
        self.option(f"--{flag}", value)
        with blaming("amount"):
            return Order.parse(**{flag: value})
