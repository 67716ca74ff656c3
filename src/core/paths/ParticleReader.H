// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ParticleReader_H
#define mri_ParticleReader_H

#include "NearestFinder.H"
#include "Particles.H"

namespace mri
{

//- Reads the states of the particles that are near some places, from whichever
//  rank has them. On a single rank, nothing leaves the back end's memory.
class ParticleReader
{
    const Domain& domain_;
    const Particles& particles_;

    //- Of the particles that have been collected; see LocateParticles
    Index count_ = 0;
    VectorBuffer places_;
    VectorBuffer positions_;

    //- With several ranks, the rank that has each, and its row there
    std::vector<int> ranks_;
    std::vector<Index> rows_;

    NearestFinder finder_;

    //- Hand this rank's particles to the ranks within whose bounds they are
    void exchange(const Bounds& wanted);

    VectorsView positions() const
    {
        return (domain_.meshMoves() ? positions_ : places_).view();
    }

    std::vector<double> pickHere(
        const std::vector<Index>& rows, const FieldView& field,
        Index group) const;

public:
    //- Some of the collected particles, by their numbers in the back end's
    //  memory
    struct Choice
    {
        const Index* numbers = nullptr;
        Index count = 0;
    };

    ParticleReader(const Domain& domain, const Particles& particles);

    //- Collect at least those that are now within a margin of some places [m].
    //  Collective.
    void collect(const VectorsView& others, Index count, double margin = 0);

    Index count() const { return count_; }

    //- In the mesh at rest; see LocateParticles
    VectorsView places() const { return places_.view(); }

    //- Collect, and choose the nearest to each of some places. `nearest` is
    //  room for their numbers. Collective.
    Choice
    chooseNearest(const VectorsView& others, Index count, Index* nearest);

    //- Set a row of groupWidth for each chosen particle, from one group of a
    //  field that they hold. Collective.
    void pick(
        const Choice& chosen, const FieldView& field, Index group,
        Buffer<StateNumber>& packed) const;

    //- The same from their envelopes, with the carriers' helices taken out
    void pickEnvelopes(
        const Choice& chosen, const FieldView& field,
        const CarriersView& carriers, Index group,
        Buffer<StateNumber>& packed) const;
};

} // namespace mri

#endif
