"""From reports to the days that are fitted: each with its loading, power, weather and speed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from nets.preparation import prepare_ship
from shipcore.errors import InputError
from shipcore.reading.files import PathLike
from shipcore.ship.description import DESIGN_LOADING, Ship
from shipcore.units import DAY, HOUR
from voyage.jobs.logs.forces import Loadings
from voyage.jobs.logs.reading.files import Reader
from voyage.jobs.logs.reading.headers import GRADES
from voyage.jobs.logs.reading.reports import Screen, stated_ballast, voyage_numbers
from voyage.jobs.logs.weather import crews_weather, with_files

LEAST_DAYS, _LEAST_OF_A_LOADING = 15, 5
_LEAST_OF_A_DAY = 3 * HOUR  # of an automatic log
_MOST_VOYAGES = 1500
_SLIP, _LEAST_SLIP, _CERTAIN_SLIP = 6.0, np.log(1.35), np.log(3)  # in deviations, and as ratios
_PLAUSIBLE = 0.4, 2.5  # of the clean ship's resistance
# By where the weather is from: its added resistance over the true one, and how sure that is. Crews'
# heights are taken to scatter by a fifth, which alone raises their mean square by 8 %.
WEATHER_SCALE = {
    "files": (1, 0.1),
    "reports": (1.08, 0.15),
    "wind alone": (1, 0.25),
    "none": (1, 0),
}
_MEANS = (
    "time base calm shown weather by_wind beside exponent performance over_propeller on_log "
    "ground_over_log fuel_ratio"
)


@dataclass(frozen=True)
class Days:
    """`draughts` are ship-file keys that the reports gave, and `ship` has them."""

    table: Any
    ship: Ship
    loadings: Loadings
    draughts: dict[str, float]
    power_from: str
    speed_from: str
    weather_from: str


def days_of(
    reports: Any,
    ship: Ship,
    files: Sequence[PathLike],
    cleaned: list[float],
    reader: Reader,
    screen: Screen,
) -> Days:
    """Choose among what the reports offer, and leave out those that cannot be true."""
    powered = (
        reports.hours[reports.power > 0].sum() > 0.7 * reports.hours[reports.fuel_rate > 0].sum()
    )
    lacking = ~((reports.power if powered else reports.fuel_rate) > 0)
    if len(reports) and lacking.all():
        raise InputError(
            "The logs give neither the main engine's fuel nor its power. Name one with --column "
            f"fuel=HEADER or --column power=HEADER. {reader.account}"
        )
    reports = screen.drop(reports, lacking, f"no {'power' if powered else 'fuel'}")
    _require_enough(reports, reader)
    ship, loadings, draughts, reports = _loadings(reports, ship, reader, screen)
    _require_enough(reports, reader)
    engine = loadings.ships[0].engine
    rate = reports.fuel_rate.to_numpy() / GRADES[engine.fuel][0]
    reports["fuel_ratio"] = rate / engine.fuel_rate(reports.power.to_numpy()) if powered else np.nan
    reports["fuel_ratio"] = reports.fuel_ratio.where(reports.fuel_ratio.between(0.5, 2))
    reports["power"] = reports.power if powered else loadings.power_from_fuel(rate)
    weather, known = crews_weather(reports), (reports.wind.notna() | reports.sea.notna()).to_numpy()
    source = "reports" if reports.sea.notna().mean() > 0.5 else "wind alone"
    if files:
        weather, covered = with_files(weather, reports, files, reader.warnings)
        known, source = known | covered, "files" if covered.mean() > 0.5 else source
        if covered.mean() < 0.95:
            reader.warnings.append(f"The weather files cover {covered.mean():.0%} of the reports.")
    wind = pd.Series(weather.wind_speed.mean(axis=1))
    reports["wind_beside"] = sum(wind.shift(step).fillna(wind.mean()) for step in (-1, 1)) / 2
    reports["ground_over_log"] = np.log(reports.speed / reports.log_speed)
    options = {
        name: loadings.observe(reports.assign(on_log=on_log * 1.0), weather, speed.to_numpy())
        for name, on_log, speed in (
            ("ground", reports.speed.isna(), reports.speed.fillna(reports.log_speed)),
            ("log", reports.log_speed.notna(), reports.log_speed.fillna(reports.speed)),
        )
        if reports["speed" if name == "ground" else "log_speed"].notna().mean() >= 0.5
        or name == "ground"
    }
    speed_from = min(reversed(options), key=lambda name: _misfit(options[name]).abs().median())
    seen = options[speed_from]
    if known.mean() < 0.5:
        source = "none"
    else:
        seen = screen.drop(seen, ~known, "no weather")
    seen = _without_slips(seen, screen, "power" if powered else "fuel", reader)
    table = _by_day(seen.assign(voyage=voyage_numbers(seen, cleaned)), screen)
    table = screen.drop(table, table.voyage <= table.voyage.max() - _MOST_VOYAGES, "too long ago")
    _require_enough(table, reader)
    return Days(table, ship, loadings, draughts, "power" if powered else "fuel", speed_from, source)


def _require_enough(reports: Any, reader: Reader) -> None:
    if (count := (reports.time // DAY).nunique()) < LEAST_DAYS:
        raise InputError(
            f"The logs have {count} usable day{'s' * (count != 1)} at sea, and a fit needs "
            f"{LEAST_DAYS}. Give a longer record. {reader.account}"
        )


def _loadings(
    reports: Any, ship: Ship, reader: Reader, screen: Screen
) -> tuple[Ship, Loadings, dict[str, float], Any]:
    """Each report has the loading nearest its draught, or else the one that it names."""
    ballast = ship.loading_name("ballast")
    names = list(dict.fromkeys((DESIGN_LOADING, ballast, *ship.loadings)))
    ships = [prepare_ship(ship, name) for name in names]
    gaps = abs(reports.draught.to_numpy()[:, None] - [own.hull.draught for own in ships])
    loading = (0 * reports.draught + gaps.argmin(axis=1)).fillna(stated_ballast(reports))
    loading = loading.groupby(voyage_numbers(reports, [])).transform(
        lambda own: own.ffill().bfill()
    )
    if loading.isna().mean() > 0.1:
        reader.warnings.append(
            f"{loading.isna().mean():.0%} of the reports give no draught or loading, and are taken "
            "as laden. If she was in ballast, the power factor is too low."
        )
    reports, draughts = reports.assign(loading=loading.fillna(0).astype(int)), {}
    days = (reports.time // DAY).groupby(reports.loading).transform("nunique")
    reports = screen.drop(reports, days < _LEAST_OF_A_LOADING, "too few days at its loading")
    light, keys = reports[reports.loading == 1], ship.loadings.get(ballast)
    stated = keys and (
        keys.hull.draught_m or keys.hull.displacement_volume_m3 or keys.hull.deadweight_t
    )
    if light.draught.notna().any() and not stated:
        draught = round(float(light.draught.median()), 2)
        trim = (light.draught_aft - light.draught_fore).dropna()
        usual = float(trim.median()) if len(trim) else ships[1].hull.trim
        most = min(0.9 * draught, 0.025 * ships[1].hull.length)
        draughts = {"draught_m": draught, "trim_m": round(float(np.clip(usual, -most, most)), 2)}
        ship = ship.changed({f"loadings.{ballast}.hull.{k}": v for k, v in draughts.items()})
        ships[1] = prepare_ship(ship, ballast)
    used, numbers = np.unique(reports.loading, return_inverse=True)
    reports = reports.assign(loading=numbers).reset_index(drop=True)
    return ship, Loadings([ships[number] for number in used]), draughts, reports


def _misfit(seen: Any) -> Any:
    """The logarithm of shown over modelled resistance, less that of the reports around."""
    ratio = np.log(seen.shown / np.maximum(1 + seen.weather, 0.2))
    window = 41 if seen.hours.median() > HOUR else 2001
    around = ratio.groupby(seen.loading).transform(
        lambda own: own.rolling(window, center=True, min_periods=1).median()
    )
    return ratio - around


def _without_slips(seen: Any, screen: Screen, what: str, reader: Reader) -> Any:
    level = float((seen.shown / (1 + seen.weather)).median())
    if not _PLAUSIBLE[0] < level < _PLAUSIBLE[1]:
        raise InputError(
            f"The logs' {what} means {level:.2g} times this ship's resistance. Check that they are "
            f"hers, and the unit: {reader.readings.get(what, 'torque')}. Another is stated as "
            f"--column {'power_mw' if what == 'power' else 'fuel_kg'}=HEADER. {reader.account}"
        )
    misfit = _misfit(seen).abs()
    bound = max(_SLIP * 1.4826 * misfit.median(), _LEAST_SLIP) * (1 + np.maximum(seen.weather, 0))
    slipped = misfit > np.minimum(bound, _CERTAIN_SLIP)
    return screen.drop(seen, slipped, f"{what} does not suit the speed", listed=True)


def _by_day(seen: Any, screen: Screen) -> Any:
    """A noon report as it is, and an automatic log's blocks as the mean of each day."""
    automatic = seen.automatic.to_numpy(bool)
    key = np.where(automatic, seen.time // DAY * DAY, seen.time)
    groups = seen.groupby([seen.voyage, key], sort=False)
    table = groups[_MEANS.split()].mean()
    table[["hours", "rows"]] = groups[["hours", "rows"]].sum()
    table["loading"] = groups.loading.first()
    table = table.reset_index(level=0).reset_index(drop=True)
    return screen.drop(table, table.hours < _LEAST_OF_A_DAY, "under 3 steady hours in its day")
