// SPDX-License-Identifier: GPL-3.0-or-later

#include "Terms.H"
#include "checkpointFile.H"

namespace mri
{
namespace
{

Fingerprint fingerprintOf(const Spins& spins, const Mesh& mesh, double duration)
{
    std::vector<std::pair<Property, std::optional<double>>> others;
    for (const TermEntry& entry : termEntries())
    {
        if (!entry.member)
        {
            others.emplace_back(entry.of(spins), entry.fallback);
        }
    }

    Fingerprint print;
    for (Index face = 0; spins.inflow && face < mesh.nFaces(); ++face)
    {
        if (mesh.face(face).neighbour == Mesh::boundary)
        {
            print.add(spins.inflow(face));
        }
    }
    for (Index i = 0; i < mesh.nCells(); ++i)
    {
        print.add({spins.M0[i], 1 / spins.T1[i], 1 / spins.T2[i]});
        print.add({spins.offResonance[i], spins.transmit[i], 0});
        for (const auto& [property, fallback] : others)
        {
            // A default leaves no trace, so a new term keeps old checkpoints
            // valid
            if (property[i] != fallback)
            {
                print.add(property[i]);
            }
        }
        for (const auto& coil : spins.coils)
        {
            print.add({coil[i].real(), coil[i].imag(), 0});
        }
    }
    if (spins.stray.any())
    {
        const StraySources& stray = spins.stray;
        print.add(stray.isocentre);
        print.add(
            (stray.concomitant ? stray.fieldStrength : 0)
            * stray.fieldDirection);
        for (const EddyCurrent& current : stray.eddyCurrents)
        {
            print.add(
                {1e3 * current.amplitude, std::log(current.timeConstant), 0});
        }
    }
    if (spins.pulsesReachUpstream)
    {
        print.add(1.0);
    }
    constexpr int nTimes = 1000;
    for (int n = 0; spins.agent.inflow && n < nTimes; ++n)
    {
        print.add(
            {spins.agent.r1, spins.agent.r2,
             spins.agent.inflow(n * duration / nTimes)});
    }
    return print;
}

} // namespace

Identity identityOf(const Domain& domain, const Spins& spins)
{
    const Mesh& cells = domain.mesh.originalMesh();
    Fingerprint mesh;
    for (Index cell = 0; cell < cells.nCells(); ++cell)
    {
        mesh.add(1e3 * cells.centre(cell));
    }
    Fingerprint method;
    method.add(static_cast<int>(domain.numerics.frame));
    method.add(static_cast<int>(domain.numerics.scheme));
    if (domain.numerics.hasModes())
    {
        method.add(domain.numerics.degree);
    }
    if (domain.numerics.followsPaths())
    {
        method.add(
            {domain.numerics.particlesPerVoxel, 1e3 * domain.numerics.gridSize,
             0});
    }
    return {
        {"sequence", domain.sequence.fingerprint()},
        {"mesh, its decomposition or the scan's geometry", mesh},
        {"description of the spins or coils",
         fingerprintOf(spins, cells, domain.sequence.duration())},
        {"flow", domain.survey.fingerprint},
        {domain.numerics.followsPaths()
             ? "scheme, particlesPerVoxel or gridSize"
             : "frame or scheme",
         method}};
}

} // namespace mri
