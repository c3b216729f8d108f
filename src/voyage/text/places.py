"""Routes, ports and climates as text."""

from collections.abc import Sequence

import numpy as np

from voyage.routes.ports import Place
from voyage.routes.positions import format_position
from voyage.routes.route import Route
from voyage.seasons import month_name
from voyage.text.layout import labelled, paragraph, table
from weather_data.climate import PlaceClimate

_ROWS = 14
_PORTS = 40


def route_text(route: Route) -> str:
    """The length, the places and passages, and a selection of the legs."""
    legs = route.legs()
    run = (np.cumsum(legs.length) - legs.length / 2) / legs.length.sum() * route.distance_nm
    shown = np.unique(np.abs(run - np.linspace(0, run[-1], _ROWS)[:, None]).argmin(axis=1))
    rows = [
        [f"{run[i]:.0f}", format_position(legs.lat[i], legs.lon[i]), f"{np.degrees(legs.course[i]):03.0f}°"]
        for i in shown
    ]  # fmt: skip
    facts = [("Place", place) for place in route.places]
    facts.append(("Passages", ", ".join(route.passages) or "none named"))
    answer = f"{route.name}: {route.distance_nm:.0f} nm, in {len(legs)} legs."
    return "\n\n".join(
        [paragraph(answer), labelled(facts), table([["nm", "position", "heading"], *rows], 0)]
    )


def ports_text(ports: Sequence[Place]) -> str:
    """A row for each port."""
    rows = [[p.locode, p.name[:30], p.country[:22], format_position(p.lat, p.lon)] for p in ports]
    more = (
        f"\n{len(rows) - _PORTS} more: narrow the search, or use --json." if rows[_PORTS:] else ""
    )
    return table(rows[:_PORTS], 3) + more if rows else "No port matches."


def climate_text(place: PlaceClimate) -> str:
    """A row for each month."""
    wind = np.mean([month.mean_wind_speed_ms for month in place.by_month])
    waves = np.mean([month.mean_wave_height_m for month in place.by_month])
    answer = (
        f"At {format_position(place.lat, place.lon)} the wind averages {wind:.1f} m/s and the "
        f"waves {waves:.1f} m. Source: {place.climate}."
    )
    header = [
        "",
        "wind m/s",
        "Hs m",
        "90 % m",
        "T01 s",
        "% from N",
        "NE",
        "E",
        "SE",
        "S",
        "SW",
        "W",
        "NW",
    ]
    rows = [
        [
            month_name(m.month),
            *(
                f"{v:.1f}"
                for v in (m.mean_wind_speed_ms, m.mean_wave_height_m, m.p90_wave_height_m)
            ),
            f"{m.mean_wave_period_s:.1f}",
            *(f"{100 * share:.0f}" for share in m.wind_rose),
        ]
        for m in place.by_month
    ]
    return f"{paragraph(answer)}\n\n{table([header, *rows])}"
