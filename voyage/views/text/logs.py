"""What a ship's logs show, as text."""

from voyage.jobs.logs.result import Logs
from voyage.views.text.layout import labelled, paragraph

_SLIPS_SHOWN = 5


def _span(ends: list[float], form: str = ".2f") -> str:
    return f"{ends[0]:{form}} to {ends[1]:{form}}"


def logs_answer(result: Logs) -> str:
    """The answer in two sentences."""
    test = result.backtest
    proof = "No voyage could be back-tested."
    if test.voyages:
        proof = (
            f"Earlier reports predict a voyage's fuel within {test.fuel_rms_percent:.1f} % rms, "
            f"against {test.uncalibrated_rms_percent:.1f} % from her file alone."
        )
    return (
        f"{result.name} needs {result.power_factor:.2f} times the clean ship's power on "
        f"{result.last}, {result.loading} (95 %: {_span(result.power_factor_interval)}). {proof}"
    )


def logs_facts(result: Logs) -> list[tuple[str, str]]:
    """The factors, and what follows from them."""
    test, facts = result.backtest, []
    for name, own in result.by_loading.items():
        speeds = f"{own['speed_kn'][0]:.1f} to {own['speed_kn'][2]:.1f} kn"
        factor = f"{own['power_factor']:.2f} ({_span(own['interval'])})"
        facts.append((f"Power, {name[:16]}", f"{factor}, from {own['days']} days at {speeds}"))
    facts.append(
        ("Weather", f"{result.weather_factor:.2f} ({_span(result.weather_factor_interval)})")
    )
    if result.fuel_factor:
        facts.append(("Fuel", f"{result.fuel_factor:.2f} times the engine's, at the same power"))
    drift = (
        f"{result.drift_percent_per_year:+z.1f} % a year ({_span(result.drift_interval, '+z.1f')})"
    )
    steps = zip(result.cleanings, result.cleaning_gains, strict=True)
    cleanings = ", ".join(f"{day} ({-gain:+z.2f})" for day, gain in steps)
    since = "after her last" if result.cleanings else f"on {result.first}"
    speed = result.by_loading[result.loading]["speed_kn"][1]
    facts += [
        ("Drift", drift),
        ("Cleanings", cleanings or "none found"),
        (
            "Cleaning today",
            f"saves {result.cleaning_saving_t_day:.1f} t a day at {speed:.1f} kn, if it leaves her "
            f"as {since}",
        ),
    ]
    if result.speed_loss_percent is not None:
        facts.append(
            (
                "Speed loss",
                f"{result.speed_loss_percent:z.1f} % in light winds, over her last 90 days",
            )
        )
    if test.voyages:
        blind = f"; {test.blind_rms_percent:.1f} % rms if not told of the cleanings"
        facts.append(
            (
                "Back-test",
                f"{test.voyages} voyages, {test.voyages_in_range} inside their 80 % range; bias "
                f"{test.fuel_bias_percent:+z.1f} %, from {test.uncalibrated_bias_percent:+z.1f} %"
                + blind
                * bool(result.cleanings),
            )
        )
    reasons = "".join(f"; {count} {reason}" for reason, count in result.left_out.items())
    return [
        *facts,
        ("Rows", f"{result.rows_used} of {result.rows_read} used, from {result.first}{reasons}"),
    ]


def column_rows(result: Logs) -> list[list[str]]:
    """Each quantity, its header and how it was read."""
    return [[name, own, result.readings.get(name, "")] for name, own in result.columns.items()]


def logs_text(result: Logs) -> str:
    """The answer, the factors, and how the files were read."""
    columns = [(name, own + f": {how}" * bool(how)) for name, own, how in column_rows(result)]
    columns += [("not used", ", ".join(result.unused_columns[:30]))] * bool(result.unused_columns)
    blocks = [paragraph(logs_answer(result)), labelled(logs_facts(result))]
    blocks.append(f"Columns (correct them with --column)\n{labelled(columns)}")
    more = ["and more: see --json or --report"] * (len(result.slips) > _SLIPS_SHOWN)
    for title, lines in (
        ("Assumed", result.assumed),
        ("Left out as slips", result.slips[:_SLIPS_SHOWN] + more),
    ):
        if lines:
            blocks.append("\n".join([title, *(paragraph(f"- {line}", "  ") for line in lines)]))
    return "\n\n".join(blocks)
