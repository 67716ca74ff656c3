// SPDX-License-Identifier: GPL-3.0-or-later

#include "TissueSource.H"

#include "EchoWindow.H"
#include "spoiling.H"
#include "statedError.H"
#include "tallyFile.H"

#include <utility>

namespace mri
{

//- Between two off-resonances this far apart, the signal can be interpolated
//  [Hz]
static double frequencyStepOf(const Sequence& sequence)
{
    double longest = 1e-4;
    forEachWindow(
        sequence,
        [&](const EchoWindow& window)
        {
            longest = std::max(
                longest, window.length
                             + sequence[window.block].pulse->shape->duration());
        });

    // Without a spoiler, the phase of many repetitions adds up [rad]
    const double phase = isZero(spoilerOfTrain(sequence)) ? 0.1 : 0.25;
    return phase / (twoPi * longest);
}

TissueSource::TissueSource(const Setting& setting)
    : SignalSource("tissue", setting.nCoils),
      sequence_(setting.sequence),
      ranks_(setting.ranks),
      breathing_(setting.breathing),
      commonPhase_(sequence_, breathing_),
      stray_(sequence_, setting.stray),
      grid_(setting.anatomy, sequence_, breathing_),
      layers_(
          setting.anatomy, grid_, setting.fluid, frequencyStepOf(sequence_)),
      coils_(
          grid_, setting.coils, breathing_,
          deepestSampled(sequence_, breathing_), stray_.acts()),
      states_(
          sequence_, grid_, layers_, breathing_, commonPhase_, stray_,
          setting.maxStates),
      echoes_(sequence_, grid_, stray_, states_),
      spectra_(grid_, layers_, echoes_, coils_),
      playhead_{sequence_}
{
}

Eigen::MatrixXcd TissueSource::filtered(const Eigen::MatrixXcd& dense)
{
    const Eigen::Index count = dense.rows() / 2;
    Eigen::MatrixXcd kept(count, dense.cols());
    Eigen::VectorXcd spectrum(dense.rows());
    for (Eigen::Index coil = 0; coil < dense.cols(); ++coil)
    {
        fourier_.fwd(spectrum.data(), dense.col(coil).data(), dense.rows());
        const Eigen::Index nNegative = (count - 1) / 2;
        spectrum.segment(count - nNegative, nNegative) =
            spectrum.tail(nNegative);
        fourier_.inv(kept.col(coil).data(), spectrum.data(), count);
    }
    return kept / 2;
}

void TissueSource::turnByOwnStrayPhase(
    const TissueEchoes::Echo& echo, Eigen::MatrixXcd& values) const
{
    const Vec3 middle =
        grid_.middle() + breathing_.shift(sequence_.startTime(echo.block));
    double phase = -echoes_.strayPhases[echo.stray].at(middle);
    Clock reached = pulseCentre(sequence_, echo.pulseBlock);
    for (Index sample = 0; sample < values.rows(); ++sample)
    {
        const Clock now{
            echo.block,
            echoes_.timeOfSample(*sequence_[echo.block].readout, sample)};
        phase += stray_.between(std::exchange(reached, now), now, 0).at(middle);
        values.row(sample) *= std::polar(1.0, phase);
    }
}

Eigen::MatrixXcd TissueSource::samplesOf(Index block)
{
    const Readout& readout = *sequence_[block].readout;
    const Index nDense = grid_.oversampling;
    const Index nCoils = coils_.nCoils;
    Eigen::MatrixXcd values =
        Eigen::MatrixXcd::Zero(Eigen::Index{nDense} * readout.nSamples, nCoils);
    const double deeper =
        coils_.depths.size() > 1
            ? breathing_.depth(
                  sequence_.startTime(block) + sequence_[block].duration / 2)
                  / coils_.depths.back()
            : 0;
    const auto first = std::partition_point(
        echoes_.echoes.begin(), echoes_.echoes.end(),
        [block](const TissueEchoes::Echo& one) { return one.block < block; });
    for (auto echo = first;
         echo != echoes_.echoes.end() && echo->block == block; ++echo)
    {
        if (spectra_.ofLines.empty())
        {
            spectra_.build(ranks_);
        }
        const Index nPoints = echoes_.lineLengths[echo->line];
        const Eigen::VectorXcf sums =
            spectra_.ofLines[echo->line] * echo->weights;
        const auto inChannels =
            sums.reshaped(nPoints, coils_.nChannels()).cast<Complex>();
        values.middleRows(echo->firstSample, nPoints) +=
            (1 - deeper) * inChannels.leftCols(nCoils)
            + deeper * inChannels.rightCols(nCoils);
    }
    if (stray_.acts() && first != echoes_.echoes.end() && first->block == block)
    {
        turnByOwnStrayPhase(*first, values);
    }
    for (Index sample = 0; sample < values.rows(); ++sample)
    {
        const double time = echoes_.timeOfSample(readout, sample);
        const double ofReceiver =
            readout.receiverPhase(sample / nDense)
            - twoPi * readout.frequency
                  * (time - readout.sampleTime(sample / nDense));
        values.row(sample) *=
            std::polar(1.0, -commonPhase_.at({block, time}) - ofReceiver);
    }
    return nDense == 1            ? values
           : readout.nSamples > 1 ? filtered(values)
                                  : values.topRows(1);
}

void TissueSource::step(double /*until*/)
{
    const Index block = playhead_.progress.clock.block;
    if (const std::optional<Readout>& readout = sequence_[block].readout)
    {
        Eigen::Map<Eigen::MatrixXcd>(
            samples.extend(readout->nSamples), coils_.nCoils,
            readout->nSamples) = samplesOf(block).transpose();
    }
    playhead_.pass({block, 0, sequence_[block].duration});
}

double TissueSource::timeOfSamples() const
{
    constexpr double ofByte = 2e-10;
    constexpr double ofSample = 1e-7;
    const double nLines = std::max(sizeOf(echoes_.lineLengths), 1);
    return sizeOf(echoes_.echoes)
           * (ofByte * spectra_.keptBytes() / nLines
              + ofSample * sizeOf(echoes_.points)
                    / std::max(sizeOf(echoes_.paths), 1));
}

SignalSource::Cost TissueSource::cost() const
{
    return {
        spectra_.coreTime() + timeOfSamples(), spectra_.keptBytes(),
        spectra_.passingBytes()};
}

SignalSource::Workload TissueSource::workload(double until) const
{
    const double perSecond =
        timeOfSamples() / std::max(sequence_.duration(), timeTolerance);
    const double done = perSecond * std::min(playhead_.time(), until);
    const double ofSpectra = spectra_.ofLines.empty() ? 0 : spectra_.coreTime();
    return {
        done + ofSpectra, perSecond * std::min(sequence_.duration(), until)
                              - done + spectra_.coreTime() - ofSpectra};
}

std::string TissueSource::description() const
{
    return layers_.sheets.empty()
               ? "lies outside what the scan excites and receives"
               : text(
                   layers_.kinds.size(),
                   layers_.kinds.size() > 1 ? " kinds on " : " kind on ",
                   grid_.axes[0].count, " x ", grid_.axes[1].count, " x ",
                   grid_.axes[2].count, " voxels; ", echoes_.profiles.cols(),
                   " profiles across the slice");
}

void TissueSource::judge(Findings& findings) const
{

    findings.add(
        "coherence states",
        text(
            states_.mostGroups, " at most; those cut off held up to ",
            percent(states_.errorOfCutOff()), " of its signal"));
    if (states_.errorOfCutOff() > errorLimit)
    {
        findings.warn(
            "the tissue's echoes are cut off early. Raise tissue/maxStates.");
    }
    const double ofStrayFields =
        std::hypot(states_.errorOfStrayFields(), echoes_.errorOfStrayFields());
    if (stray_.acts())
    {
        findings.add(
            "stray fields", text(
                                "are those of ", echoes_.strayPhases.size(),
                                " lines, which leaves an error of about ",
                                percent(ofStrayFields)));
    }
    if (ofStrayFields > errorLimit)
    {
        findings.warn("stray fields differ too much from line to line for maps "
                      "of tissue. That share of its signal is the simulation's "
                      "error, not the scanner's.");
    }
}

Fingerprint TissueSource::identity() const
{
    Fingerprint print = layers_.fingerprint();
    print.add(states_.mostGroups);
    return print;
}

void TissueSource::save(const std::string& path, const ScanState& /*scan*/)
{
    writeTally(path, identity(), {samples.nTaken()});
}

SignalSource::ScanState TissueSource::restore(const std::string& path)
{
    // Samples depend on nothing that came before, so only their count is kept
    const double nTaken = readTally(path, identity(), 1, "tissue").front();
    double nPassed = 0;
    for (playhead_.progress = {}; !playhead_.finished();)
    {
        const Block& block = playhead_.block();
        const Index count = block.readout ? block.readout->nSamples : 0;
        if (nPassed + count > nTaken)
        {
            break;
        }
        nPassed += count;
        playhead_.pass({playhead_.progress.clock.block, 0, block.duration});
    }
    samples.reset({}, nPassed);
    if (!playhead_.finished())
    {
        step(unlimited);
    }
    std::vector<Complex> unused(samples.nCoils());
    while (samples.nTaken() < nTaken && !samples.empty())
    {
        samples.addFirstTo(unused.data());
    }
    return {};
}

} // namespace mri
