"""`voyage logs`: from a ship's reports to her factors, their test, and her file."""

import os
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np

from nets.preparation import prepare_ship
from shipcore.errors import InputError
from shipcore.reading.dates import iso_time, parse_time
from shipcore.reading.files import PathLike
from shipcore.ship.description import DESIGN_LOADING, read_ship
from shipcore.units import DAY, KILO, KNOT
from voyage.jobs.logs.backtest import Backtest, backtest, fuel_factor
from voyage.jobs.logs.days import WEATHER_SCALE, Days, days_of
from voyage.jobs.logs.fit import YEAR, Fit, fit_days, towards_one
from voyage.jobs.logs.reading.files import Reader
from voyage.jobs.logs.reading.reports import Screen, steaming_reports
from voyage.jobs.logs.result import Logs
from voyage.jobs.preparation import ShipSource

_Z95 = 1.96
_ONE_SPEED, _SHAPE = 0.04, 0.05  # a narrow span of speeds, and what the curve's shape then adds
_LATELY = 90 * DAY


def logs(
    ship: ShipSource,
    files: PathLike | Sequence[PathLike],
    *,
    columns: Mapping[str, str] | None = None,
    cleaned: Sequence[str | date] = (),
    weather: PathLike | Sequence[PathLike] = (),
    vessel: str | None = None,
) -> Logs:
    """Fit a ship to her noon reports or her automatic log, and test the fit on her own voyages.

    Parameters
    ----------
    ship
        A ship file's path, a class, a mapping with its keys, or a `Ship`. Her curve is taken as the
        clean ship's, and any `[service]` is fitted anew.
    files
        Tables or workbooks.
    columns
        Headers by quantity, such as {"fuel": "FOC", "wind_kn": "Wind"}, in place of our reading.
    cleaned
        Dates of hull cleanings. Others are still looked for.
    weather
        Weather files, which replace the crew's weather where the reports have positions.
    vessel
        Which ship's rows to take, where the files have several.

    Returns
    -------
    The `Logs`.
    """
    described = read_ship(ship)
    places = ["", *(f"loadings.{name}." for name in described.loadings)]
    stale = [f"{place}{key}" for place in places for key in ("service", "hull.fouling_percent")]
    stale += ["uncertainty.calm_water_percent"] * bool(described.uncertainty)
    clean = described.changed(dict.fromkeys(stale))
    laden = prepare_ship(clean)
    dates = [cleaned] if isinstance(cleaned, str | date) else cleaned
    given = sorted({parse_time(str(own), "--cleaned") for own in dates})
    if not (paths := _listed(files)):
        raise InputError("Give at least one file of reports.")
    reader = Reader(columns or {}, laden.engine.fuel, vessel)
    screen = Screen(reader.left_out)
    reports = steaming_reports(reader.read(paths), laden.hull, screen)
    days = days_of(reports, clean, _listed(weather), given, reader, screen)
    table, fit = days.table, fit_days(days.table, given, search=True)
    by_loading = _by_loading(days, fit)
    name, speed = (
        days.loadings.ships[0].loading,
        by_loading[days.loadings.ships[0].loading]["speed_kn"][1] * KNOT,
    )

    def factor(level: Any) -> Any:
        return days.loadings.power_factor(0, speed, level)

    level = fit.level_now(0)[0]
    slope = float(np.diff(factor([level - 0.005, level + 0.005]))[0]) / 0.01
    drift = 100 * slope * np.array(fit.drift)
    weather_factor = towards_one(fit.measured, *WEATHER_SCALE[days.weather_from])
    tested = backtest(
        table, days.loadings, given, fit.cleanings, (described.hull.fouling_percent or 0) / 100
    )
    burning = fuel_factor(table) if table.fuel_ratio.notna().any() else None
    steps = np.sort(fit.trend.steps)
    around = [fit.trend.at(steps + side, np.zeros(len(steps), int))[0] for side in (-1e-6, 1e-6)]
    best = (
        float(around[1][-1])
        if len(steps)
        else float(fit.trend.at(fit.years(table.time.to_numpy()[:1]), np.zeros(1, int))[0][0])
    )
    own = days.loadings.ships[0]
    rates = own.engine.fuel_rate(factor([level, best]) * own.calm_curve(speed)[0]) * (burning or 1)
    recent = table.performance[table.time > fit.end - _LATELY].dropna()
    service = {
        "weather_factor": weather_factor[0],
        "weather_factor_sd": weather_factor[1],
        "fuel_factor": burning,
        "voyage_sd": slope * fit.trend.scatter / by_loading[name]["power_factor"],
        "drift_percent_per_year": drift[0],
    }
    changes = dict.fromkeys(stale) | _changes(days, by_loading, service, iso_time(fit.end)[:10])
    warnings = [w for s in days.loadings.ships for w in s.warnings]
    warnings += [*reader.warnings, *_cautions(days, fit, by_loading, tested, given)]
    return Logs(
        name=described.name,
        first=iso_time(table.time.iloc[0])[:10],
        last=iso_time(fit.end)[:10],
        rows_read=reader.rows_read,
        rows_used=int(table.rows.sum()),
        left_out={reason: count for reason, count in reader.left_out.most_common() if count},
        slips=screen.slips[:100],
        columns={quantity: " + ".join(headers) for quantity, headers in reader.headers.items()},
        readings=reader.readings,
        unused_columns=list(reader.unused),
        loading=name,
        power_factor=by_loading[name]["power_factor"],
        power_factor_interval=by_loading[name]["interval"],
        by_loading=by_loading,
        weather_factor=weather_factor[0],
        weather_factor_interval=[max(end, 0.0) for end in _interval(*weather_factor)],
        fuel_factor=burning,
        drift_percent_per_year=float(drift[0]),
        drift_interval=_interval(drift[0], drift[1]),
        cleanings=[iso_time(time)[:10] for time in fit.cleanings],
        cleaning_gains=(factor(around[0]) - factor(around[1])).tolist(),
        cleaning_saving_t_day=max(float(rates[0] - rates[1]) * DAY / KILO, 0.0),
        speed_loss_percent=-float(recent.mean()) if len(recent) else None,
        backtest=tested,
        assumed=_assumed(days, fit),
        estimated=own.estimated,
        warnings=list(dict.fromkeys(warnings)),
        ship=described.changed(changes),
        changes=changes,
        days=_daily(days, fit, by_loading, burning or 1),
    )


