// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_HistoryCheck_H
#define mri_HistoryCheck_H

#include "History.H"
#include "SeedStates.H"

namespace mri
{

//- A HistoryCheck estimates the error of a history from a sparse sample of
//  spins, which follow paths of their own through the whole scan. Each spin
//  lends its states to the nearest seed, which then stands for the spin's whole
//  volume. ErrorProbes compares the signal of those seeds with these states and
//  with the history's.
//
//  For a history on the mesh, the sample's grid has about eight cells to each
//  of the mesh's. For one on particles, it is 1.5 times as coarse as the
//  history's grid, and has a wider fit of the velocity.
class HistoryCheck : public SeedStates
{
    const std::unique_ptr<TracedSpins> ownSpins_;

    //- The seeds in the fluid, their positions [m], and their finder
    std::vector<Index> inFluid_;
    std::vector<Vec3> fluidPositions_;
    VectorBuffer fluidOnBackend_;
    std::optional<NearestFinder> finder_;

    //- This rank's seeds lie in this range along the slices' normal [m].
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
    //- Return null if no check is possible, and put the reason in `obstacle`.
    //  Collective.
    static std::unique_ptr<HistoryCheck> make(
        History& history, const Spins& spins, const PointLayout& layout,
        const PointEngine& engine, std::string& obstacle);

    TracedSpins& spins() { return spins_; }

    const TracedSpins& spins() const { return spins_; }

    //- Take the states for a window. The spins must be at the start of its
    //  pulse. Collective.
    void take(const EchoWindow& window);
    using SeedStates::take;

    //- These store and recall the states that have been taken, as a list of
    //  numbers; see HistoryStates. The first is collective.
    std::vector<double> rememberSample() const;
    void recallSample(const std::vector<double>& sample);

    //- Write or read the spins. If the record holds other spins, this reads all
    //  of it and returns false.
    bool transferSpins(Record& record);
};

} // namespace mri

#endif
