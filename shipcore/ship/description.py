"""The ship as its file describes it, in the file's own keys and units."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from shipcore.errors import InputError, choose
from shipcore.reading.files import FORMAT_VERSION, PathLike
from shipcore.reading.tomlfiles import Section, Text, load_toml, validate
from shipcore.ship.keys import (
    CalmWaterKeys,
    EngineKeys,
    HullKeys,
    LoadingKeys,
    PropellerKeys,
    PropulsionKeys,
    RudderKeys,
    SeakeepingKeys,
    WindageKeys,
    one_of,
)
from shipcore.ship.types import TYPE_SPELLINGS

DESIGN_LOADING = "laden"
REQUIRED_HULL_KEYS = tuple(HullKeys.model_fields)[:5]


class Ship(Section):
    """A ship file's content, in its own keys and units. `read_ship` makes one.

    Attributes
    ----------
    format_version, name, type
        The file's version, and the ship's name and type.
    hull, engine, propeller, propulsion, rudder, windage, calm_water, seakeeping
        The tables of those names. A key that was left out is None.
    loadings
        Each loading's changes, by its name.
    """

    format_version: int = FORMAT_VERSION
    name: Text = "Ship"
    type: Annotated[str, one_of("ship type", TYPE_SPELLINGS)]
    hull: HullKeys
    engine: EngineKeys = Field(default_factory=EngineKeys)
    propeller: PropellerKeys = Field(default_factory=PropellerKeys)
    propulsion: PropulsionKeys = Field(default_factory=PropulsionKeys)
    rudder: RudderKeys = Field(default_factory=RudderKeys)
    windage: WindageKeys = Field(default_factory=WindageKeys)
    calm_water: CalmWaterKeys | None = None
    seakeeping: SeakeepingKeys = Field(default_factory=SeakeepingKeys)
    loadings: dict[str, LoadingKeys] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        hull = self.hull.model_dump(exclude_none=True)
        if missing := [key for key in REQUIRED_HULL_KEYS if key not in hull]:
            raise ValueError(f"hull: add the required {', '.join(missing)}")
        if any(name.lower() in (DESIGN_LOADING, "design") for name in self.loadings):
            raise ValueError(
                "loadings: 'laden' and 'design' mean [hull] itself. Rename the loading"
            )
        _check_proportions("hull", hull)
        for name, loading in self.loadings.items():
            changes = loading.hull.model_dump(exclude_none=True)
            _check_proportions(f"loadings.{name}", hull | changes)
        return self

    def loading_name(self, name: str | None) -> str:
        """The usual spelling of one of this ship's loadings; laden if none is named."""
        names = {DESIGN_LOADING: DESIGN_LOADING, "design": DESIGN_LOADING}
        names |= {own: own for own in self.loadings}
        if "ballast" not in map(str.lower, names):
            names["ballast"] = "ballast"
        return choose("loading", name or DESIGN_LOADING, names)

    def curve_of(self, loading: str) -> CalmWaterKeys | None:
        """The calm-water curve that the file gives for a loading."""
        if loading == DESIGN_LOADING:
            return self.calm_water
        return self.loadings[loading].calm_water if loading in self.loadings else None

    def changed(self, changes: Mapping[str, object]) -> "Ship":
        """A copy with dotted keys such as `hull.draught_m` set, or removed by None."""
        data = self.model_dump(exclude_none=True)
        for dotted, value in changes.items():
            *tables, key = dotted.split(".")
            table = data
            for name in tables:
                table = table.setdefault(name, {})
                if not isinstance(table, dict):
                    raise InputError(f"{self.name}: '{dotted}' is not a key of a ship file.")
            table[key] = value
            if value is None:
                del table[key]
        return validate(Ship, data, self.name)


def _check_proportions(section: str, hull: Mapping[str, float]) -> None:
    length, breadth, draught = (hull[key] for key in REQUIRED_HULL_KEYS[:3])
    advice = "Check that both are in metres, not feet, and are not swapped"
    if not 1.2 <= breadth / draught <= 12:
        raise ValueError(f"{section}: draught_m {draught:g} with breadth_m {breadth:g}. {advice}")
    if not 2.5 <= length / breadth <= 16:
        raise ValueError(f"{section}: breadth_m {breadth:g} with length_pp_m {length:g}. {advice}")
    if hull.get("depth_m", 1e9) <= draught:
        raise ValueError(f"{section}: depth_m is keel to deck, and must exceed draught_m")
    if not 0.85 <= hull.get("length_wl_m", length) / length <= 1.15:
        raise ValueError(f"{section}: length_wl_m is over 15 % from length_pp_m. {advice}")
    if abs(hull.get("trim_m", 0)) > min(draught, 0.03 * length):
        raise ValueError(f"{section}: trim_m must be below the draught and 3 % of the length")


def read_ship(source: PathLike | Mapping[str, Any] | Ship) -> Ship:
    """Read and check a ship, and estimate nothing.

    Parameters
    ----------
    source
        A TOML file's path, or a mapping with the same keys. A `Ship` is returned as it is.

    Returns
    -------
    The `Ship`.
    """
    if isinstance(source, Ship):
        return source
    if isinstance(source, Mapping):
        return validate(Ship, source, "ship")
    data = load_toml(source)
    if "name" not in map(str.lower, data):
        data["name"] = Path(source).stem
    return validate(Ship, data, source)
