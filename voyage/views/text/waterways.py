"""The canals and straits of a route, in words."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from voyage.routes.sea.waterways import WATERWAYS


class Way(Protocol):
    """A route, or a result on one."""

    @property
    def via(self) -> Sequence[str]: ...

    @property
    def closed(self) -> Mapping[str, str]: ...

    @property
    def canal_delay_days(self) -> float: ...


def _title(name: str) -> str:
    return WATERWAYS[name].title.removeprefix("the ")


def via_text(way: Way) -> str:
    """What is passed, and the time that is lost there."""
    hours = 24 * way.canal_delay_days
    delay = f"; plus {round(hours, 1):g} h for convoys, locks and waiting" if hours else ""
    return ", ".join(map(_title, way.via)) + delay


def way_facts(way: Way) -> list[tuple[str, str]]:
    """What is passed, and each closure with its reason; nothing for a route in the open sea."""
    closed = [("Closed", f"{_title(name)}: {reason}") for name, reason in way.closed.items()]
    return [("Via", via_text(way))] * bool(way.via) + closed
