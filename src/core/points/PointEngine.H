// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_PointEngine_H
#define mri_PointEngine_H

#include "BundleSignal.H"
#include "ErrorProbes.H"

namespace mri
{

//- Forms samples on points. Each takes the incoming states where it was before
//  a pulse, and goes through the pulse and on to the samples along its own
//  path. The order of all that is written here alone, whichever history
//  supplies the states and whenever it does.
class PointEngine
{
public:
    //- A pulse to be played, and where its samples go, coil by coil [m^3 M0]
    struct Request
    {
        EchoWindow window;
        Complex* values = nullptr;

        //- A pulse that is played several times counts only once for the error
        bool countsForError = true;
    };

private:
    //- One pass of the points from a pulse to its samples: for one request, or
    //  for a bundle of lines that starts with it
    struct Pass
    {
        const Request* request = nullptr;
        std::optional<LineBundle> bundle{};

        //- Where its values start in sums_
        std::size_t offset = 0;

        //- Of ErrorProbes, for the states and then for their check
        Index nChannels = 1;
        Index nChecked = 0;

        //- If not, it only probes the error
        bool givesSamples = true;
    };

    PointSetting setting_;

    //- With their boxes in place of their cells
    Seeds seeds_;

    //- Of all ranks
    const double nPoints_;

    //- The seeds are cut into so many batches of this size
    Index nBatches_;
    Index batchSize_;

    //- If there are fewer of these, the last serves all further batches
    std::vector<std::unique_ptr<PointBatch>> batches_;

    //- Made when the first bundle comes
    std::optional<BundleSignal> bundles_;

    std::vector<Pass> passes_;
    std::vector<Complex> sums_;

    PointBatch& batch(Index number);

    void planPasses(const Request* requests, Index count, bool isChecked);
    void sumOverRanks();
    void handOut(const Pass& pass, const Request* requests, Index count);

public:
    ErrorProbes probes;

    //- Collective
    PointEngine(
        const Domain& domain, const HistoryLimits& history,
        const PointLayout& layout);

    const PointSetting& setting() const { return setting_; }

    //- The flow of a window must be opened and followed before it is played
    WindowFlow& flow() { return setting_.flow; }

    BoxSnapshots& snapshots() { return setting_.boxes.snapshots; }

    double nPoints() const { return nPoints_; }

    //- On this rank, without any padding
    Index nOwnPoints() const { return seeds_.size(); }

    Index batchSize() const { return batchSize_; }

    Index nCoils() const { return batches_.front()->nCoils(); }

    //- Choose the groups of a history with these carriers that a window's
    //  samples can see
    void pickGroups(
        const EchoWindow& window, const std::vector<Vec3>& carriers,
        std::vector<PickedGroup>& groups) const;

    //- Play pulses that meet the same states and the same flow, and differ only
    //  in their RF phase and in what follows them. They must be in the order of
    //  time. Collective.
    void play(IncomingStates& states, const Request* requests, Index count);

    //- Take the samples that some points still owe. Collective.
    void finish(const PointsInFlight& points, const Request& request);

    //- What play() takes of the host for a moment, for so many samples in all
    //  and with or without bundles [bytes]
    double passingBytes(double nSamples, bool withBundles) const;

    //- What the snapshots of the flow have yet to take [bytes]
    double bytesToCome() const;
};

} // namespace mri

#endif
