"""Rebuild the published tables that ship in the packages from a folder of transcriptions.

    python tools/import_tables.py FOLDER

Each table is checked for its columns and written under a line that names its source.
"""

import csv
import sys
from pathlib import Path

SOURCE = Path(__file__).parents[1]
TERMS = "Published figures, reproduced as facts with credit; no licence is claimed on them."
TABLES = {
    "wind_coefficients.csv": (
        "shipcore",
        "ship angle_deg resistance",
        "Wind resistance on the frontal area as read off the charts of ITTC 7.5-04-01-01.1.",
    ),
    "ocean_zones.csv": (
        "weather_data",
        "zone hs_scale_m hs_shape a1 a2 b1 b2 lat_min lat_max lon_min lon_max",
        "Global Wave Statistics as fitted in DNV-RP-C205 table C-1; boxes read off its map.",
    ),
}

if __name__ == "__main__":
    for name, (package, header, source) in TABLES.items():
        columns = header.split()
        with (Path(sys.argv[1]) / name).open(encoding="utf-8") as file:
            rows = [",".join(row[column] for column in columns) for row in csv.DictReader(file)]
        lines = [f"# {source} {TERMS}", ",".join(columns), *rows, ""]
        (SOURCE / package / "data" / name).write_text("\n".join(lines), encoding="utf-8")
