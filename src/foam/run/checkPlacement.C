// SPDX-License-Identifier: GPL-3.0-or-later

#include "checkPlacement.H"

#include "fvMesh.H"
#include "wedgePolyPatch.H"

namespace Foam
{

static void checkSliceMeetsMesh(
    const fvMesh& mesh, const mriSettings& settings, const mri::Vec3& slice)
{
    scalar lowest = VGREAT;
    scalar highest = -VGREAT;
    for (const point& corner : mesh.points())
    {
        const scalar height = dot(settings.geometry.positionInScan(
                                      settings.flow.names.scale * corner),
                                  slice)
                              / mag(slice);
        lowest = min(lowest, height);
        highest = max(highest, height);
    }
    const scalar gap =
        max(returnReduce(lowest, minOp<scalar>()),
            -returnReduce(highest, maxOp<scalar>()));
    if (gap > mag(slice) / 2)
    {
        warnUser(mri::text(
            "a slice through the scan's centre misses the mesh by ",
            gap - mag(slice) / 2,
            " m. Unless the pulses shift it, correct geometry/centre in "
            "sequenceDict, which is in metres."));
    }
}

void checkPlacement(
    const fvMesh& mesh, const mriSettings& settings,
    const mri::SequenceSummary& summary, bool live)
{
    const scalar size =
        settings.flow.names.scale * cmptMax(mesh.bounds().span());
    if (size > largestLikelyMesh)
    {
        warnUser(mri::text(
            "the mesh is ", size,
            " m long. If it is in millimetres, add 'scale 0.001;' (for "
            "centimetres, 0.01) to ",
            live ? "the function object's entries."
                 : "the entry flow of mriProperties."));
    }

    if (!isZero(summary.thinnestSlice))
    {
        checkSliceMeetsMesh(mesh, settings, summary.thinnestSlice);
    }

    for (const polyPatch& patch : mesh.boundaryMesh())
    {
        const auto* wedge = dynamic_cast<const wedgePolyPatch*>(&patch);
        if (wedge && returnReduce(patch.size(), sumOp<label>()) > 0)
        {
            const mri::Vec3 axis = settings.geometry.toScan(returnReduce(
                patch.empty() ? vector::zero : cmptMag(wedge->axis()),
                maxOp<vector>()));
            if (mag(cross(summary.peakGradient, cmptMag(axis)))
                > 1e-6 * mag(summary.peakGradient))
            {
                warnUser("the mesh is a wedge, and the gradients are not all "
                         "along its axis. The signal is that of the wedge, not "
                         "of the whole body.");
            }
            break;
        }
    }
}

} // namespace Foam
