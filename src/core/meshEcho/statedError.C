// SPDX-License-Identifier: GPL-3.0-or-later

#include "statedError.H"

#include "PathHistory.H"

namespace mri
{
namespace
{

//- The report advises on each share of the error that is at least this
constexpr double notable = errorLimit / 2.24;

std::string rounded(double share)
{
    return text(std::fixed, std::setprecision(1), 100 * share, " %");
}

std::string remedyForMesh(const History& history, bool differsFromPaths)
{
    const Domain& domain = history.domain();
    if (history.isOnMesh() && differsFromPaths
        && !domain.numerics.followsPaths())
    {
        return " Set numerics/scheme to paths, or use finer cells around the "
               "slice.";
    }
    return history.isOnMesh() && domain.numerics.smears() && domain.flowing()
               ? " Use scheme linearUpwind, or finer cells around the slice."
               : " Use finer cells around the slice, above all at its walls.";
}

//- Four times as many halve the scatter, as far as the entry's limit allows
std::string remedyByCount(const char* key, double perVoxel)
{
    return perVoxel < Numerics::mostPerVoxel
               ? text(
                   " Raise numerics/", key, " to ",
                   std::min(4 * perVoxel, Numerics::mostPerVoxel))
               : text(" Leave numerics/", key, " at its limit");
}

std::string remedyForPaths(const PathHistory& history)
{
    return text(
        remedyByCount(
            "particlesPerVoxel", history.domain().numerics.particlesPerVoxel),
        " and lower numerics/gridSize to ", std::setprecision(2),
        history.resolution().spacing / 1.5,
        ". What is then left needs a flow on finer cells.");
}

} // namespace

void stateError(
    const ErrorProbes::Estimate& probed, const History& history, bool isChecked,
    Findings& findings)
{
    const auto* const paths = dynamic_cast<const PathHistory*>(&history);

    // On the mesh, the rough reading and the check tell of the same error
    ErrorProbes::Estimate error = probed;
    error.mesh = std::max(probed.mesh, paths ? 0 : probed.history);
    error.history = paths ? probed.history : 0;
    findings.add(
        "error of the signal",
        text(
            "about ", rounded(error.total()), ": mesh ", rounded(error.mesh),
            ", points ", rounded(error.points), ", states ",
            rounded(error.states),
            paths && isChecked ? ", paths " + rounded(error.history) : "",
            error.reuse > 0 ? ", reuse " + rounded(error.reuse) : "",
            error.beats > 0 ? ", beats " + rounded(error.beats) : "",
            error.breathing > 0 ? ", breathing " + rounded(error.breathing)
                                : ""));
    if (error.total() <= errorLimit)
    {
        return;
    }

    const Numerics& numerics = history.domain().numerics;
    std::string remedies;
    if (error.mesh > notable)
    {
        remedies += remedyForMesh(history, probed.history > notable);
    }
    if (paths && error.history > notable)
    {
        remedies += remedyForPaths(*paths);
    }
    if (error.points > notable)
    {
        remedies +=
            remedyByCount("pointsPerVoxel", numerics.pointsPerVoxel) + '.';
    }
    if (error.states > notable)
    {
        remedies += ' ' + numerics.remedyForStates(history.maxStates());
    }
    if (error.breathing > notable)
    {
        remedies += " Raise patient/breathing/depths.";
    }
    if (std::max({error.reuse, error.beats, error.breathing}) > notable)
    {
        remedies += " Set numerics/history to full.";
    }
    findings.warn(
        "about ", rounded(error.total()),
        " of the signal is the simulation's error, not the scanner's.",
        remedies);
}

} // namespace mri
