"""Service speed, one state's balance and a prepared ship as text."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from voyage.jobs.histograms import Histogram
from voyage.jobs.speed import ServiceSpeed
from voyage.jobs.state import Balance
from voyage.routes.seasons import month_name, season_name
from voyage.routes.weather import NO_CURRENTS
from voyage.views.text.budget import least_sure
from voyage.views.text.layout import bar, beside, figure, labelled, paragraph, percent, table
from voyage.views.text.waterways import way_facts

_BARS = 8


def speed_answer(result: ServiceSpeed) -> str:
    """The answer in a sentence."""
    speed, days, fuel = (result.range[key] for key in ("mean_speed_kn", "passage_days", "fuel_t"))
    current = result.mean_speed_kn - result.mean_speed_through_water_kn
    weather = result.mean_speed_through_water_kn - result.calm_speed_kn + result.speed_limit_loss_kn
    parts = [f"the weather {_gives(weather)} ({abs(result.speed_loss_percent):.1f} %)"]
    parts += [f"speed limits take {result.speed_limit_loss_kn:.2f} kn"] * (
        result.speed_limit_loss_kn >= 0.005
    )
    parts += [f"the current {_gives(current)}"] * (result.currents != NO_CURRENTS)
    listed = " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
    return (
        f"{result.name} averages {result.mean_speed_kn:.2f} kn (80 %: {speed[0]:.2f} to "
        f"{speed[1]:.2f}) on {result.route}, {season_name(result.months)}: "
        f"{result.passage_days:.1f} days ({days[0]:.1f} to {days[1]:.1f}) and "
        f"{figure(result.fuel_t)} t of fuel ({figure(fuel[0])} to {figure(fuel[1])}). It makes "
        f"{result.calm_speed_kn:.2f} kn in calm water; {listed}."
    )


def _gives(knots: float) -> str:
    if abs(knots) < 0.005:
        return "makes no difference"
    return f"{'gives' if knots > 0 else 'takes'} {abs(knots):.2f} kn"


def limits_text(limited_by: Mapping[str, float]) -> str:
    """The shares of time under each limit that occurs."""
    return ", ".join(
        f"{name.replace('_', ' ')} {percent(share)}"
        for name, share in limited_by.items()
        if share > 5e-4
    )


def speed_facts(result: ServiceSpeed) -> list[tuple[str, str]]:
    """The main figures, each with its label."""
    spread = result.speed_percentiles_kn
    over = "" if result.currents == NO_CURRENTS else ", over the ground"
    trial = result.mean_speed_interval_kn
    return [
        ("Least sure", least_sure(result.budget, speed_kn="speed", fuel_t="fuel")),
        *(
            [("Trial", f"{trial[0]:.2f} to {trial[1]:.2f} kn by the trial's 95 % alone")]
            if trial
            else []
        ),
        (
            "Order",
            f"{result.order}, {result.loading}; makes {result.set_speed_kn:.4g} kn "
            f"{percent(result.probability_of_set_speed)} of the time",
        ),
        (
            "Speed",
            f"{spread['p5']:.1f} / {spread['p50']:.1f} / {spread['p95']:.1f} kn at 5 / 50 / 95 % "
            f"of the time{over}",
        ),
        (
            "Passage",
            f"{result.distance_nm:.0f} nm, {result.passage_days:.1f} days, "
            f"{result.mean_power_kw:.0f} kW",
        ),
        (
            "Fuel",
            f"{figure(result.fuel_t)} t, {figure(result.fuel_t / result.passage_days)} t a day; "
            f"with auxiliaries {figure(result.total_fuel_t)} t, and "
            f"{figure(result.total_co2_t)} t CO₂",
        ),
        (
            "Resistance",
            f"{result.calm_resistance_kilonewtons:.0f} kN calm, "
            f"{result.mean_added_resistance_kilonewtons:+.0f} kN from weather "
            f"(mean waves {result.mean_wave_height_m:.1f} m)",
        ),
        ("Limited by", limits_text(result.limited_by)),
        *way_facts(result),
    ]


def speed_text(result: ServiceSpeed, legs: bool = False) -> str:
    """The answer, the main figures and both histograms; with `legs`, a row for each leg."""
    facts = speed_facts(result)
    if len(result.by_month) > 1:
        months = (f"{month_name(m.month)}\0{m.mean_speed_kn:.2f}" for m in result.by_month)
        facts.append(("By month", "  ".join(months)))
    facts += [("Route", " → ".join(result.places))] if result.places else []
    facts.append(("Estimated", f"{len(result.estimated)} values: see `voyage ship show`"))
    speeds = _bars("Speed, kn", result.speed_histogram, ".1f")
    added = _bars("Added resistance, kN", result.added_resistance_histogram, "g")
    blocks = [
        paragraph(speed_answer(result)),
        labelled(facts).replace("\0", " "),
        beside(speeds, added),
    ]
    if legs:
        rows = [
            [
                f"{v.lat:.2f}",
                f"{v.lon:.2f}",
                f"{v.distance_nm:.0f}",
                f"{v.heading_deg:.0f}",
                f"{v.mean_speed_kn:.1f}",
                f"{v.current_kn:+z.1f}",
            ]
            for v in result.by_leg
        ]
        blocks.append(table([["lat", "lon", "nm", "heading", "kn", "current"], *rows], 0))
    return "\n\n".join(blocks)


def _bars(title: str, histogram: Histogram, form: str) -> list[str]:
    """A few bars over the bulk of the time, with the tails gathered into the outer ones."""
    shares, edges = np.array(histogram.probability), histogram.edges
    first, last = np.minimum(np.searchsorted(np.cumsum(shares), [0.03, 0.97]), len(shares) - 1)
    step = int(np.ceil((last + 1 - first) / (_BARS - 1)))
    cuts = sorted({0, *range(last + 1, max(first - 1, 0), -step), len(shares)})
    sums = np.add.reduceat(shares, cuts[:-1])
    if form == ".1f" and step < 2:
        form = ".2f"
    labels = [f"{edges[low]:{form}} to {edges[high]:{form}}" for low, high in pairwise(cuts)]
    width = max(map(len, labels))
    lines = [
        f"{label:>{width}} {percent(share):>5} {bar(share / sums.max(), 31 - width)}"
        for label, share in zip(labels, sums, strict=True)
    ]
    return [f"{title} (share of time)", *lines]


def balance_text(result: Balance) -> str:
    """One state's speed and forces."""
    ground = f" ({result.speed_over_ground_kn:.2f} kn over the ground)"
    answer = (
        f"{result.name} makes {result.speed_kn:.2f} kn"
        f"{ground if result.speed_over_ground_kn != result.speed_kn else ''}, limited by "
        f"{result.limited_by}; {result.calm_speed_kn:.2f} kn in calm water at {result.order}."
    )
    facts = [
        (
            "Engine",
            f"{result.power_kw:.0f} kW, {result.rpm:.1f} rpm, {result.fuel_t_per_day:.1f} t a day",
        ),
        ("Drift", f"{result.drift_deg:.1f}° (positive: set to port)"),
        ("Rudder", f"{result.rudder_deg:.1f}° (positive: to starboard)"),
        ("Estimated", f"{len(result.estimated)} values: see `voyage ship show`"),
    ]
    names = {"thrust": f"thrust × (1 − {result.thrust_deduction:.3f})"}
    forces = [
        [names.get(name, name), f"{kn:.1f}"] for name, kn in result.forces_kilonewtons.items()
    ]
    return "\n\n".join([paragraph(answer), labelled(facts), table([["Force", "kN"], *forces])])
