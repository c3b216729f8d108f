"""A ship file with a trial's curves written into it."""

from collections.abc import MutableMapping
from typing import Any

import tomlkit

from shipcore.reading.files import PathLike
from shipcore.reading.tomlfiles import toml_text
from shipcore.ship.description import DESIGN_LOADING, is_class, read_ship
from shipcore.ship.keys import CalmWaterKeys, ConsumptionKeys
from shipcore.ship.template import class_template
from trials.curve.result import Analysis


def _table(parent: MutableMapping[str, Any], name: str) -> MutableMapping[str, Any]:
    """A table under any spelling of its name, made if it is not there."""
    key = _spelling(parent, name)
    if key not in parent:
        inline = isinstance(parent, tomlkit.items.InlineTable)
        parent[key] = tomlkit.inline_table() if inline else tomlkit.table()
    table: MutableMapping[str, Any] = parent[key]
    return table


def _spelling(table: MutableMapping[str, Any], name: str) -> str:
    return next(
        (key for key in table if key.lower().replace("-", "_").replace(" ", "_") == name.lower()),
        name,
    )


def ship_with_curves(path: PathLike, analysis: Analysis) -> str:
    """A ship file's text with the trial's curves in it, and its comments kept."""
    ship = read_ship(path)
    document = tomlkit.parse(class_template(str(path)) if is_class(path) else toml_text(path))
    for loading, curve in analysis.curves.items():
        parent = (
            document if loading == DESIGN_LOADING else _table(_table(document, "loadings"), loading)
        )
        if ship.consumption_of(loading):
            for key in ("consumption", *ConsumptionKeys.model_fields):
                parent.pop(_spelling(parent, key), None)
        if speed := ship.described_speed(loading):
            (_table(parent, "hull") if parent is document else parent)["design_speed_kn"] = speed
        flat = any(_spelling(parent, key) in parent for key in CalmWaterKeys.model_fields)
        table = parent if flat else _table(parent, "calm_water")
        for (key, values), digits in zip(curve.as_calm_water().items(), (3, 1, 2), strict=True):
            table[_spelling(table, key)] = [round(value, digits) for value in values]
    note = f"# The calm-water curves below come from a speed trial ({analysis.method} method).\n"
    return note + tomlkit.dumps(document)
