# SPDX-License-Identifier: GPL-3.0-or-later
"""Load the flow curves and the markers of blochRecon, which are in SI units.

usage: read_tables.py MRI_CASE
"""

import csv
import sys
from pathlib import Path
from statistics import fmean


def load_table(file: Path) -> list[dict[str, str]]:
    with file.open(newline="") as text:
        return list(csv.DictReader(text))


def main(folder: Path) -> None:
    frames = load_table(folder / "images/flow.csv")
    error = fmean(float(frame["rmsError"]) for frame in frames)
    print(f"rms error of a voxel (m/s): {error:.4g}")

    curves = load_table(folder / "images/vessels.csv")
    for place in load_table(folder / "images/vesselPlaces.csv"):
        curve = [row for row in curves if row["vessel"] == place["vessel"]]
        rate = fmean(float(row["flowRate"]) for row in curve)
        print(f"{place['name']} mean of the flow curve (ml/s): {1e6 * rate:.4g}")

    for row in load_table(folder / "images/markers.csv"):
        label = f"{row['vessel']} {row['marker']}, scan and CFD ({row['unit'] or 1})"
        print(f"{label}: {float(row['scan']):.4g} {float(row['cfd']):.4g}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]) / "postProcessing/mri")
