"""The report of a ship's logs."""

from voyage.jobs.logs.result import Logs
from voyage.views.plots.logs import logs_charts
from voyage.views.reports.page import PHYSICS, Page, given
from voyage.views.text.logs import column_rows, logs_answer, logs_facts


def logs_report(result: Logs) -> Page:
    """The factors, the charts, the back-test and how the files were read."""
    voyages = [
        [row["start"], str(row["days"]), *(f"{row[k]:.0f}" for k in list(row)[2:])]
        for row in result.backtest.by_voyage
    ]
    tables = {
        "Back-test, tonnes": [["start", "days", "reported", "predicted", "file alone"], *voyages],
        "Columns": [["quantity", "header", "read as"], *column_rows(result)],
        "Left out as slips": [["place and reason"], *([slip] for slip in result.slips)],
    }
    return Page(
        title=f"In service: {result.name}",
        answer=logs_answer(result),
        facts=[*logs_facts(result), *(("Assumed", note) for note in result.assumed)],
        charts=logs_charts(result),
        tables={title: rows for title, rows in tables.items() if len(rows) > 1},
        inputs={f"Ship: {result.name}": given(result.ship)},
        estimated={result.name: result.estimated},
        warnings=result.warnings,
        sources=[
            PHYSICS,
            (
                "Speed loss",
                "The performance value of ISO 19030-2, as two open implementations have it. We "
                "have not read the standard, and claim no conformity",
            ),
        ],
    )
