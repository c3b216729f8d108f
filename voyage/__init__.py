"""How fast a ship really goes on a route, in a season, and how sure that is."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from shipcore.errors import InputError
    from voyage.jobs.arrival.eta import eta
    from voyage.jobs.comparison import compare
    from voyage.jobs.preparation import prepare
    from voyage.jobs.sizing import size
    from voyage.jobs.speed import service_speed
    from voyage.jobs.state import balance
    from voyage.jobs.studies.running import study
    from voyage.routes.planning import plan_route
    from voyage.solver.orders import Order

__all__ = [
    "InputError",
    "Order",
    "balance",
    "compare",
    "eta",
    "plan_route",
    "prepare",
    "service_speed",
    "size",
    "study",
]

# Imported on first use, so that a command loads only what it needs.
_HOMES = {
    "InputError": "shipcore.errors",
    "Order": "voyage.solver.orders",
    "balance": "voyage.jobs.state",
    "compare": "voyage.jobs.comparison",
    "eta": "voyage.jobs.arrival.eta",
    "size": "voyage.jobs.sizing",
    "study": "voyage.jobs.studies.running",
    "plan_route": "voyage.routes.planning",
    "prepare": "voyage.jobs.preparation",
    "service_speed": "voyage.jobs.speed",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'voyage' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
