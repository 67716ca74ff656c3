// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef mri_TissueSource_H
#define mri_TissueSource_H

#include "SignalSource.H"
#include "TissueSpectra.H"

#include <unsupported/Eigen/FFT>

namespace mri
{

//- Still tissue from maps. It needs no transport and no points: its history is
//  one extended phase graph for each kind of tissue and each height in the
//  slice, and its signal is those times the Fourier transforms of the maps.
//
//  The states are kept as sums of a few profiles across the slice. Each profile
//  is transformed once with each coil, so a readout is only a short sum. Lines
//  with one velocity encoding share the pattern of their field errors, and the
//  history feels those only as they are in the middle of each layer.
class TissueSource : public SignalSource
{
public:
    //- The references must outlive the source, but for the anatomy
    struct Setting
    {
        const Anatomy& anatomy;
        const Sequence& sequence;
        const Communicator& ranks;
        TissueLayers::FluidShares fluid;
        TissueCoils::Sensitivities coils;
        Index nCoils = 1;
        StraySources stray{};
        Breathing breathing{};

        //- The most groups of coherence states
        Index maxStates = 128;
    };

private:
    const Sequence& sequence_;
    const Communicator& ranks_;
    const Breathing breathing_;
    const BreathingPhase commonPhase_;
    const StrayField stray_;
    const TissueGrid grid_;
    const TissueLayers layers_;
    const TissueCoils coils_;
    SheetStates states_;
    const TissueEchoes echoes_;
    TissueSpectra spectra_;
    Playhead playhead_;

    Eigen::FFT<double> fourier_;

    //- A row for each sample of a block's readout, and a column for each coil
    Eigen::MatrixXcd samplesOf(Index block);

    //- In the middle of the tissue, replace the stray phase that a readout
    //  shares by each sample's own
    void turnByOwnStrayPhase(
        const TissueEchoes::Echo& echo, Eigen::MatrixXcd& values) const;

    //- Keep the band that the receiver passes of samples that are twice as
    //  dense
    Eigen::MatrixXcd filtered(const Eigen::MatrixXcd& dense);

    //- Of all samples, once the spectra are known [s]
    double timeOfSamples() const;

    Fingerprint identity() const;

public:
    //- Plays the whole history. Collective.
    explicit TissueSource(const Setting& setting);

    const Playhead& playhead() const override { return playhead_; }

    bool followsLiveFlow() const override { return false; }

    //- A whole block
    void step(double until) override;

    Cost cost() const override;
    Workload workload(double until) const override;
    std::string description() const override;
    void judge(Findings& findings) const override;

    void save(const std::string& path, const ScanState& scan) override;
    ScanState restore(const std::string& path) override;
};

} // namespace mri

#endif
