// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_HistoryCheck_H
#define mri_HistoryCheck_H

#include "History.H"
#include "SeedStates.H"

namespace mri
{

//- A second opinion on a history, from a thin sample of spins on paths of their
//  own. Each of them lends its states to the seed that it comes nearest to,
//  which then stands for the spin's whole volume. ErrorProbes compares what
//  those seeds give with these states and with the history's.
class HistoryCheck : public SeedStates
{
    const std::unique_ptr<TracedSpins> ownSpins_;

    //- The seeds in the fluid, their positions [m], and their finder
    std::vector<Index> inFluid_;
    std::vector<Vec3> fluidPositions_;
    VectorBuffer fluidOnBackend_;
    std::optional<NearestFinder> finder_;

    //- Along the slices' normal, where this rank's seeds lie [m]
    Interval heights_;

    //- See Seeds
    std::vector<double> volumes_;
    std::vector<double> halves_;

    //- The seeds that have a particle, in their order, and how many times its
    //  own volume each stands for
    std::vector<Index> seeds_;
    std::vector<double> factors_;

    HistoryCheck(
        std::unique_ptr<TracedSpins> spins, const PointLayout& layout,
        const PointEngine& engine);

    double mostRows() const override
    {
        return std::min<double>(nPlaces(), spins_.particles.nInAll);
    }

    ParticleReader::Choice match(double duration) override;

    //- Make the rows and `factors` follow `seeds_` and `factors_`
    void applySample();

    void transferRows(Record& record) override;

public:
    //- Null if there can be none, and `obstacle` then says why. Collective.
    static std::unique_ptr<HistoryCheck> make(
        History& history, const Spins& spins, const PointLayout& layout,
        const PointEngine& engine, std::string& obstacle);

    TracedSpins& spins() { return spins_; }

    const TracedSpins& spins() const { return spins_; }

    //- The spins must stand at the start of the window's pulse. Collective.
    void take(const EchoWindow& window);
    using SeedStates::take;

    //- What has been taken, as a list of numbers; see HistoryStates. The first
    //  is collective.
    std::vector<double> rememberSample() const;
    void recallSample(const std::vector<double>& sample);

    //- Of the spins. If the record is of others, this reads all of it and
    //  returns false.
    bool transferSpins(Record& record);
};

} // namespace mri

#endif
