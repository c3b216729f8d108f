"""Which of the variables that were found are used, and what the user is told of each."""

from dataclasses import replace

from weather_data.records.series import ReadLog, ReadOptions, Series, in_brief
from weather_data.records.variables import Variable

_STANDARD_HEIGHT = 10.0
_PROFILE_POWER = 0.11  # Hsu, Meindl and Gilhousen (1994), for near-neutral air at sea
_PAIRS = {"east": "north", "north": "east"}


def selected(found: list[Series], options: ReadOptions, log: ReadLog) -> list[Series]:
    """The series to use, best first, with the wind brought to 10 m."""
    kept = _with_first_swell(_paired(_nearest_the_surface(found, log), log))
    kept = sorted((_at_ten_metres(series, options) for series in kept), key=_remoteness)
    supplied = {_need(series.variable) for series in kept}
    for name, variable, error in log.faults:
        if _need(variable) not in supplied:
            raise error
        log.leave_out(name, "cannot be read")
    for series in kept:
        log.read.append(f"{series.name} as {series.variable.words}")
        changes = (*series.converted, series.variable.conversion)
        log.converted += [f"{series.name}: {change}" for change in changes if change]
    used = {series.name for series in kept}
    if unused := [name for name in log.unused if name not in used]:
        log.warnings.append(f"These look like weather, and are not used: {in_brief(unused)}.")
    heights = {s.variable.quantity.split("_")[0] for s in kept if s.variable.kind == "height"}
    parts = {"wind sea" if name == "sea" else "swell" for name in heights - {"wave"}}
    if "wave" in heights and len(parts) == 1:
        log.warnings.append(
            f"The {parts.pop()} is not used apart, as the record lacks the other part of the "
            "waves. Their total is used."
        )
    return kept


def _need(variable: Variable) -> str:
    return variable.kind if variable.family == "waves" else variable.family


def _remoteness(series: Series) -> float:
    wanted = _STANDARD_HEIGHT if series.variable.family == "wind" else 0.0
    return 0.0 if series.level is None else abs(series.level - wanted)


def _nearest_the_surface(found: list[Series], log: ReadLog) -> list[Series]:
    """Of each file, the wind nearest 10 m and the shallowest current."""

    def key(series: Series) -> tuple[str, str, bool]:
        return series.source, series.variable.family, series.variable.kind == "direction"

    best: dict[tuple[str, str, bool], float] = {}
    for series in found:
        best[key(series)] = min(best.get(key(series), 1e9), _remoteness(series))
    for series in found:
        if _remoteness(series) > best[key(series)]:
            log.leave_out(series.name, "another level is nearer the surface")
    return [series for series in found if _remoteness(series) == best[key(series)]]


def _paired(found: list[Series], log: ReadLog) -> list[Series]:
    """Without any half of a vector."""
    present, kept = {series.variable.quantity for series in found}, []
    for series in found:
        family, kind = series.variable.family, series.variable.kind
        other = _PAIRS.get(kind)
        if family == "current" and not other:
            other = "direction" if kind == "speed" else "speed"
        if other and f"{family}_{other}" not in present:
            log.leave_out(
                series.name, f"without the {family}'s {other}{' part' * (kind in _PAIRS)}"
            )
        else:
            kept.append(series)
    return kept


def _with_first_swell(found: list[Series]) -> list[Series]:
    """Beside a secondary swell and no primary one, "the swell" is the primary."""
    present = {series.variable.quantity for series in found}
    if "swell2_height" not in present or "swell1_height" in present:
        return found

    def primary(variable: Variable) -> Variable:
        return replace(variable, quantity=variable.quantity.replace("swell_", "swell1_"))

    return [replace(series, variable=primary(series.variable)) for series in found]


def _at_ten_metres(series: Series, options: ReadOptions) -> Series:
    height = series.level or options.wind_height or _STANDARD_HEIGHT
    if series.variable.family != "wind" or series.variable.kind == "direction":
        return series
    if height == _STANDARD_HEIGHT:
        return series
    return replace(
        series,
        factor=series.factor * (_STANDARD_HEIGHT / height) ** _PROFILE_POWER,
        converted=(*series.converted, f"from {height:g} m to 10 m by the power {_PROFILE_POWER}"),
    )
