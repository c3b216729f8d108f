"""How fast a ship really goes on a route, in a season, and how sure that is."""

from typing import TYPE_CHECKING

from shipcore.exports import on_first_use

if TYPE_CHECKING:
    from shipcore.errors import InputError
    from shipcore.ship.classes import ShipClass, ship_classes
    from shipcore.ship.prepared import PreparedShip
    from voyage.jobs.arrival.eta import Eta, eta
    from voyage.jobs.comparison import Comparison, compare
    from voyage.jobs.economy.choosing import economy
    from voyage.jobs.economy.result import Alternative, CostedOrder, Economy
    from voyage.jobs.histograms import Histogram
    from voyage.jobs.logs.backtest import Backtest
    from voyage.jobs.logs.learning import logs
    from voyage.jobs.logs.result import Logs
    from voyage.jobs.motions import ShipResponse, ship_response
    from voyage.jobs.preparation import prepare
    from voyage.jobs.routing import plan_route
    from voyage.jobs.sizing import Sizing, size
    from voyage.jobs.speed import LegSpeed, MonthSpeed, ServiceSpeed, service_speed
    from voyage.jobs.state import Balance, balance
    from voyage.jobs.studies.running import study
    from voyage.jobs.tide import Tide, tide
    from voyage.jobs.tracks.best import best_route
    from voyage.jobs.tracks.result import BestRoute, SailedTrack
    from voyage.jobs.uncertainty.budget import BudgetLine
    from voyage.routes.route import Route
    from voyage.solver.orders import Order

__all__ = [
    "Alternative",
    "Backtest",
    "Balance",
    "BestRoute",
    "BudgetLine",
    "Comparison",
    "CostedOrder",
    "Economy",
    "Eta",
    "Histogram",
    "InputError",
    "LegSpeed",
    "Logs",
    "MonthSpeed",
    "Order",
    "PreparedShip",
    "Route",
    "SailedTrack",
    "ServiceSpeed",
    "ShipClass",
    "ShipResponse",
    "Sizing",
    "Tide",
    "balance",
    "best_route",
    "compare",
    "economy",
    "eta",
    "logs",
    "plan_route",
    "prepare",
    "service_speed",
    "ship_classes",
    "ship_response",
    "size",
    "study",
    "tide",
]

# A command loads only what it needs.
__getattr__, __dir__ = on_first_use(
    __name__,
    {
        "shipcore.errors": "InputError",
        "shipcore.ship.classes": "ShipClass ship_classes",
        "shipcore.ship.prepared": "PreparedShip",
        "voyage.jobs.arrival.eta": "Eta eta",
        "voyage.jobs.comparison": "Comparison compare",
        "voyage.jobs.economy.choosing": "economy",
        "voyage.jobs.economy.result": "Alternative CostedOrder Economy",
        "voyage.jobs.tracks.best": "best_route",
        "voyage.jobs.tracks.result": "BestRoute SailedTrack",
        "voyage.jobs.motions": "ShipResponse ship_response",
        "voyage.jobs.tide": "Tide tide",
        "voyage.jobs.logs.backtest": "Backtest",
        "voyage.jobs.logs.learning": "logs",
        "voyage.jobs.logs.result": "Logs",
        "voyage.jobs.histograms": "Histogram",
        "voyage.jobs.uncertainty.budget": "BudgetLine",
        "voyage.jobs.preparation": "prepare",
        "voyage.jobs.sizing": "Sizing size",
        "voyage.jobs.speed": "LegSpeed MonthSpeed ServiceSpeed service_speed",
        "voyage.jobs.state": "Balance balance",
        "voyage.jobs.studies.running": "study",
        "voyage.jobs.routing": "plan_route",
        "voyage.routes.route": "Route",
        "voyage.solver.orders": "Order",
    },
)
