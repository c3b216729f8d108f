"""Charts of a trial, and of its methods side by side."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from trials.curve.comparison import MethodComparison
from trials.curve.result import Analysis
from voyage.views.plots.canvas import BLUE, GREEN, GREY, RED, Chart, colour, figure, plain


def _current(analysis: Analysis) -> tuple[list[float], list[float]]:
    return [run.hours for run in analysis.runs], [
        run.current_kn * run.direction for run in analysis.runs
    ]


def trial_charts(analysis: Analysis) -> list[Chart]:
    """The runs with the curve and the contract point, and the current."""
    runs, contract = analysis.runs, analysis.contract
    size = 28 if len(runs) < 60 else 3

    def curves(axes: Any) -> None:
        for loading, shade in {analysis.loading: GREEN, contract.loading: BLUE}.items():
            curve = analysis.curves[loading]
            axes.fill_betweenx(
                curve.power_kw,
                curve.speed_low_kn,
                curve.speed_high_kn,
                color=shade,
                alpha=0.2,
                linewidth=0,
            )
            axes.plot(
                curve.speed_kn,
                curve.power_kw,
                color=shade,
                label=plain(f"{loading}, with 95 % band"),
            )
        measured = [
            (run.measured["speed_over_ground_kn"], run.measured["power_kw"]) for run in runs
        ]
        corrected = [(run.speed_through_water_kn, run.power_kw) for run in runs]
        axes.scatter(*np.transpose(measured), size, "none", edgecolors=GREY, label="measured")
        axes.scatter(*np.transpose(corrected), size * 0.6, "black", zorder=3, label="corrected")
        if outliers := [point for point, run in zip(measured, runs, strict=True) if run.outlier]:
            axes.scatter(*np.transpose(outliers), 60, RED, "x", label="outlier")
        if contract.speed_kn:
            axes.scatter(
                contract.speed_kn,
                contract.power_kw,
                s=90,
                c=RED,
                marker="*",
                zorder=4,
                label="contract",
            )
        axes.set(xlabel="speed, kn", ylabel="shaft power, kW")
        axes.margins(y=0.08)
        axes.legend(fontsize=8, framealpha=0.7)

    def current(axes: Any) -> None:
        hours, knots = _current(analysis)
        seen = [kn + run.residual_kn * run.direction for kn, run in zip(knots, runs, strict=True)]
        axes.plot(hours, knots, color=BLUE, label="as fitted")
        axes.scatter(hours, seen, size, "black", zorder=3, label="each run against the curve")
        axes.set(xlabel="hours from the first run", ylabel="current along the first run, kn")
        axes.legend(frameon=False, fontsize=8)

    return [Chart("Speed and power", curves), Chart("Current", current)]


def methods_charts(comparison: MethodComparison) -> list[Chart]:
    """Each method's speed with its interval, and its current."""
    analyses = comparison.analyses

    def speeds(axes: Any) -> None:
        for row, (analysis, speed) in enumerate(zip(analyses, comparison.speeds_kn, strict=True)):
            axes.errorbar(
                speed,
                row,
                xerr=speed - analysis.contract.interval_kn[0],
                fmt="o",
                color=colour(row),
                capsize=3,
            )
        if promised := analyses[0].contract.speed_kn:
            axes.axvline(promised, color=GREY, linestyle="--")
        axes.set(
            yticks=range(len(analyses)), yticklabels=[analysis.method for analysis in analyses]
        )
        axes.set_xlabel(
            "kn, with 95 % interval" + ("; - - contract" if promised else ""), fontsize=9
        )
        axes.tick_params(labelsize=8)
        axes.invert_yaxis()

    def currents(axes: Any) -> None:
        for row, analysis in enumerate(analyses):
            axes.plot(
                *_current(analysis), ".-", color=colour(row), linewidth=1, label=analysis.method
            )
        axes.set(xlabel="hours from the first run", ylabel="current along the first run, kn")
        axes.legend(
            fontsize=7, ncols=2, frameon=False, loc="upper center", bbox_to_anchor=(0.45, -0.25)
        )

    return [Chart("Speed at contract power", speeds), Chart("Current by each method", currents)]


def trial_figure(analysis: Analysis) -> Figure:
    """One analysis."""
    return figure(trial_charts(analysis), f"{analysis.name}: speed trial, {analysis.method} method")


def methods_figure(comparison: MethodComparison) -> Figure:
    """Every method."""
    return figure(
        methods_charts(comparison), f"{comparison.analyses[0].name}: speed trial by each method"
    )
