// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_ParticleReader_H
#define mri_ParticleReader_H

#include "Particles.H"

namespace mri
{

//- The particles that are now near some places, from whichever rank has them
class ParticleReader
{
    const Domain& domain_;

    //- The rank that has each, and its row there
    std::vector<int> ranks_;
    std::vector<Index> rows_;

    //- How far apart they lie [m]
    double distance_;

    std::vector<double> pickHere(
        const std::vector<Index>& rows, const FieldView& field,
        Index group) const;

public:
    //- See Particles::InFluid
    std::vector<Vec3> places;
    std::vector<Vec3> positions;

    //- Takes those within a margin of the others' bounding box [m]. Collective.
    ParticleReader(
        const Domain& domain, const Particles& particles,
        const std::vector<Vec3>& others, double margin = 0);

    //- The number of the particle that is nearest to each of some places
    std::vector<Index> nearestTo(const std::vector<Vec3>& others) const;

    //- A row of groupWidth for each of some particles, from one group of a
    //  field that they hold. Collective.
    std::vector<double> pick(
        const std::vector<Index>& chosen, const FieldView& field,
        Index group) const;

    //- The same from their envelopes, with the carriers' helices taken out
    std::vector<double> envelopesOf(
        const std::vector<Index>& chosen, const FieldView& field,
        const CarriersView& carriers, Index group) const;
};

} // namespace mri

#endif
