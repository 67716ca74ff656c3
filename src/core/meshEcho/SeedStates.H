// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_SeedStates_H
#define mri_SeedStates_H

#include "HistoryStates.H"
#include "ParticleReader.H"
#include "TracedSpins.H"

namespace mri
{

//- The states of particles as the points read them: each of some seeds has the
//  envelopes of one particle. They are interpolated this once, and nothing
//  returns to the particles.
class SeedStates : public HistoryStates
{
    //- For each of `groups`, a row of groupWidth for each of `seeds_`
    std::vector<std::vector<double>> rows_;

    //- The same for the particles' memory, if the history may be reused
    std::vector<double> memory_;

protected:
    TracedSpins& spins_;

    //- Where the seeds are at the end of a pulse [m]
    const std::vector<Vec3> positions_;

    //- Those that have a particle, in their order
    std::vector<Index> seeds_;

    //- Set `seeds_` for a pulse of this length [s], and `chosen` to the number
    //  of each one's particle. Here every seed takes the particle that is
    //  nearest to where it comes from. Collective.
    virtual ParticleReader match(double duration, std::vector<Index>& chosen);

    std::vector<double> centralRows() const override { return rows_.front(); }

    void setCentralRows(std::vector<double> rows) override
    {
        rows_.resize(1);
        rows_.front() = std::move(rows);
    }

    void transferRows(Record& record) override;

public:
    SeedStates(
        TracedSpins& spins, const PointLayout& layout,
        const PointEngine& engine);

    double bytesToCome() const override;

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
