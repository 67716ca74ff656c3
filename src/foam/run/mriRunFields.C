// SPDX-License-Identifier: GPL-3.0-or-later

// The part of mriRun that turns the magnetization into OpenFOAM's fields.

#include "mriRun.H"
#include "snapshotFlow.H"
#include "writeField.H"

#include "fvMesh.H"
#include "pointIOField.H"
#include "volFields.H"

#include <filesystem>

namespace Foam
{

std::unique_ptr<volVectorField> mriRun::makeM(bool registered) const
{
    return std::make_unique<volVectorField>(
        IOobject(
            settings_.names.field, mesh_.time().timeName(), mesh_,
            IOobject::NO_READ, IOobject::NO_WRITE, registered),
        mesh_, dimensionedVector(dimless, Zero), "zeroGradient");
}

void mriRun::update(volVectorField& M)
{
    const std::vector<mri::Vec3> values = scan_->magnetization();
    for (const mri::Vec3& v : values)
    {
        if (!std::isfinite(v.x) || !std::isfinite(v.y) || !std::isfinite(v.z))
        {
            throw mri::Error(
                "M is not finite at ", scan_->time(),
                " s, and is not written. Check the mesh with checkMesh, and "
                "the flow");
        }
    }
    std::transform(
        values.begin(), values.begin() + mesh_.nCells(),
        M.primitiveFieldRef().begin(), toVector);
    M.correctBoundaryConditions();
}

void mriRun::write(volVectorField& M) const
{
    const word time = mesh_.time().timeName();
    std::filesystem::create_directories(folders_.ownDir(time).c_str());
    M.instance() = time;
    if (const snapshotFlow* moving = movingSnapshots(flow_))
    {
        const pointIOField points(
            IOobject(
                "points", time, polyMesh::meshSubDir, mesh_, IOobject::NO_READ,
                IOobject::NO_WRITE, false),
            moving->pointsAt(scan_->historyTime()));
        std::filesystem::create_directories(points.path().c_str());
        writeField(points);
    }
    if (scan_->domain().agent.inflow)
    {
        volScalarField agent(
            IOobject(
                settings_.names.concentration(), time, mesh_, IOobject::NO_READ,
                IOobject::NO_WRITE, false),
            mesh_, dimensionedScalar(dimMoles / dimVolume, Zero),
            "zeroGradient");
        std::copy_n(
            scan_->concentration().begin(), mesh_.nCells(),
            agent.primitiveFieldRef().begin());
        agent.correctBoundaryConditions();
        writeField(agent);
    }
    writeField(M);
}

void mriRun::writeM(const std::function<void()>& withM)
{
    const std::unique_ptr<volVectorField> M = makeM(bool(withM));
    update(*M);
    write(*M);
    if (withM)
    {
        withM();
    }
}

} // namespace Foam
