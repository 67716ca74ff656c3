# SPDX-License-Identifier: GPL-3.0-or-later
"""Load the first frame of image.pvd, which is in the mesh's coordinates.

usage: read_vtk.py MRI_CASE
"""

import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader


def main(folder: Path) -> None:
    frames = ElementTree.parse(folder / "images/image.pvd").findall(".//DataSet")
    print("frames:", len(frames))

    reader = vtkXMLImageDataReader()
    reader.SetFileName(str(folder / "images" / frames[0].attrib["file"]))
    reader.Update()
    image = reader.GetOutput()

    # Each voxel is a cell, and the read axis runs fastest
    voxels = image.GetCellData()
    fluid = vtk_to_numpy(voxels.GetArray("fluidFraction")) >= 0.5
    shape = [points - 1 for points in reversed(image.GetDimensions())]
    index = np.argwhere(fluid.reshape(shape)).mean(0)[::-1] + 0.5
    centre = np.zeros(3)
    image.TransformContinuousIndexToPhysicalPoint(index, centre)
    print("centre of the fluid, x y z (mesh units):", *centre.round(6))

    for name, label in ("velocity", "mean velocity"), ("cfdVelocity", "CFD's mean"):
        velocity = vtk_to_numpy(voxels.GetArray(name))[fluid]
        print(f"{label}, x y z (m/s):", *velocity.mean(0).round(4))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]) / "postProcessing/mri")
