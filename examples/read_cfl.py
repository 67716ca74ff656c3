# SPDX-License-Identifier: GPL-3.0-or-later
"""Load kspace.cfl, and reconstruct the first frame of a full Cartesian scan.

usage: read_cfl.py MRI_CASE
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

SPACE = (0, 1, 2)


def load_cfl(file: Path) -> NDArray[np.complex64]:
    """Return the array with all 16 of BART's dimensions."""
    sizes = file.with_suffix(".hdr").read_text().splitlines()[1].split()
    shape = [int(size) for size in sizes] + [1] * (16 - len(sizes))
    return np.fromfile(file, np.complex64).reshape(shape, order="F")


def main(folder: Path) -> None:
    kspace = load_cfl(folder / "kspace.cfl")
    print("values:", kspace.size)
    print(f"largest magnitude (m3 M0): {abs(kspace).max():.6g}")

    # This leaves read, phase, partition, coil and set, which is dimension 6
    frame = kspace.reshape(*kspace.shape[:7], -1, order="F")[..., 0, 0, :, 0]
    centred = np.fft.ifftshift(frame, SPACE)
    images = np.fft.fftshift(np.fft.ifftn(centred, axes=SPACE), SPACE)

    # A phase of pi against the first set is a velocity of one venc
    products = images[..., 1:] * images[..., :1].conj()
    phases = np.angle(products.sum(axis=(0, 1, 2, 3)))
    print("mean phase of each encoding (pi):", *(phases / np.pi).round(4))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]) / "postProcessing/mri")
