# SPDX-License-Identifier: GPL-3.0-or-later
"""Load raw.h5, and find the mean velocity from the centre of k-space.

That mean is weighted by the signal. The scan must be Cartesian phase contrast,
with its velocity below the venc.

usage: read_ismrmrd.py MRI_CASE
"""

import sys
from pathlib import Path

import ismrmrd
import numpy as np


def main(folder: Path) -> None:
    with ismrmrd.File(folder / "raw.h5", "r") as file:
        header = file["dataset"].header
        lines = file["dataset"].acquisitions[:]
    print("values:", sum(line.data.size for line in lines))
    print(f"largest magnitude (m3 M0): {max(abs(a.data).max() for a in lines):.6g}")

    # The first frame has one line through the centre for each velocity encoding
    limits = header.encoding[0].encodingLimits
    central = [
        line
        for line in lines
        if line.idx.kspace_encode_step_1 == limits.kspace_encoding_step_1.center
        and line.idx.kspace_encode_step_2 == limits.kspace_encoding_step_2.center
        and line.idx.phase == 0
    ]
    echoes = np.array([line.data[:, line.center_sample] for line in central])
    moments = np.array([line.user_float[:3] for line in central])

    # A velocity v adds the phase -2 pi m1.v. The product sums over the coils.
    phases = np.angle(echoes @ echoes[0].conj())
    velocity = np.linalg.lstsq(-2 * np.pi * (moments - moments[0]), phases)[0]
    axes = np.array([lines[0].read_dir, lines[0].phase_dir, lines[0].slice_dir])
    print("mean velocity, x y z (m/s):", *(velocity @ axes).round(4))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]) / "postProcessing/mri")
