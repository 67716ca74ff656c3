// SPDX-License-Identifier: GPL-3.0-or-later

#include "FreePaths.H"

#include "StepLimits.H"

namespace mri
{

//- Each takes 68 bytes a point
constexpr double mostKeptSegments = 32;

FreePaths::FreePaths(
    Tracer& tracer, PointFlow& flow, double longest, Backend& backend)
    : tracer_(tracer),
      flow_(flow),
      afterKept_(backend, tracer.size()),
      latest_(backend, tracer.size()),
      walkers_(backend, tracer.size())
{
    const double nKept =
        flow.constant()
            ? std::min(pieces(longest, flow.segmentTime), mostKeptSegments)
            : 0;
    while (sizeOf(kept_) < nKept)
    {
        const Walkers& from = kept_.empty() ? tracer.seeds : afterKept_;
        tracer.trace(
            from, flow.segmentTime, afterKept_,
            kept_.emplace_back(backend, tracer.size()));
    }
}

void FreePaths::next(double time, double pulseEnd)
{
    if (++number_ >= sizeOf(kept_))
    {
        flow_.capture(
            time, {pulseEnd + endOf(number_ - 1), pulseEnd + endOf(number_)},
            0);
        flow_.use(0);
        const Walkers& from = number_ == 0               ? tracer_.seeds
                              : number_ == sizeOf(kept_) ? afterKept_
                                                         : walkers_;
        tracer_.trace(from, flow_.segmentTime, walkers_, latest_);
    }
}

void FreePaths::transfer(Record& record, Index nCells)
{
    record.transfer(number_, -1, 2'000'000'000);
    if (number_ >= sizeOf(kept_))
    {
        latest_.transfer(record, nCells);
        walkers_.transfer(record, nCells);
    }
}

} // namespace mri
