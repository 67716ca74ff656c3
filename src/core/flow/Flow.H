// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_Flow_H
#define mri_Flow_H

#include "Heartbeat.H"
#include "Mesh.H"
#include "kernels.H"
#include "mriConstants.H"

#include <algorithm>
#include <array>
#include <optional>

namespace mri
{

//- What a boundary face is to the fluid; each kind says more than the one
//  before
enum class Wall : std::uint8_t
{
    none,
    slip,
    noSlip
};

//- The turbulence in a cell
struct Eddies
{
    //- The covariance of the velocity [m^2/s^2]
    Tensor3 stress;

    //- In which a fluctuation forgets itself [s]
    double lifetime = 0;
};

//- A cell of a mesh that moves. The Mesh itself stays at rest.
struct MovedCell
{
    //- [m], [m^3] and [m/s]
    Vec3 centre;
    double volume = 0;
    Vec3 velocity;

    //- Turns a short vector into the one that it is in the mesh at rest
    Tensor3 toRest;
};

//- A velocity field on the axes of the Mesh
struct FlowField
{
    //- Out of the owner of each face, relative to the face [m^3/s]
    std::vector<double> flux;

    //- In each cell [m/s]; any cells beyond the list are at rest
    std::vector<Vec3> velocity;

    //- For each face; if empty, none is known to be a wall
    std::vector<Wall> walls{};

    //- With turbulence: each cell's, and the volume that it carries each way
    //  through each face [m^3/s]
    std::vector<Eddies> eddies{};
    std::vector<double> exchange{};

    //- If the mesh moves: its cells, and the volume that each face sweeps
    //  [m^3/s]
    std::vector<MovedCell> moved{};
    std::vector<double> meshFlux{};

    //- Whether each velocity is its cell's mean, as a finite-volume solver's
    //  is, and not the value at the centre
    bool holdsMeans = false;

    //- With turbulence, what gives `exchange`; particles are mixed by this
    //  [m^2/s]
    std::vector<double> eddyViscosity{};

    //- How fast the fluid in a cell passes through the mesh at rest [m/s]
    Vec3 drift(Index cell) const
    {
        return moved[cell].toRest * (velocity[cell] - moved[cell].velocity);
    }
};

//- The flow at one time, as a weighted sum of numbered fields
struct FlowBlend
{
    std::array<Index, maxFlowFields> fields{};
    std::array<double, maxFlowFields> weights{};

    bool operator==(const FlowBlend& other) const
    {
        return fields == other.fields && weights == other.weights;
    }

    bool still() const { return weights == decltype(weights){}; }

    //- Whether a field has a part in it
    bool holds(Index field) const
    {
        bool found = false;
        for (int term = 0; term < maxFlowFields; ++term)
        {
            found = found || (fields[term] == field && weights[term] != 0);
        }
        return found;
    }
};

//- On the straight line from one field to another, and no further
inline FlowBlend blendBetween(
    Index first, double firstTime, Index second, double secondTime, double time)
{
    const double weight =
        std::clamp((time - firstTime) / (secondTime - firstTime), 0.0, 1.0);
    return {{first, second}, {1 - weight, weight}};
}

//- A flow over the time of the sequence. This base is at rest.
class Flow
{
public:
    virtual ~Flow() = default;

    virtual FlowBlend at(double /*time*/) const { return {}; }

    //- May read from disk. Collective.
    virtual FlowField field(Index /*number*/) const { return {}; }

    //- How many fields a blend may hold
    virtual int nTerms() const { return 0; }

    virtual bool constant() const { return true; }

    //- Whether the flow becomes known only as the run goes on
    virtual bool live() const { return false; }

    //- After which a flow that changes repeats itself, or zero. Of uneven
    //  beats, the mean [s].
    virtual double period() const { return 0; }

    virtual Heartbeat heartbeat() const { return Heartbeat(period()); }

    //- By how much its latest period differed from the one before, as a share
    //  of its peak. A live flow must show that, and until then it is unlimited.
    virtual double departure() const { return 0; }

    //- The first time after this one at which other fields take over
    virtual double nextKnot(double /*time*/) const { return unlimited; }

    //- The first time after this one at which the flow may turn sharply: a
    //  knot, or a row of a table
    virtual double nextCorner(double time) const { return nextKnot(time); }

    //- The mean over an interval, for a flow that can tell it
    virtual std::optional<FlowBlend>
    meanOver(double /*begin*/, double /*end*/) const
    {
        return {};
    }

    //- A longer step might overlook a change of the flow
    virtual double longestStep() const { return unlimited; }
};

} // namespace mri

#endif
