"""A ship's logs as charts."""

from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.figure import Figure

from voyage.jobs.logs.result import Logs
from voyage.views.plots.canvas import BLUE, GREY, Chart, colour, figure, plain


def logs_charts(result: Logs) -> list[Chart]:
    """Speed loss and the power factor in time, fuel against speed, and the back-test."""
    days = result.to_frame()
    days["day"] = np.array(days.date, "datetime64[D]")
    groups = [
        (plain(name), colour(n), days[days.loading == name])
        for n, name in enumerate(result.by_loading)
    ]

    def in_time(axes: Any, values: Any, label: str) -> None:
        for number, day in enumerate(np.array(result.cleanings, "datetime64[D]")):
            axes.axvline(
                day, ymax=0.88, color="black", linestyle="--", label=None if number else "cleaning"
            )
        calendar: Any = dates
        axes.xaxis.set_major_locator(ticks := calendar.AutoDateLocator(minticks=3, maxticks=8))
        axes.xaxis.set_major_formatter(calendar.ConciseDateFormatter(ticks, show_offset=False))
        if len(known := values.dropna()):
            low, high = np.percentile(known, [1, 99])
            axes.set_ylim(low - 0.1 * (high - low) - 0.01, high + 0.35 * (high - low) + 0.01)
        axes.set_ylabel(label)
        axes.legend(frameon=False, fontsize=8, ncols=4, loc="upper left")

    def speed_loss(axes: Any) -> None:
        for name, tint, own in groups:
            axes.plot(own.day, own.performance_percent, ".", color=tint, alpha=0.5, label=name)
        axes.axhline(0, color=GREY, linewidth=0.8)
        in_time(axes, days.performance_percent, "over the clean ship's speed, %")

    def factor(axes: Any) -> None:
        for name, tint, own in groups:
            axes.plot(own.day, own.power_factor, ".", color=tint, alpha=0.25, markersize=4)
            spells = np.searchsorted(result.cleanings, own.date.tolist(), "right")
            for spell in np.unique(spells):
                part, label = own[spells == spell], name if spell == spells[0] else None
                axes.plot(part.day, part.fitted_power_factor, color=tint, linewidth=2, label=label)
        in_time(axes, days.power_factor, "power over the clean ship's")

    def fuel(column: str) -> Any:
        def draw(axes: Any) -> None:
            for name, tint, own in groups:
                axes.plot(own.speed_kn, own[column], ".", color=tint, alpha=0.45, label=name)
                if len(speeds := np.log(own.speed_kn)) > 3 and np.ptp(speeds) > 0.01:
                    line = np.polynomial.Polynomial.fit(speeds, np.log(own.clean_fuel_t_day), 1)
                    axes.plot(*np.exp(line.linspace()), color=tint, label=f"{name}, clean")
            axes.set(xlabel="speed, kn", ylabel="t a day", ylim=(0, 1.15 * days.fuel_t_day.max()))
            axes.legend(frameon=False, fontsize=8, ncols=2, loc="lower right")

        return draw

    def tested(axes: Any) -> None:
        rows = result.backtest.by_voyage
        starts = np.array([row["start"] for row in rows], "datetime64[D]")
        both = (
            ("uncalibrated_t", GREY, "x", "her file alone"),
            ("predicted_t", BLUE, "o", "from earlier reports"),
        )
        for key, tint, mark, label in both:
            errors = [100 * (row[key] / row["reported_t"] - 1) for row in rows]
            axes.plot(starts, errors, mark, color=tint, label=label)
        axes.axhline(0, color=GREY, linewidth=0.8)
        axes.margins(y=0.3)
        in_time(axes, days.power_factor[:0], "predicted over reported fuel, %")

    return [
        Chart("Speed at the same power, in winds up to 7.9 m/s", speed_loss),
        Chart("Power factor, corrected to calm water", factor),
        Chart("Fuel as reported", fuel("fuel_t_day")),
        Chart("Fuel corrected to calm water", fuel("calm_fuel_t_day")),
        *[Chart("Back-test, by voyage", tested, wide=True)] * bool(result.backtest.voyages),
    ]


def logs_figure(result: Logs) -> Figure:
    """The same, as a figure."""
    return figure(logs_charts(result), f"{result.name}, {result.first} to {result.last}")
