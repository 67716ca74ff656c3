// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_FlowMeasures_H
#define mri_FlowMeasures_H

#include "Communicator.H"
#include "Fingerprint.H"
#include "Flow.H"
#include "Interval.H"

namespace mri
{

//- Arterial blood is rarely faster [m/s]
constexpr double usualSpeed = 2;

//- Courant number per second of each cell, with what turbulence exchanges
std::vector<double> courantRates(const Mesh& mesh, const FlowField& field);

//- How demanding a flow is, the same on every rank
struct FlowMeasures
{
    //- Courant number per second: of the worst cell, and the mean weighted by
    //  what flows through each cell
    double worstRate = 0;
    double meanRate = 0;

    //- Its mean over the volume, which a few thin cells do not raise
    double bulkRate = 0;

    //- Largest size of each component [m/s]
    Vec3 speed;

    //- Over the volume, of one field or blend [m/s]
    Vec3 meanVelocity;

    //- Volume mean of upwinding's diffusivity u h/2 [m^2/s]
    double diffusivity = 0;

    //- Standard deviation of its blur after a time [m]
    double smear(double time) const
    {
        return std::sqrt(2 * diffusivity * time);
    }

    //- Whether a few cells are so thin that they, and not the flow, set the
    //  step on the mesh. The worst cell of a vessel with wall layers has some
    //  ten to a hundred times the mean rate.
    bool hasSlivers() const { return worstRate > 500 * bulkRate; }

    //- Net flux of the cells over the flux through them; zero if div-free
    double imbalance = 0;

    //- Whether the velocity differs from place to place
    bool sheared = false;

    bool turbulent = false;
    bool anisotropic = false;

    //- No cell's velocity varies more in any direction [m^2/s^2]
    double variance = 0;

    //- Of the eddies [s]
    Interval lifetimes;

    //- Whether the mesh moves; how far on each axis [m]; and the largest size
    //  of each component of FlowField::drift [m/s]
    bool moves = false;
    Vec3 displacement;
    Vec3 driftSpeed;

    FlowMeasures() = default;
    FlowMeasures(
        const Mesh& mesh, const FlowField& field, const Communicator& ranks);

    //- Make this a bound for the flow plus weight times another
    void add(double weight, const FlowMeasures& other);

    //- Make this a bound for the other too
    void include(const FlowMeasures& other);

private:
    void measureEddies(const FlowField& field, const Communicator& ranks);
    void measureMotion(
        const Mesh& mesh, const FlowField& field, const Communicator& ranks);

    //- Take in what is so of the other, however little weight it has
    void includeKinds(const FlowMeasures& other);
};

//- Mark the faces that a field crosses by more than rounding. No component of
// its
//  velocity is larger than `speed` [m/s].
void markCrossed(
    const Mesh& mesh, const FlowField& field, double speed,
    std::vector<bool>& crossed);

//- What one reading of all the flow that a run will use finds
struct FlowSurvey
{
    FlowMeasures peak;
    Fingerprint fingerprint;
    Index nKnots = 0;

    //- The largest jump of the flow's acceleration at a knot [m/s^2]
    double sharpestKink = 0;

    //- For each face, the wall that it is in every field; may be empty
    std::vector<Wall> walls;

    //- For each face, whether fluid crosses it in any field. In a live flow,
    // any
    //  may.
    std::vector<bool> crossed;

    //- Whether any field holds means; a solver's first one may not say so
    bool holdsMeans = false;

    FlowSurvey(
        const Mesh& mesh, const Flow& flow, double duration,
        const Communicator& ranks);
};

} // namespace mri

#endif
