# SPDX-License-Identifier: GPL-3.0-or-later
"""Load the NIfTI velocity of blochRecon with its JSON sidecar.

usage: read_nifti.py MRI_CASE
"""

import json
import sys
from pathlib import Path

import nibabel
import numpy as np


def main(folder: Path) -> None:
    image = nibabel.Nifti1Image.from_filename(folder / "images/velocity.nii")
    share = nibabel.Nifti1Image.from_filename(folder / "images/fluidFraction.nii")
    sidecar = json.loads((folder / "images/velocity.json").read_text())
    print("frames:", len(sidecar["FrameTimes"]))
    print("venc (m/s):", *np.round(sidecar["Venc"], 4))

    # The dimensions are three of space, then the frame, then the component
    velocity = image.get_fdata()[:, :, :, 0]
    fluid = share.get_fdata().reshape(*velocity.shape[:3], -1)[..., 0] >= 0.5
    centre = nibabel.affines.apply_affine(image.affine, np.argwhere(fluid).mean(0))
    print("centre of the fluid, x y z (mm):", *centre.round(3))
    print("mean velocity, x y z (m/s):", *velocity[fluid].mean(0).round(4))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]) / "postProcessing/mri")
