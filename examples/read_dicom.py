# SPDX-License-Identifier: GPL-3.0-or-later
"""Load the first frame of the series that blochRecon -dicom writes.

usage: read_dicom.py MRI_CASE
"""

import re
import sys
from pathlib import Path

import numpy as np
import pydicom
from numpy.typing import NDArray


def first_frame(series: Path) -> list[pydicom.FileDataset]:
    files = [pydicom.dcmread(file) for file in sorted(series.glob("*.dcm"))]
    start = min(file.get("TriggerTime", 0) for file in files)
    return [file for file in files if file.get("TriggerTime", 0) == start]


def pixels(slices: list[pydicom.FileDataset]) -> NDArray[np.float64]:
    return np.array([each.pixel_array for each in slices], float)


def main(folder: Path) -> None:
    dicom = folder / "images/dicom"
    magnitude = pixels(first_frame(dicom / "001_M_magnitude"))

    # DICOM has no mask of the vessel, so the bright voxels stand in for it
    bright = magnitude > 0.5 * magnitude.max()
    mean = np.zeros(3)
    for series in sorted(dicom.glob("*_P_*")):
        slices = first_frame(series)

        # A name such as fl3d1_v150fh has the venc in cm/s
        venc = int(re.findall(r"_v(\d+)", slices[0].SequenceName)[0]) / 100
        velocity = venc * (pixels(slices) - 2048) / 2048

        # The comment ends with the direction of positive velocity, in LPS
        vector = re.findall(r"\((.*?)\)", slices[0].ImageComments)[-1]
        mean += velocity[bright].mean() * np.array(vector.split(), float)
    print("mean velocity where bright, left back head (m/s):", *mean.round(4))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]) / "postProcessing/mri")