def _listed(files: PathLike | Sequence[PathLike]) -> list[PathLike]:
    return [files] if isinstance(files, str | os.PathLike) else list(files)


def _interval(value: float, deviation: float) -> list[float]:
    return [float(value - _Z95 * deviation), float(value + _Z95 * deviation)]


def _at_one_speed(speeds: Sequence[float]) -> bool:
    return speeds[2] - speeds[0] < _ONE_SPEED * speeds[1]


def _by_loading(days: Days, fit: Fit) -> dict[str, dict[str, Any]]:
    rows = {}
    for number, ship in enumerate(days.loadings.ships):
        own = days.table.base[days.table.loading == number]
        if len(own):
            speeds, (level, deviation) = np.percentile(own, [10, 50, 90]), fit.level_now(number)
            doubt = _SHAPE * _at_one_speed(speeds.tolist()), 0.08 * (days.weather_from == "none")
            ends = _interval(level, float(np.linalg.norm([deviation, *doubt])))
            factors = days.loadings.power_factor(number, speeds[1], np.array([level, *ends]))
            rows[ship.loading] = {
                "power_factor": float(factors[0]),
                "interval": factors[1:].tolist(),
                "days": len(own),
                "draught_m": ship.hull.draught,
                "speed_kn": (speeds / KNOT).tolist(),
            }
    return rows


def _changes(
    days: Days, by_loading: Mapping[str, Any], service: Mapping[str, float | None], last: str
) -> dict[str, Any]:
    """The ship file's new keys. A loading without reports takes the first one's factor."""
    ballast = days.ship.loading_name("ballast")
    changes: dict[str, Any] = {f"loadings.{ballast}.hull.{k}": v for k, v in days.draughts.items()}
    shared = {key: round(float(value), 3) for key, value in service.items() if value is not None}
    for name, own in by_loading.items():
        deviation = (own["interval"][1] - own["interval"][0]) / (2 * _Z95)
        keys = {
            "power_factor": round(own["power_factor"], 3),
            "power_factor_sd": round(deviation, 3),
        }
        changes.setdefault("service", keys | shared | {"date": last})
        if name != DESIGN_LOADING:
            changes[f"loadings.{name}.service"] = keys
    return changes


