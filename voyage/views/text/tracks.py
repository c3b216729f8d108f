"""The best track beside the shortest, as text."""

from voyage.jobs.tracks.result import BestRoute, SailedTrack
from voyage.routes.route import NOT_FOR_NAVIGATION
from voyage.routes.seasons import season_name
from voyage.views.text.layout import figure, labelled, paragraph, percent, table
from voyage.views.text.times import moment
from voyage.views.text.waterways import via_text, way_facts


def _days(sailed: SailedTrack) -> float:
    return sailed.passage_days + sailed.canal_delay_days


def track_answer(result: BestRoute) -> str:
    """What the best track saves."""
    best, plain = result.best, result.shortest
    when = f"from {result.depart[:10]}" if result.depart else season_name(result.months)
    voyage = f"{result.name} on {result.route}, {when}, at {result.order}"
    if best == plain:
        return f"{voyage}: the shortest track is the best. No other saves any {result.least}."
    hours, tonnes = 24 * (_days(plain) - _days(best)), plain.fuel_t - best.fuel_t
    amount = f"{abs(hours):.1f} h" if result.least == "time" else f"{abs(tonnes):.1f} t of fuel"
    change = f"{amount} ({abs(result.saving_percent):.1f} %)"
    longer = f"{best.distance_nm - plain.distance_nm:z.0f} nm longer"
    if result.saving_percent < 0:
        return (
            f"{voyage}: keeping under {result.max_waves_m:g} m takes {change} more than the "
            f"shortest track, which meets {plain.highest_waves_m:.1f} m. It is {longer}."
        )
    return f"{voyage}: the best track saves {change} on the shortest, and is {longer}."


def track_table(result: BestRoute) -> list[list[str]]:
    """Both tracks."""
    both = result.best, result.shortest
    waves = "highest waves, m" if result.best.recorded_share else "heaviest seas (P90), m"
    rows = [
        ["distance, nm", *(f"{own.distance_nm:.0f}" for own in both)],
        ["days", *(f"{_days(own):.2f}" for own in both)],
        ["fuel, t", *(figure(own.fuel_t) for own in both)],
        [waves, *(f"{own.highest_waves_m:.1f}" for own in both)],
    ]
    if result.depart:
        rows.insert(2, ["arrival, UTC", *(moment(own.arrival or "") for own in both)])
    return [["", "best", "shortest"], *rows]


def track_facts(result: BestRoute) -> list[tuple[str, str]]:
    """The weather that the saving rests on, and the way."""
    best, share = result.best, result.best.recorded_share
    rest = "; the rest is climate" * (share < 0.995)
    weather = "the climate's mean; routing on each voyage's own forecast saves more"
    if forecast := result.forecast:
        weather = (
            f"{forecast['model']}, run of {moment(forecast['run'])} UTC, for {percent(share)} of "
            "the time, and fading into the climate as its skill does. Data from ECMWF, "
            f"www.ecmwf.int, under {forecast['licence']}"
        )
    elif share:
        weather = f"the files, taken as true, for {percent(share)} of the time{rest}"
    facts = [("Weather", weather), *way_facts(best.track)]
    if best.via != result.shortest.via:
        facts.append(("Shortest", via_text(result.shortest.track) or "by the open sea"))
    return [*facts, ("Track", f"{len(best.track.waypoints)} waypoints. {NOT_FOR_NAVIGATION}")]


def track_text(result: BestRoute) -> str:
    """The answer, both tracks and the facts."""
    parts = (
        paragraph(track_answer(result)),
        table(track_table(result)),
        labelled(track_facts(result)),
    )
    return "\n\n".join(parts)
