"""Times in plain text."""

from voyage.routes.seasons import month_name


def moment(iso: str) -> str:
    """An ISO time as its day, month and hour."""
    return f"{int(iso[8:10])} {month_name(int(iso[5:7]))} {iso[11:16]}"
