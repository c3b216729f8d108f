"""How fast a ship really goes on a route, in a season, and how sure that is."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from shipcore.errors import InputError
    from voyage.arrival import eta
    from voyage.comparison import compare
    from voyage.preparation import prepare
    from voyage.routes.planning import plan_route
    from voyage.sizing import size
    from voyage.solver.orders import Order
    from voyage.speed import service_speed
    from voyage.state import balance
    from voyage.studies.running import study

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
    "balance": "voyage.state",
    "compare": "voyage.comparison",
    "eta": "voyage.arrival",
    "size": "voyage.sizing",
    "study": "voyage.studies.running",
    "plan_route": "voyage.routes.planning",
    "prepare": "voyage.preparation",
    "service_speed": "voyage.speed",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'voyage' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
