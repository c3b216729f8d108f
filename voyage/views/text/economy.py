"""The cheapest speed and way, as text."""

from voyage.jobs.economy.result import Alternative, CostedOrder, Economy
from voyage.routes.sea.waterways import WATERWAYS
from voyage.routes.seasons import season_name
from voyage.views.text.layout import figure, labelled, paragraph, percent, table
from voyage.views.text.times import moment
from voyage.views.text.waterways import way_facts

_ROWS = 6
_LIMITS = {
    "deadline": "the deadline sets it",
    "power": "it is her fastest",
    "slowest": "it is the slowest tried",
}


def money(value: float) -> str:
    """To four significant digits, in groups of three."""
    return f"{float(f'{value:.4g}'):z,.0f}" if abs(value) >= 100 else f"{value:z.3g}"


def way_name(way: Alternative, result: Economy) -> str:
    """By what it passes and some other way does not."""
    own = [n for n in way.via if not all(n in other.via for other in result.alternatives)]
    chief = [n for n in own if WATERWAYS[n].delay_hours or n in ("south_africa", "cape_horn")]
    titles = [WATERWAYS[name].title.removeprefix("the ") for name in (chief or own)[:2]]
    return ", ".join(titles) or "open sea"


def when(result: Economy) -> str:
    """The season or the departure."""
    return f"from {result.depart[:10]}" if result.depart else season_name(result.months)


def economy_answer(result: Economy) -> str:
    """The order to give."""
    voyage = f"{result.name} on {result.route}, {when(result)}"
    if not (best := result.best):
        return f"{voyage}. For the cheapest order, give prices (--fuel-price, --day-cost)."
    chosen = next(way for way in result.alternatives if way.chosen)
    way = f" by {way_name(chosen, result)}" * (len(result.alternatives) > 1)
    limit = f" ({_LIMITS[result.limited_by]})" if result.limited_by else ""
    cost = ""
    if best.cost is not None:
        low, high = result.range["cost"]
        cost = f", at a cost of {money(best.cost)} (80 %: {money(low)} to {money(high)})"
    return (
        f"{voyage}, {'is cheapest' if cost else 'burns least'} at {best.speed_kn:.2f} kn{way}"
        f"{limit}: "
        f"{best.passage_days + result.canal_delay_days:.1f} days and {figure(best.total_fuel_t)} t "
        f"of fuel{cost}."
    )


def curve_table(result: Economy, orders: list[CostedOrder]) -> list[list[str]]:
    """Some orders, with the best among them."""
    priced = orders[0].cost is not None
    shown = {order.speed_kn: order for order in (*orders, result.best) if order}
    rows = [
        [
            f"{knots:.2f}" + " best" * (order == result.best),
            f"{order.load_percent:.0f} %",
            f"{order.passage_days:.{1 if order.passage_days >= 3 else 2}f}",
            figure(order.total_fuel_t),
            figure(order.co2_t),
            *[money(order.cost or 0)] * priced,
            f"{order.cii:.2f} {order.cii_rating}",
        ]
        for knots, order in sorted(shown.items())
    ]
    days = "days under way" if result.canal_delay_days else "days"
    return [["order, kn", "MCR", days, "all fuel, t", "CO₂, t", *["cost"] * priced, "CII"], *rows]


def ways_table(result: Economy) -> list[list[str]]:
    """Each way at its own best order."""
    priced, timed = bool(result.cost_parts), bool(result.deadline)
    rows = [
        [
            way_name(way, result)[:26],
            f"{way.distance_nm:.0f}",
            f"{way.speed_kn:.2f}",
            f"{way.passage_days + way.canal_delay_days:.1f}",
            figure(way.total_fuel_t),
            *[money(way.cost or 0)] * priced,
            *[percent(way.probability_on_time or 0)] * timed,
        ]
        for way in result.alternatives
    ]
    return [["way", "nm", "kn", "days", "fuel, t", *["cost"] * priced, *["on time"] * timed], *rows]


def economy_facts(result: Economy) -> list[tuple[str, str]]:
    """Break-even tolls, the deadline, how flat the cost is, and the rating."""
    facts = [
        (
            "Toll",
            f"{WATERWAYS[name].title.removeprefix('the ')} "
            + (
                f"pays up to a toll of {money(toll)}"
                if toll > 0
                else f"costs {money(-toll)} more, even with no toll"
            ),
        )
        for name, toll in result.break_even_tolls.items()
    ]
    if result.deadline:
        chance = percent(result.probability_on_time or 0)
        facts.append(("Deadline", f"{moment(result.deadline)} UTC is met {chance} of the time"))
    if result.near_best_kn and (total := sum(result.cost_parts.values())):
        low, high = result.near_best_kn
        parts = (f"{k} {percent(v / total)}" for k, v in result.cost_parts.items() if v)
        facts.append(("Cost", f"{', '.join(parts)}; within 1 % from {low:.1f} to {high:.1f} kn"))
    speed = result.highest_c_speed_kn
    keeps = f"she keeps a C or better up to {speed:.2f} kn" if speed else "no speed keeps a C"
    if speed == result.curve[-1].speed_kn:
        keeps = "she keeps a C or better even at her fastest"
    rating = (
        f"{result.cii_required:.2f} g/(t·nm) is required in {result.year}; {keeps}. The legal "
        "rating is for a whole year, with its time in port and in ballast"
    )
    return [*facts, ("CII", rating), *way_facts(result)]


def _round_orders(result: Economy) -> list[CostedOrder]:
    """A few whole knots, from a little below the best up to the fastest."""
    top = result.curve[-1]
    low = (
        min(result.best.speed_kn - 1.5, 0.7 * top.speed_kn) if result.best else 0.55 * top.speed_kn
    )
    whole = [own for own in result.curve[:-1] if own.speed_kn % 1 == 0 and own.speed_kn >= low]
    return [*whole[:: -(-len(whole) // _ROWS) or 1], top]


def economy_text(result: Economy) -> str:
    """The answer, the curve, the ways and the facts."""
    blocks = [paragraph(economy_answer(result)), table(curve_table(result, _round_orders(result)))]
    blocks += [table(ways_table(result))] * (len(result.alternatives) > 1)
    return "\n\n".join([*blocks, labelled(economy_facts(result))])
