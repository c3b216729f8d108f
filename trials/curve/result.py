"""What an analysis gives, by any method."""

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from shipcore.reading.files import FORMAT_VERSION
from shipcore.ship.description import DESIGN_LOADING, Ship
from shipcore.ship.estimates import Estimate, estimates_to_dict
from trials.curve.limits import Limit

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Run:
    """One run, corrected to calm deep water at the trial's loading.

    Measured power less `corrections_kw` is `power_kw`. Speed over the ground less `current_kn`,
    which is along the run's heading, plus `shallow_water_kn` is the speed through the water.
    """

    run: int
    row: int
    time: str
    hours: float
    direction: int
    measured: dict[str, float]
    true_wind_speed_ms: float
    true_wind_direction_deg: float
    corrections_kilonewtons: dict[str, float]
    corrections_kw: dict[str, float]
    current_kn: float
    shallow_water_kn: float
    speed_through_water_kn: float
    power_kw: float
    rpm: float
    residual_kn: float
    outlier: bool


@dataclass(frozen=True)
class Curve:
    """The calm-water curve at a loading, with the 95 % interval of speed at each power."""

    loading: str
    speed_kn: list[float]
    power_kw: list[float]
    rpm: list[float]
    speed_low_kn: list[float]
    speed_high_kn: list[float]

    def as_calm_water(self, end: int = 0) -> dict[str, list[float]]:
        """A ship file's `[calm_water]`: the curve, or its interval's low (−1) or high (1) end."""
        speeds = (self.speed_kn, self.speed_high_kn, self.speed_low_kn)[end]
        return {"speed_kn": speeds, "power_kw": self.power_kw, "rpm": self.rpm}


@dataclass(frozen=True)
class ContractResult:
    """The verdict is "met", "not met" or "too close to call"; None if no speed is contracted."""

    power_kw: float
    speed_kn: float | None
    loading: str
    speed_at_contract_power_kn: float
    interval_kn: list[float]
    verdict: str | None
    doubt_kn: dict[str, float]


@dataclass(frozen=True)
class Analysis:
    """A trial analysed. `curves` has one for the trial's loading, the contract's and laden."""

    name: str
    method: str
    loading: str
    runs: list[Run]
    curves: dict[str, Curve]
    contract: ContractResult
    limits: list[Limit]
    methods: dict[str, str]
    details: dict[str, float]
    estimated: dict[str, Estimate]
    warnings: list[str] = field(default_factory=list)
    without_outliers: ContractResult | None = None

    @property
    def curve(self) -> Curve:
        """The curve at the contract's loading."""
        return self.curves[self.contract.loading]

    def applied_to(self, ship: Ship, end: int = 0) -> Ship:
        """A ship with the trial's curves, or those of the interval's low (−1) or high (1) end."""
        return ship.changed(
            {
                "calm_water"
                if name == DESIGN_LOADING
                else f"loadings.{name}.calm_water": curve.as_calm_water(end)
                for name, curve in self.curves.items()
            }
        )

    def to_dict(self) -> dict[str, Any]:
        """As `voyage trial analyse --json` prints it."""
        extra = {"curve": asdict(self.curve), "estimated": estimates_to_dict(self.estimated)}
        return {"format_version": FORMAT_VERSION, **asdict(self), **extra}

    def to_frame(self) -> "pd.DataFrame":
        """One row for each run."""
        import pandas as pd

        return pd.json_normalize([asdict(run) for run in self.runs])
