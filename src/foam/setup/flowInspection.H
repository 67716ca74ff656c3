// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef blochFoam_flowInspection_H
#define blochFoam_flowInspection_H

#include "FlowMeasures.H"
#include "meshView.H"
#include "mriSettings.H"
#include "openings.H"
#include "setupOptions.H"

namespace Foam
{

//- What kind of flow a case holds
struct flowInspection
{
    flowSettings flow;

    //- Names of the first and last time that are used
    word firstTime;
    word lastTime;

    label nProcessors = 0;
    bool turbulent = false;

    //- The furthest that a cell moves [m]
    scalar travel = 0;

    //- The normal of the plane in which a 2D or wedge mesh lies
    std::optional<mri::Vec3> ownPlane;

    //- Longest side of the mesh [m], and its axis
    scalar extent = 0;
    direction longestAxis = 0;

    //- Of the mesh [m^3]
    scalar volume = 0;

    //- For each cell, whether it is of a stray piece. The lists below are of
    //  the others alone, and hold zero for a cell with a spike.
    std::vector<bool> isStray;

    //- The snapshot in which most flows, on the case's axes
    std::vector<mri::Vec3> velocity;

    //- Over all snapshots
    mri::FlowMeasures peak;
    scalar peakSpeed = 0;

    //- The largest speed of each cell over all snapshots [m/s]
    std::vector<scalar> peakSpeeds;

    //- Over all snapshots; see mri::shareAcrossRows
    scalar shareAcrossRows = 0;

    //- Whether the mesh is periodic or a wedge, which particles cannot follow
    bool barsPaths = false;

    //- Empty if any cannot be extended
    std::vector<mri::OpeningFace> openings;

    flowInspection(const setupOptions& options, const polyMesh& mesh);

private:
    void readSnapshots(
        const meshView& view, const mri::Flow& snapshots, mri::Index count);
    void leaveOutBadCells(const meshView& view);
};

} // namespace Foam

#endif
