"""Comparisons, engine sizes and studies as text."""

from collections.abc import Mapping
from typing import Any

from voyage.jobs.comparison import Comparison
from voyage.jobs.sizing import Sizing
from voyage.jobs.studies.description import ORDER_KEYS
from voyage.jobs.studies.running import StudySummary
from voyage.routes.seasons import season_name
from voyage.views.text.layout import labelled, paragraph, percent, table
from voyage.views.text.speed import limits_text
from voyage.views.text.waterways import way_facts

_BEST_BY = {"mean_speed_kn": "speed", "fuel_t": "fuel", "fuel_g_per_tonne_nm": "fuel a tonne-mile"}


def comparison_answer(comparison: Comparison) -> str:
    """The fastest ship, and the one that burns least."""
    fastest = max(comparison.ships, key=lambda ship: ship.mean_speed_kn)
    frugal = min(comparison.ships, key=lambda ship: ship.fuel_kg_per_nm)
    soonest = min(comparison.ships, key=lambda ship: ship.passage_days + ship.canal_delay_days)
    apart = len({tuple(ship.via) for ship in comparison.ships}) > 1
    ways = f" They go different ways, and {soonest.name} arrives first." if apart else ""
    return (
        f"{fastest.name} is fastest on {fastest.route}, {season_name(fastest.months)}, at "
        f"{fastest.mean_speed_kn:.2f} kn; {frugal.name} burns least, {frugal.fuel_kg_per_nm:.0f} "
        f"kg a mile.{ways}{_verdict(comparison)}"
    )


def _verdict(comparison: Comparison) -> str:
    if len(comparison.ships) < 2:
        return ""
    words, (*some, last) = _BEST_BY[comparison.best_by], comparison.too_close or [""]
    if some:
        return f" In {words}, {', '.join(some)} and {last} cannot be told apart."
    chance, name = max(
        zip(comparison.probability_best, (s.name for s in comparison.ships), strict=True)
    )
    return f" In {words}, {name} is best with a chance of {percent(chance)}."


def comparison_table(comparison: Comparison, name_width: int = 16) -> list[list[str]]:
    """A row for each ship."""
    rows = [
        [
            ship.name[:name_width],
            *(f"{kn:.2f}" for kn in (ship.calm_speed_kn, ship.mean_speed_kn)),
            f"{ship.speed_loss_percent:.1f}",
            f"{ship.mean_current_kn:+z.2f}",
            percent(ship.probability_of_set_speed),
            f"{ship.passage_days:.1f}",
            f"{ship.fuel_kg_per_nm:.1f}",
            f"{ship.fuel_g_per_tonne_nm:.2f}" if ship.fuel_g_per_tonne_nm else "-",
            percent(chance),
        ]
        for ship, chance in zip(comparison.ships, comparison.probability_best, strict=True)
    ]
    return [
        ["", "calm kn", "mean kn", "loss %", "current", "holds", "days", "kg/nm", "g/t·nm", "best"],
        *rows,
    ]


def comparison_ways(comparison: Comparison) -> list[tuple[str, str]]:
    """The canals and straits: once if all ships go one way, or else for each."""
    first, *others = ways = [way_facts(ship) for ship in comparison.ships]
    if all(way == first for way in others):
        return first
    return [
        (ship.name[:22], ". ".join([f"{ship.distance_nm:.0f} nm", *map(": ".join, way)]))
        for ship, way in zip(comparison.ships, ways, strict=True)
    ]


def comparison_text(comparison: Comparison) -> str:
    """The ships side by side, and what limits each."""
    limits = labelled((ship.name[:22], limits_text(ship.limited_by)) for ship in comparison.ships)
    blocks = [paragraph(comparison_answer(comparison)), table(comparison_table(comparison))]
    places = [paragraph(" → ".join(comparison.ships[0].places))] * bool(comparison.ships[0].places)
    ways = [labelled(facts)] if (facts := comparison_ways(comparison)) else []
    return "\n\n".join([*blocks, f"Limited by\n{limits}", *ways, *places])


def sizing_text(sizing: Sizing) -> str:
    """The engine, beside the customary one."""
    result, screw = sizing.result, sizing.propeller
    goal = f"average {sizing.speed_kn:.4g} kn"
    if sizing.probability:
        goal = f"hold {sizing.speed_kn:.4g} kn {percent(sizing.probability)} of the time"
    answer = (
        f"{result.name} needs an MCR of {sizing.mcr_kw:.0f} kW to {goal} on {result.route}, "
        f"{season_name(result.months)}: a sea margin of {sizing.sea_margin_percent:.0f} %. "
        f"The real ship may need {sizing.mcr_range_kw[0]:.0f} to "
        f"{sizing.mcr_range_kw[1]:.0f} kW (80 %)."
    )
    rows = [
        [
            name,
            f"{margin:.0f} %",
            f"{own.mcr_kw:.0f}",
            f"{own.mean_speed_kn:.2f}",
            percent(own.probability_of_set_speed),
            f"{own.fuel_t:.0f}",
        ]
        for name, margin, own in (
            ("this route", sizing.sea_margin_percent, result),
            ("customary", sizing.customary_sea_margin_percent, sizing.customary),
        )
    ]
    facts = [
        (
            "Calm water",
            f"{sizing.calm_power_kw:.0f} kW; {percent(sizing.max_load)} of MCR is allowed",
        ),
        (
            "Propeller",
            f"{screw['diameter_m']:.2f} m, P/D {screw['pitch_ratio']:.2f}, {sizing.rated_rpm:.0f} "
            "rpm",
        ),
        ("Limited by", limits_text(result.limited_by)),
        *[("Current", f"{result.mean_current_kn:+z.2f} kn along the track")]
        * bool(result.mean_current_kn),
        *way_facts(result),
    ]
    header = [
        "",
        "sea margin",
        "MCR kW",
        "mean kn",
        f"holds {result.set_speed_kn:.4g} kn",
        "fuel t",
    ]
    return "\n\n".join([paragraph(answer), table([header, *rows]), labelled(facts)])


def study_answer(summary: StudySummary) -> str:
    """The range of mean speed."""
    if not summary.fastest or not summary.slowest:
        return f"All {summary.cases} cases failed."
    return (
        f"Mean speed runs from {summary.slowest['mean_speed_kn']:.2f} to "
        f"{summary.fastest['mean_speed_kn']:.2f} kn over {summary.cases - summary.failed} cases"
        f"{f'; {summary.failed} more failed' if summary.failed else ''}."
    )


def _case(row: Mapping[str, Any], varied: list[str]) -> str:
    labels = [row.get(key, "") for key in ("ship", "route", "months", "loading", "order")]
    return f"case {row['case']}: " + ", ".join(
        [*labels, *(f"{k} {row[k]}" for k in varied if k in row and k not in ORDER_KEYS)]
    )


def study_facts(summary: StudySummary) -> list[tuple[str, str]]:
    """The file, and the two ends of the range."""
    ends = [
        (label, _case(row, summary.varied))
        for label, row in (("Fastest", summary.fastest), ("Slowest", summary.slowest))
        if row
    ]
    resumed = (
        f", {summary.resumed} of them from the run that was stopped" if summary.resumed else ""
    )
    return [*ends, ("Rows", f"{summary.cases} in {summary.file}{resumed}")]


def study_text(summary: StudySummary) -> str:
    """What a study found."""
    return f"{paragraph(study_answer(summary))}\n\n{labelled(study_facts(summary))}"
