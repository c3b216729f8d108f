"""The nets' fit figures as text."""

from collections.abc import Mapping
from typing import Any

from voyage.views.text.layout import paragraph, table


def training_text(summary: Mapping[str, Any]) -> str:
    """Errors on the ships that were left out."""
    errors = [f"{net}_{kind}_percent" for net in ("thrust", "torque") for kind in ("rms", "worst")]
    rows = [
        [
            kind,
            f"{fit['ships_trained']:.0f}",
            f"{fit['ships_left_out']:.0f}",
            *(f"{fit[e]:.2f}" for e in errors),
        ]
        for kind, fit in summary["types"].items()
    ]
    answer = (
        f"Wrote {summary['file']}, trained on the {summary['fleet']}. Errors are in per cent, in "
        "the working range, on ships left out of training."
    )
    header = ["", "trained", "left out", "thrust rms", "worst", "torque rms", "worst"]
    return f"{paragraph(answer)}\n\n{table([header, *rows])}"


def check_text(check: Mapping[str, Any]) -> str:
    """Errors in mean route speed."""
    answer = (
        f"On {check['ships']} ships ({check['checked_on']}), mean speed by the nets differs from "
        f"the explicit propeller's by {check['mean_error_percent']:.2f} % on average and "
        f"{check['worst_error_percent']:.2f} % at worst, from Rotterdam to New York at 80 % MCR."
    )
    rows = [
        [kind, str(e["ships"]), f"{e['mean_error_percent']:.2f}", f"{e['worst_error_percent']:.2f}"]
        for kind, e in check["types"].items()
    ]
    return f"{paragraph(answer)}\n\n{table([['', 'ships', 'mean %', 'worst %'], *rows])}"
