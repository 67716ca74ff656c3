# SPDX-License-Identifier: GPL-3.0-or-later
"""Load the first frame of the pair that blochRecon -trainingPairs writes.

usage: read_training_pairs.py MRI_CASE
"""

import csv
import sys
from pathlib import Path

import h5py
import numpy as np


def describe(file: Path, label: str) -> None:
    with h5py.File(file) as data:
        velocity = np.stack([data[name][0] for name in "uvw"], axis=-1)
        fluid = data["mask"][0] >= 0.5
        print(f"{label} voxels:", *fluid.shape)
        print(f"{label} voxel size (mm):", *data["dx"][0].round(4))
    mean = velocity[fluid].mean(0)
    print(f"{label} mean velocity, read phase slice (m/s):", *mean.round(4))


def main(folder: Path) -> None:
    describe(folder / "images/lowResolution.h5", "scan's")
    describe(folder / "images/highResolution.h5", "truth's")
    with (folder / "images/patches.csv").open(newline="") as text:
        print("patches:", len(list(csv.DictReader(text))))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]) / "postProcessing/mri")
