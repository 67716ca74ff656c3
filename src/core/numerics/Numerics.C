// SPDX-License-Identifier: GPL-3.0-or-later

#include "Numerics.H"

#include "Error.H"

#include <algorithm>

namespace mri
{

bool extrapolates(Scheme scheme)
{
    return scheme == Scheme::linearUpwind || scheme == Scheme::paths;
}

Index defaultMaxStates(double nPoints, bool flowing)
{
    return static_cast<Index>(
        std::clamp((flowing ? 1e6 : 3e6) / nPoints, 21.0, 161.0));
}

bool Numerics::coupled() const
{
    return timeScheme == TimeScheme::RK2 || controlsSteps();
}

bool Numerics::controlsSteps() const
{
    return timeScheme == TimeScheme::RK32 || timeScheme == TimeScheme::RK54;
}

bool Numerics::followsPaths() const
{
    return scheme == Scheme::paths;
}

bool Numerics::hasModes() const
{
    return scheme == Scheme::dG;
}

int Numerics::halvings() const
{
    return coupled() || hasModes() ? 0 : maxHalvings;
}

bool Numerics::smears() const
{
    return scheme == Scheme::upwind;
}

double Numerics::stabilityMargin() const
{
    return timeScheme == TimeScheme::RK2 && hasModes() && degree == 2 ? 2 : 1;
}

std::string Numerics::description() const
{
    return text(
        nameOf(scheme), hasModes() ? text(" of degree ", degree) : "",
        timeScheme == TimeScheme::Strang ? "" : text(", ", nameOf(timeScheme)),
        storesSingle() ? ", single precision" : "");
}

std::string Numerics::remedyForStates(Index nStates) const
{
    // What is folded is carried by the envelopes, which finer cells resolve
    return nStates < mostStates
               ? text(
                   "Raise ", statesEntry, " to ",
                   std::min(2 * nStates + 1, mostStates),
                   ", or until the signal stops changing.")
               : text(
                   statesEntry,
                   " is at its limit. Use finer cells along the gradients "
                   "that the sequence does not rewind.");
}

} // namespace mri
