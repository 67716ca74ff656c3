// SPDX-License-Identifier: GPL-3.0-or-later

#include "TissueEchoes.H"

#include "ProgressLog.H"

#include <Eigen/Eigenvalues>

namespace mri
{

//- The profiles miss no more than this share of the strongest state
static constexpr float tolerance = 2e-3F;

//- Paths and lines are one if they differ by less than this phase anywhere
//  [rad]
static constexpr double samePhase = 5e-3;

TissueEchoes::TissueEchoes(
    const Sequence& sequence, const TissueGrid& grid, const StrayField& stray,
    SheetStates& states)
    : sequence_(sequence),
      grid_(grid),
      stray_(stray),
      profiles(states.groups.front().Z.rows(), 0)
{
    const Phase phase("Playing the tissue's history");
    Vec3 winding;
    for (Index n = 0; profiles.rows() > 0 && n < sequence.size(); ++n)
    {
        const Block& block = sequence[n];
        if (block.pulse)
        {
            phase.reach(1.0 * n / sequence.size());
            states.playUpTo(n);
            winding = -block.winding(pulseCentre(sequence, n).offset);
        }
        if (block.readout && states.pulseBlock >= 0)
        {
            addReadout(states, n, winding);
        }
        winding += block.winding(block.duration);
    }
    compress();
}

Index TissueEchoes::strayOf(
    Index pulseBlock, const Clock& centralSample, double offCentre)
{
    const StrayPhase own = stray_.acts() ? stray_.between(
                               pulseCentre(sequence_, pulseBlock),
                               centralSample, timeOf(sequence_, centralSample))
                                         : StrayPhase();
    Index nearest = -1;
    double least = unlimited;
    for (Index n = 0; n < sizeOf(strayPhases); ++n)
    {
        StrayPhase change = own;
        change.add(-1, strayPhases[n]);
        const double spread = grid_.spreadOf(change);
        nearest = spread < least ? n : nearest;
        least = std::min(least, spread);
    }

    // The signal falls off from the centre of k-space, and so lines further out
    // may be off by more
    constexpr Index mostPhases = 32;
    const double weight = 1 / (1 + std::pow(32 * offCentre, 2));
    if (least * std::sqrt(weight) > 0.007 && sizeOf(strayPhases) < mostPhases)
    {
        nearest = sizeOf(strayPhases);
        least = 0;
        strayPhases.push_back(own);
    }
    straySums_[0] += weight;
    // The ends of a readout hold little of its signal, too
    constexpr double shareOfEnds = 0.03;
    const Readout& readout = *sequence_[centralSample.block].readout;
    const double atEnd =
        stray_.acts() ? grid_.spreadOf(stray_.between(
            centralSample, {centralSample.block, readout.end()}, 0))
                      : 0;
    straySums_[1] += weight * (least * least + shareOfEnds * atEnd * atEnd);
    return nearest;
}

Index TissueEchoes::lineOf(
    const std::vector<Point>& ofPath, Index stray, double wave)
{
    const Vec3 perPhase = (1 / samePhase) * grid_.reach();
    const auto inTicks = [](double time) { return std::lround(1e7 * time); };
    std::array<long, 15> key{
        sizeOf(ofPath), stray, inTicks(ofPath.front().sincePulse),
        inTicks(ofPath.back().sincePulse),
        inTicks(ofPath.front().dephasingTime)};
    for (std::size_t quarter = 0; quarter <= 4; ++quarter)
    {
        const Point& point = ofPath[(ofPath.size() - 1) * quarter / 4];
        key[5 + 2 * quarter] = std::lround(point.wave[0] * perPhase.x);
        key[6 + 2 * quarter] = std::lround(point.wave[1] * perPhase.y);
    }
    const auto [path, isNewPath] = pathOf_.try_emplace(key, sizeOf(paths));
    if (isNewPath)
    {
        paths.push_back({sizeOf(points), sizeOf(ofPath), stray});
        points.insert(points.end(), ofPath.begin(), ofPath.end());
    }
    const auto [line, isNewLine] = lineOf_.try_emplace(
        {path->second, std::lround(wave * perPhase.z)}, sizeOf(lineLengths));
    if (isNewLine)
    {
        paths[path->second].lines.emplace_back(wave, line->second);
        lineLengths.push_back(sizeOf(ofPath));
    }
    return line->second;
}

Eigen::VectorXcf TissueEchoes::weightsOf(const Eigen::VectorXcf& amplitudes)
{
    Eigen::VectorXcf weights = profiles.adjoint() * amplitudes;
    Eigen::VectorXcf rest = amplitudes - profiles * weights;
    if (rest.norm() > tolerance * largest_)
    {
        // A second pass keeps the profiles orthogonal in single precision
        const Eigen::VectorXcf more = profiles.adjoint() * rest;
        rest -= profiles * more;
        weights += more;
        profiles.conservativeResize(Eigen::NoChange, profiles.cols() + 1);
        profiles.rightCols(1) = rest.normalized();
        weights.conservativeResize(profiles.cols());
        weights.tail(1).setConstant(rest.norm());
    }
    return weights;
}

void TissueEchoes::addReadout(
    const SheetStates& states, Index block, const Vec3& winding)
{
    const Readout& readout = *sequence_[block].readout;
    const Index nSamples = readout.nSamples * grid_.oversampling;
    std::vector<Vec3> waves(nSamples);
    std::array<Interval, 3> swept;
    Index central = 0;
    for (Index sample = 0; sample < nSamples; ++sample)
    {
        waves[sample] =
            grid_.directions
            * (winding
               + sequence_[block].winding(timeOfSample(readout, sample)));
        swept[0].include(waves[sample].x);
        swept[1].include(waves[sample].y);
        swept[2].include(waves[sample].z);
        central = dot(waves[sample], waves[sample])
                          < dot(waves[central], waves[central])
                      ? sample
                      : central;
    }
    const Clock centralSample{block, timeOfSample(readout, central)};
    const Clock centre = pulseCentre(sequence_, states.pulseBlock);
    const double pulseEnd =
        timeOf(sequence_, {centre.block, sequence_[centre.block].pulse->end()});
    const Index stray = strayOf(
        centre.block, centralSample,
        mag(waves[central]) / maxMag(grid_.band()));

    // If the winding along the normal changes, each sample is a path of its own
    const Index nInPath =
        swept[2].length() * grid_.reach().z > samePhase ? 1 : nSamples;
    const auto addState = [&](const SheetStates::Carrier& carrier,
                              const SheetStates::Amplitudes& F)
    {
        const Vec3 q = grid_.directions * carrier.q;
        const auto reaches = [&](int axis, double own)
        {
            return swept[axis].meets(
                Interval{-own, -own}.widened(grid_.axes[axis].band));
        };
        if (!reaches(0, q.x) || !reaches(1, q.y) || !reaches(2, q.z))
        {
            return;
        }
        const Eigen::ArrayXf left =
            states.leftByDiffusion(carrier.q, true, centre, centralSample);
        Eigen::VectorXcf amplitudes(F.rows());
        amplitudes.real() = F.col(0) * left;
        amplitudes.imag() = F.col(1) * left;
        largest_ = std::max(largest_, amplitudes.norm());
        if (amplitudes.norm() <= 0.1F * tolerance * largest_)
        {
            return;
        }
        const Eigen::VectorXcf weights = weightsOf(amplitudes);
        std::vector<Point> ofPath(nInPath);
        for (Index first = 0; first < nSamples; first += nInPath)
        {
            for (Index n = 0; n < nInPath; ++n)
            {
                const double time = timeOf(
                    sequence_, {block, timeOfSample(readout, first + n)});
                ofPath[n] = {
                    {q.x + waves[first + n].x, q.y + waves[first + n].y},
                    time - pulseEnd,
                    states.hasR2prime()
                        ? carrier.time + time - timeOf(sequence_, centre)
                        : 0};
            }
            if (std::abs(q.z + waves[first].z) <= grid_.axes[2].band)
            {
                echoes.push_back(
                    {block, centre.block, stray, first,
                     lineOf(ofPath, stray, q.z + waves[first].z), weights});
            }
        }
    };
    for (const SheetStates::Group& group : states.groups)
    {
        addState(group.carrier, group.F[0]);
        if (&group != &states.groups.front())
        {
            addState(-group.carrier, group.F[1]);
        }
    }
}

void TissueEchoes::compress()
{
    const Eigen::Index count = profiles.cols();
    if (count == 0)
    {
        return;
    }
    Eigen::MatrixXcd products = Eigen::MatrixXcd::Zero(count, count);
    for (Echo& echo : echoes)
    {
        echo.weights.conservativeResizeLike(Eigen::VectorXcf::Zero(count));
        const Eigen::VectorXcd weights = echo.weights.cast<Complex>();
        products.noalias() += weights * weights.adjoint();
    }

    // The most important come last
    const Eigen::MatrixXcf principal =
        Eigen::SelfAdjointEigenSolver<Eigen::MatrixXcd>(products)
            .eigenvectors()
            .cast<std::complex<float>>();
    Eigen::Index nLeftOut = count - 1;
    for (Echo& echo : echoes)
    {
        echo.weights = principal.adjoint() * echo.weights;
        while (echo.weights.head(nLeftOut).norm() > tolerance * largest_)
        {
            --nLeftOut;
        }
    }
    profiles = profiles * principal.rightCols(count - nLeftOut);
    for (Echo& echo : echoes)
    {
        echo.weights = echo.weights.tail(count - nLeftOut).eval();
    }
}

} // namespace mri
