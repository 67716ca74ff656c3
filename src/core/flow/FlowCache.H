// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_FlowCache_H
#define mri_FlowCache_H

#include "FlowMeasures.H"
#include "Halo.H"
#include "OrderedMesh.H"

namespace mri
{

//- The few fields of a flow that are needed now, in the back end's memory
class FlowCache
{
    struct Slot
    {
        Index field = -1;
        Buffer<double> flux;
        VectorBuffer velocity;
        FlowMeasures measures;
        std::vector<std::uint8_t> pace;
    };

    const OrderedMesh& mesh_;
    const Flow& flow_;
    const Halo& halo_;
    Backend& backend_;
    const Communicator& ranks_;

    std::vector<Slot> slots_;

    //- If the flow changes
    VectorBuffer velocity_;
    FlowBlend velocityBlend_;

    //- The slot that holds a term of a blend, loaded if need be
    const Slot& slotFor(const FlowBlend& blend, int term);

    void setPace(Slot& slot, const FlowField& field) const;

    template<class Select>
    Mix mix(const FlowBlend& blend, const Select& arrayOf);

public:
    FlowCache(
        const OrderedMesh& mesh, const Flow& flow, const Halo& halo,
        Backend& backend, const Communicator& ranks);

    const Flow& flow() const { return flow_; }

    FlowMeasures measures(const FlowBlend& blend);

    Mix flux(const FlowBlend& blend);

    //- Once a constant flow's have been put into a matrix
    void releaseFluxes();

    //- Of each row in a term's field, as LevelsView takes it
    const std::vector<std::uint8_t>& pace(const FlowBlend& blend, int term)
    {
        return slotFor(blend, term).pace;
    }

    //- A term's field times a factor, with the velocity in every row
    FlowField download(const FlowBlend& blend, int term, double factor);

    //- In every row, ghosts included; null for a flow at rest
    VectorsView velocity(double time);
};

} // namespace mri

#endif
