"""Arrival times as text."""

from voyage.jobs.arrival.eta import Eta
from voyage.routes.positions import format_position
from voyage.routes.seasons import month_name
from voyage.views.text.budget import least_sure
from voyage.views.text.layout import figure, labelled, paragraph, percent, table
from voyage.views.text.times import moment
from voyage.views.text.waterways import way_facts

_LEVELS = ("p10", "p50", "p90")


def eta_answer(result: Eta) -> str:
    """The likely arrival, and the one to promise."""
    if result.arrival is None:
        return (
            f"{result.name} takes {result.passage_days['p50']:.1f} days on {result.route}, and "
            f"nine times in ten at most {result.passage_days['p90']:.1f}, over {result.passages} "
            f"departures from {result.depart[:10]} to {result.last_depart[:10]}."
        )
    return (
        f"{result.name} arrives about {moment(result.arrival['p50'])} UTC on {result.route}, and "
        f"nine times in ten by {moment(result.arrival['p90'])}."
    )


def eta_table(result: Eta) -> list[list[str]]:
    """Percentiles of arrival, time and fuel."""
    arrival = [["arrival", *(moment(result.arrival[p]) for p in _LEVELS)]] if result.arrival else []
    return [
        ["", "P10", "P50", "P90"],
        *arrival,
        [
            "days under way" if result.canal_delay_days else "days",
            *(f"{result.passage_days[p]:.{1 if result.calm_days > 3 else 2}f}" for p in _LEVELS),
        ],
        ["fuel, t", *(figure(result.fuel_t[p]) for p in _LEVELS)],
        ["with auxiliaries", *(figure(result.total_fuel_t[p]) for p in _LEVELS)],
    ]


def _forecast_facts(result: Eta) -> list[tuple[str, str]]:
    if not (forecast := result.forecast):
        return []
    reach = "the whole passage"
    if result.recorded_share < 0.995:
        ends = result.record_ends
        where = (
            ends and f", to {moment(ends['time'])} near {format_position(ends['lat'], ends['lon'])}"
        )
        reach = f"{percent(result.recorded_share)} of the time{where or ''}; the rest is climate"
    return [
        (
            "Forecast",
            f"{forecast['model']}, run of {moment(forecast['run'])} UTC, for {reach}. Its error "
            f"is in the range. Data from ECMWF, www.ecmwf.int, under {forecast['licence']}",
        )
    ]


def eta_facts(result: Eta) -> list[tuple[str, str]]:
    """The voyage, and the deadline if there is one."""
    current = f"; current {result.mean_current_kn:+z.2f} kn" if result.mean_current_kn else ""
    facts = [
        ("Departure", f"{result.depart[:10]} {result.depart[11:16]} UTC, at {result.order}"),
        (
            "Passage",
            f"{result.distance_nm:.0f} nm, {result.mean_speed_kn:.2f} kn; {result.calm_days:.1f} "
            f"days in calm water{current}",
        ),
        *way_facts(result),
        *_forecast_facts(result),
        ("Least sure", least_sure(result.budget, days="arrival", fuel_t="fuel")),
    ]
    if result.deadline and result.probability_on_time is not None:
        least = result.least_power_kw
        power = (
            f"a steady {least:.0f} kW ({100 * least / result.mcr_kw:.0f} % MCR)"
            if least
            else "no allowed power"
        )
        facts.append(
            (
                "Deadline",
                f"{moment(result.deadline)} is met {percent(result.probability_on_time)} of the "
                f"time; {power} meets it {percent(result.probability)} of the time",
            )
        )
    return facts + [("Route", " → ".join(result.places))] * bool(result.places)


def eta_text(result: Eta) -> str:
    """The answer and its percentiles; for repeated departures, also by month."""
    blocks = [paragraph(eta_answer(result)), table(eta_table(result)), labelled(eta_facts(result))]
    if len(result.by_month) > 1:
        rows = [
            [month_name(int(m["month"])), *(f"{m[p]:.2f}" for p in _LEVELS)]
            for m in result.by_month
        ]
        blocks.append(table([["days, leaving in", "P10", "P50", "P90"], *rows]))
    return "\n\n".join(blocks)