def _daily(days: Days, fit: Fit, by_loading: Mapping[str, Any], burning: float) -> dict[str, Any]:
    table, loadings = days.table, days.loadings
    loading, shown = table.loading.to_numpy(), table.shown.to_numpy()
    off, level = fit.off_the_log(table), fit.calm_level(table)
    trend = fit.trend.at(fit.years(table.time.to_numpy()), loading)[0]
    factors = np.empty((2, len(table)))
    for number in set(loading):
        at, speed = loading == number, by_loading[loadings.ships[number].loading]["speed_kn"][1]
        factors[:, at] = [
            loadings.power_factor(number, speed * KNOT, v[at]) for v in (level, trend)
        ]
    ratio = table.fuel_ratio.fillna(burning).to_numpy() * DAY / KILO
    columns = {
        "voyage": table.voyage + 1,
        "speed_kn": table.base / KNOT,
        "fuel_t_day": loadings.fuel_rate(table, shown) * ratio,
        "calm_fuel_t_day": loadings.fuel_rate(table, level * off) * ratio,
        "clean_fuel_t_day": loadings.fuel_rate(table, 1.0) * DAY / KILO,
        "power_factor": factors[0],
        "fitted_power_factor": factors[1],
        "performance_percent": table.performance,
    }
    return {
        "date": [iso_time(time)[:10] for time in table.time],
        "loading": [loadings.ships[number].loading for number in loading],
        **{name: values.tolist() for name, values in columns.items()},
    }


def _assumed(days: Days, fit: Fit) -> list[str]:
    table, notes = days.table, []
    if days.power_from == "fuel":
        notes.append("Fuel cannot tell a fouled hull from a worn engine; all is put on the hull.")
        turning = table[np.isfinite(table.over_propeller)]
        if len(turning) > 50 and np.ptp(turning.time) > YEAR / 2:
            apart = turning.over_propeller - turning.over_propeller.groupby(
                turning.loading
            ).transform("median")
            rise = 100 * np.polyfit(turning.time / YEAR, apart.clip(-0.3, 0.3), 1)[0]
            notes[-1] += (
                f" At the same revolutions and speed it changes by {rise:+z.1f} % a year, which "
                "would be the engine's or the propeller's part."
            )
    if days.speed_from == "log" and len(fit.log.years):
        high = -100 * float(fit.log.at(np.zeros(1))[0][0])
        notes.append(f"Speed is the log's, corrected by the distance run: it reads {high:+z.1f} %.")
    elif table.on_log.mean() < 0.5:
        notes.append("Speed is over the ground, so currents count as scatter between voyages.")
    if days.weather_from == "wind alone":
        notes.append("Waves are not reported, and are those that Beaufort's scale gives the wind.")
    if fit.measured is None:
        notes.append("The reports do not tell the weather's part from the hull's: its factor is 1.")
    if not fit.trend.drift_prior:
        notes.append("The record is too short to show a drift, which is taken as 0.")
    if days.draughts:
        notes.append(f"Her ballast draught is the reports' median, {days.draughts['draught_m']} m.")
    if days.loadings.ships[0].loading != DESIGN_LOADING:
        notes.append(f"No report is laden, so the {days.loadings.ships[0].loading} factor serves.")
    return notes


def _cautions(
    days: Days, fit: Fit, by_loading: Mapping[str, Any], tested: Backtest, given: list[float]
) -> list[str]:
    times, cautions = days.table.time, []
    if days.weather_from == "none":
        cautions.append("The logs have no wind or sea. Beaufort 4 from all sides is assumed.")
    if days.table.on_log.mean() >= 0.5 and not len(fit.log.years):
        cautions.append("With no speed over the ground, an error of the log goes unnoticed.")
    for name, own in by_loading.items():
        if _at_one_speed(own["speed_kn"]):
            cautions.append(
                f"Nearly every {name} report is at {own['speed_kn'][1]:.1f} kn. They do not test "
                "her curve at other speeds, and the interval is widened for that."
            )
    cautions += [
        f"The cleaning of {iso_time(time)[:10]} has no reports on both sides, and is not used."
        for time in given
        if not times.iloc[0] < time <= times.iloc[-1]
    ]
    if not tested.voyages:
        cautions.append("There are too few voyages for a back-test, so the fit is unproven.")
    elif (tested.fuel_rms_percent or 0) >= 0.95 * (tested.uncalibrated_rms_percent or 0):
        cautions.append("Calibration does not help: her file alone predicts her voyages as well.")
    return cautions
