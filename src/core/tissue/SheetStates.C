// SPDX-License-Identifier: GPL-3.0-or-later

#include "SheetStates.H"

#include "freePrecession.H"
#include "spoiling.H"

#include <map>
#include <utility>

namespace mri
{
namespace
{

//- Put the response to a pulse after a turn about z and a relaxation, and
//  before another turn. The first turn and the decay of m are one complex
//  factor.
void surround(
    SheetPulses::Response& A, const Eigen::ArrayXcf& before,
    const Eigen::ArrayXf& E1, std::complex<float> after)
{
    for (const int row : {0, 1, 2})
    {
        const Eigen::ArrayXf byMx = A.col(row);
        A.col(row) = byMx * before.real() + A.col(3 + row) * before.imag();
        A.col(3 + row) = A.col(3 + row) * before.real() - byMx * before.imag();
        A.col(9 + row) += A.col(6 + row) * (1 - E1);
        A.col(6 + row) *= E1;
    }
    for (const int column : {0, 3, 6, 9})
    {
        const Eigen::ArrayXf toMx = A.col(column);
        A.col(column) = after.real() * toMx - after.imag() * A.col(column + 1);
        A.col(column + 1) =
            after.imag() * toMx + after.real() * A.col(column + 1);
    }
}

//- The part of M that goes with exp(-i q.r) is a complex vector, whose real and
//  imaginary part are each turned as M is
void applyPulse(
    const SheetPulses::Response& response, bool isFirst,
    SheetStates::Group& group)
{
    // Keeps fading states from becoming denormal numbers, which are slow
    constexpr float floor = 1e-18F;
    const Eigen::Index n = response.rows();
    const float* const A = response.data();
    float* const F = group.F[0].data();
    float* const G = group.F[1].data();
    float* const Z = group.Z.data();
    const float recovers = isFirst ? 1 : 0;
    float largest = 0;
#pragma omp simd reduction(max : largest)
    for (Eigen::Index i = 0; i < n; ++i)
    {
        const auto row = [&](int r, float x, float y, float z)
        {
            return A[r * n + i] * x + A[(3 + r) * n + i] * y
                   + A[(6 + r) * n + i] * z + floor;
        };
        const float x = (F[i] + G[i]) / 2;
        const float y = (F[n + i] + G[n + i]) / 2;
        const float ix = (F[n + i] - G[n + i]) / 2;
        const float iy = (G[i] - F[i]) / 2;
        const float X = row(0, x, y, Z[i]) + recovers * A[9 * n + i];
        const float Y = row(1, x, y, Z[i]) + recovers * A[10 * n + i];
        const float z = row(2, x, y, Z[i]) + recovers * A[11 * n + i];
        const float iX = row(0, ix, iy, Z[n + i]);
        const float iY = row(1, ix, iy, Z[n + i]);
        const float iz = row(2, ix, iy, Z[n + i]);
        F[i] = X - iY;
        F[n + i] = Y + iX;
        G[i] = X + iY;
        G[n + i] = Y - iX;
        Z[i] = z;
        Z[n + i] = iz;
        const float size = std::abs(X) + std::abs(Y) + std::abs(iX)
                           + std::abs(iY) + std::abs(z) + std::abs(iz);
        largest = size > largest ? size : largest;
    }
    group.largest = largest;
}

} // namespace

SheetStates::SheetStates(
    const Sequence& sequence, const TissueGrid& grid,
    const TissueLayers& layers, const Breathing& breathing,
    const BreathingPhase& commonPhase, const StrayField& stray, Index maxStates)
    : sequence_(sequence),
      grid_(grid),
      layers_(layers),
      breathing_(breathing),
      commonPhase_(commonPhase),
      stray_(stray),
      maxStates_(maxStates),
      pulses_(grid, layers, dot(breathing.amplitude, grid.directions.z))
{
    for (const TissueValues& kind : layers.kinds)
    {
        slowestR2_ = std::min(slowestR2_, kind.R2);
        hasR2prime_ = hasR2prime_ || kind.R2prime > 1e-9;
        diffuses_ = diffuses_ || kind.diffusivity > 1e-15;
    }
    tellsTimesApart_ = hasR2prime_ && isZero(spoilerOfTrain(sequence));
    std::optional<Clock> last;
    for (Index block = 0; block < sequence.size(); ++block)
    {
        if (const std::optional<Pulse>& pulse = sequence[block].pulse)
        {
            const Clock centre = pulseCentre(sequence, block);
            if (last)
            {
                windingRate_ = std::max(
                    windingRate_,
                    mag(twistBetween(sequence, *last, centre, 0).byPosition)
                        / (timeOf(sequence, centre) - timeOf(sequence, *last)));
            }
            last = centre;
            strongestTip_ = std::max(
                strongestTip_, std::min(
                                   1.0, gammaProton * std::abs(pulse->amplitude)
                                            * pulse->shape->meanMagnitude()
                                            * pulse->shape->duration()));
        }
    }
    const Amplitudes zero = Amplitudes::Zero(sizeOf(layers.sheets), 2);
    groups.push_back({{}, {zero, zero}, zero, 1});
    groups.front().Z.col(0) = 1;
}

double SheetStates::worthOf(const Carrier& carrier, double size) const
{
    // A state must be transverse while it is unwound, and be turned by a pulse
    // on the way
    const Vec3 beyond =
        cmptMax(cmptMag(grid_.directions * carrier.q) - 2 * grid_.band(), {});
    const double decay = slowestR2_ * mag(beyond) / (windingRate_ + 1e-9);
    return size
           * (decay > 0 ? strongestTip_ * std::exp(-std::min(decay, 100.0))
                        : 1);
}

void SheetStates::regroup(const Carrier& gained)
{
    // Carriers are one if they differ by less than this phase anywhere [rad],
    // and by less than this time [s]
    constexpr double samePhase = 0.02;
    const double sameTime = tellsTimesApart_ ? 1e-6 : unlimited;
    using Key = std::array<long, 4>;
    const Vec3 reach = grid_.reach();
    const auto keyOf = [&](const Carrier& carrier)
    {
        const Vec3 q = (1 / samePhase) * (grid_.directions * carrier.q);
        return Key{
            std::lround(q.z * reach.z), std::lround(q.x * reach.x),
            std::lround(q.y * reach.y), std::lround(carrier.time / sameTime)};
    };

    // The earlier states that make each new group, each with its slot: F, its
    // opposite, or Z
    struct Parts
    {
        Carrier carrier;
        double worth = 0;
        std::vector<std::pair<const Amplitudes*, int>> sources{};
    };

    std::swap(groups, earlier_);
    std::map<Key, Parts> partsOf{{Key{}, {{}, unlimited}}};
    const auto add = [&](const Carrier& carrier, const Amplitudes& state,
                         bool isTransverse, double size)
    {
        const bool isOpposite = keyOf(carrier) < Key{};
        const Carrier own = isOpposite ? -carrier : carrier;
        Parts& parts =
            partsOf.try_emplace(keyOf(own), Parts{own}).first->second;
        parts.worth = std::max(parts.worth, worthOf(own, size));
        parts.sources.emplace_back(&state, isTransverse ? isOpposite : 2);
    };
    for (const Group& group : earlier_)
    {
        const bool isFirst = &group == &earlier_.front();
        for (int side = 0; side < (isFirst ? 1 : 2); ++side)
        {
            const Carrier before = side == 0 ? group.carrier : -group.carrier;
            add({before.q + gained.q, before.time + gained.time}, group.F[side],
                true, isFirst ? largestF_ : group.largest);
        }
        add(group.carrier, group.Z, false, group.largest);
    }

    std::vector<const Parts*> kept;
    for (const auto& [key, parts] : partsOf)
    {
        constexpr double negligible = 3e-4;
        if (parts.worth > negligible * largestF_)
        {
            kept.push_back(&parts);
        }
    }
    std::stable_sort(
        kept.begin(), kept.end(),
        [](const Parts* a, const Parts* b) { return a->worth > b->worth; });
    if (sizeOf(kept) > maxStates_)
    {
        largestCutOff_ = std::max(largestCutOff_, kept[maxStates_]->worth);
        kept.resize(maxStates_);
    }

    groups.resize(kept.size());
    for (std::size_t n = 0; n < kept.size(); ++n)
    {
        Group& group = groups[n];
        group.carrier = kept[n]->carrier;
        const std::array states{&group.F[0], &group.F[1], &group.Z};
        for (Amplitudes* state : states)
        {
            state->setZero(sizeOf(layers_.sheets), 2);
        }
        for (const auto& [source, slot] : kept[n]->sources)
        {
            *states[slot] += *source;
        }
    }
    groups.front().F[1] = groups.front().F[0];
    mostGroups = std::max(mostGroups, sizeOf(groups));
}

Eigen::ArrayXf SheetStates::leftByDiffusion(
    const Vec3& q, bool isTransverse, const Clock& from, const Clock& to) const
{
    Eigen::ArrayXf left = Eigen::ArrayXf::Ones(sizeOf(layers_.sheets));
    if (!diffuses_)
    {
        return left;
    }

    // By Simpson's rule [s/m^2]
    double b = 0;
    Vec3 now = q;
    forEachRamp(
        sequence_, from, to,
        [&](const Ramp& ramp)
        {
            const double rate = isTransverse ? gammaProton * ramp.duration : 0;
            const Vec3 middle = now + (rate / 8) * (3 * ramp.first + ramp.last);
            const Vec3 end = now + (rate / 2) * (ramp.first + ramp.last);
            b += ramp.duration / 6
                 * (dot(now, now) + 4 * dot(middle, middle) + dot(end, end));
            now = end;
        });
    for (Index sheet = 0; sheet < left.size(); ++sheet)
    {
        left[sheet] = static_cast<float>(
            -b * layers_.kinds[layers_.sheets[sheet].kind].diffusivity);
    }
    return left.max(-30.0F).exp();
}

void SheetStates::diffuse(const Clock& from, const Clock& to)
{
    for (auto group = groups.begin(); diffuses_ && group != groups.end();
         ++group)
    {
        group->F[0].colwise() *=
            leftByDiffusion(group->carrier.q, true, from, to);
        group->F[1].colwise() *=
            leftByDiffusion(-group->carrier.q, true, from, to);
        group->Z.colwise() *=
            leftByDiffusion(group->carrier.q, false, from, to);
    }
}

double SheetStates::turnByStrayFields(
    const Clock& from, const Clock& to, Eigen::ArrayXcf& ofM)
{
    const StrayPhase phase = stray_.between(from, to, timeOf(sequence_, to));
    const Vec3 shift = breathing_.shift(timeOf(sequence_, to));
    for (Index sheet = 0; sheet < ofM.size(); ++sheet)
    {
        ofM[sheet] *= std::polar(
            1.0F, static_cast<float>(phase.at(
                      shift + grid_.middleOf(layers_.sheets[sheet].layer))));
    }

    // A turn that is the same in each repetition does not change a spoiled
    // signal
    StrayPhase change = phase;
    change.add(-1, std::exchange(lastStray_, phase));
    return grid_.spreadOf(change, true);
}

void SheetStates::playUpTo(Index block)
{
    const Pulse& pulse = *sequence_[block].pulse;
    const Clock centre = pulseCentre(sequence_, block);
    double freeTime = 0;
    const Clock last =
        pulseBlock >= 0 ? pulseCentre(sequence_, pulseBlock) : centre;
    if (pulseBlock >= 0)
    {
        freeTime =
            timeOf(sequence_, {block, pulse.delay})
            - timeOf(
                sequence_, {pulseBlock, sequence_[pulseBlock].pulse->end()});
        diffuse(last, centre);
        regroup(
            {-twistBetween(sequence_, last, centre, 0).byPosition,
             timeOf(sequence_, centre) - timeOf(sequence_, last)});
    }
    pulseBlock = block;

    const double phase = pulse.phase + commonPhase_.at(centre);
    std::vector<std::pair<Complex, double>> ofKinds;
    for (const TissueValues& kind : layers_.kinds)
    {
        ofKinds.emplace_back(
            std::polar(
                std::exp(-std::min(kind.R2 * freeTime, 20.0)),
                -twoPi * kind.offResonance * freeTime - phase),
            std::exp(-std::min(kind.R1 * freeTime, 20.0)));
    }
    Eigen::ArrayXcf ofM(layers_.sheets.size());
    Eigen::ArrayXf ofMz(ofM.size());
    for (Index sheet = 0; sheet < ofM.size(); ++sheet)
    {
        ofM[sheet] = ofKinds[layers_.sheets[sheet].kind].first;
        ofMz[sheet] =
            static_cast<float>(ofKinds[layers_.sheets[sheet].kind].second);
    }
    if (stray_.acts())
    {
        const double missed = turnByStrayFields(last, centre, ofM);
        straySums_[1] += missed * missed * groups.front().F[0].square().sum();
    }
    SheetPulses::Response response = pulses_.of(
        sequence_[block],
        dot(breathing_.shift(timeOf(sequence_, centre)), grid_.directions.z));
    surround(response, ofM, ofMz, std::complex<float>(std::polar(1.0, phase)));
    for (Group& group : groups)
    {
        applyPulse(response, &group == &groups.front(), group);
    }
    straySums_[0] += groups.front().F[0].square().sum();
    largestF_ = std::max(largestF_, groups.front().F[0].abs().maxCoeff());
}

} // namespace mri
