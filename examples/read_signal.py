# SPDX-License-Identifier: GPL-3.0-or-later
"""Load the signal of blochFoam, from signal.csv or signal.bin.

usage: read_signal.py MRI_CASE
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

BINARY_HEADER = b"blochFoam signal\n1\n"


def load_signal(folder: Path) -> NDArray[np.complex64]:
    """Return all values, in the order of readout, sample and coil."""
    binary = folder / "signal.bin"
    if binary.exists():
        with binary.open("rb") as file:
            if file.read(len(BINARY_HEADER)) != BINARY_HEADER:
                sys.exit(f"{binary} is not a signal of format 1")
            return np.fromfile(file, np.complex64)

    # The text also has each value's time, readout, sample, coil, kx, ky and kz
    table = np.genfromtxt(folder / "signal.csv", delimiter=",", names=True)
    return np.asarray(table["real"] + 1j * table["imag"], np.complex64)


def main(folder: Path) -> None:
    signal = load_signal(folder)
    print("values:", signal.size)
    print(f"largest magnitude (m3 M0): {abs(signal).max():.6g}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]) / "postProcessing/mri")
