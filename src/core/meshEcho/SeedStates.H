// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SeedStates_H
#define mri_SeedStates_H

#include "HistoryStates.H"
#include "TracedSpins.H"

namespace mri
{

//- The states of particles as the points read them: each of some seeds has the
//  envelopes of one particle. They are interpolated this once, and nothing
//  returns to the particles.
class SeedStates : public HistoryStates
{
    //- For each of `groups`, a row of groupWidth for each seed that has a
    //  particle
    std::vector<Buffer<StateNumber>> rows_;

    //- The same for the particles' memory, if the history may be reused
    Buffer<StateNumber> memory_;

    //- See SeedRowsView and FindLimits
    Index nRows_ = 0;
    Buffer<Index> rowOfSeed_;
    Buffer<double> weightsOnBackend_;
    Buffer<float> limits_;

    //- Where the seeds come from [m]
    VectorBuffer feet_;

    SeedRowsView rowsOf(Index n) const
    {
        return {rows_[n].data(), rowOfSeed_.data(), nPlaces()};
    }

protected:
    TracedSpins& spins_;

    //- Where the seeds are at the end of a pulse [m]
    const VectorBuffer positions_;

    //- Room for the number of each one's particle
    Buffer<Index> chosen_;

    //- How many seeds may have a particle at once
    virtual double mostRows() const { return nPlaces(); }

    //- Give rows to these seeds alone, in their order. At first all have one.
    void giveRowsTo(const std::vector<Index>& seeds);

    //- Choose the particle of each row, for a pulse of this length [s]. Here
    //  every seed takes the particle that is nearest to where it comes from.
    //  Collective.
    virtual ParticleReader::Choice match(double duration);

    void setCentralRows(const std::vector<double>& rows) override;
    void transferRows(Record& record) override;

public:
    SeedStates(
        TracedSpins& spins, const PointLayout& layout,
        const PointEngine& engine);

    double bytesToCome() const override;

    double passingBytes() const override { return spins_.passingBytes(); }

    void take(const EchoWindow& window, const SettledView& view) override;

    void beginRepeats() override;

    bool knowsDistance() const override { return true; }

    Memory remember() const override;

    void read(
        Index n, const Places& places, Reading reading,
        const FieldView& values) override;
};

} // namespace mri

#endif
