"""The ship as described, and its physics. The formulas are in `shipcore.physics`."""

from typing import TYPE_CHECKING

from shipcore.exports import on_first_use

if TYPE_CHECKING:
    from shipcore.errors import InputError
    from shipcore.ship.classes import ShipClass, ship_classes
    from shipcore.ship.description import Ship, read_ship
    from shipcore.ship.estimates import Estimate
    from shipcore.ship.prepared import PreparedShip

__all__ = [
    "Estimate",
    "InputError",
    "PreparedShip",
    "Ship",
    "ShipClass",
    "read_ship",
    "ship_classes",
]

# The formulas and the readers do not need the ship file, which is slow to import.
__getattr__, __dir__ = on_first_use(
    __name__,
    {
        "shipcore.errors": "InputError",
        "shipcore.ship.classes": "ShipClass ship_classes",
        "shipcore.ship.description": "Ship read_ship",
        "shipcore.ship.estimates": "Estimate",
        "shipcore.ship.prepared": "PreparedShip",
    },
)
